//! `pinlace trace`.
