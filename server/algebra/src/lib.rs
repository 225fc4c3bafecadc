//! Grammars as systems of equations over commutative semirings.

pub mod counting;
pub mod parikh;
pub mod proofs;
pub mod solve;
