//! A file of words: a verdict for each line, and the productions that none used.

use cfg_lsp_grammar::words::Sampler;
use cfg_lsp_grammar::{Production, Stop};

use super::{Coverage, Outcome, Parsed, Unused, drawing};
use crate::asking::spelling::{self, Speller};
use crate::asking::{Failure, Input, Report};
use crate::show::display::{self, plural, thousands};
use crate::show::escapes::visible;
use crate::trial::{Rejection, Trial};

/// A lexicon leaves thousands unused, which would bury the verdicts.
const MOST_UNUSED_SHOWN: usize = 50;

struct Tester<'a> {
    input: Input<'a>,
    trial: Trial<'a>,
    speller: Speller<'a>,
    /// What a word's weight is called, if there are weights.
    noun: Option<&'static str>,
    is_used: Vec<bool>,
}

pub(super) fn try_each(input: Input<'_>, file: &str, with_coverage: bool) -> Result<Report<Parsed>, Failure> {
    let Input { grammar, budget, .. } = input;
    let mut tester = Tester {
        input,
        trial: Trial::new(grammar, budget)?,
        speller: Speller::new(grammar).with_aliases(input.source),
        noun: grammar.is_weighted().then(|| drawing::noun(grammar)),
        is_used: vec![false; grammar.production_count()],
    };
    let (count, sampler) = (file.lines().count(), Sampler::ignoring_weights(grammar, budget)?);
    let (mut text, mut words, mut stopped) = (String::new(), Vec::new(), None);
    let width = count.to_string().len();
    for (line, number) in file.lines().zip(1..) {
        budget.progress(|| format!("trying word {number} of {count}"));
        match budget.tick().and_then(|()| tester.try_line(line)) {
            Ok((outcome, remark)) => {
                let verdict = if outcome.accepted { "accepted" } else { "REJECTED" };
                let shown = if line.is_empty() { "ε".into() } else { visible(&display::shortened(line)) };
                text += &format!("{number:>width$}  {verdict}  {shown}  ({remark})\n");
                words.push(outcome);
            }
            Err(stop) if words.is_empty() => return Err(stop.into()),
            Err(stop) => {
                stopped = Some(stop);
                break;
            }
        }
    }
    let accepted = words.iter().filter(|outcome| outcome.accepted).count();
    text += &format!("\n{} of {} accepted.\n", thousands(accepted), plural(words.len(), "word"));
    if let Some(stop) = stopped {
        text += &format!("Those from line {} on were not tried, because {stop}.\n", words.len() + 1);
    }
    let useful = || grammar.productions().filter(|production| sampler.can_use(production.id));
    let unused: Vec<_> =
        useful().filter(|each| !tester.is_used[each.id.index()]).map(|each| unused(input, each)).collect();
    text += &list_unused(&unused, useful().count());
    let data = if with_coverage { Parsed::Coverage(Coverage { words, unused }) } else { Parsed::Lines(words) };
    Ok(Report { stopped, ..Report::new(format!("Words tried on {}", input.start_name()), text, data) })
}

impl Tester<'_> {
    /// Also gives a few words on the outcome.
    fn try_line(&mut self, line: &str) -> Result<(Outcome, String), Stop> {
        let (Input { grammar, budget, .. }, word) = (self.input, self.speller.read(line));
        let (mut parse, trees) = self.trial.read(&word, true, budget)?;
        let Some(trees) = trees else {
            let reason = Rejection::new(grammar, &word, &parse).reason;
            return Ok((Outcome::new(&self.speller, &word, &parse, None), reason));
        };
        parse.trees = trees.count(budget)?;
        let likelihood = self.noun.map(|_| trees.likelihood(budget)).transpose()?;
        trees.productions().for_each(|production| self.is_used[production.index()] = true);
        let mut remark = spelling::trees(&parse.trees);
        if let Some((noun, total)) = self.noun.zip(likelihood.as_ref().and_then(|likelihood| likelihood.total)) {
            remark += &format!(", {noun} {}", drawing::number(total));
        }
        Ok((Outcome::new(&self.speller, &word, &parse, likelihood.as_ref()), remark))
    }
}

fn unused(input: Input<'_>, production: Production<'_>) -> Unused {
    let line = input.source.and_then(|source| {
        source.rope.try_byte_to_line(source.production_span(production.id).start()).ok().map(|line| line + 1)
    });
    Unused { production: display::production(input.grammar, production), line }
}

fn list_unused(unused: &[Unused], useful: usize) -> String {
    if unused.is_empty() {
        return if useful == 0 { "" } else { "They use every production that any word can.\n" }.into();
    }
    let mut text =
        format!("No word uses {} of the {}:\n\n", thousands(unused.len()), plural(useful, "useful production"));
    for Unused { production, line } in unused.iter().take(MOST_UNUSED_SHOWN) {
        text += &format!("  {}{production}\n", line.map_or(String::new(), |line| format!("line {line}: ")));
    }
    if let Some(more @ 1..) = unused.len().checked_sub(MOST_UNUSED_SHOWN) {
        text += &format!("  … and {} more, which --coverage --json lists\n", thousands(more));
    }
    text
}
