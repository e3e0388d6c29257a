//! The editor, driven by pointer and key events.
