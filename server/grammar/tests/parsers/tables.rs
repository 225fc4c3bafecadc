use std::collections::BTreeSet;

use cfg_lsp_grammar::parsers::{Action, Counts, Parser, Repeat, Table, count_conflicts, is_in_class, left_recursions};
use cfg_lsp_grammar::{
    Associativity, Budget, Builder, Grammar, Helper, Level, Operator, Precedence, ProductionId, Stop, Symbol,
};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show};
use fastrand::Rng;

use crate::naive::Naive;
use crate::{MERGED, table};

const SUMS: &str = "E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | 'n'";

fn random_precedence(rng: &mut Rng, grammar: &Grammar) -> Precedence {
    let kinds = [Associativity::Left, Associativity::Right, Associativity::Neither, Associativity::Undeclared];
    let levels: Vec<Level> = (0..3).map(|rank| Level { rank, associativity: kinds[rng.usize(..4)] }).collect();
    let mut precedence = Precedence::default();
    precedence.terminals.extend(grammar.terminals().filter_map(|term| Some((term, *levels.get(rng.usize(..4))?))));
    for production in grammar.productions() {
        precedence.productions.extend((rng.u8(..5) == 0).then(|| (production.id, levels.get(rng.usize(..4)).copied())));
    }
    precedence
}

#[test]
fn states_and_counts_are_those_of_the_textbook_constructions() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    for round in 0..400 {
        let grammar = random_grammar(&mut rng, Shape { variables: 4, terminals: 3 });
        let precedence = if round % 2 == 0 { random_precedence(&mut rng, &grammar) } else { Precedence::default() };
        let naive = Naive::new(&grammar, &precedence);
        for parser in [Parser::Lr0, Parser::Slr1, Parser::Lalr1, Parser::Lr1] {
            let about = format!("{parser} of\n{}{precedence:?}", show(&grammar));
            let table = Table::new(&grammar, &precedence, &[], parser, &budget).unwrap();
            let counts = table.counts();
            assert_eq!(
                [table.states().count(), counts.shift_reduce, counts.reduce_reduce],
                naive.lr_counts(parser),
                "{about}"
            );
            assert_eq!(count_conflicts(&grammar, &precedence, parser, &budget), Ok(counts), "{about}");
            let listed = table.conflicts(&budget).unwrap().conflicts;
            assert_eq!(Counts::of(&listed), counts, "{about}");
            let cells = table.states().flat_map(|state| table.actions(state)).filter(|cell| cell.actions.len() > 1);
            assert_eq!(listed.iter().map(|conflict| conflict.copies).sum::<usize>(), cells.count(), "{about}");
            if precedence.is_empty() {
                assert_eq!(is_in_class(&grammar, parser, &budget), Ok(counts.total() == 0), "{about}");
            }
        }
    }
}

#[test]
fn first_follow_and_ll1_conflicts_are_those_of_the_definitions() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let grammar = random_grammar(&mut rng, Shape { variables: 5, terminals: 4 });
        let (table, naive) = (table(&grammar, Parser::Ll1), Naive::new(&grammar, &Precedence::default()));
        let first: BTreeSet<_> =
            table.variables().flat_map(|var| table.first(var).map(move |term| (var, term))).collect();
        assert_eq!(first, naive.first, "{}", show(&grammar));
        for var in table.variables() {
            assert_eq!(table.is_nullable(var), naive.nullable.contains(&var));
            assert_eq!(table.follow(var).collect::<BTreeSet<_>>(), naive.follow_of(var).into_iter().collect());
        }
        let conflicts = table.conflicts(&Budget::default()).unwrap().conflicts;
        let cells: BTreeSet<_> = conflicts.iter().map(|conflict| (conflict.variable, conflict.terminal)).collect();
        assert_eq!((table.counts().predict, cells), (conflicts.len(), naive.ll1_conflicts()), "{}", show(&grammar));
    }
}

#[test]
fn each_class_is_larger_than_the_one_before() {
    let assignments = "S -> L '=' R | R\nL -> '*' R | 'x'\nR -> L";
    for (text, weakest) in
        [("S -> '(' S ')' | 'x'", 0), (SUMS, 1), (assignments, 2), (MERGED, 3), ("S -> S S | 'a'", 4)]
    {
        for (strength, &parser) in Parser::ALL[1..].iter().enumerate() {
            assert_eq!(
                is_in_class(&grammar(text), parser, &Budget::default()),
                Ok(strength >= weakest),
                "{parser}: {text}"
            );
        }
    }
}

