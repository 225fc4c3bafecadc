//! What the verbs on one file share: loading, the budget, progress and printing.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cfg_lsp_grammar::Budget;
use cfg_lsp_ide::diagnostics::{Code, Diagnostic};
use cfg_lsp_ide::{Analysis, File, Settings, datalog};
use cfg_lsp_syntax::Encoding;
use cfg_lsp_verbs::{Entry, Failure, Input, Report, VERBS, Verb};
use clap::{ArgMatches, Args, Command, FromArgMatches, Subcommand};
use indicatif::ProgressBar;

use super::output::{self, Error, Status};
use super::render;
use crate::{files, limits};

/// A script that asks too much should fail rather than hang.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);
/// More would push the result off the screen.
const MOST_FAULTS_SHOWN: usize = 5;
/// Quicker work shows no spinner.
const PATIENCE: Duration = Duration::from_millis(400);

#[derive(clap::Args)]
pub(super) struct Timeout {
    /// Give up after so many seconds [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse().ok().and_then(Settings::seconds).ok_or("expected a positive number of seconds")
}

impl Timeout {
    pub(super) fn budget(&self) -> Budget {
        limits::budget(self.timeout.unwrap_or(DEFAULT_TIMEOUT))
    }
}

#[derive(clap::Args)]
pub(super) struct Undefined {
    /// Read each variable that has no rule as a terminal
    #[arg(long, value_name = "AS", value_parser = ["terminal"])]
    undefined: Option<String>,
}

impl Undefined {
    pub(super) fn apply(&self, file: File) -> File {
        match file {
            File::Grammar(analysis) if self.undefined.is_some() => {
                File::Grammar(Box::new(analysis.with_undefined_as_terminals()))
            }
            other => other,
        }
    }
}

#[derive(clap::Args)]
struct Common {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    timeout: Timeout,
}

#[derive(clap::Args)]
struct Subject {
    /// The grammar, or `-` for standard input
    file: PathBuf,
}

#[derive(clap::Args)]
struct Shared {
    /// Work from this variable instead of the start
    #[arg(long, visible_alias = "variable", value_name = "X", allow_hyphen_values = true)]
    start: Option<String>,
    #[command(flatten)]
    undefined: Undefined,
    #[command(flatten)]
    common: Common,
}

/// Any of [`VERBS`], with its flags.
pub(super) struct OnGrammar {
    file: PathBuf,
    verb: Box<dyn Verb>,
    shared: Shared,
}

impl Subcommand for OnGrammar {
    fn augment_subcommands(command: Command) -> Command {
        command.subcommands(VERBS.iter().map(|entry| {
            Shared::augment_args((entry.add_flags)(Subject::augment_args(Command::new(entry.declaration.name))))
        }))
    }

    fn augment_subcommands_for_update(command: Command) -> Command {
        Self::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        Entry::named(name).is_some()
    }
}

impl FromArgMatches for OnGrammar {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let named = matches.subcommand().and_then(|(name, flags)| Some((Entry::named(name)?, flags)));
        let (entry, flags) = named.ok_or_else(|| clap::Error::new(clap::error::ErrorKind::InvalidSubcommand))?;
        let (Subject { file }, shared) = (Subject::from_arg_matches(flags)?, Shared::from_arg_matches(flags)?);
        Ok(Self { file, verb: (entry.from_flags)(flags)?, shared })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl OnGrammar {
    pub(super) fn run(&self) -> Result<Status, Error> {
        let file = self.shared.undefined.apply(File::from(files::reading(&self.file, &load(&self.file)?)));
        let analysis = usable(&file, &self.file)?;
        let focus = self.shared.start.as_ref().map(|name| analysis.variable(name)).transpose()?;
        let files = |name: &str| match files::load(Path::new(name)) {
            Ok((text, _)) => Ok(text),
            Err(error) => Err(Failure::Invalid(format!("{name}: {error}"))),
        };
        let (common, name) = (&self.shared.common, output::shown(&self.file));
        let run = |input: Input<'_>| {
            let input = input
                .for_text_only(!common.json)
                .for_data_only(common.json)
                .patiently(common.timeout.timeout.is_some());
            self.verb.run(
                input
                    .named(&name)
                    .with_files(&files)
                    .with_undefined_as_terminals(self.shared.undefined.undefined.is_some()),
            )
        };
        let status = common.show(|budget| Ok(analysis.with_input(focus, budget, run)?));
        // The process is about to end, and freeing a large grammar takes a while.
        std::mem::forget(file);
        status
    }
}

