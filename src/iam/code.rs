//! Compiled code: a block for the net and one for each rule, and how they read as text.

use std::fmt;
use std::sync::Arc;

use super::{Instruction, Operator, compile};
use crate::document::{Part, Place};
use crate::net::{Name, NodeId};
use crate::program::{Program, RuleId, Start, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlockId {
    /// The code that builds the net and starts its evaluation.
    Net,
    Rule(RuleId),
}

/// The code of a program and a net. It is cheap to clone, and displays as a listing.
#[derive(Clone, Debug)]
pub struct Code {
    program: Arc<Program>,
    start: Arc<Start>,
    net: Arc<Block>,
    rules: Arc<[Block]>,
}

impl Code {
    pub fn new(program: &Arc<Program>, start: &Start) -> Self {
        Self {
            program: program.clone(),
            start: Arc::new(start.clone()),
            net: Arc::new(compile::net(program, &start.net)),
            rules: compile::rules(program),
        }
    }

    /// Other rules, for a net that has been built already.
    pub(super) fn with_rules_of(&self, other: &Self) -> Self {
        Self { start: self.start.clone(), net: self.net.clone(), ..other.clone() }
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    pub fn start(&self) -> &Start {
        &self.start
    }

    #[inline]
    pub fn block(&self, id: BlockId) -> &Block {
        match id {
            BlockId::Net => &self.net,
            BlockId::Rule(rule) => &self.rules[rule.index()],
        }
    }

    pub fn title(&self, id: BlockId) -> &str {
        match id {
            BlockId::Net => "the net",
            BlockId::Rule(rule) => &self.program.rule(rule).title,
        }
    }

    /// What an instruction was compiled from, and the imported file if it is in one.
    pub fn place(&self, id: BlockId, index: usize) -> Option<(Option<Arc<str>>, Place)> {
        let rule = match id {
            BlockId::Net => None,
            BlockId::Rule(rule) => Some(self.program.rule(rule)),
        };
        let part = match self.block(id).part(index) {
            Part::Node { branch, node } => {
                let sources =
                    rule.map_or(&self.start.sources, |rule| &rule.branches[branch].sources);
                let drawn = sources.get(node.index()).copied();
                let node = drawn.unwrap_or(sources.is_empty().then_some(node));
                node.map_or(Part::Whole, |node| Part::Node { branch, node })
            }
            part => part,
        };
        match rule {
            Some(rule) => Some((rule.origin.file.clone(), rule.origin.item.at(part))),
            None => Some((None, self.start.item?.at(part))),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rules = (0..self.rules.len() as u32).map(|rule| BlockId::Rule(RuleId(rule)));
        for id in std::iter::once(BlockId::Net).chain(rules) {
            let gap = if id == BlockId::Net { "" } else { "\n" };
            writeln!(f, "{gap}// {}", on_one_line(self.title(id)))?;
            let block = self.block(id);
            for index in 0..block.instructions.len() {
                writeln!(f, "{}", block.text(index))?;
            }
        }
        Ok(())
    }
}

/// The code of the net, or of one rule.
#[derive(Debug)]
pub struct Block {
    pub instructions: Vec<Instruction>,
    pub names: Vec<Name>,
    /// How many of the names, from the first, are the net's interface.
    pub(super) interface: usize,
    /// The size of its frame's L.
    pub(super) locals: usize,
    /// Each run of instructions with one source: where it starts, and the source.
    pub(super) parts: Vec<(u32, Part)>,
    /// Whose symbols the instructions mean.
    pub(super) program: Arc<Program>,
}

impl Block {
    /// What an instruction was compiled from. A node is one of the program's [`Start`] or
    /// [`Branch`](crate::program::Branch); [`Code::place`] goes on to the document.
    pub fn part(&self, index: usize) -> Part {
        self.parts[self.parts.partition_point(|(start, _)| *start as usize <= index) - 1].1
    }

    /// The node that an instruction was compiled from, and its branch.
    pub fn node(&self, index: usize) -> Option<(usize, NodeId)> {
        match self.part(index) {
            Part::Node { branch, node } => Some((branch, node)),
            _ => None,
        }
    }

    /// An instruction as the paper writes it.
    pub fn text(&self, index: usize) -> String {
        match self.instructions[index] {
            Instruction::Enter => "enter".into(),
            Instruction::Return => "return".into(),
            Instruction::Dup => "dup".into(),
            Instruction::Pop => "pop".into(),
            Instruction::Load(local) => format!("load {local}"),
            Instruction::Store(local) => format!("store {local}"),
            Instruction::Ldc(value) => format!("ldc {value}"),
            Instruction::Fstore(name) => format!("fstore {}", self.name(name)),
            Instruction::Fload(name) => format!("fload {}", self.name(name)),
            Instruction::MkAgent { arity, symbol } => {
                format!("mkAgent {arity} {}", self.symbol(symbol))
            }
            Instruction::MkVar(name) => format!("mkVar {}", self.name(name)),
            Instruction::GetConnection { port, local } => format!("getConnection {port} {local}"),
            Instruction::LoadActive(symbol) => format!("loadActive {}", self.symbol(symbol)),
            Instruction::ConnectPorts => "connectPorts".into(),
            Instruction::Eval => "eval".into(),
            Instruction::Halt => "halt".into(),
            Instruction::GetInt { port, local } => format!("getInt {port} {local}"),
            Instruction::MkInt => "mkInt".into(),
            Instruction::Op(operator) => format!("op {}", operator.name()),
            Instruction::SkipIfZero(count) => format!("skipIfZero {count}"),
        }
    }

    /// One plain sentence on what an instruction does.
    pub fn explain(&self, index: usize) -> String {
        match self.instructions[index] {
            Instruction::Enter => "Starts a new, empty frame.".into(),
            Instruction::Return => "Drops this frame and goes back to eval.".into(),
            Instruction::Dup => "Pushes a copy of the top operand.".into(),
            Instruction::Pop => "Takes the pair off the active stack and frees its agents.".into(),
            Instruction::Load(local) => format!("Pushes the value of local {local}."),
            Instruction::Store(local) => format!("Moves the top operand into local {local}."),
            Instruction::Ldc(value) => format!("Pushes the number {value}."),
            Instruction::Fstore(name) => {
                format!("Remembers the new variable node under the name {}.", self.name(name))
            }
            Instruction::Fload(name) => format!(
                "Pushes the variable node {} and its port 2, and forgets the name.",
                self.name(name)
            ),
            Instruction::MkAgent { symbol, .. } => {
                format!("Makes a new agent {} with no wires, and pushes it.", self.symbol(symbol))
            }
            Instruction::MkVar(name) => {
                format!("Makes a variable node {}, and pushes it and its port 1.", self.name(name))
            }
            Instruction::GetConnection { port, local } => format!(
                "Unplugs port {port} of local {local}, and pushes the agent and port it led to."
            ),
            Instruction::LoadActive(symbol) => {
                format!("Pushes the {} of the active pair.", self.symbol(symbol))
            }
            Instruction::ConnectPorts => "Pops two ports and wires them together.".into(),
            Instruction::Eval => "Calls the rule of the next active pair, if one is left.".into(),
            Instruction::Halt => "Stops the machine.".into(),
            Instruction::GetInt { port: 0, local } => {
                format!("Pushes the value of the integer in local {local}.")
            }
            Instruction::GetInt { port, local } => {
                format!("Pushes the value of the integer at port {port} of local {local}.")
            }
            Instruction::MkInt => "Turns the top operand into a new integer agent.".into(),
            Instruction::Op(operator) => explain_operator(operator),
            Instruction::SkipIfZero(count) => {
                format!("Pops a number, and skips the next {count} instructions if it is 0.")
            }
        }
    }

    fn name(&self, name: u32) -> String {
        on_one_line(&self.names[name as usize])
    }

    fn symbol(&self, symbol: SymbolId) -> String {
        on_one_line(&self.program.symbol(symbol).name)
    }
}

fn explain_operator(operator: Operator) -> String {
    let name = operator.name();
    match operator.operands() {
        0 => format!("Pushes the result of {name}."),
        1 => format!("Pops a number a, and pushes {name}(a)."),
        _ => format!("Pops the numbers b and a, and pushes a {name} b."),
    }
}

/// A name may hold any text, but a listing has one instruction a line.
fn on_one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
