//! Each proof of unambiguity and of equivalence, by itself, against brute force.

mod compare;
mod unambiguity;

/// `CFG_LSP_CASES=100` tries a hundred times as many random grammars.
fn cases(usual: usize) -> usize {
    usual * std::env::var("CFG_LSP_CASES").map_or(1, |times| times.parse().expect("a whole number"))
}
