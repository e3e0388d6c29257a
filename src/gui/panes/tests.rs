//! The text panes and the problems list, by pointer and keys.
