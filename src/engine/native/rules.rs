//! One LL0 procedure as Cranelift instructions.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use rustc_hash::FxHashMap;

use super::arithmetic::Arithmetic;
use super::dispatch::Dispatch;
use super::emitter::{Agent, Emitter, Known, Place, Port};
use super::{State, Use};
use crate::engine::heap::{Layout, Word};
use crate::engine::ll0::{Case, Cell, Instruction, Operand, Register, Test};
use crate::program::SymbolId;

/// Nothing is changed until a case has been chosen and its integers worked out, so up to then the
/// pair can be handed back, and the interpreter finds out again what is the matter with it.
pub fn emit(e: &mut Emitter, dispatch: &Dispatch, used: Use, pair: [Value; 2], counts_rules: bool) {
    let (give_up, []) = e.block();
    let fuel_field = e.field(offset_of!(State, fuel));
    let fuel = e.load(fuel_field);
    let is_spent = e.ins().icmp_imm_u(IntCC::Equal, fuel, 0);
    e.jump_if(is_spent, give_up, &[]);
    let agents = [0, 1].map(|side| e.agent(pair[side], used.procedure.pair[side]));
    let ints = Register::PAIR.into_iter().map(Operand::Register).zip(pair).collect();
    let mut arithmetic = Arithmetic { ints, on_fault: give_up };

    for case in &used.procedure.cases {
        let ((chosen, []), (other, [])) = (e.block(), e.block());
        let target = if used.includes(case) { chosen } else { give_up };
        match &case.test {
            Test::Always => e.jump(target, &[]),
            Test::Guard(guard) => arithmetic.branch(e, guard, target, other),
            Test::Lacks(cell) => {
                let place = e.port_cell(agents[cell.agent.index()], cell.port);
                let word = e.load(place);
                arithmetic.ints.insert(Operand::Cell(*cell), word);
                let lacks = e.compare_with_int(IntCC::NotEqual, word);
                e.jump_if(lacks, target, &[]);
                e.jump(other, &[]);
            }
        }
        if target == chosen {
            e.builder.switch_to_block(chosen);
            let mut body = Body { registers: Register::PAIR.into_iter().zip(agents).collect() };
            for (register, expr) in &case.values {
                let word = arithmetic.value(e, expr);
                arithmetic.ints.insert(Operand::Register(*register), word);
                body.registers.insert(*register, e.agent(word, SymbolId::INT));
            }
            e.increase(fuel_field, -1);
            if !case.is_interaction {
                e.increase(e.field(offset_of!(State, uncounted)), 1);
            } else if counts_rules {
                let counts = e.load(e.field(offset_of!(State, counts)));
                e.increase(Place(counts, 8 * used.procedure.id.0 as i32), 1);
            }
            body.emit(e, dispatch, case);
        }
        e.builder.switch_to_block(other);
    }
    e.jump(give_up, &[]);
    e.builder.set_cold_block(give_up);
    e.builder.switch_to_block(give_up);
    e.jump(dispatch.hand_back, &pair);
}

struct Body {
    registers: FxHashMap<Register, Agent>,
}

/// What follows a body.
enum Then {
    Next,
    Rule(Agent, Agent),
    /// The agent meets what a cell held, unless that is an auxiliary port, which is then to be
    /// told of the agent if its `cell` says so.
    Meet(Agent, Port),
}

impl Body {
    fn emit(&mut self, e: &mut Emitter, dispatch: &Dispatch, case: &Case) {
        let spare = e.constant(Word::agent(e.layout.end, Layout::SPARE));
        self.registers.insert(Register::SPARE, e.agent(spare, e.layout.end));
        let mut then = Then::Next;
        for (index, instruction) in case.body.iter().enumerate() {
            let ports = match *instruction {
                Instruction::Make(to) => {
                    self.registers.insert(to, e.make(case.symbols[to.index()]));
                    continue;
                }
                Instruction::Rename(agent) => {
                    let renamed = e.rename(self.registers[&agent], case.symbols[agent.index()]);
                    self.registers.insert(agent, renamed);
                    continue;
                }
                Instruction::Free(agent) => {
                    e.free(self.registers[&agent]);
                    continue;
                }
                Instruction::Clear(cell) => {
                    let (place, empty) = (self.place(e, cell), e.constant(Word::EMPTY));
                    e.store(place, empty);
                    continue;
                }
                Instruction::Jump(agent, other) if !e.layout.linked => {
                    then = self.hold(e, agent, other, &case.body[index..]);
                    continue;
                }
                Instruction::Jump(a, b) => [self.read(e, Operand::Register(a)), self.read(e, b)],
                Instruction::Push(a, b) => [self.read(e, a), self.read(e, b)],
                Instruction::Assign(cell, operand) => [self.port(e, cell), self.read(e, operand)],
                Instruction::Wire(a, b) => [self.port(e, a), self.port(e, b)],
            };
            e.link(ports[0], ports[1]);
        }
        match then {
            Then::Next => {}
            Then::Rule(a, b) => return dispatch.jump_to_rule(e, a, b),
            Then::Meet(agent, other) => {
                dispatch.meet(e, agent, other.word);
                if let Known::Unknown = other.cell {
                    let cell = e.cell(other.word, 0);
                    e.store(cell, agent.word);
                }
            }
        }
        e.jump(dispatch.next, &[]);
    }

    /// Keeps the pair of a `Jump` in registers while the `rest` of the body runs.
    fn hold(&self, e: &mut Emitter, agent: Register, other: Operand, rest: &[Instruction]) -> Then {
        let agent = self.registers[&agent];
        if let Operand::Register(other) = other {
            return Then::Rule(agent, self.registers[&other]);
        }
        let other = self.read(e, other);
        if !rest.iter().any(|later| matches!(later, Instruction::Assign(_, Operand::Cell(_)))) {
            return Then::Meet(agent, other);
        }
        // The wire may lead to a port that is still to be moved, so that port must know now.
        e.tell(other, agent.word);
        Then::Meet(agent, Port { cell: Known::Nowhere, ..other })
    }

    fn place(&self, e: &mut Emitter, cell: Cell) -> Place {
        e.port_cell(self.registers[&cell.agent], cell.port)
    }

    fn port(&self, e: &mut Emitter, cell: Cell) -> Port {
        e.auxiliary(self.registers[&cell.agent], cell.port)
    }

    fn read(&self, e: &mut Emitter, operand: Operand) -> Port {
        match operand {
            Operand::Register(register) => e.principal(self.registers[&register]),
            Operand::Cell(cell) => {
                let place = self.place(e, cell);
                Port { word: e.load(place), cell: Known::Unknown }
            }
        }
    }
}
