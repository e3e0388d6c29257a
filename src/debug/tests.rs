//! Sessions, driven by commands.
