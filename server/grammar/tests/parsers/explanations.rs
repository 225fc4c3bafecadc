use cfg_lsp_grammar::parsers::{Action, Conflict, Explainer, Explanation, Item, Kind, Parser, Table};
use cfg_lsp_grammar::words::{NodeId, Tree, parse};
use cfg_lsp_grammar::{Budget, Grammar, Symbol, Term, Var};
use cfg_lsp_testkit::{Shape, grammar, random_reduced_grammar, show, word_counts};
use fastrand::Rng;

use crate::{MERGED, table};

const EFFORT: u64 = 20_000;

/// A row of the table, the number of terminals that have been read, and what the parser does.
type Step = (Row, usize, Action);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Row {
    State(usize),
    Variable(Var),
}

/// The run of the table's parser that builds `tree`, and the word.
fn run(table: &Table, tree: &Tree) -> (Vec<Step>, Vec<Term>) {
    fn visit(
        table: &Table,
        tree: &Tree,
        id: NodeId,
        state: usize,
        (steps, word): &mut (Vec<Step>, Vec<Term>),
    ) -> usize {
        let (node, top_down) = (tree.node(id), table.parser() == Parser::Ll1);
        let cell = table.actions(state).into_iter().find(|cell| cell.column == Some(node.symbol));
        let action = cell.map_or(Action::Goto(0), |cell| cell.actions[0]);
        match (node.symbol, node.production) {
            (Symbol::Var(var), Some(production)) => {
                steps.extend(top_down.then_some((Row::Variable(var), word.len(), Action::Predict(production))));
                let mut run = (std::mem::take(steps), std::mem::take(word));
                let last =
                    node.children().iter().fold(state, |state, &child| visit(table, tree, child, state, &mut run));
                (*steps, *word) = run;
                steps.extend((!top_down).then_some((Row::State(last), word.len(), Action::Reduce(production))));
            }
            (symbol, _) => {
                steps.extend((!top_down).then_some((Row::State(state), word.len(), action)));
                word.push(symbol.as_term().expect("a whole tree"));
            }
        }
        let (Action::Shift(target) | Action::Goto(target)) = action else { panic!("{action:?} comes first") };
        target
    }
    let mut run = (Vec::new(), Vec::new());
    let last = visit(table, tree, tree.root(), 0, &mut run);
    run.0.push((Row::State(last), run.1.len(), Action::Accept));
    run
}

/// Whether a step is in the conflict's cell. States of LR(1) with the same items share their conflicts.
fn meets(table: &Table, conflict: &Conflict, word: &[Term], &(row, position, _): &Step) -> bool {
    let items = |state| table.items(state);
    word.get(position).copied() == conflict.terminal
        && match row {
            Row::State(state) => conflict.state.is_some_and(|own| items(own) == items(state)),
            Row::Variable(var) => var == conflict.variable,
        }
}

fn parting(table: &Table, trees: &[Tree]) -> ([Step; 2], Vec<Term>) {
    let ((left, word), (right, same_word)) = (run(table, &trees[0]), run(table, &trees[1]));
    assert_eq!(word, same_word);
    (left.into_iter().zip(right).find(|(left, right)| left != right).expect("the trees differ").into(), word)
}

fn is_action_of(grammar: &Grammar, item: Item, action: Action) -> bool {
    let is_complete = item.production.is_some_and(|id| grammar.production(id).body.len() == item.dot);
    match action {
        Action::Predict(id) => item.production == Some(id),
        Action::Reduce(id) => is_complete && item.production == Some(id),
        _ => !is_complete,
    }
}

fn explained(table: &Table, effort: u64) -> Vec<(Conflict, Explanation)> {
    let budget = Budget::default();
    let explainer = Explainer::new(table, &budget).unwrap();
    let conflicts = table.conflicts(&budget).unwrap().conflicts;
    conflicts
        .into_iter()
        .map(|conflict| (conflict.clone(), explainer.explain(&conflict, effort, &budget).unwrap()))
        .collect()
}

fn random_tables(seed: u64, rounds: usize) -> impl Iterator<Item = Table> {
    let mut rng = Rng::with_seed(seed);
    let parsers = Parser::ALL.into_iter().cycle().take(rounds);
    parsers.map(move |parser| table(&random_reduced_grammar(&mut rng, Shape { variables: 4, terminals: 3 }), parser))
}

