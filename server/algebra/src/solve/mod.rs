//! Semirings and Newton's method.
