//! Gay's notation.
