//! Navigation in the formats of other tools.

use cfg_lsp_syntax::{Origin, Reading};
use expect_test::expect;

use super::*;
use crate::{Analysis, Edit, fixture};

fn cursor(name: &str, marked: &str) -> (Analysis, usize) {
    let source = Reading::of_file(&Origin::named(name), &marked.replace("$0", "")).into_source();
    (Analysis::new(source.expect("a grammar")), marked.find("$0").expect("a cursor"))
}

fn renamed(&(file, marked, name): &(&str, &str, &str)) -> String {
    let (analysis, offset) = cursor(file, marked);
    let outcome = rename(&analysis, offset, name);
    outcome.map_or_else(|reason| reason, |edits| Edit::apply(&analysis.source.rope, &edits)).replace('\n', " ⏎ ") + "\n"
}

#[test]
fn rename_reaches_every_place_but_code_and_keeps_a_name_apart_from_its_alias() {
    let cases = [
        ("g.y", "%type <e> e\n%start e\n%%\n$0e: e '+' { e(\"e\"); } | ;", "lambda"),
        ("g.y", "%token N \"n\"\n%left N\n%%\ne: \"n\" | e $0N %prec N;", "INT"),
        ("g.y", "%token N \"n\"\n%%\ne: $0\"n\" | e N;", "int"),
        ("g.lark", "start: \"+\" $0PLUS\nPLUS: \"+\"\nTWO: PLUS PLUS\n%ignore PLUS", "ADD"),
        ("g.lark", "start: l{\"a\"} $0l{\"b\"}\nl{x}: x l{x}?", "list"),
        ("g.g4", "grammar G;\n$0e: x=e '+' # e\n| ;", "sum"),
        ("g.abnf", "Top = $0top \"1\"\nTOP =/ \"2\"", "all"),
        ("g.ebnf", "$0a b = 2 * a  b, 'x' ;", "c d"),
    ];
    expect![[r#"
        %type <e> lambda ⏎ %start lambda ⏎ %% ⏎ lambda: lambda '+' { e("e"); } | ;
        %token INT "n" ⏎ %left INT ⏎ %% ⏎ e: "n" | e INT %prec INT;
        %token N "int" ⏎ %% ⏎ e: "int" | e N;
        start: "+" ADD ⏎ ADD: "+" ⏎ TWO: ADD ADD ⏎ %ignore ADD
        start: list{"a"} list{"b"} ⏎ list{x}: x list{x}?
        grammar G; ⏎ sum: x=sum '+' # e ⏎ | ;
        all = all "1" ⏎ all =/ "2"
        c d = 2 * c d, 'x' ;
    "#]]
    .assert_eq(&cases.iter().map(renamed).collect::<String>());
}

#[test]
fn rename_refuses_what_would_break_the_code_or_the_tool() {
    let cases = [
        ("g.y", "%%\n$0e: t\n{ $e = $t; };\nt: ;", "f"),
        ("g.y", "%token N\n%%\ne: $0N;\n%%\nint yylex() { return N; }", "M"),
        ("g.y", "%%\ne: $0'a';", "ab"),
        ("g.g4", "grammar G;\n$0e: 'x';", "options"),
        ("g.lark", "start: $0NUMBER\n%import common.NUMBER", "N"),
        ("g.lark", "start: $0a\na: \"a\"", "camelCase"),
        ("g.abnf", "a = $0DIGIT", "figure"),
        ("g.abnf", "a = $0b\nb = \"1\"", "A"),
        ("g.gbnf", "a ::= \"a\"\n$0root ::= a", "top"),
        ("g.cfg", "$0S -> 'a' S | 'b'", "epsilon"),
    ];
    expect![[r#"
        the code on line 3 uses `e`, and cfg-lsp does not edit code
        the code on line 5 uses `N`, and cfg-lsp does not edit code
        `ab` cannot name this terminal: the file, in its Bison notation, would be read differently
        ANTLR does not allow the name `options`
        `NUMBER` gets its name from outside this file
        Lark does not allow the name `camelCase`
        `DIGIT` gets its name from outside this file
        `A` cannot name this variable: the file, in its ABNF notation, would be read differently
        `top` cannot name this variable: the file, in its GBNF notation, would be read differently
        `epsilon` is a spelling of the empty word
    "#]]
    .assert_eq(&cases.iter().map(renamed).collect::<String>());
}

#[test]
fn a_token_is_defined_by_its_lexer_rule() {
    let (analysis, offset) = cursor("g.g4", "s: $0'+' ;\nPLUS: '+' ;");
    assert_eq!(fixture::marked(&analysis, definitions(&analysis, offset)), "s: '+' ;\n«PLUS»: '+' ;");
    let plus = analysis.source.find_terminal("PLUS").unwrap();
    assert_eq!(analysis.source.token_rule(plus).as_deref(), Some("PLUS: '+' ;"));
}
