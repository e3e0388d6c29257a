//! Pictures of whole documents.