#[derive(clap::Args)]
pub(super) struct FromDatalog {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// The atom to prove, such as `path(a,b)`
    #[arg(long, value_name = "ATOM")]
    query: String,
    #[command(flatten)]
    common: Common,
}

impl FromDatalog {
    pub(super) fn run(&self) -> Result<Status, Error> {
        let program = load(&self.file)?;
        self.common.show(|budget| {
            datalog::ground(&program, &self.query, budget)
                .map_err(|failure: Failure| Error::from(failure).in_file(&self.file))
        })
    }
}

impl Common {
    fn show(&self, work: impl FnOnce(&Budget) -> Result<Report, Error>) -> Result<Status, Error> {
        let (spinner, began) = (ProgressBar::new_spinner(), Instant::now());
        let progress = spinner.clone();
        let outcome = work(&self.timeout.budget().with_progress(move |message| {
            if began.elapsed() > PATIENCE {
                progress.set_message(message.replace(char::is_control, " "));
                progress.tick();
            }
        }));
        spinner.finish_and_clear();
        let report = outcome?;
        output::print(if self.json { format!("{}\n", report.data) } else { report.text })?;
        report.notes.iter().for_each(|note| output::note(note));
        let done = match (report.is_undecided, report.has_unusable_part, report.is_finding) {
            (true, ..) => Status::Limit,
            (_, true, _) => Status::Unusable,
            (.., true) => Status::Found,
            _ => Status::Done,
        };
        Ok(report.stopped.map_or(done, output::incomplete))
    }
}

fn load(path: &Path) -> Result<String, Error> {
    let (text, encoding) = files::load(path).map_err(|error| Error::loading(path, &error))?;
    if encoding == Encoding::Windows1252 {
        output::note(&format!("{} is not UTF-8, so it is read as Windows-1252", output::shown(path)));
    }
    Ok(text)
}

/// The file's grammar if it has no syntax errors, after a word about what was guessed or is missing.
fn usable<'f>(file: &'f File, path: &Path) -> Result<&'f Analysis, Error> {
    let Some(analysis) = file.analysis() else {
        let diagnostic = &file.diagnostics(&Settings::default())[0];
        return Err(Error::unusable(format!("{} [{}]", diagnostic.message, diagnostic.code.key())).in_file(path));
    };
    let (source, grammar, name) = (analysis.source(), analysis.grammar(), output::shown(path));
    if !source.problems.is_empty() {
        for problem in source.problems.iter().take(MOST_FAULTS_SHOWN) {
            let diagnostic = Diagnostic::new(Code::Syntax, problem.span, &problem.message);
            let _ = write!(anstream::stderr(), "{}", render::human(&name, &source.rope, &diagnostic));
        }
        let count = source.problems.len();
        return Err(Error::unusable(format!(
            "mend the {} first",
            if count == 1 { "syntax error".into() } else { format!("{count} syntax errors") }
        ))
        .in_file(path));
    }
    let notes =
        source.context.missing_imports.iter().chain(&source.context.notes).map(|note| (note.span, &note.message));
    for (span, message) in source.assumptions.iter().map(|guess| (guess.span, &guess.message)).chain(notes) {
        output::note(&format!("{name}:{}: {message}", render::place(&source.rope, span.start()).0));
    }
    let mut undefined = grammar.variables().filter(|&var| !grammar.is_defined(var));
    let named: Vec<String> =
        undefined.by_ref().take(MOST_FAULTS_SHOWN).map(|var| format!("`{}`", grammar.name(var))).collect();
    if !named.is_empty() {
        let others = Some(undefined.count())
            .filter(|&count| count > 0)
            .map_or(String::new(), |count| format!(" and {count} more"));
        let advice = "`--undefined terminal` reads such names as terminals";
        output::warn(&format!(
            "{name}: undefined, and so taken to derive no word: {}{others}; {advice}",
            named.join(", ")
        ));
    }
    Ok(analysis)
}
