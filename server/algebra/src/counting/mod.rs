//! Exact numbers of trees, and linear invariants of their yields.
