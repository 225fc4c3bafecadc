use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_syntax::{Origin, Reading};
use cfg_lsp_testkit::{Shape, random_reduced_grammar, word_counts};
use expect_test::expect;
use fastrand::Rng;

use super::*;
use crate::action::Action;
use crate::diagnostics::Code;
use crate::refactor::tests::run;
use crate::{Settings, fixes};

fn read(name: &str, text: &str) -> Analysis {
    Analysis::new(Reading::of_file(&Origin::named(name), text).into_source().expect(text))
}

/// Those of the first finding.
fn offered(analysis: &Analysis) -> Vec<Action> {
    analysis.check_slowly(&Settings::default(), &Budget::default(), || {}).unwrap();
    let diagnostics = analysis.diagnostics(&Settings::default());
    let first =
        diagnostics.iter().find(|each| matches!(each.code, Code::Conflict | Code::LeftRecursive) && !each.is_echo());
    fixes::actions(analysis, &Vec::from_iter(first)).into_iter().filter(|action| !action.is_minor).collect()
}

fn shown(name: &str, text: &str) -> String {
    let analysis = read(name, text);
    let show = |fix: &Action| format!("== {}\n{}", fix.title, run(&analysis, fix).unwrap());
    offered(&analysis).iter().map(show).collect()
}

fn shown_for(parser: &str, rules: &str) -> String {
    let comment = format!("# cfg-lsp: parser={parser}\n");
    shown("g.cfg", &format!("{comment}{rules}")).replace(&comment, "")
}

#[test]
fn the_head_of_a_rule_offers_the_fixes_of_its_conflicts() {
    let text = "# cfg-lsp: parser=lalr1\nS -> E\nE -> E + E | n\n";
    let analysis = read("g.cfg", text);
    let fixes = offered(&analysis);
    let diagnostics = analysis.diagnostics(&Settings::default());
    let has_fixes = |place: &str| {
        let at = text.find(place).unwrap();
        let menu = crate::actions::actions(&analysis, cfg_lsp_syntax::Span::new(at, at), &diagnostics, false);
        fixes.iter().any(|fix| menu.contains(fix))
    };
    assert_eq!(["E ->", "+ E", "S ->", "n\n"].map(has_fixes), [true, true, false, false]);
}

