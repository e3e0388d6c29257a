//! The paper's abstract machine.
