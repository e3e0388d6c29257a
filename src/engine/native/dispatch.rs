//! The frame of the native function: finding the next pair, and the block of its rule.

use std::collections::BTreeMap;
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value};
use cranelift_frontend::FunctionBuilder;

use super::emitter::{Agent, Emitter, Place, tag};
use super::{State, Use, rules};
use crate::engine::heap::Word;
use crate::engine::ll0::Code;
use crate::program::SymbolId;

/// A symbol's likeliest partners are tried one by one. Past this many, a table is quicker.
const MOST_COMPARISONS: usize = 4;

/// A rule, seen from one of its symbols.
#[derive(Clone, Copy)]
struct Partner {
    symbol: SymbolId,
    block: Block,
    swapped: bool,
}

impl Partner {
    fn order(self, own: Value, other: Value) -> [Value; 2] {
        if self.swapped { [other, own] } else { [own, other] }
    }
}

/// Where a rule can go when it is done.
pub struct Dispatch {
    /// Finds the next pair.
    pub next: Block,
    /// Takes a pair, and leaves it to the interpreter.
    pub hand_back: Block,
    /// Takes any pair.
    any_pair: Block,
    /// The most used first.
    partners: BTreeMap<SymbolId, Vec<Partner>>,
}

pub fn emit<'a>(
    builder: FunctionBuilder<'a>,
    code: &'a Code,
    uses: &[Use],
    counts_rules: bool,
) -> FunctionBuilder<'a> {
    let mut e = Emitter::new(builder, &code.layout);
    let ((next, []), (exit, [])) = (e.block(), e.block());
    let ((any_pair, pair), (hand_back, unreduced)) = (e.block(), e.block::<2>());
    let mut dispatch = Dispatch { next, hand_back, any_pair, partners: BTreeMap::new() };
    let blocks: Vec<_> = uses.iter().map(|_| e.block()).collect();
    for (used, &(block, _)) in uses.iter().zip(&blocks) {
        let [left, right] = used.procedure.pair;
        dispatch.partners.entry(left).or_default().push(Partner {
            symbol: right,
            block,
            swapped: false,
        });
        if left != right {
            dispatch.partners.entry(right).or_default().push(Partner {
                symbol: left,
                block,
                swapped: true,
            });
        }
    }
    e.jump(next, &[]);

    e.builder.switch_to_block(next);
    if code.layout.linked {
        dispatch.follow_demand(&mut e, exit);
    } else {
        dispatch.pop(&mut e, exit);
    }
    e.builder.switch_to_block(any_pair);
    dispatch.choose_rule(&mut e, pair);
    for (used, (block, pair)) in uses.iter().zip(blocks) {
        e.builder.switch_to_block(block);
        rules::emit(&mut e, &dispatch, *used, pair, counts_rules);
    }

    e.builder.set_cold_block(hand_back);
    e.builder.switch_to_block(hand_back);
    if code.layout.linked {
        // The agent that was taken off the spine is still there, just past its top.
        e.increase(e.field(offset_of!(State, spine_top)), 8);
    } else {
        e.push(unreduced[0], unreduced[1]);
    }
    e.jump(exit, &[]);
    e.builder.set_cold_block(exit);
    e.builder.switch_to_block(exit);
    e.leave()
}

impl Dispatch {
    /// Goes straight to the rule of a pair whose symbols are known.
    pub fn jump_to_rule(&self, e: &mut Emitter, a: Agent, b: Agent) {
        match self.partners_of(a.symbol).iter().find(|partner| partner.symbol == b.symbol) {
            Some(partner) => e.jump(partner.block, &partner.order(a.word, b.word)),
            None => e.jump(self.hand_back, &[a.word, b.word]),
        }
    }

    /// Goes to a rule if the word is a principal port, and otherwise goes on.
    pub fn meet(&self, e: &mut Emitter, agent: Agent, word: Value) {
        compare(e, self.partners_of(agent.symbol), agent.word, word);
        let is_principal = e.is_principal(word);
        e.jump_if(is_principal, self.any_pair, &[agent.word, word]);
    }

    fn partners_of(&self, symbol: SymbolId) -> &[Partner] {
        self.partners.get(&symbol).map_or(&[], Vec::as_slice)
    }

    fn pop(&self, e: &mut Emitter, exit: Block) {
        let field = e.field(offset_of!(State, pairs_top));
        let (top, bottom) = (e.load(field), e.load(e.field(offset_of!(State, pairs))));
        let is_empty = e.ins().icmp(IntCC::Equal, top, bottom);
        e.jump_if(is_empty, exit, &[]);
        let pair = [e.load(Place(top, -16)), e.load(Place(top, -8))];
        e.increase(field, -16);
        e.jump(self.any_pair, &pair);
    }

