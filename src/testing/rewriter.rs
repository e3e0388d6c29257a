//! A plain graph rewriter, slow and close to the definitions, to test the machines against.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::Strategy;
use crate::net::{Expr, Label, Name, Net, NodeId, Port};
use crate::program::{Branch, Outcome, Program, Status, SymbolId, evaluate};

/// Reduces a net whose rules neither fault nor have effects. All eager strategies are one here.
pub fn run(program: &Program, net: &Net, strategy: Strategy, max_steps: u64) -> Outcome {
    let mut net = net.clone();
    let mut interactions = 0;
    let status = loop {
        let pairs = wanted_pairs(program, &net, strategy);
        match pairs.iter().find_map(|pair| redex(program, &net, *pair).ok()) {
            None if pairs.is_empty() => break Status::Normal,
            None => break Status::Stuck,
            Some(_) if interactions == max_steps => break Status::StepLimit,
            Some(redex) => rewrite(&mut net, redex),
        }
        interactions += 1;
    };
    Outcome { status, interactions, agents: net.agents().count() as u64, net: Some(net) }
}

/// The number of interactions in each round, when a round reduces every pair that can.
pub fn rounds(program: &Program, net: &Net, max_rounds: usize) -> Vec<u64> {
    let mut net = net.clone();
    let round = || {
        let redexes: Vec<_> =
            net.active_pairs().filter_map(|(agent, _)| redex(program, &net, agent).ok()).collect();
        let count = redexes.len() as u64;
        redexes.into_iter().for_each(|redex| rewrite(&mut net, redex));
        count
    };
    std::iter::repeat_with(round).take_while(|count| *count > 0).take(max_rounds).collect()
}

struct Redex<'a> {
    branch: &'a Branch,
    consumed: Vec<NodeId>,
    ports: FxHashMap<Name, Port>,
    integers: FxHashMap<Name, i64>,
}

/// How an agent's pair reduces. If it can't, the port that lacks an integer, if one does.
fn redex<'a>(program: &'a Program, net: &Net, agent: NodeId) -> Result<Redex<'a>, Option<Port>> {
    let mut agents = [agent, net.partner(agent).ok_or(None)?];
    let [a, b] = agents.map(|agent| symbol(program, net, agent));
    let (rule, swapped) = program.rule_for(a, b).ok_or(None)?;
    if swapped {
        agents.reverse();
    }
    let rule = program.rule(rule);
    let (mut consumed, mut ports, mut integers) =
        (agents.to_vec(), FxHashMap::default(), FxHashMap::default());
    for (pattern, agent) in rule.pair.iter().zip(agents) {
        if let (Some(name), Label::Int(value)) = (&pattern.value, net.label(agent)) {
            integers.insert(name.clone(), *value);
        }
        for (named, port) in pattern.ports.iter().zip(net.auxiliary_ports(agent)) {
            let peer = net.peer(port).unwrap();
            if !named.is_int {
                ports.insert(named.name.clone(), port);
            } else if let Label::Int(value) = net.label(peer.node) {
                integers.insert(named.name.clone(), *value);
                consumed.push(peer.node);
            } else {
                return Err(Some(port));
            }
        }
    }
    let holds = |guard: &Expr| value(guard, &integers) != 0;
    let branch = rule.branches.iter().find(|it| it.guard.as_ref().is_none_or(holds)).ok_or(None)?;
    Ok(Redex { branch, consumed, ports, integers })
}

/// Copies the right side in with a joint for each of its free ports, then dissolves the joints.
fn rewrite(net: &mut Net, Redex { branch, consumed, ports, mut integers }: Redex) {
    for (name, expr) in &branch.bindings {
        integers.insert(name.clone(), value(expr, &integers));
    }
    let (mut copies, mut joints) = (FxHashMap::default(), Vec::new());
    for node in branch.net.nodes() {
        let copy = match branch.net.label(node) {
            Label::Free(name) => {
                let joint = net.add(Label::Variable(name.clone()), 2);
                let outside = net.peer(ports[name]).unwrap();
                net.connect(joint.port(1), outside);
                joints.push(joint);
                joint
            }
            Label::Expr(expr) => net.add(Label::Int(value(expr, &integers)), 1),
            label => net.add(label.clone(), branch.net.port_count(node)),
        };
        copies.insert(node, copy);
    }
    for (a, b) in branch.net.wires() {
        net.connect(copies[&a.node].port(a.index), copies[&b.node].port(b.index));
    }
    consumed.into_iter().for_each(|agent| net.remove(agent));
    joints.into_iter().for_each(|joint| net.dissolve(joint));
}

/// An agent of each pair that the strategy wants reduced, found afresh from the free ports.
fn wanted_pairs(program: &Program, net: &Net, strategy: Strategy) -> Vec<NodeId> {
    if !matches!(strategy, Strategy::Lazy | Strategy::Weak) {
        return net.active_pairs().map(|(agent, _)| agent).collect();
    }
    let mut leaving: Vec<_> = net.free_ports().map(|(free, _)| free.principal()).collect();
    let (mut pairs, mut entered) = (Vec::new(), FxHashSet::default());
    while let Some(port) = leaving.pop() {
        let mut chain = Vec::new();
        let mut next = Some(port);
        while let Some(port) = next.take() {
            let agent = net.peer(port).unwrap().node;
            if !net.label(agent).is_agent() || chain.contains(&agent) {
                break;
            }
            chain.push(agent);
            let Some(partner) = net.partner(agent) else {
                next =
                    Some(agent.principal()).filter(|_| net.peer(port) != Some(agent.principal()));
                continue;
            };
            pairs.push(agent);
            chain.push(partner);
            match redex(program, net, agent) {
                Ok(_) => chain.clear(),
                Err(awaited) => next = awaited,
            }
        }
        if strategy == Strategy::Lazy {
            for agent in chain.into_iter().filter(|agent| entered.insert(*agent)) {
                let symbol = program.symbol(symbol(program, net, agent));
                leaving.extend(net.auxiliary_ports(agent).filter(|it| !symbol.is_output(it.index)));
            }
        }
    }
    pairs
}

fn symbol(program: &Program, net: &Net, agent: NodeId) -> SymbolId {
    program.symbol_of(net.label(agent)).unwrap()
}

fn value(expr: &Expr, integers: &FxHashMap<Name, i64>) -> i64 {
    evaluate(expr, &|name| integers[name], &mut |_, _| panic!("no effects here")).unwrap()
}