#[test]
fn a_textbook_expression_gets_precedence_or_levels() {
    expect![[r#"
        == Declare the usual precedence for `+` and `*` (removes 6 conflicts)
        %left '+'
        %left '*'
        %precedence UNARY
        E -> E + E | E * E | - E %prec UNARY | ( E ) | id
        == Rewrite `E` into levels of precedence (removes 6 conflicts)
        E -> E + E_term | E_term
        E_term -> E_term * E_prefix | E_prefix
        E_prefix -> - E_prefix | ( E ) | id
    "#]]
    .assert_eq(&shown_for("lalr1", "E -> E + E | E * E | - E | ( E ) | id\n"));
    expect![[r#"
        == Declare `^` right-associative (removes 1 conflict)
        %right '^'
        E -> E '^' E | 'n'
        == Declare `^` left-associative (removes 1 conflict)
        %left '^'
        E -> E '^' E | 'n'
        == Rewrite `E` into levels of precedence (removes 1 conflict)
        E -> E_atom '^' E | E_atom
        E_atom -> 'n'
    "#]]
    .assert_eq(&shown_for("slr1", "E -> E '^' E | 'n'\n"));
}

#[test]
fn a_top_down_parser_gets_its_own_rewrites() {
    let grammars = [
        "E -> E + T | T\nT -> T * n | n\n",
        "S -> S a b | S a c | d\n",
        "S -> id = n | id ( )\n",
        "E -> E + E | E * E | n\n",
        "S -> A | B\nA -> x a\nB -> x b\n",
    ];
    expect![[r#"
        == Remove the left recursion of `E` (removes 1 of 2 conflicts)
        E -> T E'
        E' -> + T E' | ε
        T -> T * n | n
        == Remove the left recursion of `S` and left-factor (removes 1 conflict)
        S -> d S'
        S' -> a S'' | ε
        S'' -> b S' | c S'
        == Left-factor `S` (removes 1 conflict)
        S -> id S'
        S' -> = n | ( )
        == Rewrite `E` into levels of precedence (removes 1 conflict)
        E -> E_term E'
        E_term -> E_atom E''
        E_atom -> n
        E' -> + E_term E' | ε
        E'' -> * E_atom E'' | ε
    "#]]
    .assert_eq(&grammars.map(|rules| shown_for("ll1", rules)).concat());
}

const CALCULATOR: &str = "\
%{ int depth; /* %% */ %}
%union { int n; }
%token <n> NUM
%token STAR \"*\"
%type <n> exp
%%
exp[sum]
  : NUM
  | exp[l] '+' exp[r] { $sum = $l + $r; }
  | exp \"*\" { depth++; } exp {
      // a product
      $$ = $1 * $4;
    }
  | '-' exp { $$ = -$2; }
  ;
%%
int main(void) { return yyparse(); }
";

#[test]
fn actions_and_types_go_with_their_alternatives() {
    let ends = [&CALCULATOR[..CALCULATOR.find("%type").unwrap()], &CALCULATOR[CALCULATOR.rfind("%%").unwrap()..]];
    expect![[r#"
        == Declare the usual precedence for `+` and `*` (removes 6 conflicts)
        …
        %type <n> exp
        %left '+'
        %left "*"
        %precedence UNARY
        %%
        exp[sum]
          : NUM
          | exp[l] '+' exp[r] { $sum = $l + $r; }
          | exp "*" { depth++; } exp {
              // a product
              $$ = $1 * $4;
            }
          | '-' exp %prec UNARY { $$ = -$2; }
          ;
        …
        == Rewrite `exp` into levels of precedence (removes 6 conflicts)
        …
        %type <n> exp exp_term exp_prefix
        %%
        exp[sum]
          : exp[l] '+' exp_term[r] { $sum = $l + $r; }
          | exp_term
          ;

        exp_term[sum]
          : exp_term "*" { depth++; } exp_prefix {
              // a product
              $$ = $1 * $4;
            }
          | exp_prefix
          ;

        exp_prefix[sum]
          : '-' exp_prefix { $$ = -$2; }
          | NUM
          ;
        …
    "#]]
    .assert_eq(&shown("g.y", CALCULATOR).replace(ends[0], "…\n").replace(ends[1], "…\n"));
}

#[test]
fn a_new_operator_finds_its_place_among_the_old() {
    let text =
        "%token N OR\n%left '+'\n%right '^'\n%%\ne: e '+' e | e '-' e | e '*' e | e '^' e | e OR e { $e; } | N;\n";
    expect![[r#"
        == Declare the usual precedence for `-`, `*` and `OR` (removes 21 conflicts)
        %token N OR
        %left OR
        %left '+' '-'
        %left '*'
        %right '^'
        %%
        e: e '+' e | e '-' e | e '*' e | e '^' e | e OR e { $e; } | N;
    "#]]
    .assert_eq(&shown("g.y", text));
}

#[test]
fn a_dangling_else_is_declared_but_a_lack_of_lookahead_is_not() {
    let dangling = "%token IF ELSE X NO_ELSE\n%%\ns: IF s { one(); } | IF s ELSE s { two(); } | X;\n";
    expect![[r#"
        == Declare that `ELSE` belongs to the innermost rule (removes 1 conflict)
        %token IF ELSE X NO_ELSE
        %precedence NO_ELSE2
        %precedence ELSE
        %%
        s: IF s %prec NO_ELSE2 { one(); } | IF s ELSE s { two(); } | X;
    "#]]
    .assert_eq(&shown("g.y", dangling));
    assert_eq!(shown("g.y", "%%\ns: a 'x' 'y';\na: 'a' { one(); } | 'a' 'x' 'z' { two(); };\n"), "");
}

#[test]
fn a_level_that_would_settle_another_conflict_is_not_declared() {
    let titles = |text| offered(&read("g.y", text)).into_iter().map(|fix| fix.title + "\n").collect::<String>();
    expect![[r#"
        Rewrite `e` into levels of precedence (removes 1 of 2 conflicts)
    "#]]
    .assert_eq(&titles("%%\ne: e '+' e | 'n' | '(' sign '+' 'x' ')' | '(' 'm' '+' '+' 'y' ')';\nsign: 'm' '+';\n"));
}

#[test]
fn operators_are_found_through_unit_rules_and_in_rules_of_their_own() {
    let titles = |text| offered(&read("g.y", text)).into_iter().map(|fix| fix.title).collect::<Vec<_>>();
    let indirect = titles("%%\ne: operation | 'n';\noperation: e '+' e | e '*' e;\n");
    assert_eq!(indirect, ["Declare the usual precedence for `+` and `*` (removes 4 conflicts)"]);
    let separate = titles("%%\ne : e '+' e ;\ne : e '*' e ;\ne : 'n' ;\n");
    assert_eq!(separate[1..], ["Rewrite `e` into levels of precedence (removes 4 conflicts)"]);
}

#[test]
fn only_alternatives_without_actions_are_spelt_anew() {
    let with = |rules: &str| shown("g.y", &format!("%%\n/* cfg-lsp: parser=ll1 */\n{rules}\n"));
    expect![[r#"
        == Left-factor `s` (removes 1 conflict)
        %%
        /* cfg-lsp: parser=ll1 */
        s: 'a' s_rest | 'c' { c(); };
        s_rest: 'b' | %empty;
        == Remove the left recursion of `s` (removes 1 conflict)
        %%
        /* cfg-lsp: parser=ll1 */
        s: 'b' s_rest;
        s_rest: 'a' s_rest | %empty;
    "#]]
    .assert_eq(&(with("s: 'a' 'b' | 'a' | 'c' { c(); };") + &with("s: s 'a' | 'b';")));
    let unsafe_rules = [
        "s: 'a' 'b' { $$ = $2; } | 'a';",
        "s: 'a' 'b'[x] | 'a';",
        "s: s 'a' { more(); } | 'b';",
        "s: s t | 'b';\nt: 'a' { $$ = $0; };",
        "s: t 'a' { kept(); } | 'b';\nt: s 'c' | 'd';",
    ];
    for rules in unsafe_rules {
        let analysis = read("g.y", &format!("%%\n/* cfg-lsp: parser=ll1 */\n{rules}\n"));
        assert!(
            offered(&analysis).iter().all(|fix| matches!(fix.effect, crate::action::Effect::Command { .. })),
            "{rules}"
        );
    }
}

#[test]
fn a_format_that_is_not_rewritten_gets_a_new_document() {
    let fixes = offered(&read("g.gbnf", "root ::= root \"a\" | \"b\"\n"));
    expect![[r#"
        Write the grammar without left recursion as a new document: Command { verb: "convert", argument: Object {"to": String("gbnf")} }
    "#]].assert_eq(&fixes.iter().map(|fix| format!("{}: {:?}\n", fix.title, fix.effect)).collect::<String>());
}

#[test]
fn nothing_is_offered_once_the_steps_run_out() {
    let analysis = read("g.cfg", "E -> E '+' E | 'n'");
    let fixes = |steps| {
        let budget = Budget::default().cancelled_after(steps);
        for_conflict(&analysis, Parser::Lalr1, ProductionId::from_index(0), &budget).len()
    };
    assert_eq!([fixes(1), fixes(MOST_STEPS)], [0, 3]);
}

#[test]
fn each_fix_keeps_the_words_and_removes_what_it_says() {
    let mut kinds = std::collections::BTreeSet::new();
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut text = cfg_lsp_testkit::show(&random_reduced_grammar(&mut rng, Shape { variables: 2, terminals: 2 }));
        let operators = ["S '+' S", "S '*' S", "'-' S", "S '!'", "S S", "S '?' S ':' S", "'+' S 'a' S"];
        (0..rng.usize(..4)).for_each(|_| text += &format!("S -> {}\n", rng.choice(operators).unwrap()));
        let parser = [Parser::Ll1, Parser::Lalr1][seed as usize % 2];
        let before = read("g.cfg", &format!("# cfg-lsp: parser={}\n{text}", parser.key()));
        let conflicts =
            |analysis: &Analysis| table(&analysis.source, parser, &Budget::default()).unwrap().counts().total();
        let words = |analysis: &Analysis| {
            let name = |term| analysis.grammar().terminal_name(term).to_string();
            let words = word_counts(analysis.grammar(), 4, 1).into_keys();
            words.map(|word| word.into_iter().map(name).collect()).collect::<std::collections::BTreeSet<String>>()
        };
        for fix in offered(&before) {
            let result = run(&before, &fix).unwrap();
            let after = read("g.cfg", &result);
            let claim = format!("(removes {} ", conflicts(&before) - conflicts(&after));
            assert!(fix.title.contains(&claim) && words(&before) == words(&after), "{}\n{text}=>\n{result}", fix.title);
            kinds.insert(fix.title.split(' ').next().unwrap().to_string());
        }
    }
    assert_eq!(Vec::from_iter(kinds), ["Declare", "Left-factor", "Remove", "Rewrite"]);
}
