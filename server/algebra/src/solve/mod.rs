//! Solves a grammar as a system of polynomial equations over a commutative semiring.

#![allow(dead_code)]

pub(crate) mod linear;
pub(crate) mod newton;
pub mod probability;
mod real;
pub(crate) mod semiring;
pub(crate) mod system;
