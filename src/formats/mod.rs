//! One module a format: bytes to a document and back.

pub mod pin;
