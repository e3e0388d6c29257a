//! Runs LL0 on any processor. Native code leaves to it whatever is rare: rules not yet compiled,
//! built-ins, faults and stuck pairs.

use super::heap::{Address, Heap, Layout, Pair, Word};
use super::ll0::{Case, Cell, Instruction, Operand, Procedure, Register, Test};
use crate::net::Expr;
use crate::program::{Fault, World, evaluate};

#[derive(Clone, Debug, Default)]
pub struct Interpreter {
    registers: Vec<Word>,
}

impl Interpreter {
    /// Takes up a pair, in the procedure's order, and finds its case. This changes nothing.
    pub fn select<'a>(
        &mut self,
        procedure: &'a Procedure,
        pair: Pair,
        heap: &Heap,
        world: &mut dyn World,
    ) -> Result<Option<&'a Case>, Fault> {
        if self.registers.is_empty() {
            self.registers = vec![Word::agent(heap.layout.end, Layout::SPARE); 3];
        }
        self.registers[..2].copy_from_slice(&pair);
        for case in &procedure.cases {
            let holds = match &case.test {
                Test::Always => true,
                Test::Guard(guard) => self.evaluate(guard, heap, world)? != 0,
                Test::Lacks(cell) => !heap[self.address(*cell, heap)].is_int(),
            };
            if holds {
                return Ok(Some(case));
            }
        }
        Ok(None)
    }

    /// Runs the case that was just selected. After a fault the heap is as it was.
    pub fn perform(
        &mut self,
        case: &Case,
        heap: &mut Heap,
        world: &mut dyn World,
    ) -> Result<(), Fault> {
        if self.registers.len() < case.symbols.len() {
            self.registers.resize(case.symbols.len(), Word::EMPTY);
        }
        for (register, expr) in &case.values {
            self.registers[register.index()] = Word::int(self.evaluate(expr, heap, world)?);
        }
        for instruction in &case.body {
            match *instruction {
                Instruction::Make(to) => {
                    self.registers[to.index()] = heap.make(case.symbols[to.index()])
                }
                Instruction::Rename(agent) => {
                    let block = self.word(agent).address();
                    self.registers[agent.index()] = heap.place(case.symbols[agent.index()], block);
                }
                Instruction::Free(agent) => heap.free(self.word(agent)),
                Instruction::Assign(cell, operand) => {
                    heap.link(self.port(cell, heap), self.read(operand, heap))
                }
                Instruction::Wire(a, b) => heap.link(self.port(a, heap), self.port(b, heap)),
                Instruction::Clear(cell) => {
                    let address = self.address(cell, heap);
                    heap[address] = Word::EMPTY;
                }
                Instruction::Push(a, b) => heap.link(self.read(a, heap), self.read(b, heap)),
                Instruction::Jump(a, b) => heap.link(self.word(a), self.read(b, heap)),
            }
        }
        Ok(())
    }

    fn evaluate(
        &self,
        expr: &Expr<Operand>,
        heap: &Heap,
        world: &mut dyn World,
    ) -> Result<i64, Fault> {
        let value_of = |operand: &Operand| self.read(*operand, heap).value();
        evaluate(expr, &value_of, &mut |builtin, argument| world.call(builtin, argument))
    }

    fn word(&self, register: Register) -> Word {
        self.registers[register.index()]
    }

    fn address(&self, cell: Cell, heap: &Heap) -> Address {
        heap.port(self.word(cell.agent), cell.port)
    }

    fn port(&self, cell: Cell, heap: &Heap) -> Word {
        heap.layout.auxiliary(self.word(cell.agent).address(), cell.port)
    }

    fn read(&self, operand: Operand, heap: &Heap) -> Word {
        match operand {
            Operand::Register(register) => self.word(register),
            Operand::Cell(cell) => heap[self.address(cell, heap)],
        }
    }
}
