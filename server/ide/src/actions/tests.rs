use expect_test::expect;

use super::*;
use crate::{Settings, fixture};

fn all(marked: &str, can_ask: bool) -> (Vec<Action>, Menu) {
    let (analysis, selection) = fixture::selection(marked);
    let all = actions(&analysis, selection, &analysis.grouped_diagnostics(&Settings::default()), can_ask);
    (all.clone(), Menu::new(&analysis, selection, all, can_ask))
}

fn titles(actions: &[Action], prefix: &str) -> String {
    actions.iter().map(|action| format!("{}\n", action.title)).filter(|title| title.starts_with(prefix)).collect()
}

#[test]
fn no_unfolding_is_offered_that_has_no_tree() {
    expect![[r#"
        Unfold to G^≤3 (exact) for A
        Unfold to G^≤3 (exact) in place for A
        Unfold to G^≤3
        Unfold to G^≤4
        Unfold to G^≤3 in place
        Unfold to G^≤4 in place
    "#]]
    .assert_eq(&titles(&all("S -> S S | A\n$0A -> B B\nB -> C C\nC -> D D\nD -> 'a'", false).0, "Unfold"));
}

#[test]
fn only_a_client_that_can_ask_is_offered_any_k() {
    let offered = |can_ask| titles(&all("$0S -> S S | 'a'", can_ask).1.first, "Show Parikh");
    assert_eq!([offered(true), offered(false)], ["Show Parikh image mod k…\n", "Show Parikh image mod 2\n"]);
}

#[test]
fn the_menu_is_short_and_loses_nothing() {
    let crowded = "$0S -> a b | a c | d | e | f | 'g' | 'g' | S S$0\nT -> T";
    for (marked, can_ask) in [("E -> E '+' T | T\n$0T -> T T | F\nF -> 'n' | '(' 'n' ')'", true), (crowded, false)] {
        let (all, menu) = all(marked, can_ask);
        assert!(menu.first.len() <= MOST_IN_MENU, "{}", titles(&menu.first, ""));
        assert!(all.iter().all(|action| menu.first.contains(action) != menu.rest.contains(action)));
        assert_eq!(menu.first[0].kind, Kind::QuickFix);
        assert_eq!(menu.first.last().unwrap().title, "More…");
    }
}

#[test]
fn a_list_that_stays_expansive_is_no_fix() {
    let kinds = |marked| -> Vec<Kind> {
        all(marked, false).0.iter().filter(|action| action.title.contains("as a list")).map(|list| list.kind).collect()
    };
    assert_eq!(["$0E -> E + E | n", "$0E -> E + E | ( E ) | n"].map(kinds), [[Kind::QuickFix], [Kind::Rewrite]]);
}

#[test]
fn an_image_that_undefined_names_would_empty_is_offered_with_them_as_terminals() {
    let menu = all("$0S -> Det 'cat'", false).1;
    assert_eq!(titles(&menu.first, "Show"), "Show Parikh image mod 2, with undefined names as terminals\n");
    assert_eq!(titles(&menu.first, "Unfold"), "");
}
