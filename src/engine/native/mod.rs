//! Native code for the rules in use, through Cranelift.
//!
//! All of them are one function, so the next pair, the stack and the free lists stay in machine
//! registers from rule to rule. It calls nothing and checks no bounds: it is given a number of
//! steps and room enough for them, and it hands back, untouched, any pair that it can't reduce.
#![allow(unsafe_code)]

mod arithmetic;
mod dispatch;
mod emitter;
mod rules;
mod tier;

use std::collections::TryReserveError;
use std::sync::Arc;

use cranelift_codegen::ir::{AbiParam, types};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
pub use tier::Tier;

use super::demand::Demand;
use super::heap::{Heap, Layout, Pair, Word};
use super::ll0::{Case, Code, Instruction, Procedure, Test};

/// The most room, in bytes, that is set aside for one call.
const MOST_ROOM: usize = 1 << 20;

/// A procedure to compile.
#[derive(Clone, Copy)]
struct Use<'a> {
    procedure: &'a Procedure,
    /// Whether to include the cases that wait.
    waits: bool,
}

impl<'a> Use<'a> {
    fn includes(self, case: &Case) -> bool {
        !case.has_effect && (self.waits || !matches!(case.test, Test::Lacks(_)))
    }

    fn cases(self) -> impl Iterator<Item = &'a Case> {
        self.procedure.cases.iter().filter(move |case| self.includes(case))
    }
}

/// What the native function is given, and brings up to date.
#[repr(C)]
struct State {
    cells: *mut Word,
    /// The bytes of `cells` in use.
    top: u64,
    pairs: *mut Pair,
    /// Past the last pair.
    pairs_top: *mut Pair,
    /// Past the last agent.
    spine_top: *mut Word,
    spine_limit: *mut Word,
    /// The cases that may still be run.
    fuel: u64,
    /// How many of those run were not interactions.
    uncounted: u64,
    counts: *mut u64,
}

pub struct Native {
    entry: unsafe extern "C" fn(*mut State),
    /// Owns the memory of `entry`.
    module: Option<JITModule>,
    layout: Arc<Layout>,
    rules: usize,
    /// The most that one case adds.
    cells_per_step: usize,
    pairs_per_step: usize,
}

// SAFETY: nothing touches the module between its making and its drop, and the code that it holds
// has no state of its own.
unsafe impl Sync for Native {}

impl Native {
    /// `uses` has the most used first. `None` if there can be no native code on this system.
    fn compile(code: &Code, uses: &[Use], counts_rules: bool) -> Option<Self> {
        let mut flags = settings::builder();
        let verify = if cfg!(test) { "true" } else { "false" };
        for (name, value) in
            [("opt_level", "none"), ("enable_verifier", verify), ("unwind_info", "false")]
        {
            flags.set(name, value).ok()?;
        }
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        if isa.pointer_type() != types::I64 {
            return None;
        }
        let mut module = JITModule::new(JITBuilder::with_isa(isa, default_libcall_names()));
        let mut context = module.make_context();
        context.func.signature.params.push(AbiParam::new(types::I64));
        let mut scratch = FunctionBuilderContext::new();
        let builder = FunctionBuilder::new(&mut context.func, &mut scratch);
        dispatch::emit(builder, code, uses, counts_rules).finalize(module.target_config());
        let id = module.declare_anonymous_function(&context.func.signature).ok()?;
        module.define_function(id, &mut context).ok()?;
        module.finalize_definitions().ok()?;
        // SAFETY: the function was declared with one pointer and the system's calling convention.
        let entry = unsafe {
            std::mem::transmute::<*const u8, unsafe extern "C" fn(*mut State)>(
                module.get_finalized_function(id),
            )
        };

        let most = |cost: &dyn Fn(&Case, &Instruction) -> usize| {
            let cases = uses.iter().flat_map(|used| used.cases());
            cases
                .map(|case| case.body.iter().map(|instruction| cost(case, instruction)).sum())
                .fold(1, usize::max)
        };
        Some(Self {
            entry,
            module: Some(module),
            layout: code.layout.clone(),
            rules: code.program.rules().len(),
            cells_per_step: most(&|case, instruction| match instruction {
                Instruction::Make(to) => code.layout.size(case.symbols[to.index()]) as usize,
                _ => 0,
            }),
            pairs_per_step: most(&|_, instruction| {
                usize::from(matches!(instruction, Instruction::Push(..) | Instruction::Jump(..)))
            }),
        })
    }

    /// Performs at most `steps` interactions, in about `room` more bytes, and gives how many.
    pub fn run(
        &self,
        heap: &mut Heap,
        demand: Option<&mut Demand>,
        counts: &mut [u64],
        steps: u64,
        room: usize,
    ) -> Result<u64, TryReserveError> {
        assert!(Arc::ptr_eq(&heap.layout, &self.layout) && demand.is_some() == self.layout.linked);
        assert_eq!(counts.len(), self.rules);
        let (spine, limit) = match demand {
            Some(demand) if demand.spine.is_empty() => return Ok(0),
            Some(demand) => (&mut demand.spine, demand.limit),
            None => (&mut Vec::new(), 0),
        };
        let bytes_per_step =
            self.cells_per_step * size_of::<Word>() + self.pairs_per_step * size_of::<Pair>();
        let fuel = steps.min((room.min(MOST_ROOM) / bytes_per_step) as u64);
        heap.reserve(fuel as usize * self.cells_per_step, room)?;
        heap.pairs.try_reserve(fuel as usize * self.pairs_per_step)?;
        spine.try_reserve(limit.saturating_sub(spine.len()))?;
        let (pairs, spine_start) = (heap.pairs.as_mut_ptr(), spine.as_mut_ptr());
        let mut state = State {
            cells: heap.cells.as_mut_ptr(),
            top: size_of_val(&heap.cells[..]) as u64,
            pairs,
            pairs_top: pairs.wrapping_add(heap.pairs.len()),
            spine_top: spine_start.wrapping_add(spine.len()),
            spine_limit: spine_start.wrapping_add(limit),
            fuel,
            uncounted: 0,
            counts: counts.as_mut_ptr(),
        };
        // SAFETY: the code was made for this layout, and follows only the words of a heap that LL0
        // has kept whole, which all lead into it. Each of its `fuel` steps adds no more than was
        // reserved for one, and the spine stops at its limit. It fills every cell of a block that
        // it adds and every entry that it pushes, so all below the new lengths is initialised.
        unsafe {
            (self.entry)(&raw mut state);
            heap.cells.set_len(state.top as usize / size_of::<Word>());
            heap.pairs.set_len(state.pairs_top.offset_from_unsigned(pairs));
            spine.set_len(state.spine_top.offset_from_unsigned(spine_start));
        }
        Ok(fuel - state.fuel - state.uncounted)
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: the code runs only inside `run`, which borrows `self`.
            unsafe { module.free_memory() };
        }
    }
}
