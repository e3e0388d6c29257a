//! The operations, by the Pin text before and after.
