//! The disk: reading, atomic saving and imports. Only the shells use it.
