//! Positions for a net.
