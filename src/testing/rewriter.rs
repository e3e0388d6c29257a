//! A plain graph rewriter.
