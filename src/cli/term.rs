//! Shows a result as a term of the Interaction Calculus.
