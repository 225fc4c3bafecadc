use std::collections::BTreeMap;

use cfg_lsp_grammar::{Grammar, Symbol, Term};

/// The number of the start's trees for each word of at most `longest` terminals. Counts stop at `cap`.
pub fn word_counts(grammar: &Grammar, longest: usize, cap: u64) -> BTreeMap<Vec<Term>, u64> {
    Counter { grammar, longest, cap, sorted: false, max_dimension: None }.run()
}

/// Like [`word_counts`], for trees of dimension at most `max_dimension`.
pub fn word_counts_up_to_dimension(
    grammar: &Grammar,
    longest: usize,
    cap: u64,
    max_dimension: u64,
) -> BTreeMap<Vec<Term>, u64> {
    Counter { grammar, longest, cap, sorted: false, max_dimension: Some(max_dimension) }.run()
}

/// The number of the start's trees for each Parikh vector, indexed by terminal, of at most `longest` terminals in all.
pub fn vector_counts(
    grammar: &Grammar,
    longest: usize,
    cap: u64,
    max_dimension: Option<u64>,
) -> BTreeMap<Vec<u64>, u64> {
    let vector =
        |word: &[Term]| grammar.terminals().map(|term| word.iter().filter(|&&t| t == term).count() as u64).collect();
    let counts = Counter { grammar, longest, cap, sorted: true, max_dimension }.run();
    counts.into_iter().map(|(word, count)| (vector(&word), count)).collect()
}

struct Counter<'g> {
    grammar: &'g Grammar,
    longest: usize,
    cap: u64,
    sorted: bool,
    max_dimension: Option<u64>,
}

/// Trees by yield and dimension. The dimension is always 0 where it does not matter.
type Trees = BTreeMap<(Vec<Term>, u64), u64>;

impl Counter<'_> {
    /// Counts trees of growing height until nothing changes.
    fn run(&self) -> BTreeMap<Vec<Term>, u64> {
        let mut trees = vec![Trees::new(); self.grammar.variable_count()];
        loop {
            let mut taller = vec![Trees::new(); trees.len()];
            for production in self.grammar.productions() {
                for ((word, dimensions), count) in self.forests(production.body, &trees) {
                    let dimension = match dimensions[..] {
                        [second, top] if second == top => top + 1,
                        [.., top] => top,
                        [] => 0,
                    };
                    if self.max_dimension.is_none_or(|most| dimension <= most) {
                        self.add(&mut taller[production.head.index()], (word, dimension), count);
                    }
                }
            }
            if taller == trees {
                break;
            }
            trees = taller;
        }
        let mut by_word = BTreeMap::new();
        for ((word, _), count) in trees.swap_remove(self.grammar.start().index()) {
            self.add(&mut by_word, word, count);
        }
        by_word
    }

    /// Ways to put a tree under each symbol, by yield and the two greatest dimensions.
    fn forests(&self, body: &[Symbol], trees: &[Trees]) -> BTreeMap<(Vec<Term>, Vec<u64>), u64> {
        let mut forests = BTreeMap::from([((Vec::new(), Vec::new()), 1u64)]);
        for &symbol in body {
            let leaf;
            let choices = match symbol {
                Symbol::Var(var) => &trees[var.index()],
                Symbol::Term(term) => {
                    leaf = Trees::from([((vec![term], 0), 1)]);
                    &leaf
                }
            };
            let mut longer = BTreeMap::new();
            for ((word, dimensions), count) in &forests {
                for ((piece, dimension), ways) in
                    choices.iter().filter(|((piece, _), _)| word.len() + piece.len() <= self.longest)
                {
                    let (mut word, mut dimensions) = ([&word[..], piece].concat(), dimensions.clone());
                    if self.sorted {
                        word.sort();
                    }
                    if self.max_dimension.is_some() && symbol.as_var().is_some() {
                        dimensions.push(*dimension);
                        dimensions.sort();
                        dimensions.drain(..dimensions.len().saturating_sub(2));
                    }
                    self.add(&mut longer, (word, dimensions), count.saturating_mul(*ways));
                }
            }
            forests = longer;
        }
        forests
    }

    fn add<K: Ord>(&self, counts: &mut BTreeMap<K, u64>, key: K, more: u64) {
        let count = counts.entry(key).or_insert(0);
        *count = count.saturating_add(more).min(self.cap);
    }
}
