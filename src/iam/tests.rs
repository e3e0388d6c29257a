//! The machine against the paper, the cases and the plain rewriter.

use super::machine::NoWorld;
use super::*;
use crate::document::Strategy;
use crate::program::{Control, Limits, Status};
use crate::testing::{random, rewriter};

#[test]
fn every_strategy_agrees_with_the_plain_rewriter() {
    let (mut interactions, mut stuck, mut cut_short) = (0, 0, 0);
    for seed in 0..600 {
        let (program, net) = random::system(seed);
        let limits = Limits { steps: 60, ..Limits::default() };
        let eager = rewriter::run(&program, &net, Strategy::Machine, limits.steps);
        for strategy in Strategy::ALL {
            let is_lazy = Order { strategy, seed }.is_lazy();
            let lazy = is_lazy.then(|| rewriter::run(&program, &net, strategy, limits.steps));
            let expected = lazy.as_ref().unwrap_or(&eager);
            let options = Options { strategy, seed, limits };
            let found = run(&program, &net, options, &mut NoWorld, &Control::default()).unwrap();
            let case = format!("seed {seed}, {strategy:?}");
            assert_eq!(found.status, expected.status, "{case}");
            assert_eq!(found.interactions, expected.interactions, "{case}");
            if found.status != Status::StepLimit {
                assert_eq!(found.agents, expected.agents, "{case}");
                assert!(found.net.unwrap().is_isomorphic(expected.net.as_ref().unwrap()), "{case}");
                interactions += found.interactions;
                stuck += u32::from(found.status == Status::Stuck);
                cut_short += u32::from(found.interactions < eager.interactions);
            }
        }
    }
    let counts = (interactions, stuck, cut_short);
    assert!(interactions > 5000 && stuck > 300 && cut_short > 300, "too tame: {counts:?}");
}
