//! Finite automata for the languages of variables: exact ones where they can be found, and supersets.

mod automaton;
mod networks;

pub(crate) use automaton::Dfa;
pub(crate) use networks::{exact_languages, supersets};
