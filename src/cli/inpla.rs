//! Carries out an Inpla script.