#[test]
fn each_example_meets_its_conflict_and_two_trees_part_there() {
    for table in random_tables(4, 300) {
        for (conflict, Explanation { kind, examples, .. }) in explained(&table, EFFORT) {
            let (grammar, about) =
                (table.grammar(), format!("{}: {conflict:?} of\n{}", table.parser(), show(table.grammar())));
            assert!(examples.len() == 2 || matches!(table.parser(), Parser::Lr0 | Parser::Slr1), "{about}");
            if let Kind::Ambiguity(fork) = &kind {
                let (steps, word) = parting(&table, &fork.trees);
                for (step, example) in steps.iter().zip(&examples) {
                    assert_eq!((&word, step.1), (&example.word, example.position), "{about}");
                    assert!(
                        meets(&table, &conflict, &word, step) && is_action_of(grammar, example.item, step.2),
                        "{about}"
                    );
                }
            }
            for example in &examples {
                let trees = parse(grammar, &example.word, &Budget::default()).unwrap().derivations;
                assert_eq!(example.word.get(example.position).copied(), conflict.terminal, "{about}");
                let takes_it = |step: &Step| {
                    let is_there = step.1 == example.position && meets(&table, &conflict, &example.word, step);
                    is_there && is_action_of(grammar, example.item, step.2)
                };
                assert!(trees.len() > 1 || run(&table, &trees[0]).0.iter().any(takes_it), "{example:?} for {about}");
            }
        }
    }
}

#[test]
fn where_two_trees_of_a_short_word_part_the_conflict_is_an_ambiguity() {
    let (mut found, mut missed) = (0, 0);
    for table in random_tables(5, 600) {
        let (grammar, explained) = (table.grammar(), explained(&table, EFFORT));
        for (word, _) in word_counts(grammar, 4, 2).into_iter().filter(|&(_, trees)| trees > 1).take(8) {
            let ([step, _], _) = parting(&table, &parse(grammar, &word, &Budget::default()).unwrap().derivations);
            let kinds =
                || explained.iter().filter(|pair| meets(&table, &pair.0, &word, &step)).map(|pair| &pair.1.kind);
            if kinds().any(|kind| matches!(kind, Kind::Ambiguity(_))) {
                found += 1;
            } else {
                assert!(
                    kinds().any(|kind| matches!(kind, Kind::Unknown)),
                    "{}: {word:?} of\n{}",
                    table.parser(),
                    show(grammar)
                );
                missed += 1;
            }
        }
    }
    assert!(found > 300 && missed * 50 < found, "{found} found, {missed} missed");
}

fn kinds(text: &str, parser: Parser) -> Vec<String> {
    let grammar = grammar(text);
    let describe = |(_, explanation): (Conflict, Explanation)| {
        let kind = format!("{:?}", explanation.kind).split('(').next().unwrap().to_owned();
        explanation.examples.iter().fold(kind, |text, example| {
            let mut names: Vec<&str> = example.word.iter().map(|&term| grammar.terminal_name(term)).collect();
            names.insert(example.position, "•");
            format!("{text}; {}", names.join(" "))
        })
    };
    explained(&table(&grammar, parser), 200_000).into_iter().map(describe).collect()
}

#[test]
fn each_kind_is_told_apart() {
    let dangling = "S -> 'if' S | 'if' S 'else' S | 'go'";
    assert_eq!(kinds(dangling, Parser::Lalr1), ["Ambiguity; if if go • else go; if if go • else go"]);
    let factored = "S -> 'if' S E | 'go'\nE -> 'else' S | ε";
    assert_eq!(kinds(factored, Parser::Ll1), ["Ambiguity; if if go • else go; if if go • else go"]);
    assert_eq!(kinds(MERGED, Parser::Lalr1), ["Merging; a c • d; b c • d", "Merging; b c • e; a c • e"]);
    let rules = "G -> R | G R\nR -> 'id' ':' B\nB -> ε | B 'id'";
    assert_eq!(kinds(rules, Parser::Lalr1), ["Lookahead; id : • id; id : • id :"]);
    let unbounded = "S -> A L 'x' | B L 'y'\nA -> 'c'\nB -> 'c'\nL -> L 'a' | 'a'";
    assert_eq!(kinds(unbounded, Parser::Lr1), ["Lookahead; c • a x; c • a y"]);
    let nested = "S -> A L 'x' | B L 'y'\nA -> 'c'\nB -> 'c'\nL -> '(' L ')' | 'a'";
    assert_eq!(kinds(nested, Parser::Lr1)[1], "Lookahead; c • a x; c • a y");
}

#[test]
fn a_conflict_that_no_word_meets_has_no_example() {
    assert_eq!(kinds("S -> A 'x' | B 'y'\nA -> 'c'\nB -> 'c'", Parser::Lr0)[2..], ["Lookahead", "Lookahead"]);
}

#[test]
fn a_word_too_long_to_give_is_left_out() {
    let doublings: String = (0..70).map(|n| format!("D{n} -> D{0} D{0}\n", n + 1)).collect();
    assert_eq!(kinds(&format!("S -> S '+' S | D0\n{doublings}D70 -> 'a'"), Parser::Lalr1), ["Unknown"]);
}
