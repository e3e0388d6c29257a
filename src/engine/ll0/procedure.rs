//! Compiles a rule to its cases: one for each port that it may wait on, then one for each branch.

use rustc_hash::FxHashMap;

use super::{Case, Cell, Code, Instruction, Operand, Procedure, Register, Test, body};
use crate::engine::heap::Layout;
use crate::program::{Rule, RuleId, SymbolId};

pub fn compile(code: &Code, id: RuleId, rule: &Rule) -> Procedure {
    let pair = [rule.pair[0].symbol, rule.pair[1].symbol];
    let (mut names, mut cases) = (FxHashMap::default(), Vec::new());
    for (pattern, agent) in rule.pair.iter().zip(Register::PAIR) {
        names.extend(pattern.value.clone().map(|name| (name, Operand::Register(agent))));
        for (port, number) in pattern.ports.iter().zip(1..) {
            let cell = Cell { agent, port: number };
            names.insert(port.name.clone(), Operand::Cell(cell));
            cases.extend(port.is_int.then(|| wait(&code.layout, pair, cell)));
        }
    }
    cases.extend(rule.branches.iter().map(|branch| body::compile(code, pair, &names, branch)));
    Procedure { id, pair, cases }
}

/// Hangs the pair from an agent of [`Layout::wait`], to meet whatever comes down the wire.
fn wait(layout: &Layout, pair: [SymbolId; 2], lacking: Cell) -> Case {
    let [left, right] = Register::PAIR.map(Operand::Register);
    let agent = Register(Register::SPARE.0 + 1);
    let port = |port| Cell { agent, port };
    let body = vec![
        Instruction::Make(agent),
        Instruction::Push(Operand::Register(agent), Operand::Cell(lacking)),
        Instruction::Assign(port(1), left),
        Instruction::Assign(port(2), right),
        Instruction::Wire(port(3), lacking),
        Instruction::Clear(port(4)),
    ];
    bookkeeping(Test::Lacks(lacking), body, vec![pair[0], pair[1], layout.end, layout.wait])
}

/// Passes an integer to the pair that waited for it, and makes that a pair again.
pub fn wake(layout: &Layout, id: RuleId) -> Procedure {
    let [agent, integer] = Register::PAIR;
    let port = |port| Operand::Cell(Cell { agent, port });
    let body = vec![
        Instruction::Push(Operand::Register(integer), port(3)),
        Instruction::Push(port(1), port(2)),
        Instruction::Free(agent),
    ];
    let pair = [layout.wait, SymbolId::INT];
    let case = bookkeeping(Test::Always, body, vec![pair[0], pair[1], layout.end]);
    Procedure { id, pair, cases: vec![case] }
}

fn bookkeeping(test: Test, body: Vec<Instruction>, symbols: Vec<SymbolId>) -> Case {
    Case { test, values: Vec::new(), body, symbols, is_interaction: false, has_effect: false }
}
