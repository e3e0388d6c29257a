//! Inpla.
