//! Trees from derivations, lookahead sets and the infinitely ambiguous words, against their definitions.

use std::collections::{BTreeSet, HashSet};

use cfg_lsp_grammar::words::{Tree, first, follow, infinitely_ambiguous, left_recursion};
use cfg_lsp_grammar::{Facts, Grammar, ProductionId, Symbol, Term, Var};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show, word_counts};
use fastrand::Rng;

const SHAPE: Shape = Shape { variables: 4, terminals: 3 };

#[test]
fn a_tree_has_the_leaves_of_its_derivation_and_no_greater_index() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..500 {
        let grammar = random_grammar(&mut rng, SHAPE);
        let (mut form, mut steps, mut index) = (vec![Symbol::Var(grammar.start())], Vec::new(), 1);
        for _ in 0..8 {
            let places: Vec<usize> = (0..form.len()).filter(|&place| form[place].as_var().is_some()).collect();
            let Some(place) = rng.choice(places) else { break };
            let production = rng.choice(grammar.productions_of(form[place].as_var().unwrap())).unwrap();
            form.splice(place..=place, production.body.iter().copied());
            steps.push((place, production.id));
            index = index.max(form.iter().filter_map(|symbol| symbol.as_var()).count() as u64);
        }
        let tree = Tree::from_steps(&grammar, grammar.start(), steps).unwrap();
        let (mut leaves, mut pending) = (Vec::new(), vec![tree.root()]);
        while let Some(node) = pending.pop().map(|id| tree.node(id)) {
            leaves.extend(node.production.is_none().then_some(node.symbol));
            pending.extend(node.children().iter().rev());
        }
        assert_eq!(leaves, form);
        assert!(tree.dimension() < tree.least_index() && tree.least_index() <= index);
    }
}

#[test]
fn a_step_that_does_not_apply_gives_no_tree() {
    let grammar = grammar("S -> 'a' S");
    let rule = ProductionId::from_index(0);
    assert!(Tree::from_steps(&grammar, grammar.start(), [(0, rule), (0, rule)]).is_none());
    assert!(Tree::from_steps(&grammar, grammar.start(), [(5, rule)]).is_none());
}

/// The pairs (X, s) with X ⇒⁺ s …, by the textbook's iteration.
fn beginnings(grammar: &Grammar, facts: &Facts) -> HashSet<(Var, Symbol)> {
    let mut pairs = HashSet::new();
    for _ in 0..=grammar.variable_count() {
        for production in grammar.productions() {
            for (place, &symbol) in production.body.iter().enumerate() {
                if vanishes(facts, &production.body[..place]) {
                    let below: Vec<Symbol> = starts(&pairs, symbol).collect();
                    pairs.extend(below.into_iter().map(|start| (production.head, start)));
                }
            }
        }
    }
    pairs
}

fn starts(pairs: &HashSet<(Var, Symbol)>, symbol: Symbol) -> impl Iterator<Item = Symbol> {
    pairs.iter().filter(move |pair| Symbol::Var(pair.0) == symbol).map(|pair| pair.1).chain([symbol])
}

fn vanishes(facts: &Facts, symbols: &[Symbol]) -> bool {
    symbols.iter().all(|symbol| symbol.as_var().is_some_and(|var| facts.is_nullable(var)))
}

/// FOLLOW by the textbook's iteration, with `None` for the end of the input.
fn follow_sets(grammar: &Grammar, facts: &Facts) -> Vec<BTreeSet<Option<Term>>> {
    let pairs = beginnings(grammar, facts);
    let mut sets = vec![BTreeSet::new(); grammar.variable_count()];
    sets[grammar.start().index()].insert(None);
    for _ in 0..=grammar.variable_count() {
        for production in grammar.productions().filter(|production| facts.is_reachable(production.head)) {
            let body = production.body;
            for (place, var) in (0..body.len()).filter_map(|place| Some((place, body[place].as_var()?))) {
                for next in (place + 1..=body.len()).filter(|&next| vanishes(facts, &body[place + 1..next])) {
                    let more = match body.get(next) {
                        Some(&symbol) => starts(&pairs, symbol).filter_map(Symbol::as_term).map(Some).collect(),
                        None => sets[production.head.index()].clone(),
                    };
                    sets[var.index()].extend(more);
                }
            }
        }
    }
    sets
}

#[test]
fn lookahead_agrees_with_the_textbook() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let grammar = random_grammar(&mut rng, SHAPE);
        let facts = Facts::new(&grammar);
        let (pairs, follows) = (beginnings(&grammar, &facts), follow_sets(&grammar, &facts));
        for var in grammar.variables() {
            let begins = |symbol| pairs.contains(&(var, symbol));
            let expected: Vec<Term> = grammar.terminals().filter(|&term| begins(Symbol::Term(term))).collect();
            assert_eq!(first(&grammar, &facts, var), expected, "{}", show(&grammar));
            let found = follow(&grammar, &facts, var);
            let found: BTreeSet<_> = found.terminals.into_iter().map(Some).chain(found.end.then_some(None)).collect();
            assert_eq!(found, follows[var.index()], "{}", show(&grammar));
            assert_eq!(left_recursion(&grammar, &facts, var).is_some(), begins(Symbol::Var(var)));
        }
    }
}

#[test]
fn left_recursion_is_a_shortest_cycle() {
    let grammar = grammar("S -> A 'x' | N B\nA -> B\nB -> S 'y' | 'b'\nN -> ε");
    let cycle = left_recursion(&grammar, &Facts::new(&grammar), grammar.start()).unwrap();
    assert_eq!(cycle.iter().map(|&var| grammar.name(var)).collect::<Vec<_>>(), ["S", "B"]);
}

fn check_infinitely_ambiguous(grammar: &Grammar, longest: usize) {
    // No finite count in these small cases reaches the cap.
    let counts = word_counts(grammar, longest, 600);
    let expected: Vec<_> = counts.into_iter().filter(|&(_, trees)| trees == 600).map(|(word, _)| word).collect();
    let result = infinitely_ambiguous(grammar);
    assert_eq!(word_counts(&result, longest, 1).into_keys().collect::<Vec<_>>(), expected, "{}", show(grammar));
    assert_eq!(result.reduced().production_count(), result.production_count());
}

#[test]
fn infinitely_ambiguous_words_are_those_whose_count_never_settles() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        check_infinitely_ambiguous(&random_grammar(&mut rng, Shape { variables: 3, terminals: 2 }), 2);
    }
}

#[test]
fn long_bodies_are_marked_in_linear_size() {
    let with_body = |copies| grammar(&format!("S -> 'x' {}\nA -> C | ε\nC -> C | 'c'", "A 'y' ".repeat(copies)));
    check_infinitely_ambiguous(&with_body(9), 11);
    let symbols: usize = infinitely_ambiguous(&with_body(2000)).productions().map(|p| p.body.len()).sum();
    assert!(symbols < 20 * 2000);
}
