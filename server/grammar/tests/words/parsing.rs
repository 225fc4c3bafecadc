//! The parser's way with long words, with classes, and with weights.

use std::collections::{BTreeMap, BTreeSet};

use cfg_lsp_grammar::words::{self, Atoms, Letters, Parser, TreeCount};
use cfg_lsp_grammar::{Budget, Builder, CharSet, Grammar, Stop, Term};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show, word_counts};
use fastrand::Rng;
use num_bigint::BigUint;

use super::weights::{weighted_grammars, word_weights};
use crate::{CAP, all_words, capped, derivation, grammars, spell};

fn both_ways(grammar: &Grammar) -> [Parser; 2] {
    let parser = || Parser::new(grammar, &Budget::default()).unwrap();
    [parser(), parser().as_for_long_words()]
}

#[test]
fn turning_right_recursion_round_keeps_trees_and_failures() {
    let budget = Budget::default();
    for grammar in grammars(21, 200) {
        let (counts, [mut plain, mut turned]) = (word_counts(&grammar, 4, CAP), both_ways(&grammar));
        for word in all_words(&grammar, 4) {
            let (expected, about) = (counts.get(&word).copied().unwrap_or(0), format!("{word:?}\n{}", show(&grammar)));
            let (usual, parse) = (plain.parse(&word, &budget).unwrap(), turned.parse(&word, &budget).unwrap());
            assert_eq!(capped(&parse.trees), expected, "{about}");
            assert_eq!([&mut plain, &mut turned].map(|each| each.accepts(&word, &budget).unwrap()), [expected > 0; 2]);
            assert_eq!((parse.viable, parse.expected, parse.can_end), (usual.viable, usual.expected, usual.can_end));
            let distinct: BTreeSet<_> =
                parse.derivations.iter().map(|tree| derivation(&grammar, tree, &word)).collect();
            assert_eq!(distinct.len() as u64, expected.min(2), "{about}");
            let heads = parse.parting.map(|productions| productions.map(|id| grammar.production(id).head));
            assert_eq!(heads.is_some_and(|[first, second]| first == second), expected > 1, "{about}");
        }
    }
}

#[test]
fn a_list_that_lookahead_cannot_end_takes_linear_work() {
    // As in JSON: a space may begin the next item or the end, and two spaces in a row divide in three ways.
    let grammar = grammar("S -> L W ']'\nL -> 'x' W R\nR -> ε | W ',' L\nW -> ε | '_' W");
    let work = |items: usize| {
        let (budget, word) = (Budget::default(), spell(&grammar, &("x _ _ , ".repeat(items) + "x ]")));
        let mut parser = Parser::new(&grammar, &budget).unwrap();
        let (mut parse, trees) = parser.read(&word, true, &budget).unwrap();
        // The count has as many digits as the list has items, so its cost is left out.
        trees.unwrap().describe(&mut parse, None, &Budget::default()).unwrap();
        assert_eq!(parse.trees, TreeCount::Exactly(BigUint::from(3u8).pow(items as u32)));
        assert_ne!(
            derivation(&grammar, &parse.derivations[0], &word),
            derivation(&grammar, &parse.derivations[1], &word)
        );
        budget.spent()
    };
    // Only the larger chart is swept, which may double its work. Quadratic work would grow a hundredfold.
    assert!(work(4000) < 25 * work(400));
}

#[test]
fn classes_and_literals_match_their_characters() {
    let class = |text: &str| Some(text.chars().map(|c| c..=c).collect::<CharSet>());
    let choices = [
        ("a", None),
        ("b", None),
        ("ab", None),
        ("[a]", class("a")),
        ("[ab]", class("ab")),
        ("[bc]", class("bc")),
        ("[]", class("")),
    ];
    let (mut rng, budget) = (Rng::with_seed(22), Budget::default());
    for letters in [Letters::Characters, Letters::Tokens].into_iter().cycle().take(150) {
        let shape = random_grammar(&mut rng, Shape { variables: 3, terminals: 3 });
        let (mut builder, mut choices) = (Builder::default(), choices.clone());
        rng.shuffle(&mut choices);
        shape.variables().for_each(|var| _ = builder.new_variable(shape.name(var)));
        for (name, class) in choices.into_iter().take(shape.terminal_count()) {
            let term = builder.new_terminal(name);
            class.into_iter().for_each(|class| builder.set_class(term, class));
        }
        shape.productions().for_each(|production| _ = builder.add(production.head, production.body, None));
        let grammar = builder.finish(shape.start());
        let spellings = |term: Term| -> Vec<Vec<String>> {
            match (grammar.class(term), letters) {
                (Some(class), _) => class.ranges().flatten().map(|c| vec![c.into()]).collect(),
                (None, Letters::Tokens) => vec![vec![grammar.terminal_name(term).into()]],
                (None, Letters::Characters) => vec![grammar.terminal_name(term).chars().map(Into::into).collect()],
            }
        };
        let mut expected = BTreeMap::<Vec<String>, u64>::new();
        for (word, count) in word_counts(&grammar, 3, CAP) {
            let extend = |texts: Vec<Vec<String>>, &term: &Term| {
                texts
                    .iter()
                    .flat_map(|text| spellings(term).into_iter().map(|end| [text.clone(), end].concat()))
                    .collect()
            };
            word.iter()
                .fold(vec![Vec::new()], extend)
                .into_iter()
                .for_each(|text| *expected.entry(text).or_default() += count);
        }
        let atoms = Atoms::new(&[&grammar], letters, &budget).unwrap();
        let (split, mut parser) =
            (atoms.split(&grammar, &budget).unwrap(), Parser::with_atoms(&grammar, &atoms, &budget).unwrap());
        let split_counts = word_counts(&split, 3, CAP);
        for text in all_words(&cfg_lsp_testkit::grammar("S -> 'a' 'b' 'c' 'ab'"), 3) {
            let text: Vec<String> = text.iter().map(|term| ["a", "b", "c", "ab"][term.index()].into()).collect();
            let (count, about) =
                (expected.get(&text).map_or(0, |&n| n.min(CAP)), format!("{text:?}\n{}", show(&grammar)));
            let Some(word) = text.iter().map(|letter| atoms.find(letter)).collect::<Option<Vec<_>>>() else {
                assert_eq!(count, 0, "{about}");
                continue;
            };
            let parse = parser.parse(&word, &budget).unwrap();
            assert_eq!([capped(&parse.trees), split_counts.get(&word).copied().unwrap_or(0)], [count; 2], "{about}");
            for tree in &parse.derivations {
                let mut rest = &text[..];
                for (term, length) in tree.leaves() {
                    assert!(spellings(term).contains(&rest.split_off(..length).unwrap().to_vec()), "{about}");
                }
                assert!(rest.is_empty(), "{about}");
            }
        }
    }
}

