//! The sample documents that are built into the program.
