//! Minimal deterministic automata, and the nondeterministic ones that they are made from.

use rustc_hash::FxHashMap;

use crate::{Budget, Stop, Term};

/// Automata that help in a proof are far smaller, and those of a language that is not regular grow without end.
const MOST_STATES: usize = 20_000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) accepts: bool,
    /// Sorted by terminal.
    pub(crate) edges: Vec<(Term, usize)>,
}

/// Minimal, without dead states, and numbered breadth first from 0, so that equal languages are equal values.
///
/// The default has no state and no word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dfa {
    pub(crate) states: Vec<State>,
}

impl Dfa {
    pub(crate) fn of_terminal(term: Term) -> Self {
        Self { states: vec![State { accepts: false, edges: vec![(term, 1)] }, State { accepts: true, edges: vec![] }] }
    }

    /// The terminals that its words hold, with repeats.
    pub(crate) fn terminals(&self) -> impl Iterator<Item = Term> {
        self.states.iter().flat_map(|state| state.edges.iter().map(|&(term, _)| term))
    }

    /// Moore's refinement of an automaton that starts at state 0.
    fn minimal(mut states: Vec<State>, budget: &Budget) -> Result<Self, Stop> {
        let alive = alive(&states);
        if !alive[0] {
            return Ok(Self::default());
        }
        states.iter_mut().for_each(|state| state.edges.retain(|&(_, target)| alive[target]));
        let renamed = |state: &State, block: &[usize]| State {
            accepts: state.accepts,
            edges: state.edges.iter().map(|&(term, target)| (term, block[target])).collect(),
        };
        let (mut block, mut blocks) = (vec![0; states.len()], 1);
        loop {
            let mut numbers = FxHashMap::default();
            let mut finer = Vec::with_capacity(states.len());
            for state in &states {
                budget.spend(1 + state.edges.len() as u64 / 16)?;
                let next = numbers.len();
                finer.push(*numbers.entry(renamed(state, &block)).or_insert(next));
            }
            block = finer;
            if std::mem::replace(&mut blocks, numbers.len()) == blocks {
                break;
            }
        }
        let (mut order, mut place) = (vec![0], vec![None; blocks]);
        place[block[0]] = Some(0);
        let mut minimal = Vec::new();
        while let Some(&old) = order.get(minimal.len()) {
            let mut state = states[old].clone();
            for (_, target) in &mut state.edges {
                *target = *place[block[*target]].get_or_insert_with(|| {
                    order.push(*target);
                    order.len() - 1
                });
            }
            minimal.push(state);
        }
        Ok(Self { states: minimal })
    }
}

/// The states from which some word is accepted.
fn alive(states: &[State]) -> Vec<bool> {
    let mut sources = vec![Vec::new(); states.len()];
    for (source, state) in states.iter().enumerate() {
        state.edges.iter().for_each(|&(_, target)| sources[target].push(source));
    }
    let mut alive = vec![false; states.len()];
    let mut pending: Vec<usize> = (0..states.len()).filter(|&state| states[state].accepts).collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut alive[state], true) {
            pending.append(&mut sources[state]);
        }
    }
    alive
}

#[derive(Default)]
pub(super) struct Nfa {
    edges: Vec<Vec<(Term, usize)>>,
    /// The edges that read nothing.
    skips: Vec<Vec<usize>>,
}

impl Nfa {
    pub(super) fn new_state(&mut self) -> usize {
        self.edges.push(Vec::new());
        self.skips.push(Vec::new());
        self.edges.len() - 1
    }

    pub(super) fn skip(&mut self, from: usize, to: usize) {
        self.skips[from].push(to);
    }

    /// A new state that `term` leads to.
    pub(super) fn after_terminal(&mut self, from: usize, term: Term) -> usize {
        let to = self.new_state();
        self.edges[from].push((term, to));
        to
    }

    /// A new state that the words of `dfa` lead to.
    pub(super) fn after_words(&mut self, from: usize, dfa: &Dfa, budget: &Budget) -> Result<usize, Stop> {
        let to = self.new_state();
        let first = to + 1;
        for state in &dfa.states {
            budget.spend(1 + state.edges.len() as u64 / 16)?;
            self.edges.push(state.edges.iter().map(|&(term, target)| (term, first + target)).collect());
            self.skips.push(state.accepts.then_some(to).into_iter().collect());
        }
        if !dfa.states.is_empty() {
            self.skip(from, first);
        }
        Ok(to)
    }

    /// The words that lead from `start` to `end`, by the subset construction.
    pub(super) fn between(&self, start: usize, end: usize, budget: &Budget) -> Result<Dfa, Stop> {
        budget.spend(self.edges.len() as u64 / 64)?;
        let (mut visited_in, mut visit) = (vec![0u64; self.edges.len()], 0);
        let mut closure = |mut pending: Vec<usize>| {
            visit += 1;
            let (mut subset, mut work) = (Vec::new(), 0);
            while let Some(state) = pending.pop() {
                work += 1;
                if std::mem::replace(&mut visited_in[state], visit) != visit {
                    pending.extend(&self.skips[state]);
                    subset.extend((state == end || !self.edges[state].is_empty()).then_some(state));
                }
            }
            subset.sort_unstable();
            budget.spend(1 + work / 4).map(|()| subset)
        };
        let mut subsets = vec![closure(vec![start])?];
        let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
        let mut states = Vec::new();
        while let Some(subset) = subsets.get_mut(states.len()).map(std::mem::take) {
            let mut moves: Vec<(Term, usize)> = subset.iter().flat_map(|&state| &self.edges[state]).copied().collect();
            moves.sort_unstable();
            let mut edges = Vec::new();
            for group in moves.chunk_by(|first, second| first.0 == second.0) {
                let target = closure(group.iter().map(|&(_, target)| target).collect())?;
                let number = *numbers.entry(target).or_insert_with_key(|target| {
                    subsets.push(target.clone());
                    subsets.len() - 1
                });
                edges.push((group[0].0, number));
            }
            if subsets.len() > MOST_STATES {
                return Err(Stop::Size);
            }
            states.push(State { accepts: subset.contains(&end), edges });
        }
        Dfa::minimal(states, budget)
    }
}
