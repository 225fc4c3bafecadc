//! Parsing, counting and the searches for words, against brute force.

mod words {
    mod parsing;
    mod sampling;
    mod weights;
}

use std::collections::BTreeSet;

use cfg_lsp_grammar::words::{
    Ambiguity, Remainder, Tree, TreeCount, count_vector, count_word, parse, shortest_ambiguous_word, shortest_words,
    up_to_dimension,
};
use cfg_lsp_grammar::{Budget, Grammar, ProductionId, Stop, Symbol, Term};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show, vector_counts, word_counts, word_counts_up_to_dimension};
use fastrand::Rng;
use num_bigint::BigUint;

const CAP: u64 = 30;

fn grammars(seed: u64, count: usize) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| random_grammar(&mut rng, Shape { variables: 4, terminals: 2 }))
}

fn all_words(grammar: &Grammar, longest: usize) -> Vec<Vec<Term>> {
    let mut words = vec![Vec::new()];
    for next in 0.. {
        if words[next].len() == longest {
            break;
        }
        words.extend(grammar.terminals().map(|term| [&words[next][..], &[term]].concat()).collect::<Vec<_>>());
    }
    words
}

fn spell(grammar: &Grammar, text: &str) -> Vec<Term> {
    text.split_whitespace().map(|name| grammar.find_terminal(name).unwrap()).collect()
}

fn capped(count: &TreeCount) -> u64 {
    match count {
        TreeCount::Exactly(number) => u64::try_from(number).unwrap_or(CAP).min(CAP),
        _ => CAP,
    }
}

/// Checks that the tree derives `word` from the start, and gives its leftmost derivation.
fn derivation(grammar: &Grammar, tree: &Tree, word: &[Term]) -> Vec<ProductionId> {
    assert_eq!(tree.node(tree.root()).symbol, Symbol::Var(grammar.start()));
    let (mut steps, mut leaves, mut pending) = (Vec::new(), Vec::new(), vec![tree.root()]);
    while let Some(node) = pending.pop().map(|id| tree.node(id)) {
        match node.production.map(|id| grammar.production(id)) {
            None => leaves.push(node.symbol.as_term().unwrap()),
            Some(production) => {
                assert_eq!(node.symbol, Symbol::Var(production.head));
                assert!(node.children().iter().map(|&id| &tree.node(id).symbol).eq(production.body));
                steps.push(production.id);
            }
        }
        pending.extend(node.children().iter().rev());
    }
    assert_eq!(leaves, word);
    steps
}

#[test]
fn words_have_the_trees_that_brute_force_counts() {
    let budget = Budget::default();
    for grammar in grammars(1, 300) {
        let counts = word_counts(&grammar, 4, CAP);
        for word in all_words(&grammar, 4) {
            let expected = counts.get(&word).copied().unwrap_or(0);
            let parsed = parse(&grammar, &word, &budget).unwrap();
            assert_eq!(capped(&parsed.trees), expected, "{word:?}\n{}", show(&grammar));
            assert_eq!(count_word(&grammar, &word, &budget).unwrap(), parsed.trees);
            let distinct: BTreeSet<_> = parsed.derivations.iter().map(|t| derivation(&grammar, t, &word)).collect();
            assert_eq!(distinct.len() as u64, expected.min(2), "{word:?}\n{}", show(&grammar));
        }
    }
}

#[test]
fn vectors_have_the_trees_that_brute_force_counts() {
    for grammar in grammars(2, 300) {
        let counts = vector_counts(&grammar, 5, CAP, None);
        for word in all_words(&grammar, 5).into_iter().filter(|word| word.is_sorted()) {
            let (vector, dense): (Vec<_>, Vec<_>) = grammar
                .terminals()
                .map(|term| (term, word.iter().filter(|&&each| each == term).count() as u64))
                .map(|entry| (entry, entry.1))
                .unzip();
            let found = count_vector(&grammar, &vector, &Budget::default()).unwrap();
            assert_eq!(capped(&found), counts.get(&dense).copied().unwrap_or(0), "{vector:?}\n{}", show(&grammar));
        }
    }
}

#[test]
fn a_count_is_infinite_just_for_the_infinitely_ambiguous_words() {
    for grammar in grammars(3, 300) {
        let infinite = word_counts(&cfg_lsp_grammar::words::infinitely_ambiguous(&grammar), 3, 1);
        for word in all_words(&grammar, 3) {
            let trees = parse(&grammar, &word, &Budget::default()).unwrap().trees;
            assert_eq!(trees == TreeCount::Infinite, infinite.contains_key(&word), "{}", show(&grammar));
        }
    }
}

