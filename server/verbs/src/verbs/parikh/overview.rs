//! Exact facts about an image that is too long to read, or out of reach.

use std::collections::BTreeMap;

use cfg_lsp_algebra::counting::{self, Equation, Invariants, Ranges, TerminalBounds};
use cfg_lsp_algebra::parikh::{self, Letters, Projection, ShortCounts, WeightedSet};
use cfg_lsp_grammar::{Budget, Grammar, Stop, Symbol, Term};
use num_traits::Signed;
use rustc_hash::FxHashSet;

use super::data::{Bound, Flat, Inequality, Occurrences, Overview, SeveralTrees};
use super::formula::{Notation, WIDTH, fill, shortened};
use super::letters::ANY;
use super::word_order::WordOrder;
use super::{Request, unless_stopped};
use crate::show::display::{self, thousands};
use crate::verbs::invariants::equations;
use crate::verbs::range::how_often;

/// Each kind of fact gets about a quarter of a second, so that all fit in the three seconds of a view.
const STEPS: u64 = 10_000_000;
/// The search for several trees goes on to its last step where there are none, and its steps are slow.
const STEPS_FOR_SEVERAL_TREES: u64 = 1_500_000;
/// Each kind of fact gets at most half a screen, and each list of terminals two lines.
const MOST_FACTS: usize = 16;
const MOST_LISTED: usize = 10;
const MOST_VECTORS: usize = 3;

/// What holds of the counts in every word.
#[derive(Default)]
pub(super) struct Laws {
    invariants: Option<Invariants>,
    /// The smaller terminals, and the one that none of them outnumbers. Short lists come first.
    inequalities: Vec<(Vec<Term>, Term)>,
    bounds: Vec<TerminalBounds>,
    /// Whether no list was cut short.
    is_complete: bool,
}

fn allowance(request: &Request<'_>) -> Budget {
    request.input.budget.slice(STEPS)
}

impl Laws {
    pub(super) fn find(request: &Request<'_>) -> Result<Self, Stop> {
        let Some(ranges) = Ranges::new(request.grammar) else { return Ok(Self::default()) };
        let invariants = unless_stopped(counting::invariants(request.grammar, &allowance(request)))?.flatten();
        let bounds = unless_stopped(ranges.terminal_bounds(&allowance(request)))?;
        let found = unless_stopped(ranges.inequalities(&allowance(request)))?;
        let is_complete = invariants.is_some() && bounds.is_some() && found.as_ref().is_some_and(|all| all.is_complete);
        let (bounds, mut smaller) = (bounds.unwrap_or_default(), BTreeMap::<Term, Vec<Term>>::new());
        let by_terminal: BTreeMap<Term, &TerminalBounds> = bounds.iter().map(|each| (each.terminal, each)).collect();
        let implied: FxHashSet<_> = invariants.iter().flat_map(|all| &all.equations).flat_map(implied_pairs).collect();
        for (a, b) in found.into_iter().flat_map(|all| all.pairs) {
            let (most, least) =
                (by_terminal.get(&a).and_then(|each| each.max), by_terminal.get(&b).map_or(0, |b| b.min));
            if most.is_none_or(|most| most > least) && !implied.contains(&(a, b)) {
                smaller.entry(b).or_default().push(a);
            }
        }
        let mut inequalities: Vec<_> = smaller.into_iter().map(|(larger, smaller)| (smaller, larger)).collect();
        inequalities.sort_by_key(|(smaller, _)| smaller.len());
        Ok(Self { invariants, inequalities, bounds, is_complete })
    }

    /// Those that fit a line. One over a whole class of words does not.
    fn equations(&self, grammar: &Grammar) -> Vec<String> {
        let all = self.invariants.iter().flat_map(|found| equations(grammar, found));
        all.filter(|equation| equation.chars().count() <= WIDTH).collect()
    }