#[test]
fn weights_are_those_that_brute_force_sums() {
    let (budget, close) = (Budget::default(), |a: f64, b: f64| (a - b).abs() <= 1e-8 * a.max(b));
    for grammar in weighted_grammars(23, 60) {
        for (mut parser, weights) in both_ways(&grammar).into_iter().zip(std::iter::repeat(&word_weights(&grammar, 3)))
        {
            for (word, &(total, best)) in weights {
                let (mut parse, trees) = parser.read(word, true, &budget).unwrap();
                let (trees, about) = (trees.unwrap(), format!("{word:?}\n{}", show(&grammar)));
                let likelihood = trees.likelihood(&budget).unwrap();
                assert!(close(likelihood.total.unwrap().to_f64(), total), "{about}");
                assert!(close(likelihood.best.unwrap().to_f64(), best), "{about}");
                trees.describe(&mut parse, Some(&likelihood), &budget).unwrap();
                let steps: Vec<_> = parse.derivations.iter().map(|tree| derivation(&grammar, tree, word)).collect();
                let weights = steps[0].iter().map(|&id| super::weights::weight(grammar.production(id)));
                assert!(close(weights.product(), best) && steps.get(1) != Some(&steps[0]), "{about}");
            }
        }
    }
}

#[test]
fn weights_without_a_sum_or_a_greatest_are_not_given() {
    let weigh = |text: &str| {
        let (grammar, budget) = (grammar(text), Budget::default());
        let mut parser = Parser::new(&grammar, &budget).unwrap();
        let trees = parser.read(&spell(&grammar, "a"), true, &budget).unwrap().1.unwrap();
        let likelihood = trees.likelihood(&budget).unwrap();
        [likelihood.total, likelihood.best].map(|value| value.map(|value| (value.to_f64() * 1e6).round() / 1e6))
    };
    assert_eq!(weigh("S -> S [99/100] | 'a' [1/100]"), [Some(1.0), Some(0.01)]);
    assert_eq!(weigh("S -> S [1] | 'a' [1/2]"), [None, Some(0.5)]);
    assert_eq!(weigh("S -> S [2] | 'a' [1/2]"), [None, None]);
    assert_eq!(weigh("S -> 'a' E\nE -> E E [2] | ε [2]"), [None, None]);
}

#[test]
fn the_productions_of_all_trees_are_used() {
    let (grammar, budget) = (grammar("S -> A | B | 'a' 'b' | 'c'\nA -> 'a'\nB -> 'a'"), Budget::default());
    for mut parser in both_ways(&grammar) {
        let trees = parser.read(&spell(&grammar, "a"), true, &budget).unwrap().1.unwrap();
        assert_eq!(trees.productions().map(|id| id.index()).collect::<BTreeSet<_>>(), BTreeSet::from([0, 1, 4, 5]));
    }
}

#[test]
fn each_question_stops_when_it_is_cancelled() {
    let text: String = (0..3000).map(|n| format!("X{n} -> X{n} | 'a' X{} | 'b'\n", n + 1)).collect();
    let (grammar, unlimited, cancelled) =
        (grammar(&text), Budget::default(), || Budget::default().cancelled_after(2000));
    let (word, mut parser) = (spell(&grammar, &("a ".repeat(2000) + "b")), Parser::new(&grammar, &unlimited).unwrap());
    assert_eq!(parser.accepts(&word, &unlimited), Ok(true));
    let stops = [
        parser.accepts(&word, &cancelled()).err(),
        parser.read(&word, true, &unlimited).unwrap().1.unwrap().likelihood(&cancelled()).err(),
        words::infinitely_ambiguous_within(&grammar, &cancelled()).err(),
        words::ByLength::new(&grammar, 9, &cancelled()).err(),
        words::cover(&grammar, &cancelled()).err(),
    ];
    assert_eq!(stops, [Some(Stop::Cancelled); 5]);
    assert_eq!(parser.count(&word, &unlimited), Ok(TreeCount::Infinite), "a parser outlives a cancel");
}
