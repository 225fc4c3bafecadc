//! Many grammars against one. They take turns, so that a few hard ones do not use up the time of the rest.

use cfg_lsp_grammar::Stop;
use unicode_width::UnicodeWidthStr;

use super::contest::Contest;
use super::other::Other;
use super::{Compare, Compared, Comparison, Graded, Verdict, text};
use crate::asking::{Failure, Input, Report};
use crate::show::display::{plural, thousands};

/// A longer name does not push the verdicts of all files to the right.
const WIDEST_NAME: usize = 48;

#[derive(Default)]
struct Entry {
    /// Until it is settled.
    contest: Option<Contest>,
    is_read: bool,
    answer: Comparison,
    error: Option<String>,
    line: String,
}

impl Entry {
    fn take_turn(&mut self, options: &Compare, input: Input<'_>, file: &str) -> Result<(), Stop> {
        input.budget.check()?;
        if !self.is_read {
            match Other::of_file(options, input, file) {
                Ok(other) => self.contest = Some(Contest::new(options, input, other, false)?),
                Err(Failure::Stopped(stop)) => return Err(stop),
                Err(failure) => {
                    let message = failure.to_string();
                    let reason = message.strip_prefix(&format!("{file}: ")).unwrap_or(&message);
                    (self.answer.verdict, self.line, self.error) = (Verdict::Error, reason.into(), Some(reason.into()));
                }
            }
            self.is_read = true;
        }
        let Some(contest) = &mut self.contest else { return Ok(()) };
        let outcome = contest.advance(input.budget);
        if contest.is_settled() {
            self.close();
        }
        outcome
    }

    fn close(&mut self) {
        if let Some(contest) = self.contest.take() {
            self.answer = contest.answer();
            self.line = text::in_brief(&contest, &self.answer);
        }
    }

    fn is_open(&self) -> bool {
        !self.is_read || self.contest.is_some()
    }
}

pub(super) fn compare(options: &Compare, input: Input<'_>) -> Result<Report<Compared>, Failure> {
    let files = &options.files;
    let mut entries: Vec<Entry> =
        files.iter().map(|_| Entry { line: "not reached".into(), ..Entry::default() }).collect();
    let stop = take_turns(options, input, &mut entries).err();
    if stop == Some(Stop::Cancelled) {
        return Err(Stop::Cancelled.into());
    }
    entries.iter_mut().for_each(Entry::close);
    let width = files.iter().map(|file| file.width()).filter(|&width| width <= WIDEST_NAME).max().unwrap_or(0);
    let mut text = String::new();
    for (file, entry) in files.iter().zip(&entries) {
        let (padding, verdict) = (" ".repeat(width.saturating_sub(file.width())), word_for(entry.answer.verdict));
        text += &format!("{file}{padding}  {verdict:<10}  {}", entry.line).replace(char::is_control, " ");
        text.push('\n');
    }
    let count = |verdict| entries.iter().filter(|entry| entry.answer.verdict == verdict).count();
    let [_, different, unknown, unusable] = VERDICTS.map(count);
    let totals = VERDICTS.into_iter().filter(|&verdict| count(verdict) > 0);
    let word = |verdict| if verdict == Verdict::Error { "unusable" } else { word_for(verdict) };
    let totals: Vec<String> =
        totals.map(|verdict| format!("{} {}", thousands(count(verdict)), word(verdict))).collect();
    text += &format!("\n{}: {}.", plural(files.len(), "file"), totals.join(", "));
    let graded = files.iter().zip(entries).map(|(file, Entry { answer, error, .. })| Graded {
        file: file.clone(),
        comparison: answer,
        error,
    });
    let mut report =
        Report::new(format!("Comparison with {}", plural(files.len(), "file")), text, Compared::Many(graded.collect()));
    (report.is_finding, report.is_undecided, report.has_unusable_part) = (different > 0, unknown > 0, unusable > 0);
    report.stopped = stop.filter(|_| unknown > 0);
    Ok(report)
}

const VERDICTS: [Verdict; 4] = [Verdict::Equivalent, Verdict::Different, Verdict::Unknown, Verdict::Error];

fn word_for(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Equivalent => "equivalent",
        Verdict::Different => "different",
        Verdict::Unknown => "unknown",
        Verdict::Error => "error",
    }
}

fn take_turns(options: &Compare, input: Input<'_>, entries: &mut [Entry]) -> Result<(), Stop> {
    let (total, mut settled) = (entries.len(), 0);
    while settled < total {
        for (file, entry) in options.files.iter().zip(entries.iter_mut()).filter(|(_, entry)| entry.is_open()) {
            input.budget.progress(|| format!("{settled} of {total} settled; comparing {file}"));
            entry.take_turn(options, input, file)?;
            settled += usize::from(!entry.is_open());
        }
    }
    Ok(())
}