    /// Two terminals of which one limits the other while both grow, unless there are no more than two anyway.
    pub(super) fn telling_terminals(&self, request: &Request<'_>) -> Option<Vec<String>> {
        let used: Vec<Term> = request.alphabet.used().collect();
        let bounded: FxHashSet<Term> = self.bounds.iter().filter(|b| b.max.is_some()).map(|b| b.terminal).collect();
        let free: FxHashSet<Term> = used.iter().copied().filter(|term| !bounded.contains(term)).collect();
        let unequal = self.inequalities.iter().flat_map(|(smaller, b)| smaller.iter().map(|&a| vec![*b, a]));
        let equations = self.invariants.iter().flat_map(|all| &all.equations);
        let implied = equations.clone().filter(|e| e.coefficients.len() > 2).flat_map(implied_pairs);
        let tied = equations.map(|equation| Vec::from_iter(equation.coefficients.iter().map(|entry| entry.0)));
        // A triangle of counts tells more than a line.
        let mut pairs = unequal.chain(implied.map(|(a, b)| vec![b, a])).chain(tied);
        let chosen = match used.len() {
            _ if request.alphabet.length => None,
            1 | 2 => Some(used),
            _ => pairs.find(|pair| pair.len() == 2 && pair.iter().all(|term| free.contains(term))),
        };
        Some(chosen?.iter().map(|&term| request.grammar.terminal_name(term).into()).collect())
    }
}

/// The pairs with #a ≤ #b that an equation such as #b = #a + 2·#c + 1 shows.
fn implied_pairs(Equation { coefficients, constant }: &Equation) -> Vec<(Term, Term)> {
    let (left, right): (Vec<_>, Vec<_>) = coefficients.iter().partition(|(_, factor)| factor.is_positive());
    let mut pairs = Vec::new();
    for (alone, parts, is_sound) in [(&left, &right, true), (&right, &left, !constant.is_positive())] {
        if let ([(larger, own)], true) = (&alone[..], is_sound) {
            pairs.extend(parts.iter().filter(|(_, factor)| factor.abs() >= own.abs()).map(|part| (part.0, *larger)));
        }
    }
    pairs
}

pub(super) struct Summary {
    pub(super) laws: Laws,
    by_length: Option<Vec<WeightedSet>>,
    several_trees: Option<ShortCounts>,
}

impl Summary {
    pub(super) fn find(request: &Request<'_>) -> Result<Self, Stop> {
        let Request { grammar, k, input, .. } = *request;
        let by_length = parikh::image(grammar, &Projection::total(&grammar.alphabet()), k, &allowance(request));
        let several =
            parikh::shortest_with_several_trees(grammar, k.get(), &input.budget.slice(STEPS_FOR_SEVERAL_TREES));
        Ok(Self {
            laws: Laws::find(request)?,
            by_length: unless_stopped(by_length)?,
            several_trees: unless_stopped(several)?,
        })
    }

    fn vectors(&self) -> impl Iterator<Item = &(Letters, u64)> {
        self.several_trees.iter().flat_map(|short| &short.counts).take(MOST_VECTORS)
    }

    pub(super) fn data(&self, Request { grammar, k, .. }: &Request<'_>) -> Overview {
        let name = |&term: &Term| grammar.terminal_name(term).to_owned();
        let inequality = |(smaller, larger): &(Vec<Term>, Term)| Inequality {
            smaller: smaller.iter().map(name).collect(),
            larger: name(larger),
        };
        let occurrences = |&(at, count): &(usize, u64)| Occurrences { terminal: name(&Term::from_index(at)), count };
        let several = |(vector, trees): &(Letters, u64)| SeveralTrees {
            vector: vector.iter().map(occurrences).collect(),
            trees: *trees,
        };
        Overview {
            equations: self.laws.equations(grammar),
            inequalities: self.laws.inequalities.iter().map(inequality).collect(),
            bounds: self
                .laws
                .bounds
                .iter()
                .map(|b| Bound { terminal: name(&b.terminal), min: b.min, max: b.max })
                .collect(),
            by_length: self.by_length.as_ref().map(|sets| Flat::new(*k, vec!["length".into()], sets)),
            several_trees: self.vectors().map(several).collect(),
        }
    }

    pub(super) fn paragraphs(&self, request: &Request<'_>) -> Vec<String> {
        let spell = |term| shortened(&display::terminal_among_signs(request.grammar, term));
        let by_length = match &self.by_length {
            Some(sets) => Notation::compact(|_| ANY.into()).lines("  ", sets, MOST_FACTS).lines,
            None => vec!["  not found in the time that it had; `--length` gives it longer".into()],
        };
        let sections = [
            ("In every word, where # counts a terminal".into(), self.relations(request, &spell)),
            ("How often a word has these terminals".into(), self.bounds(&spell)),
            (format!("By length, where {ANY} is any terminal"), by_length),
            ("Among the shortest vectors with several trees".into(), self.several_trees(request, &spell)),
        ];
        let sections = sections.into_iter().filter(|(_, lines): &(String, _)| !lines.is_empty());
        sections.map(|(heading, lines)| format!("{heading}\n{}", lines.join("\n"))).collect()
    }

