//! The settings as one file's `cfg-lsp:` comments leave them.

use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_syntax::{Notation, Pragma, Source, Span};

use super::{Code, Severity};
use crate::{Settings, display};

pub(super) struct Config {
    pub(super) settings: Settings,
    /// Sorted.
    ignored: Vec<(Code, Span)>,
    /// What is wrong with the comments themselves.
    pub(super) faults: Vec<(Span, String)>,
}

impl Config {
    pub(super) fn of_settings(settings: &Settings) -> Self {
        Self { settings: settings.clone(), ignored: Vec::new(), faults: Vec::new() }
    }

    pub(super) fn of_file(settings: &Settings, source: &Source) -> Self {
        let mut config = Self::of_settings(settings);
        if source.context.has_open_start {
            config.settings.severity.entry(Code::Unreachable).or_insert(Some(Severity::Hint));
        }
        for pragma in source.pragmas.iter().filter(|pragma| pragma.claim_offset().is_none()) {
            if let Err(message) = config.apply(pragma, source) {
                config.faults.push((pragma.span, message));
            }
        }
        config.ignored.sort();
        config
    }

    /// The severity that the user chose, if any.
    pub(super) fn chosen_severity(&self, code: Code) -> Option<Severity> {
        *self.settings.severity.get(&code)?
    }

    pub(super) fn is_on(&self, code: Code) -> bool {
        self.settings.severity.get(&code) != Some(&None)
    }

    pub(super) fn shows(&self, code: Code, span: Span) -> bool {
        self.is_on(code) && !self.ignores(code, span)
    }

    fn ignores(&self, code: Code, span: Span) -> bool {
        let before = self.ignored.partition_point(|&(other, range)| (other, range.start()) <= (code, span.start()));
        self.ignored[..before].last().is_some_and(|&(other, range)| other == code && range.touches(span.start()))
    }

    fn apply(&mut self, pragma: &Pragma, source: &Source) -> Result<(), String> {
        let (key, value) = (pragma.key.as_str(), pragma.value.as_str());
        let limit = || value.parse().map(Some).map_err(|_| format!("expected a whole number, as in `{key}=2`"));
        match (key, Code::from_key(key), Severity::from_setting(value)) {
            ("max-dimension", ..) => self.settings.max_dimension = limit()?,
            ("max-index", ..) => self.settings.max_index = limit()?,
            ("parser", ..) => {
                let parser = Parser::from_key(value).ok_or_else(|| format!("expected {}", Settings::PARSERS))?;
                self.settings.parser = Some(parser);
            }
            ("ignore", ..) => {
                for key in value.split(',') {
                    let code = Code::from_key(key).ok_or_else(|| unknown("a diagnostic code", key, []))?;
                    self.ignored.push((code, pragma.scope(source)));
                }
            }
            (_, Some(code), Some(severity)) => {
                self.settings.severity.insert(code, severity);
            }
            ("notation", ..) if Notation::from_key(value).is_some() => {}
            ("notation", ..) => {
                let keys: Vec<&str> = Notation::ALL.iter().map(|notation| notation.key()).collect();
                return Err(format!("expected one of the notations {}", keys.join(", ")));
            }
            ("start", ..) if !source.context.edits.rewrites_rules && !value.is_empty() => {}
            ("start", ..) => return Err("expected a variable; a `.cfg` file names its start with `%start`".into()),
            ("undefined", ..) if value == "terminal" => {}
            ("undefined", ..) => return Err(format!("expected `terminal`, or a severity: {}", Severity::CHOICES)),
            (_, Some(_), None) => return Err(format!("expected a severity: {}", Severity::CHOICES)),
            (_, None, _) => {
                let keys =
                    ["max-dimension", "max-index", "parser", "ignore", "notation", "accepts", "rejects", "always"];
                return Err(unknown("a setting, a claim or a diagnostic code", key, keys));
            }
        }
        Ok(())
    }
}

fn unknown<const N: usize>(expected: &str, key: &str, also: [&'static str; N]) -> String {
    format!("expected {expected}{}", display::suggestion(key, Code::all().map(Code::key).chain(also)))
}
