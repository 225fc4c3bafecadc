use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_grammar::{Budget, Stop};
use cfg_lsp_syntax::{Origin, Reading};
use expect_test::{Expect, expect};

use crate::diagnostics::Code;
use crate::{Analysis, Settings};

const DANGLING: &str = "S -> 'if' S | 'if' S 'else' S | 'go'\n";

fn read(name: &str, text: &str) -> Analysis {
    Analysis::new(Reading::of_file(&Origin::named(name), text).into_source().expect("a grammar"))
}

fn findings(analysis: &Analysis, settings: &Settings) -> String {
    analysis.check_slowly(settings, &Budget::default(), || ()).unwrap();
    let (source, mut text) = (analysis.source(), String::new());
    for found in analysis.grouped_diagnostics(settings) {
        if matches!(found.code, Code::Conflict | Code::LeftRecursive | Code::Syntax) {
            text += &format!(
                "{} {} «{}»: {}\n",
                found.severity.key(),
                found.code.key(),
                found.span.text(&source.rope),
                found.message
            );
            for (span, message) in found.places() {
                text += &format!(
                    "  «{}»{}\n",
                    span.text(&source.rope),
                    if found.is_echo() { "".into() } else { format!(": {message}") }
                );
            }
        }
    }
    text
}

fn check(name: &str, text: &str, expected: Expect) {
    expected.assert_eq(&findings(&read(name, text), &Settings::default()));
}

