//! The constructions as a textbook gives them: sets of items, each with one lookahead, and fixed points by repetition.

use std::collections::{BTreeMap, BTreeSet};

use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_grammar::{Associativity, Grammar, Level, Precedence, Symbol, Term, Var};

/// `None` is the end of the input.
pub(crate) type Ahead = Option<Term>;
/// A rule, a dot and a lookahead. Rule 0 is the added one.
type State = BTreeSet<(usize, usize, Ahead)>;

pub(crate) struct Naive {
    rules: Vec<(Option<Var>, Vec<Symbol>, Option<Level>)>,
    pub(crate) nullable: BTreeSet<Var>,
    pub(crate) first: BTreeSet<(Var, Term)>,
    pub(crate) follow: BTreeSet<(Var, Ahead)>,
    precedence: Precedence,
}

impl Naive {
    pub(crate) fn new(grammar: &Grammar, precedence: &Precedence) -> Self {
        let mut rules = vec![(None, vec![Symbol::Var(grammar.start())], None)];
        let reduced = grammar.reduced();
        for p in grammar.productions().filter(|p| reduced.productions_of(p.head).any(|kept| kept.body == p.body)) {
            rules.push((Some(p.head), p.body.to_vec(), precedence.of_production(p)));
        }
        let (nullable, first, follow) = Default::default();
        let mut naive = Self { rules, nullable, first, follow, precedence: precedence.clone() };
        naive.follow.insert((grammar.start(), None));
        loop {
            let size = naive.nullable.len() + naive.first.len() + naive.follow.len();
            for (head, body, _) in naive.rules.clone() {
                let Some(head) = head else { continue };
                for ahead in naive.ahead(&body, &[None]) {
                    match ahead {
                        Some(term) => naive.first.insert((head, term)),
                        None => naive.nullable.insert(head),
                    };
                }
                for (at, var) in body.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.as_var()?))) {
                    let after = naive.ahead(&body[at + 1..], &naive.follow_of(head));
                    naive.follow.extend(after.into_iter().map(|ahead| (var, ahead)));
                }
            }
            if size == naive.nullable.len() + naive.first.len() + naive.follow.len() {
                return naive;
            }
        }
    }

    pub(crate) fn follow_of(&self, var: Var) -> Vec<Ahead> {
        self.follow.iter().filter(|pair| pair.0 == var).map(|pair| pair.1).collect()
    }

    /// FIRST of the symbols followed by one of `then`.
    fn ahead(&self, symbols: &[Symbol], then: &[Ahead]) -> BTreeSet<Ahead> {
        match symbols.split_first() {
            None => then.iter().copied().collect(),
            Some((&Symbol::Term(term), _)) => [Some(term)].into(),
            Some((&Symbol::Var(var), rest)) => {
                let own = self.first.iter().filter(|pair| pair.0 == var).map(|pair| Some(pair.1));
                own.chain(self.nullable.contains(&var).then(|| self.ahead(rest, then)).into_iter().flatten()).collect()
            }
        }
    }

    pub(crate) fn ll1_conflicts(&self) -> BTreeSet<(Var, Ahead)> {
        let mut seen = BTreeSet::new();
        let cells = self.rules.iter().filter_map(|(head, body, _)| Some(((*head)?, body))).flat_map(|(head, body)| {
            self.ahead(body, &self.follow_of(head)).into_iter().map(move |ahead| (head, ahead))
        });
        cells.filter(|&cell| !seen.insert(cell)).collect()
    }

    fn closure(&self, mut state: State) -> State {
        let mut pending: Vec<_> = state.iter().copied().collect();
        while let Some((rule, dot, ahead)) = pending.pop() {
            if let [Symbol::Var(var), rest @ ..] = &self.rules[rule].1[dot..] {
                for ahead in self.ahead(rest, &[ahead]) {
                    let added = (0..self.rules.len()).filter(|&rule| self.rules[rule].0 == Some(*var));
                    pending.extend(added.map(|rule| (rule, 0, ahead)).filter(|&item| state.insert(item)));
                }
            }
        }
        state
    }

    /// The canonical states, or all with one core united.
    fn automaton(&self, merged: bool) -> Vec<(State, BTreeMap<Symbol, usize>)> {
        let mut states = vec![self.closure([(0, 0, None)].into())];
        let mut edges: Vec<BTreeMap<Symbol, usize>> = Vec::new();
        while let Some(state) = states.get(edges.len()).cloned() {
            let mut kernels: BTreeMap<Symbol, State> = BTreeMap::new();
            for (rule, dot, ahead) in state {
                if let Some(&symbol) = self.rules[rule].1.get(dot) {
                    kernels.entry(symbol).or_default().insert((rule, dot + 1, ahead));
                }
            }
            let targets = kernels.into_iter().map(|(symbol, kernel)| {
                let target = self.closure(kernel);
                let number = states.iter().position(|known| *known == target).unwrap_or(states.len());
                states.extend((number == states.len()).then_some(target));
                (symbol, number)
            });
            edges.push(targets.collect());
        }
        let cores: Vec<BTreeSet<_>> =
            states.iter().map(|state| state.iter().map(|item| (item.0, item.1)).collect()).collect();
        let home =
            |state: usize| if merged { cores.iter().position(|core| *core == cores[state]).unwrap() } else { state };
        let mut automaton = vec![(State::new(), BTreeMap::new()); states.len()];
        for (number, (state, edges)) in states.into_iter().zip(edges).enumerate() {
            automaton[home(number)].0.extend(state);
            automaton[home(number)].1.extend(edges.into_iter().map(|(symbol, target)| (symbol, home(target))));
        }
        automaton
    }

    /// The states that are reached, and their shift/reduce and reduce/reduce conflicts.
    pub(crate) fn lr_counts(&self, parser: Parser) -> [usize; 3] {
        let automaton = self.automaton(parser != Parser::Lr1);
        let used = self.rules.iter().flat_map(|rule| &rule.1).filter_map(|symbol| symbol.as_term());
        let terminals: BTreeSet<Ahead> = used.map(Some).chain([None]).collect();
        let (mut reached, mut pending, mut counts) = (BTreeSet::from([0]), vec![0], [0; 3]);
        while let Some(number) = pending.pop() {
            let (state, mut edges) = automaton[number].clone();
            for &ahead in &terminals {
                let applies = |&rule: &usize| {
                    let (head, body, _) = &self.rules[rule];
                    let complete = state.iter().filter(|item| (item.0, item.1) == (rule, body.len()));
                    complete.clone().any(|item| match parser {
                        Parser::Lr0 => true,
                        Parser::Slr1 => self.follow.contains(&(head.unwrap(), ahead)),
                        _ => item.2 == ahead,
                    })
                };
                let mut shifts =
                    ahead.map_or(state.contains(&(0, 1, None)), |term| edges.contains_key(&Symbol::Term(term)));
                let mut reductions = 0usize;
                for rule in (1..self.rules.len()).filter(applies) {
                    let levels = self.rules[rule].2.zip(ahead.and_then(|term| self.precedence.of_terminal(term)));
                    let (shift, reduce) = match levels.filter(|_| shifts) {
                        None => (shifts, true),
                        Some((rule, token)) if rule.rank != token.rank => {
                            (token.rank > rule.rank, token.rank < rule.rank)
                        }
                        Some((_, token)) => (
                            matches!(token.associativity, Associativity::Right | Associativity::Undeclared),
                            matches!(token.associativity, Associativity::Left | Associativity::Undeclared),
                        ),
                    };
                    shifts = shift;
                    reductions += usize::from(reduce);
                }
                if let (false, Some(term)) = (shifts, ahead) {
                    edges.remove(&Symbol::Term(term));
                }
                counts[1] += usize::from(shifts && reductions > 0);
                counts[2] += reductions.saturating_sub(1);
            }
            counts[0] += 1;
            pending.extend(edges.into_values().filter(|&target| reached.insert(target)));
        }
        counts
    }
}
