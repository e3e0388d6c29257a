//! The machine against the paper, the cases and the plain rewriter.
