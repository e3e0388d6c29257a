//! The Interaction Calculus.
