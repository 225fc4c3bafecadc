use std::path::{Path, PathBuf};

use cfg_lsp_grammar::Stop;
use cfg_lsp_ide::diagnostics::{Code, Diagnostic, Severity};
use cfg_lsp_ide::verbs::Failure;
use cfg_lsp_ide::verbs::conflicts::{Parser, target};
use cfg_lsp_ide::{File, Settings};
use cfg_lsp_syntax::{Encoding, Span};
use ropey::Rope;
use serde_json::Value;

use super::output::{self, Error, Status};
use super::verbs::{Timeout, Undefined};
use super::{paths, render};
use crate::files::{self, LoadError};

#[derive(clap::Args)]
pub(super) struct Check {
    /// Files, folders to search, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search: paths::Search,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Fail on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Fail if the start has trees of a higher dimension
    #[arg(long, value_name = "D")]
    max_dimension: Option<u64>,
    /// Fail if the start has trees of a higher index
    #[arg(long, value_name = "I")]
    max_index: Option<u64>,
    /// Warn of this parser's conflicts, in files that name no other
    #[arg(long, value_parser = target::flag())]
    parser: Option<Parser>,
    #[command(flatten)]
    undefined: Undefined,
    #[command(flatten)]
    timeout: Timeout,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Human,
    Json,
    /// Annotations for GitHub Actions
    Github,
}

#[derive(Default)]
struct Totals {
    files: usize,
    errors: usize,
    warnings: usize,
    json: Vec<Value>,
}

struct Found {
    rope: Rope,
    diagnostics: Vec<Diagnostic>,
    /// Why the slow diagnostics are not all among them.
    stopped: Option<Stop>,
}

impl Check {
    pub(super) fn run(&self) -> Result<Status, Error> {
        let mut settings = Settings::default();
        (settings.max_dimension, settings.max_index) = (self.max_dimension, self.max_index);
        settings.parser = self.parser;
        let mut totals = Totals::default();
        let status = self.search.for_each_file(&self.paths, |path, is_named| {
            let Some(found) = self.diagnose(path, is_named, &settings)? else { return Ok(Status::Done) };
            let name = if self.format == Format::Github { paths::for_github(path) } else { output::shown(path) };
            let status = self.report(&name, &found.rope, &found.diagnostics, &mut totals)?;
            found.stopped.map_or(Ok(status), |stop| Err(Error::from(Failure::from(stop)).in_file(path)))
        });
        let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        match self.format {
            Format::Json => output::print(format!("{}\n", Value::Array(totals.json)))?,
            Format::Human => output::print(format!(
                "Checked {}: {}, {}.\n",
                count(totals.files, "file"),
                count(totals.errors, "error"),
                count(totals.warnings, "warning")
            ))?,
            Format::Github => {}
        }
        Ok(status)
    }

    fn report(
        &self,
        file: &str,
        rope: &Rope,
        diagnostics: &[Diagnostic],
        totals: &mut Totals,
    ) -> Result<Status, Error> {
        let each = diagnostics.iter();
        match self.format {
            Format::Human => {
                output::print_styled(&each.map(|diagnostic| render::human(file, rope, diagnostic)).collect::<String>())?
            }
            Format::Github => {
                output::print(each.map(|diagnostic| render::github(file, rope, diagnostic)).collect::<String>())?
            }
            Format::Json => totals.json.extend(each.map(|diagnostic| render::json(file, rope, diagnostic))),
        }
        let count = |severity| diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count();
        let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
        totals.files += 1;
        totals.errors += errors;
        totals.warnings += warnings;
        Ok(match diagnostics.first() {
            Some(only) if only.code == Code::TooLarge => Status::Limit,
            _ if errors > 0 || (self.deny_warnings && warnings > 0) => Status::Found,
            _ => Status::Done,
        })
    }

    /// `None` for a file that was found in a folder and is no grammar.
    fn diagnose(&self, path: &Path, is_named: bool, settings: &Settings) -> Result<Option<Found>, Error> {
        let (content, encoding) = match files::load_candidate(path, is_named) {
            Ok(Some(loaded)) => loaded,
            Ok(None) => return Ok(None),
            Err(LoadError::TooLarge) => {
                return Ok(Some(Found {
                    rope: Rope::new(),
                    diagnostics: File::TooLarge.diagnostics(settings),
                    stopped: None,
                }));
            }
            Err(error) => return Err(Error::loading(path, &error)),
        };
        let file = self.undefined.apply(File::from(files::reading(path, &content)));
        if matches!(file, File::NotAGrammar) && !is_named {
            return Ok(None);
        }
        let stopped =
            file.analysis().and_then(|analysis| analysis.check_slowly(settings, &self.timeout.budget(), || ()).err());
        let mut diagnostics = match self.format {
            Format::Json => file.diagnostics(settings),
            Format::Human | Format::Github => file.grouped_diagnostics(settings),
        };
        diagnostics.retain(|diagnostic| self.format == Format::Json || !diagnostic.is_echo());
        let guessed = (encoding == Encoding::Windows1252 && file.analysis().is_some())
            .then(|| content.char_indices().find(|(_, c)| !c.is_ascii()));
        if let Some((at, first)) = guessed.flatten() {
            let message = format!("the file is not UTF-8, so it is read as Windows-1252, in which this is `{first}`");
            let place = diagnostics.partition_point(|diagnostic| diagnostic.span.start() < at);
            diagnostics.insert(place, Diagnostic::new(Code::Notation, Span::new(at, at + first.len_utf8()), message));
        }
        let rope = file.analysis().map_or_else(|| Rope::from_str(&content), |analysis| analysis.source().rope.clone());
        Ok(Some(Found { rope, diagnostics, stopped }))
    }
}
