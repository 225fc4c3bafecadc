//! Context-free grammars as numbers, with their analyses and transformations.
//!
//! Nothing here reads text or does I/O, and nothing recurses on the size of a grammar.

mod bounds;
mod budget;
mod builder;
mod char_set;
mod cheapest;
mod closure;
pub mod compare;
mod components;
mod effort;
mod facts;
mod fresh_names;
mod grammar;
mod minima;
pub mod parsers;
mod precedence;
mod regular;
pub mod transform;
pub mod unambiguity;
pub mod unfold;
mod witness;
pub mod words;

pub use bounds::Maximum;
pub use budget::{Budget, Stop};
pub use builder::Builder;
pub use char_set::CharSet;
#[doc(hidden)]
pub use cheapest::cheapest_trees;
pub use closure::{derivable, nullable, reachable};
pub use components::Components;
pub use facts::Facts;
#[doc(hidden)]
pub use fresh_names::FreshNames;
pub use grammar::{Grammar, Helper, Operator, Production, ProductionId, Quotes, Symbol, Term, Var, Weight};
pub use minima::Minima;
pub use precedence::{Associativity, Level, Precedence};
pub use witness::{Witness, Witnesses};