#[test]
fn a_bound_on_dimension_keeps_the_trees_that_brute_force_keeps() {
    let budget = Budget::default();
    for (grammar, most) in grammars(6, 240).zip([0, 1, 2, 5].into_iter().cycle()) {
        let counts = word_counts_up_to_dimension(&grammar, 3, CAP, most);
        for word in all_words(&grammar, 3) {
            let found = up_to_dimension(&grammar, most, &budget, |part| count_word(part, &word, &budget)).unwrap();
            assert_eq!(capped(&found), counts.get(&word).copied().unwrap_or(0), "{word:?} {most}\n{}", show(&grammar));
        }
    }
}

#[test]
fn a_bound_on_dimension_decides_whether_a_count_is_infinite() {
    let (grammar, budget) = (grammar("S -> S S | 'a' | ε"), Budget::default());
    let count = |most| up_to_dimension(&grammar, most, &budget, |part| count_word(part, &[], &budget)).unwrap();
    assert_eq!([0, 1, u64::MAX].map(count), [TreeCount::Exactly(1u8.into()), TreeCount::Infinite, TreeCount::Infinite]);
}

#[test]
fn catalan_numbers() {
    let catalan = |n: u32| TreeCount::Exactly((0..n).fold(BigUint::from(1u8), |c, k| c * (4 * k + 2) / (k + 2)));
    let sums = grammar("E -> E '+' E | 'n'");
    let word = spell(&sums, &format!("n{}", " + n".repeat(50)));
    assert_eq!(count_word(&sums, &word, &Budget::default()), Ok(catalan(50)));
    assert_eq!(count_vector(&sums, &[(word[0], 301), (word[1], 300)], &Budget::default()), Ok(catalan(300)));
}

#[test]
fn huge_counts_vectors_and_trees_stay_cheap() {
    let squaring: String = (0..62).map(|level| format!("X{level} -> X{0} X{0}\n", level + 1)).collect();
    let vanishing = grammar(&format!("{squaring}X62 -> ε | E\nE -> ε"));
    let parsed = parse(&vanishing, &[], &Budget::default()).unwrap();
    assert_eq!((parsed.trees, parsed.derivations[1].dimension()), (TreeCount::Huge, 62));
    let long = grammar(&format!("{squaring}X62 -> 'a'"));
    assert_eq!(capped(&count_vector(&long, &[(Term::from_index(0), 1 << 62)], &Budget::default()).unwrap()), 1);
    assert_eq!(shortest_words(&long, 1, &Budget::default()).remainder, Remainder::TooLong);
    let wide = grammar(&format!("S -> {}", (0..200).map(|n| format!("'t{n}' ")).collect::<String>()));
    let each_once: Vec<_> = wide.terminals().map(|term| (term, 1)).collect();
    assert_eq!(capped(&count_vector(&wide, &each_once, &Budget::default()).unwrap()), 1);
}

#[test]
fn a_failure_is_at_the_first_terminal_that_no_word_continues_with() {
    let grammar = grammar("S -> '(' S ')' S | ε | '[' U\nU -> ']' U");
    let failure = |text| {
        let parsed = parse(&grammar, &spell(&grammar, text), &Budget::default()).unwrap();
        (parsed.viable, parsed.expected, parsed.can_end)
    };
    assert_eq!(failure("( ) ) ("), (2, spell(&grammar, "("), true));
    assert_eq!(failure("( ( )"), (3, spell(&grammar, "( )"), false));
    assert_eq!(failure("[ ]"), (0, spell(&grammar, "("), true));
}

#[test]
fn every_prefix_of_a_word_is_viable_and_expects_the_next_terminal() {
    let budget = Budget::default();
    for grammar in grammars(7, 200) {
        for word in word_counts(&grammar, 4, 1).into_keys() {
            for (length, wrong) in (0..word.len()).flat_map(|length| grammar.terminals().map(move |t| (length, t))) {
                let prefix = parse(&grammar, &word[..length], &budget).unwrap();
                assert!(prefix.viable == length && prefix.expected.contains(&word[length]), "{}", show(&grammar));
                let longer = parse(&grammar, &[&word[..length], &[wrong]].concat(), &budget).unwrap();
                assert_eq!(longer.viable > length, prefix.expected.contains(&wrong));
                if longer.viable == length {
                    assert_eq!((longer.expected, longer.can_end), (prefix.expected, prefix.can_end));
                }
            }
        }
    }
}

