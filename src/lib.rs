//! Pinlace: an editor, visual debugger and engine for interaction nets.
#![allow(dead_code, unused_imports)]

mod cli;
mod debug;
mod document;
mod engine;
mod export;
mod files;
mod formats;
#[cfg(feature = "gui")]
mod gui;
mod iam;
mod layout;
mod net;
mod program;
mod samples;
mod scene;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::main as command_line;

/// The inside of the crate, for its own benchmarks. It is no part of the public interface.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    macro_rules! expose {
        ($($name:ident),*) => { $(pub mod $name { pub use crate::$name::*; })* };
    }
    expose!(debug, document, engine, formats, iam, layout, net, program, samples, scene);
    #[cfg(feature = "gui")]
    expose!(gui);
}
