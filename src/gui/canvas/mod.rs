//! Paints scenes on the screen.
