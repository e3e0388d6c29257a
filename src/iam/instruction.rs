//! The paper's sixteen instructions, and four more for integers.

use crate::net::{BinaryOp, Builtin, UnaryOp};
use crate::program::SymbolId;

/// A name is an index into its block's [names](super::Block::names); a local, into the frame's L.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Enter,
    Return,
    Dup,
    Pop,
    Load(u32),
    Store(u32),
    Ldc(i64),
    Fstore(u32),
    Fload(u32),
    MkAgent { arity: u32, symbol: SymbolId },
    MkVar(u32),
    GetConnection { port: u32, local: u32 },
    LoadActive(SymbolId),
    ConnectPorts,
    Eval,
    Halt,
    // The extensions.
    GetInt { port: u32, local: u32 },
    MkInt,
    Op(Operator),
    SkipIfZero(u32),
}

/// What `op` does to the top of the operand stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Call(Builtin),
}

impl Operator {
    pub fn name(self) -> String {
        match self {
            Self::Unary(UnaryOp::Negate) => "negate".into(),
            Self::Unary(UnaryOp::Not) => "not".into(),
            Self::Binary(op) => op.sign().into(),
            Self::Call(builtin) => format!("@{}", builtin.name()),
        }
    }

    pub fn operands(self) -> usize {
        match self {
            Self::Unary(_) => 1,
            Self::Binary(_) => 2,
            Self::Call(builtin) => usize::from(builtin.takes_argument()),
        }
    }
}