#[test]
fn a_right_recursive_list_takes_linear_work() {
    let grammar = grammar("S -> 'a' S | 'b' S | ε");
    let word = spell(&grammar, &"a b ".repeat(5000));
    assert_eq!(capped(&count_word(&grammar, &word, &Budget::default().slice(500_000)).unwrap()), 1);
}

#[test]
fn shortest_words_come_in_order() {
    for (grammar, limit) in grammars(4, 600).zip([1, 3, 10, 40].into_iter().cycle()) {
        let mut expected: Vec<_> = word_counts(&grammar, 6, 1).into_keys().collect();
        expected.sort_by_key(Vec::len);
        let found = shortest_words(&grammar, limit, &Budget::default());
        let short: Vec<_> = found.words.iter().filter(|word| word.len() <= 6).cloned().collect();
        assert_eq!(short, expected[..limit.min(expected.len())], "{}", show(&grammar));
        assert!(found.remainder == Remainder::More || expected.len() <= limit);
        assert!(found.remainder == Remainder::Nothing || found.words.len() == limit);
    }
}

#[test]
fn ambiguous_words_are_shortest() {
    for grammar in grammars(5, 1500) {
        let counts = word_counts(&grammar, 6, 2);
        let shortest = counts.iter().filter(|&(_, &trees)| trees == 2).map(|(word, _)| word.len()).min();
        match shortest_ambiguous_word(&grammar, 6, &Budget::default()) {
            Ambiguity::Found { word, parse } => {
                assert_eq!((Some(word.len()), counts[&word]), (shortest, 2), "{}", show(&grammar));
                assert_eq!(parse.derivations.len(), 2);
            }
            other => assert!(matches!(other, Ambiguity::NotFound) && shortest.is_none(), "{}", show(&grammar)),
        }
    }
}

#[test]
fn the_dangling_else_is_found_among_billions_of_words() {
    let operators: String =
        (0..8).map(|n| format!("E{n} -> E{n} 'p{n}' E{0} | E{n} 'q{n}' E{0} | E{0}\n", n + 1)).collect();
    let atoms: String = (0..30).map(|n| format!(" | 'x{n}'")).collect();
    let grammar = grammar(&format!(
        "S -> 'if' '(' E0 ')' S | 'if' '(' E0 ')' S 'else' S | E0 ';' | ';' | '{{' L '}}'\nL -> ε | L S\n\
         {operators}E8 -> '(' E0 ')'{atoms}"
    ));
    let Ambiguity::Found { word, .. } = shortest_ambiguous_word(&grammar, 20, &Budget::default()) else { panic!() };
    assert_eq!(word, spell(&grammar, "if ( x0 ) if ( x0 ) ; else ;"));
}

#[test]
fn a_search_that_stops_says_how_far_it_came() {
    let palindromes = grammar("S -> 'a' S 'a' | 'b' S 'b' | ε");
    let outcome = shortest_ambiguous_word(&palindromes, 100, &Budget::default().slice(10_000));
    assert!(matches!(outcome, Ambiguity::Stopped { stop: Stop::Steps, below: 10..100 }), "{outcome:?}");
    let outcome = shortest_ambiguous_word(&grammar("S -> S 'a' | S 'b' | ε"), usize::MAX, &Budget::default());
    assert!(matches!(outcome, Ambiguity::Stopped { stop: Stop::Size, below: 1001 }), "{outcome:?}");
}

#[test]
fn long_chains_and_bodies_need_no_stack() {
    let chain: String = (0..30_000).map(|level| format!("X{level} -> X{}\n", level + 1)).collect();
    let chain = grammar(&format!("{chain}X30000 -> 'a' | A\nA -> 'a'"));
    assert!(matches!(shortest_ambiguous_word(&chain, 2, &Budget::default()), Ambiguity::Found { .. }));
    let text = "a b ".repeat(15_000);
    let body = grammar(&format!("S -> {}", "'a' 'b' ".repeat(15_000)));
    assert_eq!(parse(&body, &spell(&body, &text), &Budget::default()).unwrap().derivations.len(), 1);
}