    fn relations(&self, request: &Request<'_>, spell: &dyn Fn(Term) -> String) -> Vec<String> {
        let Laws { invariants, inequalities, is_complete, .. } = &self.laws;
        let fitting = self.laws.equations(request.grammar).into_iter().take(MOST_FACTS);
        let mut lines: Vec<String> = fitting.map(|equation| format!("  {equation}")).collect();
        let all = invariants.as_ref().map_or(0, |found| found.equations.len());
        lines.extend(left_out(all - lines.len(), "equation", "the verb `invariants`"));
        for (smaller, larger) in inequalities.iter().take(MOST_FACTS) {
            let mut pieces = listed(smaller, |term| format!("#{}", spell(term)));
            pieces.push(format!("≤ #{}{}", spell(*larger), if smaller.len() > 1 { ", each" } else { "" }));
            lines.push("  ".into());
            fill(&mut lines, &pieces, " ", 4, WIDTH);
        }
        lines.extend(left_out(inequalities.len().saturating_sub(MOST_FACTS), "line", "`--readable --json`"));
        if !is_complete {
            lines.push("  … the search for more was cut short; the verb `range` decides any one".into());
        } else if lines.is_empty() {
            lines.push("  no linear equation holds, and no terminal limits another".into());
        }
        lines
    }

    fn bounds(&self, spell: &dyn Fn(Term) -> String) -> Vec<String> {
        let mut groups = BTreeMap::<_, Vec<Term>>::new();
        for bounds in &self.laws.bounds {
            groups.entry((std::cmp::Reverse(bounds.min), bounds.max)).or_default().push(bounds.terminal);
        }
        let mut lines = Vec::new();
        for (&(min, max), terminals) in groups.iter().take(MOST_FACTS / 2) {
            lines.push(format!("  {}: ", how_often(min.0.into(), max.map(Into::into))));
            fill(&mut lines, &listed(terminals, spell), " ", 4, WIDTH);
        }
        lines.extend(left_out(groups.len().saturating_sub(MOST_FACTS / 2), "line", "`--readable --json`"));
        lines
    }

    fn several_trees(&self, request: &Request<'_>, spell: &dyn Fn(Term) -> String) -> Vec<String> {
        let (order, start) = (WordOrder::new(request.grammar), request.grammar.start());
        let notation = Notation::spaced(|letter| spell(Term::from_index(letter)))
            .ordered_by(|letter| order.place(start, Symbol::Term(Term::from_index(letter))));
        let line = |(vector, trees): &(Letters, u64)| {
            let point = WeightedSet { weight: 1, base: vector.clone(), periods: Vec::new() };
            let more = if *trees >= request.k.get() { " or more" } else { "" };
            let vector = if vector.is_empty() { "ε".into() } else { notation.one_line(&[point], 3 * WIDTH / 2)? };
            Some(format!("  {vector}: {}{more} trees", thousands(trees)))
        };
        match &self.several_trees {
            Some(none) if none.counts.is_empty() => vec![format!("  none up to length {}", none.up_to_length)],
            _ => self.vectors().filter_map(line).collect(),
        }
    }
}

/// The first few terminals with commas, and how many others.
fn listed(terminals: &[Term], spell: impl Fn(Term) -> String) -> Vec<String> {
    let shown = &terminals[..terminals.len().min(MOST_LISTED)];
    let comma = |place: usize| if place + 1 < shown.len() { "," } else { "" };
    let rest =
        (shown.len() < terminals.len()).then(|| format!("and {} more", thousands(terminals.len() - shown.len())));
    shown.iter().enumerate().map(|(place, &term)| spell(term) + comma(place)).chain(rest).collect()
}

fn left_out(count: usize, noun: &str, source: &str) -> Option<String> {
    (count > 0).then(|| format!("  … and {}, which {source} gives", display::plural(count, &format!("more {noun}"))))
}
