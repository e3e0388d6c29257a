//! Window tests of the debugger.
