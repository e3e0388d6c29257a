//! How a run ended, for people and for scripts.

use std::collections::BTreeSet;
use std::time::Duration;

use serde::Serialize;

use super::messages::{Message, say};
use crate::formats::{counted, pin};
use crate::net::{Label, Net, NodeId};
use crate::program::{Outcome, Program, Status};

/// What `run --json` prints.
#[derive(Serialize)]
struct Summary {
    status: &'static str,
    interactions: u64,
    agents: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    net: Option<String>,
    /// The result of an Interaction Calculus term.
    #[serde(skip_serializing_if = "Option::is_none")]
    term: Option<String>,
    /// What the program printed.
    #[serde(skip_serializing_if = "String::is_empty")]
    output: String,
}

pub fn json(outcome: &Outcome, term: Option<String>, output: String) -> String {
    let status = match outcome.status {
        Status::Normal => "normal",
        Status::Stuck => "stuck",
        Status::StepLimit | Status::MemoryLimit => "limit",
        Status::Stopped => "interrupted",
    };
    let Outcome { interactions, agents, .. } = *outcome;
    let net = result(outcome).map(pin::print_net);
    let summary = Summary { status, interactions, agents, net, term, output };
    serde_json::to_string(&summary).expect("a plain struct can be written") + "\n"
}

/// The net to show. Someone who pressed Ctrl+C wants no flood of text, and no file replaced.
pub fn result(outcome: &Outcome) -> Option<&Net> {
    outcome.net.as_ref().filter(|_| outcome.status != Status::Stopped)
}

/// The counts and the time, on standard error, after what is stuck.
pub fn print_counts(program: &Program, outcome: &Outcome, time: Duration) {
    let ending = match outcome.status {
        Status::Normal => "normal form",
        Status::Stuck => "stuck",
        Status::StepLimit => "step limit reached",
        Status::MemoryLimit => "memory limit reached",
        Status::Stopped => "interrupted",
    };
    if let (Status::Stuck, Some(net)) = (outcome.status, &outcome.net) {
        stuck_pairs(program, net).iter().take(10).for_each(|why| Message::note(why).print());
    }
    let steps = counted(outcome.interactions as usize, "interaction");
    let agents = counted(outcome.agents as usize, "agent");
    say(format_args!("{ending} after {steps}: {agents}, {:.3} s", time.as_secs_f64()));
}

/// Why the pairs are stuck, each reason once.
fn stuck_pairs(program: &Program, net: &Net) -> BTreeSet<String> {
    let holds_int =
        |port| net.peer(port).is_some_and(|it| matches!(net.label(it.node), Label::Int(_)));
    let why = |(a, b): (NodeId, NodeId)| {
        let (first, second) = (program.symbol_of(net.label(a))?, program.symbol_of(net.label(b))?);
        let Some((rule, is_swapped)) = program.rule_for(first, second) else {
            let [left, right] =
                [first.min(second), first.max(second)].map(|it| &program.symbol(it).name);
            return Some(format!("there is no rule for {left} ⋈ {right}"));
        };
        let (rule, agents) = (program.rule(rule), if is_swapped { [b, a] } else { [a, b] });
        let mut ports = rule
            .pair
            .iter()
            .zip(agents)
            .flat_map(|(it, id)| it.ports.iter().zip(net.auxiliary_ports(id)));
        Some(match ports.find(|(pattern, port)| pattern.is_int && !holds_int(*port)) {
            Some((pattern, _)) => format!("{} gets no integer at `{}`", rule.title, pattern.name),
            None => format!("no guard of {} holds", rule.title),
        })
    };
    net.active_pairs().filter_map(why).collect()
}