    /// The common path of `Demand::next_pair`. The end at the foot of the spine has no rules, so a
    /// value that reaches it is handed back like any pair without one.
    fn follow_demand(&self, e: &mut Emitter, exit: Block) {
        let ((look, [top]), (found, [])) = (e.block(), e.block());
        let field = e.field(offset_of!(State, spine_top));
        let end = e.load(field);
        let last = e.load(Place(end, -8));
        e.jump(look, &[last]);

        e.builder.switch_to_block(look);
        let bytes = e.ins().ushr_imm_u(top, Word::BYTE_SHIFT);
        let cell = e.cell(bytes, 0);
        let peer = e.load(cell);
        let is_principal = e.is_principal(peer);
        e.jump_if(is_principal, found, &[]);
        let port = e.ins().ushr_imm_u(peer, Word::BYTE_SHIFT);
        let back = e.ins().ishl_imm_u(peer, 2);
        let back = e.ins().band_imm_u(back, i64::from(i32::MAX));
        let header = e.ins().isub(port, back);
        let header = e.cell(header, 0);
        let agent = e.load(header);
        let is_settled = e.ins().band_imm_u(agent, Word::SETTLED as i64);
        e.jump_if(is_settled, exit, &[]);
        let (end, limit) = (e.load(field), e.load(e.field(offset_of!(State, spine_limit))));
        let is_full = e.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, end, limit);
        e.jump_if(is_full, exit, &[]);
        e.store(Place(end, 0), agent);
        e.increase(field, 8);
        e.jump(look, &[agent]);

        e.builder.switch_to_block(found);
        e.increase(field, -8);
        e.jump(self.any_pair, &[top, peer]);
    }

    fn choose_rule(&self, e: &mut Emitter, [a, b]: [Value; 2]) {
        let (no_rule, []) = e.block();
        let blocks = switch(e, a, self.partners.keys().copied(), no_rule);
        for (partners, block) in self.partners.values().zip(blocks) {
            e.builder.switch_to_block(block);
            compare(e, partners, a, b);
            let rest = partners.get(MOST_COMPARISONS..).unwrap_or_default();
            for (partner, block) in
                rest.iter().zip(switch(e, b, rest.iter().map(|partner| partner.symbol), no_rule))
            {
                e.builder.switch_to_block(block);
                e.jump(partner.block, &partner.order(a, b));
            }
        }
        e.builder.set_cold_block(no_rule);
        e.builder.switch_to_block(no_rule);
        e.jump(self.hand_back, &[a, b]);
    }
}

/// Goes to the rule of one of the likeliest partners, if `other` is one, and otherwise goes on.
fn compare(e: &mut Emitter, partners: &[Partner], own: Value, other: Value) {
    for partner in partners.iter().take(MOST_COMPARISONS) {
        let matches = if partner.symbol == SymbolId::INT {
            e.compare_with_int(IntCC::Equal, other)
        } else {
            let low = e.ins().ireduce(I32, other);
            e.ins().icmp_imm_u(IntCC::Equal, low, tag(partner.symbol).0 as i64)
        };
        e.jump_if(matches, partner.block, &partner.order(own, other));
    }
}

/// Branches on the symbol of a principal port, and gives a new block for each of `symbols`.
fn switch(
    e: &mut Emitter,
    word: Value,
    symbols: impl Iterator<Item = SymbolId>,
    otherwise: Block,
) -> Vec<Block> {
    let (mut table, mut blocks) = (Vec::new(), Vec::new());
    for symbol in symbols {
        let (block, []) = e.block();
        table.resize(table.len().max(symbol.index() + 1), otherwise);
        table[symbol.index()] = block;
        blocks.push(block);
    }
    let Some(&for_int) = table.first() else {
        e.jump(otherwise, &[]);
        return blocks;
    };
    let is_int = e.ins().band_imm_u(word, 2);
    let is_int = e.ins().icmp_imm_u(IntCC::Equal, is_int, 0);
    e.jump_if(is_int, for_int, &[]);
    let low = e.ins().ireduce(I32, word);
    let index = e.ins().ushr_imm_u(low, 2);
    let mut call = |block| e.builder.func.dfg.block_call(block, &[]);
    let data =
        JumpTableData::new(call(otherwise), &table.into_iter().map(call).collect::<Vec<_>>());
    let table = e.builder.create_jump_table(data);
    e.ins().br_table(index, table);
    blocks
}