#[test]
fn nothing_is_said_until_a_parser_is_named() {
    let (analysis, mut settings) = (read("g.cfg", DANGLING), Settings::default());
    assert_eq!(findings(&analysis, &settings), "");
    settings.parser = Some(Parser::Lalr1);
    expect![[r#"
        warning conflict «'if' S»: LALR(1) has 1 shift/reduce conflict on 'else': an ambiguity, as `if if go • else go` has two trees
          «'if' S 'else' S»: the parser can shift at `S → 'if' S • 'else' S`
          «'if' S»: the parser can reduce at `S → 'if' S •`
        hint conflict «'if' S 'else' S»: in LALR(1) conflict with `S → 'if' S`
          «'if' S»
    "#]].assert_eq(&findings(&analysis, &settings));
    assert_eq!(analysis.diagnostics(&settings).iter().filter(|found| found.code == Code::Conflict).count(), 1);
}

#[test]
fn the_operator_without_precedence_is_blamed() {
    let text = "# cfg-lsp: parser=lalr1\n%left '+'\n%left '*'\nE -> E '+' E | E '*' E | E '^' E | 'n'\n";
    check(
        "g.cfg",
        text,
        expect![[r#"
        hint conflict «E '+' E»: in LALR(1) conflict with `E → E '^' E`
          «E '^' E»
        hint conflict «E '*' E»: in LALR(1) conflict with `E → E '^' E`
          «E '^' E»
        warning conflict «E '^' E»: LALR(1) has 5 shift/reduce conflicts on '*', '+' and '^': an ambiguity, as `n + n • ^ n` has two trees
          «E '^' E»: the parser can shift at `E → E • '^' E`
          «E '+' E»: the parser can reduce at `E → E '+' E •`
          «E '*' E»: the parser can reduce at `E → E '*' E •`
    "#]],
    );
}

#[test]
fn a_bison_file_is_informed_until_it_expects_a_number() {
    let rules = "%%\ns : IF s { one();\n two(); } | IF s ELSE s | GO ;\n";
    check(
        "g.y",
        &format!("%token IF ELSE GO\n{rules}"),
        expect![[r#"
            information conflict «IF s»: LALR(1) has 1 shift/reduce conflict on ELSE: an ambiguity, as `IF IF GO • ELSE GO` has two trees
              «IF s ELSE s»: the parser can shift at `s → IF s • ELSE s`
              «IF s»: the parser can reduce at `s → IF s •`
            hint conflict «IF s ELSE s»: in LALR(1) conflict with `s → IF s`
              «IF s»
        "#]],
    );
    check("g.y", &format!("%token IF ELSE GO\n%expect 1\n{rules}"), expect![""]);
    check(
        "g.y",
        &format!("%token IF ELSE GO\n%expect 0\n{rules}"),
        expect![[r#"
            warning conflict «IF s»: LALR(1) has 1 shift/reduce conflict on ELSE: an ambiguity, as `IF IF GO • ELSE GO` has two trees; the file has 1 shift/reduce conflict but expects no conflicts
              «IF s ELSE s»: the parser can shift at `s → IF s • ELSE s`
              «IF s»: the parser can reduce at `s → IF s •`
            hint conflict «IF s ELSE s»: in LALR(1) conflict with `s → IF s`
              «IF s»
        "#]],
    );
    check(
        "g.y",
        &format!("%token IF ELSE GO\n%expect 2\n{rules}"),
        expect![[r#"
        information conflict «%expect 2»: the file has 1 shift/reduce conflict but expects 2 shift/reduce conflicts
    "#]],
    );
}

#[test]
fn actions_inside_rules_and_repeated_alternatives_conflict_as_in_bison() {
    check(
        "g.y",
        "%%\ns : { a(); } 'x' 'y' | 'x' 'z' | 'q' { b(); } | 'q' { c(); } ;\n",
        expect![[r#"
        information conflict «{»: LALR(1) has 1 shift/reduce conflict on 'x': too little lookahead, not an ambiguity; compare `• x z` and `• x y`
          «'x' 'z'»: the parser can shift at `s → • 'x' 'z'`
          «{»: the parser can reduce at `$@1 → •`
        hint conflict «'x' 'z'»: in LALR(1) conflict with `$@1 → ε`
          «{»
        information conflict «'q'»: LALR(1) has 1 reduce/reduce conflict on the end of the input: an alternative that is written twice; it is met in `q •`
          «'q'»: the parser can reduce at `s → 'q' •`
    "#]],
    );
}

#[test]
fn a_repeated_alternative_has_its_own_precedence() {
    // The first copy gives way to the shift. The second has no precedence, and stays.
    let text = "%right 'b'\n%expect 1\n%%\ns : a 'b' | 'b' ;\na : %prec 'b' | ;\n";
    assert_eq!(findings(&read("g.y", text), &Settings::default()), "");
}

#[test]
fn ielr_is_not_held_to_the_copies_of_canonical_states() {
    let text = |kind| format!("%define lr.type {kind}\n%expect 1\n%%\ns : e | '(' e ')' ;\ne : e '+' e | 'n' ;\n");
    assert_eq!(findings(&read("g.y", &text("ielr")), &Settings::default()), "");
    let canonical = findings(&read("g.y", &text("canonical-lr")), &Settings::default());
    assert!(canonical.starts_with("warning conflict «e '+' e»: LR(1) has 2 shift/reduce conflicts"), "{canonical}");
}

#[test]
fn left_recursion_stands_for_its_conflicts() {
    let text = "# cfg-lsp: parser=ll1\nE -> L '+' T | T\nL -> E\nT -> 'n' | 'n' '!' | '(' E+ ')'\n";
    check(
        "g.cfg",
        text,
        expect![[r#"
        warning left-recursive «L '+' T»: `E` is left-recursive through `L`, so a top-down parser would loop
          «E»: it also recurs by `L → E`
        hint left-recursive «E»: part of the left recursion of `E`
          «L '+' T»
        warning conflict «'n'»: LL(1) has 1 conflict on 'n': too little lookahead, not an ambiguity; compare `• n` and `• n !`
          «'n'»: the parser can predict at `T → • 'n'`
          «'n' '!'»: the parser can predict at `T → • 'n' '!'`
        hint conflict «'n' '!'»: in LL(1) conflict with `T → 'n'`
          «'n'»
    "#]],
    );
    check(
        "g.gbnf",
        "root ::= root \"a\" | \"b\"\n",
        expect![[r#"
        information left-recursive «root "a"»: `root` is left-recursive, so a top-down parser would loop
    "#]],
    );
}

#[test]
fn comments_silence_a_cause_and_misspelt_parsers_are_named() {
    check("g.cfg", &format!("# cfg-lsp: parser=lr1 ignore=conflict\n{DANGLING}"), expect![""]);
    check(
        "g.cfg",
        &format!("# cfg-lsp: parser=lalr\n{DANGLING}"),
        expect![[r#"
        error syntax «parser=lalr»: expected `ll1`, `lr0`, `slr1`, `lalr1` or `lr1` (this part of the comment is ignored)
    "#]],
    );
}

#[test]
fn a_cancelled_check_leaves_nothing_behind() {
    let operators: String = (0..120).map(|number| format!(" | E 'op{number}' E")).collect();
    let (analysis, settings) = (read("g.cfg", &format!("%expect 0\nE -> 'n'{operators}\n")), Settings::default());
    assert_eq!(
        analysis.check_slowly(&settings, &Budget::default().cancelled_after(10_000), || ()),
        Err(Stop::Cancelled)
    );
    assert!(analysis.diagnostics(&settings).iter().all(|found| found.code != Code::Conflict));
    assert!(
        findings(&analysis, &settings).starts_with("warning conflict «E 'op0' E»: LALR(1) has 14,400 shift/reduce")
    );
}
