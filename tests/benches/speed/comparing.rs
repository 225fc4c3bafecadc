//! How quickly an edit to a grammar is judged, and how many grammars get a verdict on ambiguity.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use cfg_lsp_grammar::compare::{Comparison, Findings, Options};
use cfg_lsp_grammar::{Budget, Builder, Grammar, Symbol};
use cfg_lsp_syntax::{Origin, Reading};
use cfg_lsp_testkit::refactored;
use cfg_lsp_tests::binary;
use fastrand::Rng;

use crate::{milliseconds, row};

/// Edits for each figure, unless all are asked for.
const EDITS: usize = 30;
/// A hundred comparisons of a larger grammar would take longer than all the other figures.
const MOST_PRODUCTIONS: usize = 1_000;
/// What one verdict may take.
const SECONDS: u64 = 3;

pub(crate) fn some_edits(grammar: &Grammar) {
    if grammar.production_count() <= MOST_PRODUCTIONS {
        measure(grammar, false);
    }
}

pub(crate) fn every_edit(file: &Path) {
    let text = std::fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
    let source = Reading::of_file(&Origin::named(&file.to_string_lossy()), &text).into_source().expect("a grammar");
    measure(&source.grammar, true);
}

fn measure(grammar: &Grammar, tries_all: bool) {
    let grammar = &grammar.reduced();
    let mut rng = Rng::with_seed(1);
    let mut removable: Vec<_> =
        grammar.productions().filter(|each| grammar.productions_of(each.head).len() > 1).collect();
    rng.shuffle(&mut removable);
    removable.truncate(if tries_all { usize::MAX } else { EDITS });
    let removals = removable.iter().map(|removed| grammar.filtered(|production| production.id != removed.id));
    judge("compare, one alternative removed", grammar, removals, |found| !found.differences.is_empty());
    let is_proved = |found: &Findings| found.proof.is_some();
    judge("compare, all renamed", grammar, std::iter::once(renamed(grammar)), is_proved);
    let count = if tries_all { 10 * EDITS } else { EDITS };
    let edited: Vec<Grammar> = (0..count).map(|_| refactored(grammar, &mut rng)).collect();
    judge("compare, inlined or extracted", grammar, edited.iter().cloned(), is_proved);
    judge("compare, the same and all renamed", grammar, edited.iter().take(EDITS).map(renamed), is_proved);
}

fn judge(label: &str, grammar: &Grammar, edits: impl Iterator<Item = Grammar>, is_settled: impl Fn(&Findings) -> bool) {
    let (mut options, mut settled) = (Options::default(), 0);
    options.both_ways = true;
    let mut compare = |edited: &Grammar| {
        let budget = Budget::default().with_timeout(Duration::from_secs(SECONDS));
        let Ok(mut comparison) = Comparison::new(grammar, edited, options, &budget) else { return };
        while !comparison.is_settled() && comparison.advance(&budget).is_ok() {}
        settled += usize::from(is_settled(&comparison.findings()));
    };
    let times: Vec<f64> = edits.map(|edited| milliseconds(|| compare(&edited))).collect();
    if let Some(slowest) = times.iter().copied().reduce(f64::max) {
        row(label, times.iter().copied());
        println!("  {:40} {settled} of {} settled, the slowest in {slowest:.1} ms", "", times.len());
    }
}

fn renamed(grammar: &Grammar) -> Grammar {
    let mut builder = Builder::with_symbols_of(grammar);
    let fresh: Vec<_> = grammar.variables().map(|var| builder.new_variable(format!("_{}", var.index()))).collect();
    let rename = |&symbol: &Symbol| symbol.as_var().map_or(symbol, |var| Symbol::Var(fresh[var.index()]));
    for production in grammar.productions() {
        builder.add(fresh[production.head.index()], &production.body.iter().map(rename).collect::<Vec<_>>(), None);
    }
    builder.finish(fresh[grammar.start().index()])
}

/// Counts the verdicts of `ambiguous` on the files of a folder.
pub(crate) fn verdicts(folder: &Path) {
    let verdict = |file: &Path| {
        let flags = ["--json", "--timeout", &SECONDS.to_string()];
        let output = Command::new(binary()).arg("ambiguous").arg(file).args(flags).output().unwrap();
        serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap_or_default()["verdict"].take()
    };
    let verdicts: Vec<_> = folder.read_dir().unwrap().map(|entry| verdict(&entry.unwrap().path())).collect();
    let [ambiguous, unambiguous] =
        ["ambiguous", "unambiguous"].map(|kind| verdicts.iter().filter(|&each| each == kind).count());
    println!("{}: {ambiguous} ambiguous and {unambiguous} unambiguous of {}", folder.display(), verdicts.len());
}
