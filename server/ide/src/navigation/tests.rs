use cfg_lsp_syntax::Span;
use expect_test::expect;

use super::*;
use crate::{Edit, fixture};

#[test]
fn definitions_are_all_heads_and_references_reach_into_broken_rules() {
    let (analysis, offset) = fixture::cursor("%start A\nS -> $0A 'A'\nA -> 'a' A 'b\nA -> ε");
    assert_eq!(
        fixture::marked(&analysis, definitions(&analysis, offset)),
        "%start A\nS -> A 'A'\n«A» -> 'a' A 'b\n«A» -> ε"
    );
    let all = references(&analysis, offset).into_iter().map(|(span, _)| span);
    assert_eq!(fixture::marked(&analysis, all), "%start «A»\nS -> «A» 'A'\n«A» -> 'a' «A» 'b\n«A» -> ε");
}

#[test]
fn a_declared_terminal_is_defined_by_its_declaration() {
    let (analysis, offset) = fixture::cursor("%token NUM\ns : $0NUM ;");
    assert_eq!(fixture::marked(&analysis, definitions(&analysis, offset)), "%token «NUM»\ns : NUM ;");
}

fn renamed(marked: &str, name: &str) -> String {
    let (analysis, offset) = fixture::cursor(marked);
    rename(&analysis, offset, name).map_or_else(|reason| reason, |edits| Edit::apply(&analysis.source.rope, &edits))
}

#[test]
fn rename_keeps_each_notation() {
    assert_eq!(renamed("%start S\n$0S -> S 'S' # S", "Top"), "%start Top\nTop -> Top 'S' # S");
    assert_eq!(renamed("$0S -> aSb | ε", "T'"), "T' -> aT'b | ε");
    assert_eq!(renamed("<a> ::= x $0<a> | a", "my list"), "<my list> ::= x <my list> | a");
    assert_eq!(renamed("s = ($0s ',')* ;", "t"), "t = (t ',')* ;");
    assert_eq!(renamed("S -> $0'a' \"a\"", "it's"), "S -> \"it's\" \"it's\"");
}

#[test]
fn rename_reaches_the_annotations_of_yacc() {
    let file = |e: &str, num: &str| format!("%token {num}\n%type <e> {e}\n%%\n{e} : {e} '+' {e} %prec {num} | {num} ;");
    let marked = |before: &str| file("e", "NUM").replace(before, &format!("$0{before}"));
    assert_eq!(renamed(&marked("e :"), "f"), file("f", "NUM"));
    assert_eq!(renamed(&marked("NUM ;"), "INT"), file("e", "INT"));
}

#[test]
fn rename_refuses_what_would_change_the_meaning() {
    let cases = [
        ("$0S -> A\nA -> 'a'", "A"),
        ("$0S -> a S | b", "b"),
        ("$0S -> 'a' S", "two words"),
        ("$0S -> aSb | ε", "Expr"),
        ("$0S -> S 'a' | eps", "eps"),
        ("S -> $0a S | b", "S"),
    ];
    expect![[r#"
        there is a variable `A` already; renaming would merge the two
        `b` is a terminal here; the variable would capture it
        `two words` cannot name this variable: the file, in its NLTK notation, would be read differently
        `Expr` cannot name this variable: the file, in its compact notation, would be read differently
        `eps` is a spelling of the empty word
        `S` is a variable here; it would capture the terminal
    "#]]
    .assert_eq(&cases.map(|(marked, name)| renamed(marked, name) + "\n").concat());
}

fn completed(marked: &str) -> String {
    let (analysis, offset) = fixture::cursor(marked);
    let (span, items) = completions(&analysis, offset);
    format!(
        "«{}» {}",
        span.text(&analysis.source.rope),
        items.iter().map(|item| &*item.label).collect::<Vec<_>>().join(" ")
    )
}

#[test]
fn completion_fits_the_place() {
    assert_eq!(completed("S -> Noun \"x\" | No$0\nNoun -> 'y'"), "«No» S Noun \"x\" 'y'");
    assert_eq!(completed("S -> Noun 'x'\nN$0"), "«N» S Noun");
    assert_eq!(completed("S -> \"x\"\nS -> 'x$0"), "«'x» 'x'");
    assert_eq!(completed("S -> 'x' | '$0'"), "«''» 'x'");
    assert_eq!(completed("<a b> ::= x | <a$0>"), "«<a>» <a b> x");
    assert_eq!(completed("S -> 'x'\n%s$0"), "«%s» %start %token %left %right %nonassoc");
    assert_eq!(completed("# cfg-lsp: cyclic=w$0\nS -> 'x'"), "«w» error warning information hint off");
    assert_eq!(completed("# plain $0\nS -> 'x'"), "«» ");
}

#[test]
fn outline_and_folds_follow_runs_of_rules() {
    let analysis = fixture::analysis("# one\n# two\nS -> A\nS -> S S\nA -> 'a'\n  | 'b' # three\nS -> ε");
    let entries: Vec<_> =
        outline(&analysis).into_iter().map(|entry| (entry.name, entry.detail, analysis.line(entry.span))).collect();
    let entry = |name: &str, detail: &str, line| (name.to_string(), detail.to_string(), line);
    assert_eq!(
        entries,
        [
            entry("S", "3 productions, expansive", 3),
            entry("A", "2 productions", 5),
            entry("S", "3 productions, expansive", 7)
        ]
    );
    let lines: Vec<_> =
        folds(&analysis).iter().map(|fold| (fold.first_line, fold.last_line, fold.is_comment)).collect();
    assert_eq!(lines, [(0, 1, true), (2, 3, false), (4, 5, false)]);
}

#[test]
fn selections_nest() {
    let (analysis, offset) = fixture::cursor("s = 'a' ($0t ',')* | 'b' ;\nt = 'c' ;");
    let texts: Vec<_> =
        selections(&analysis, offset).iter().map(|span| span.text(&analysis.source.rope).into_owned()).collect();
    assert_eq!(texts[..5], ["t", "(t ',')*", "'a' (t ',')*", "'a' (t ',')* | 'b'", "s = 'a' (t ',')* | 'b' ;"]);
}

#[test]
fn calls_pass_through_ebnf() {
    let analysis = fixture::analysis("s = t* t ;\nt = 'a' | s ;");
    let (s, t) = (analysis.variable("s").unwrap(), analysis.variable("t").unwrap());
    assert_eq!(fixture::marked(&analysis, callees(&analysis, s)[&t].clone()), "s = «t»* «t» ;\nt = 'a' | s ;");
    assert_eq!(callers(&analysis, s).into_keys().collect::<Vec<_>>(), [t]);
}

#[test]
fn highlights_tell_bare_terminals_from_variables() {
    let analysis = fixture::analysis("e -> e plus e [0.5] | t\nt -> n");
    let describe = |it: &Highlight| {
        format!("{:?}{}{}", it.kind, if it.is_head { "=" } else { "" }, if it.is_expansive { "!" } else { "" })
    };
    let kinds: Vec<String> = highlights(&analysis, Span::new(0, 25)).iter().map(describe).collect();
    assert_eq!(kinds, ["Variable=!", "Variable!", "Terminal", "Variable!", "Weight", "Variable", "Variable="]);
}

#[test]
fn a_query_matches_letters_in_order() {
    assert!(matches_query("NounPhrase", "nph") && !matches_query("NounPhrase", "pn"));
}
