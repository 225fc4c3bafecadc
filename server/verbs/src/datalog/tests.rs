use std::collections::BTreeSet;

use cfg_lsp_grammar::Budget;
use expect_test::expect;

use super::ground;

const CLOSURE: &str = "trans(X,Y) :- edge(X,Y).\ntrans(X,Y) :- trans(X,Z), trans(Z,Y).\n";

fn run(program: &str, query: &str) -> String {
    ground(program, query, &Budget::default()).map_or_else(|failure| format!("{failure}\n"), |report| report.text)
}

#[test]
fn keeps_only_what_the_query_reaches() {
    let program = format!("edge(a,b). edge(b,c). edge(a,c). edge(c,d). % a comment\n{CLOSURE}?- trans(a,X).");
    expect![[r#"
        # The trees of this grammar are the proofs of trans(a,c). Its terminals are the facts.
        trans_a_c -> 'edge(a,c)' | trans_a_b trans_b_c
        trans_a_b -> 'edge(a,b)'
        trans_b_c -> 'edge(b,c)'
    "#]]
    .assert_eq(&run(&program, "trans(a, c)"));
    expect![[r#"
        # trans(c,a) has no proof, so this grammar has no tree.
        trans_c_a -> trans_c_a
    "#]]
    .assert_eq(&run(&program, "trans(c,a)"));
    expect![[r#"
        # The trees of this grammar are the proofs of edge(a,b). Its terminals are the facts.
        edge_a_b -> 'edge(a,b)'
    "#]]
    .assert_eq(&run(&program, "?- edge(a,b)."));
}

#[test]
fn reads_constants_and_notes_surprises() {
    let program = r#"
        road("New York", 'b'). road(b, -1.5). near(b, b).
        near(X, Y) :- road(X, Y).  near(A, B) <- road(A, B).  near(X, Y) :- raod(X, Y).
        ok :- near('New York', X), near(X, X), near(_, _).
    "#;
    expect![[r##"
        # The trees of this grammar are the proofs of ok. Its terminals are the facts.
        # `raod` has no fact and no rule, so it is never true.
        # Left out, for having the same head and body as another: 2 rule instances.
        ok -> near__New_York__b near_b_b near_b_b | near__New_York__b near_b_b near__New_York__b | near__New_York__b near_b_b near_b_-1_5
        near__New_York__b -> 'road("New York",b)'
        near_b_b -> 'near(b,b)'
        near_b_-1_5 -> 'road(b,-1.5)'
    "##]].assert_eq(&run(program, "ok"));
}

#[test]
fn faults_have_a_place() {
    let cases = [
        ("p(a).\r\nq(X, Y) :- p(X).", "p(a)"),
        ("p(a).\nq(_) :- p(_).", "p(a)"),
        ("p(Alice).", "p(a)"),
        ("q(X) :- p(X), not r(X).", "q(a)"),
        ("q(X) :- p(X), \\+ r(X).", "q(a)"),
        ("q(X) :- p(X), !r(X).", "q(a)"),
        ("q(X) :- p(X), p(Y), X != Y.", "q(a)"),
        ("p(é). p(a, b).", "p(a)"),
        ("p(f(a)).", "p(a)"),
        ("p(a)\n", "p(a)"),
        ("p('a).\np('b').", "p(a)"),
        ("/* p(a).", "p(a)"),
        ("path(a).", "paht(a)"),
        ("p(a).", "p(X)"),
        ("p(a).", "p(a), p(b)"),
        ("p(a).", ""),
    ];
    expect![[r#"
        line 2, column 6: this rule is unsafe: `Y` is in its head, but no atom of its body gives it a value
        line 2, column 3: this rule is unsafe: `_` is in its head, but no atom of its body gives it a value
        line 1, column 3: this fact is unsafe: `Alice` is a variable; a constant starts in lower case or has quotes
        line 1, column 15: negation is not supported: only positive programs are grammars
        line 1, column 15: negation is not supported: only positive programs are grammars
        line 1, column 15: negation is not supported: only positive programs are grammars
        line 1, column 23: comparisons are not supported; list the pairs that hold as facts
        line 1, column 7: `p` has 2 arguments here, but 1 where the program first uses it
        line 1, column 4: expected `,` or `)`, but found `(`
        line 1, column 5: expected `.` or `:-`, but the text ends
        line 1, column 3: this quote is not closed on its line
        line 1, column 1: this comment is never closed
        in the query: the program has no predicate `paht`; did you mean `path`?
        in the query: `X` is a variable, but a query takes only constants
        in the query: expected the end of the query, but found `,`
        in the query: expected an atom such as `edge(a,b)`, but the text ends
    "#]]
    .assert_eq(&cases.map(|(program, query)| run(program, query)).concat());
}

/// A predicate's number and two arguments. In a rule, 0 to 2 are constants and 3 to 5 variables.
type Atom = (usize, [usize; 2]);
type Production = (String, Vec<String>);

/// Tries every assignment to every rule, then keeps the instances that are true and that the query reaches.
fn brute_force(facts: &BTreeSet<Atom>, rules: &[Vec<Atom>], query: Atom) -> BTreeSet<Production> {
    let mut instances = Vec::new();
    for (rule, code) in rules.iter().flat_map(|rule| (0..27).map(move |code| (rule, code))) {
        let value = |argument: usize| [0, 1, 2, code % 3, code / 3 % 3, code / 9][argument];
        instances.push(rule.iter().map(|&(name, arguments)| (name, arguments.map(value))).collect::<Vec<Atom>>());
    }
    let (mut known, mut reached) = (facts.clone(), BTreeSet::from([query]));
    for _ in 0..27 {
        let holds = |instance: &&Vec<Atom>| instance[1..].iter().all(|atom| known.contains(atom));
        known.extend(instances.iter().filter(holds).map(|instance| instance[0]).collect::<Vec<_>>());
    }
    instances.retain(|instance| instance.iter().all(|atom| known.contains(atom)));
    for _ in 0..27 {
        reached.extend(instances.iter().filter(|each| reached.contains(&each[0])).flatten().collect::<Vec<_>>());
    }
    let has_rules = |atom: &Atom| rules.iter().any(|rule| rule[0].0 == atom.0);
    let variable = |&(name, [x, y]): &Atom| format!("p{name}_{x}_{y}");
    let terminal = |&(name, [x, y]): &Atom| format!("'p{name}({x},{y})'");
    let symbol = |atom: &Atom| if has_rules(atom) { variable(atom) } else { terminal(atom) };
    let by_rule = instances.iter().filter(|instance| reached.contains(&instance[0]));
    let by_fact = facts.intersection(&reached).filter(|fact| has_rules(fact) || **fact == query);
    (by_rule.map(|instance| (variable(&instance[0]), instance[1..].iter().map(symbol).collect())))
        .chain(by_fact.map(|fact| (variable(fact), vec![terminal(fact)])))
        .collect()
}

#[test]
fn random_programs_agree_with_trying_every_assignment() {
    let mut rng = fastrand::Rng::with_seed(4);
    let write = |&(name, arguments): &Atom| {
        format!("p{name}({})", arguments.map(|argument| ["0", "1", "2", "X", "Y", "Z"][argument]).join(","))
    };
    let mut derivable = 0;
    for _ in 0..400 {
        let mut atom = |choices: &[usize]| (rng.usize(..3), [(); 2].map(|()| choices[rng.usize(..choices.len())]));
        let facts: BTreeSet<Atom> = (0..8).map(|_| atom(&[0, 1, 2])).collect();
        let query = (atom(&[0]).0, atom(&[0, 1, 2]).1);
        let mut rules = Vec::new();
        for length in [1, 2, 2, 3] {
            let mut rule: Vec<Atom> = (0..length).map(|_| atom(&[0, 3, 3, 4, 4, 5, 5])).collect();
            rule.insert(0, atom(&rule.iter().flat_map(|atom| atom.1).collect::<Vec<_>>()));
            rules.push(rule);
        }
        let mut program: String = facts.iter().map(|fact| write(fact) + ". ").collect();
        for rule in &rules {
            program +=
                &format!("{} :- {}.\n", write(&rule[0]), rule[1..].iter().map(write).collect::<Vec<_>>().join(", "));
        }
        let Ok(report) = ground(&program, &write(&query), &Budget::default()) else {
            assert!(!program.contains(&format!("p{}", query.0)));
            continue;
        };
        let mut found = BTreeSet::new();
        if report.data["derivable"] == true {
            derivable += 1;
            for (head, bodies) in report.text.lines().filter_map(|line| line.split_once(" -> ")) {
                found.extend(bodies.split(" | ").map(|body| (head.into(), body.split(' ').map(Into::into).collect())));
            }
        }
        assert_eq!(found, brute_force(&facts, &rules, query), "{program}?- {}", write(&query));
    }
    assert!(derivable > 100, "{derivable}");
}
