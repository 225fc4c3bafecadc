//! `conflicts` against real Bison, and the statuses of both verbs on parsers.

use cfg_lsp_tests::{Folder, run};

const DANGLING: &str = "S -> 'if' S | 'if' S 'else' S | 'go'\n";

#[test]
fn conflicts_fail_a_script_unless_they_are_expected() {
    assert_eq!(run("conflicts - --parser lalr1", DANGLING).status, 1);
    assert_eq!(run("conflicts -", format!("%expect 1\n{DANGLING}")).status, 0);
    assert_eq!(run("table - --parser lr0", DANGLING).status, 0);
    assert_eq!(run("conflicts - --parser lalr", DANGLING).status, 2);
}

#[test]
fn check_warns_only_of_a_parser_that_was_named() {
    let folder = Folder::with(&[("g.cfg", DANGLING.as_bytes()), ("g.y", b"%%\ns : 'i' s | 'i' s 'e' s | 'g' ;\n")]);
    let severities = |arguments: &str| {
        let found = folder.run(&format!("check {arguments} --format json")).json();
        let conflicts = found.as_array().unwrap().iter().filter(|each| each["code"] == "conflict");
        conflicts.map(|each| each["severity"].as_str().unwrap().to_owned()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(["g.cfg", "g.y"].map(severities), ["", "information"]);
    assert_eq!(["g.cfg --parser lr1", "g.y --parser lalr1"].map(severities), ["warning"; 2]);
    assert_eq!(folder.run("check g.y --deny-warnings").status, 0);
    assert_eq!(folder.run("check g.cfg --parser slr1 --deny-warnings").status, 1);
}

#[test]
fn an_automaton_past_the_limit_is_refused_by_name() {
    // Each state remembers which of the letters have been read.
    let rule = |own: usize| {
        let others: String =
            (0..60).filter(|&other| other != own).map(|other| format!(" | '{other}' A{own}")).collect();
        format!("S -> A{own}\nA{own} -> 'end{own}'{others}\n")
    };
    let outcome = run("conflicts - --parser lr1 --timeout 0.2", (0..60).map(rule).collect::<String>());
    assert_eq!((outcome.status, outcome.stdout.as_str()), (3, ""));
    assert!(outcome.stderr.contains("the LR(1) automaton") && outcome.stderr.contains("limit"), "{outcome:?}");
}

#[cfg(unix)]
mod against_bison {
    use std::process::Command;

    use cfg_lsp_tests::{Folder, repository};
    use fastrand::Rng;

    /// Starting Bison costs more than its work, so one file holds several grammars, each after a token of its own.
    const PARTS: usize = 8;
    const TOKENS: [&str; 5] = ["'a'", "'b'", "'c'", "'d'", "error"];

    /// With precedence, `%prec`, actions inside rules and repeated alternatives.
    fn random_file(rng: &mut Rng, has_useless_rules: bool) -> String {
        let mut text = String::from("%token LOOSE\n");
        let mut tokens = TOKENS[..4].to_vec();
        rng.shuffle(&mut tokens);
        for level in tokens[..rng.usize(..=4)].chunks(rng.usize(1..=2)) {
            text += &format!("%{} {}\n", ["left", "right", "nonassoc", "precedence"][rng.usize(..4)], level.join(" "));
        }
        text += "%%\nstart : %empty";
        text.extend((0..PARTS).map(|part| format!(" | '{part}' v{part}_0")));
        for part in 0..PARTS {
            let variables = rng.usize(1..=4);
            for head in 0..variables {
                let alternatives: Vec<String> =
                    (0..rng.usize(1..=4)).map(|_| alternative(rng, part, variables)).collect();
                text += &format!(" ;\nv{part}_{head} : {}", alternatives.join(" | "));
                if !has_useless_rules {
                    text += &format!(" | 'z' v{part}_{} | 'y'", (head + 1) % variables);
                }
            }
        }
        text + " ;\n"
    }

    fn alternative(rng: &mut Rng, part: usize, variables: usize) -> String {
        let length = [0, 1, 1, 2, 2, 3, 3, 4][rng.usize(..8)];
        let symbol = |_| match rng.u8(..20) {
            0 => "{ act(); }".into(),
            1..=9 => format!("v{part}_{}", rng.usize(..variables)),
            _ => TOKENS[rng.usize(..TOKENS.len())].into(),
        };
        let mut symbols: Vec<String> = (0..length).map(symbol).collect();
        if rng.u8(..6) == 0 {
            symbols.push(format!("%prec {}", ["'a'", "'b'", "'c'", "LOOSE"][rng.usize(..4)]));
        }
        symbols.join(" ")
    }

    fn by_bison(folder: &Folder, kind: &str) -> [u64; 2] {
        let mut bison = Command::new(repository().join("tests/tools/bison"));
        bison.args(["-fsyntax-only", &format!("-Dlr.type={kind}")]).arg(folder.path("g.y")).env("LC_ALL", "C");
        let output = bison.output().unwrap();
        let warnings = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{warnings}");
        [" shift/reduce conflict", " reduce/reduce conflict"].map(|sort| {
            warnings.split_once(sort).map_or(0, |(before, _)| before.rsplit(' ').next().unwrap().parse().unwrap())
        })
    }

    #[test]
    fn the_counts_are_the_same() {
        let (mut rng, mut total) = (Rng::with_seed(1), 0);
        for (parser, kind) in [("lalr1", "lalr"), ("lalr1", "lalr"), ("lr1", "canonical-lr")].repeat(12) {
            // With useless rules, Bison 3.8's canonical parser misses even the conflicts of `s : | s s`.
            let text = random_file(&mut rng, parser == "lalr1");
            let folder = Folder::with(&[("g.y", text.as_bytes())]);
            let ours = folder.run(&format!("conflicts g.y --parser {parser} --no-examples --json")).json();
            let counts = ["shiftReduce", "reduceReduce"].map(|sort| ours[sort].as_u64().unwrap());
            assert_eq!(counts, by_bison(&folder, kind), "{parser} of\n{text}");
            total += counts[0].min(counts[1]);
        }
        assert!(total > 100, "the grammars have too few conflicts to compare");
    }
}
