//! `pinlace repl`.
