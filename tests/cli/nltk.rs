//! Probabilities and likeliest trees, against NLTK's parsers.

use std::process::Command;

use cfg_lsp_tests::{Folder, repository, run};
use fastrand::Rng;
use serde_json::{Value, json};

/// With no empty production and no cycle, which NLTK's parsers for probabilities do not take.
fn random_pcfg(rng: &mut Rng) -> String {
    let mut text = String::new();
    for (head, unit) in [("S", "A"), ("A", "B"), ("B", "'b'")] {
        let mut symbol = || ["S", "A", "B", "'a'", "'b'"][rng.usize(..5)];
        let bodies = [format!("{} {}", symbol(), symbol()), format!("{} {} {}", symbol(), symbol(), symbol())];
        let (first, second, third) = (rng.u8(5..30), rng.u8(5..30), rng.u8(5..30));
        let weights = [first, second, third, 100 - first - second - third].map(|weight| f64::from(weight) / 100.0);
        for (body, weight) in [&bodies[0][..], &bodies[1], unit, "'a'"].into_iter().zip(weights) {
            text += &format!("{head} -> {body} [{weight}]\n");
        }
    }
    text
}

#[test]
fn probabilities_and_likeliest_trees_are_those_of_nltk() {
    let mut rng = Rng::with_seed(1);
    let mut case = |_| {
        let words: Vec<Vec<&str>> =
            (1..=4).map(|length| (0..length).map(|_| ["a", "b"][rng.usize(..2)]).collect()).collect();
        json!({"grammar": random_pcfg(&mut rng), "words": words})
    };
    let cases: Vec<Value> = (0..12).map(&mut case).collect();
    let folder = Folder::with(&[("cases.json", json!(cases).to_string().as_bytes())]);
    let tools = Command::new(repository().join("tests/tools/install")).output().unwrap();
    let mut python = Command::new(format!("{}/python", String::from_utf8_lossy(&tools.stdout).trim_end()));
    let output =
        python.arg(repository().join("tests/cli/nltk_parsers.py")).arg(folder.path("cases.json")).output().unwrap();
    let answers: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{tools:?} {output:?}"));
    let is_close =
        |ours: &Value, theirs: &Value| (ours.as_f64().unwrap() / theirs.as_f64().unwrap() - 1.0).abs() < 1e-9;
    let mut ambiguous = 0;
    for (case, answers) in cases.iter().zip(answers.as_array().unwrap()) {
        for (word, theirs) in case["words"].as_array().unwrap().iter().zip(answers.as_array().unwrap()) {
            let word: String = word.as_array().unwrap().iter().filter_map(Value::as_str).collect();
            let ours = run(&format!("parse - --word {word} --json"), case["grammar"].as_str().unwrap()).json();
            let about = format!("{word} of {case}: {ours} against {theirs}");
            assert_eq!(ours["accepted"], !theirs.is_null(), "{about}");
            if !theirs.is_null() {
                assert_eq!(ours["trees"], theirs["trees"].to_string(), "{about}");
                assert!(is_close(&ours["probability"], &theirs["total"]), "{about}");
                assert!(is_close(&ours["likeliest"]["probability"], &theirs["best"]), "{about}");
                assert!(
                    theirs["likeliest"].as_array().unwrap().contains(&leftmost(&ours["derivations"][0])),
                    "{about}"
                );
                ambiguous += usize::from(theirs["trees"] != 1);
            }
        }
    }
    assert!(ambiguous >= 20);
}

/// The variables of a tree in the order in which a leftmost derivation expands them.
fn leftmost(tree: &Value) -> Value {
    let (mut labels, mut pending) = (Vec::new(), vec![&tree["root"]]);
    while let Some(place) = pending.pop() {
        let node = &tree["nodes"][place.as_u64().unwrap() as usize];
        labels.extend((node["terminal"] == false).then(|| node["label"].clone()));
        pending.extend(node["children"].as_array().unwrap().iter().rev());
    }
    labels.into()
}
