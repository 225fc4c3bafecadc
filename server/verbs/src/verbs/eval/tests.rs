use cfg_lsp_grammar::Budget;
use cfg_lsp_testkit::grammar;
use expect_test::expect;
use serde_json::{Value, json};

use super::Eval;
use crate::asking::{Failure, Input, Report, Verb};

const PAPER: &str = "X -> 'a' X X X X X X | 'b' X X X X X | 'c'";
const PATHS: &str = "P -> 'edge(a,c)' | Q 'x=y'\nQ -> 'edge(a,b)'";

fn run(text: &str, options: Value) -> Result<Report, Failure> {
    serde_json::from_value::<Eval>(options).unwrap().run(Input::new(&grammar(text), &Budget::default()))
}

fn shown(text: &str, options: Value) -> String {
    run(text, options).map_or_else(|failure| format!("{failure}\n"), |report| report.text)
}

#[test]
fn the_example_of_the_paper() {
    let values = ["a=1/6", "b=0.5", "'c' = 1/3"];
    expect![[r#"
        X = 10981709605561545700033/32712506178044757018129 ≈ 0.33570370749924

        Only trees of dimension at most 2 are summed.
    "#]]
    .assert_eq(&shown(PAPER, json!({"semiring": "rational", "values": values, "maxDimension": 2})));
    expect![[r#"
        X = 0.33570370749961

        The values are floating-point approximations.

        Iterates for X:
        Step  Newton (by dimension) Plain (by height)
           0  0.33333333333333      0.33333333333333
           1  0.33570244018005      0.33561957018747
           2  0.33570370749924      0.33570067884395
           3  0.33570370749961      0.33570359842411
    "#]]
    .assert_eq(&shown(PAPER, json!({"semiring": "real", "values": values, "iterates": true})));
}

#[test]
fn each_semiring_has_its_own_form() {
    let values = ["edge(a,b)=1e-1", "x=y=.2", "edge(a,c)=1/3"];
    let reports = [
        json!({"semiring": "boolean", "values": ["edge(a,b)=false"]}),
        json!({"semiring": "counting", "values": ["x=y=inf"]}),
        json!({"semiring": "collapsed:2"}),
        json!({"semiring": "tropical", "values": values}),
        json!({"semiring": "viterbi", "values": values}),
        json!({"semiring": "fuzzy", "values": values}),
        json!({"semiring": "why"}),
    ]
    .map(|options| run(PATHS, options).unwrap());
    expect![[r#"
        P = true
        Q = false
        {"P":"true","Q":"false"}

        P = inf
        Q = 1
        {"P":"inf","Q":"1"}

        P = 2 or more
        Q = 1
        {"P":"2","Q":"1"}

        P = 0.3
        Q = 0.1
        {"P":"0.3","Q":"0.1"}

        P = 0.33333333333333
        Q = 0.1

        The values are floating-point approximations.
        {"P":"0.33333333333333","Q":"0.1"}

        P = 1/3 ≈ 0.33333333333333
        Q = 0.1
        {"P":"1/3","Q":"0.1"}

        P = {'edge(a,c)'}
          or {'edge(a,b)', 'x=y'}
        Q = {'edge(a,b)'}
        {"P":[["edge(a,b)","x=y"],["edge(a,c)"]],"Q":[["edge(a,b)"]]}

    "#]]
    .assert_eq(&reports.map(|report| format!("{}{}\n\n", report.text, report.data["values"])).concat());
}

#[test]
fn doubts_about_floating_point_are_stated() {
    expect![[r#"
        S = 0.5

        The values are floating-point approximations.
        The equations of S are critical, as far as floating point can tell: a change in the 14th digit of a weight could make the difference between a finite value and inf.
    "#]].assert_eq(&shown("S -> S S | 'a'", json!({"semiring": "real", "values": ["a=1/4"]})));
    expect![[r#"
        S = 0

        The values are floating-point approximations.
        Some numbers fell below 1e-308 and were rounded, perhaps to 0; what depends on them may be wrong.
    "#]]
    .assert_eq(&shown("S -> 'a' 'a'", json!({"semiring": "real", "values": ["a=1e-200"]})));
}

#[test]
fn refusals_name_their_cause() {
    let refusals = [
        json!({"semiring": "tropicla"}),
        json!({"semiring": "ring"}),
        json!({"semiring": "collapsed:0"}),
        json!({"semiring": "real", "values": ["b=1"]}),
        json!({"semiring": "real", "values": ["a"]}),
        json!({"semiring": "real", "values": ["a=1/0"]}),
        json!({"semiring": "real", "values": ["a=1e99999"]}),
        json!({"semiring": "real", "values": ["a=1e999"]}),
        json!({"semiring": "real", "values": ["a=1", "a=2"]}),
        json!({"semiring": "tropical", "values": ["a=-1"]}),
        json!({"semiring": "viterbi", "values": ["a=1.5"]}),
        json!({"semiring": "boolean", "values": ["a=2"]}),
        json!({"semiring": "counting"}),
        json!({"semiring": "rational"}),
        json!({"semiring": "fuzzy", "iterates": true}),
    ];
    expect![[r#"
        there is no semiring `tropicla`; did you mean `tropical`?
        there is no semiring `ring`; choose from boolean, counting, real, rational, tropical, viterbi, fuzzy, why and collapsed:K
        `collapsed:0` needs a whole number from 1 to 2⁶⁴ − 1, as in `collapsed:4`
        the grammar has no terminal `b`
        `a` gives no value; write a terminal, `=` and a value, as in `a=1/6`
        cannot read the value in `a=1/0`; write it like 3, 0.25, 1e-3, 1/6 or inf, with an exponent within 1,000
        cannot read the value in `a=1e99999`; write it like 3, 0.25, 1e-3, 1/6 or inf, with an exponent within 1,000
        a finite number passed 1e308, the end of floating point; `counting` and `rational` go further
        `a` is given two different values
        the value of `a` is outside the semiring `tropical`, which takes numbers from 0, and `inf`
        the value of `a` is outside the semiring `viterbi`, which takes numbers from 0 to 1
        the value of `a` is outside the semiring `boolean`, which takes `true` and `false`, or 1 and 0
        the weight 0.5 of `S → S S` is outside the semiring `counting`, which takes whole numbers from 0, and `inf`; `--ignore-weights` leaves weights out
        S is expansive, so the least solution need not be rational; give `--max-dimension D` for an exact lower bound, or use `--semiring real`
        `--iterates` needs `--semiring real`
    "#]].assert_eq(&refusals.map(|options| shown("S -> S S [1/2] | 'a' [1/2]", options)).concat());
    let unweighted = run("S -> 'a' [1/2] | 'b' [1/2]", json!({"semiring": "counting", "ignoreWeights": true}));
    assert_eq!(unweighted.unwrap().data["values"]["S"], "2");
}

#[test]
fn numbers_that_explode_are_refused() {
    let squares: String = (0..64).map(|level| format!("X{level} -> X{0} X{0}\n", level + 1)).collect();
    for semiring in ["counting", "rational", "real"] {
        let result = run(&format!("{squares}X64 -> 'a' | 'b'"), json!({"semiring": semiring}));
        assert!(matches!(result, Err(Failure::Limit(_))), "{semiring}");
    }
}