#[test]
fn states_are_numbered_as_in_textbooks() {
    let table = table(&grammar(SUMS), Parser::Slr1);
    let actions: Vec<Action> = table.actions(0).into_iter().flat_map(|cell| cell.actions).collect();
    assert_eq!(actions, [Action::Shift(4), Action::Shift(5), Action::Goto(1), Action::Goto(2), Action::Goto(3)]);
    assert_eq!(table.states().count(), 12);
}

#[test]
fn the_lookaheads_of_complete_items_are_where_the_table_reduces() {
    let mut rng = Rng::with_seed(3);
    for parser in [Parser::Lalr1, Parser::Lr1].repeat(100) {
        let grammar = random_grammar(&mut rng, Shape { variables: 4, terminals: 3 });
        let table = table(&grammar, parser);
        for (state, lookaheads) in table.item_lookaheads(&Budget::default()).unwrap().into_iter().enumerate() {
            for (item, lookaheads) in table.items(state).into_iter().zip(lookaheads) {
                if let Some(id) = item.production.filter(|&id| grammar.production(id).body.len() == item.dot) {
                    let cells =
                        table.actions(state).into_iter().filter(|cell| cell.actions.contains(&Action::Reduce(id)));
                    assert_eq!(cells.map(|cell| cell.column.and_then(Symbol::as_term)).collect::<Vec<_>>(), lookaheads);
                }
            }
        }
    }
}

#[test]
fn a_repeated_alternative_conflicts_with_itself() {
    let (first, budget) = (ProductionId::from_index(0), Budget::default());
    let repeats = [Repeat { production: first, after: first, level: None }];
    let table = Table::new(&grammar("S -> 'a'"), &Precedence::default(), &repeats, Parser::Lalr1, &budget).unwrap();
    assert_eq!((table.counts().reduce_reduce, table.productions().count()), (1, 1));
    assert_eq!(table.conflicts(&budget).unwrap().conflicts[0].productions, [first, first]);
}

#[test]
fn a_repetition_is_ll1_unless_what_follows_begins_like_it() {
    for (follower, conflicts) in [("b", 0), ("a", 1)] {
        let mut builder = Builder::default();
        let start = builder.new_variable("S");
        let plus = builder.new_helper("'a'+", Helper { owner: start, operator: Operator::Plus });
        let [a, b] = ["a", "b"].map(|name| Symbol::Term(builder.new_terminal(name)));
        builder.add(start, &[Symbol::Var(plus), if follower == "a" { a } else { b }], None);
        builder.add(plus, &[a], None);
        builder.add(plus, &[a, Symbol::Var(plus)], None);
        let table = table(&builder.finish(start), Parser::Ll1);
        assert_eq!(table.counts().total(), conflicts);
        assert_eq!(table.productions().map(|id| table.origin(id).index()).collect::<Vec<_>>(), [0, 1, 2, 1]);
    }
}

#[test]
fn operators_are_one_cause_and_the_dangling_else_another() {
    let text = "S -> 'if' E S | 'if' E S 'else' S | 'go'\nE -> E '+' E | E '*' E | E '!' | 'n'";
    let causes = table(&grammar(text), Parser::Lalr1).conflicts(&Budget::default()).unwrap().causes();
    let numbers = |ids: &[ProductionId]| ids.iter().map(|id| id.index()).collect::<Vec<_>>();
    let found: Vec<_> = causes.iter().map(|cause| (cause.conflicts.len(), numbers(&cause.productions))).collect();
    assert_eq!(found, [(1, vec![0, 1]), (6, vec![3, 4, 5])]);
}

#[test]
fn left_recursion_is_found_past_empty_words_and_through_other_variables() {
    let cycles = left_recursions(&grammar("S -> N A 'x' | 'y' S\nA -> S | 'a'\nN -> ε | N 'n'\nR -> 'r' R"));
    let numbers: Vec<Vec<usize>> = cycles.iter().map(|cycle| cycle.iter().map(|id| id.index()).collect()).collect();
    assert_eq!(numbers, [vec![0, 2], vec![5]]);
}

#[test]
fn an_exponential_automaton_stops_at_its_budget() {
    // The state remembers which of the letters have been read.
    let rule = |own: usize| {
        let others: String =
            (0..30).filter(|&other| other != own).map(|other| format!(" | '{other}' A{own}")).collect();
        format!("S -> A{own}\nA{own} -> 'end{own}'{others}\n")
    };
    let grammar = grammar(&(0..30).map(rule).collect::<String>());
    assert_eq!(is_in_class(&grammar, Parser::Lr0, &Budget::default().slice(200_000)), Err(Stop::Steps));
}
