//! The way in for a program: a text becomes a [`Document`], which answers questions.

use cfg_lsp_grammar::{Budget, Var};
use cfg_lsp_syntax::{Reading, Source};

use super::reading::{source_of, variable_named};
use super::{Failure, Files, Input, Question, Report};

/// A grammar that was read without a syntax error.
#[derive(Clone, Debug)]
pub struct Document {
    source: Source,
    start: Option<Var>,
}

impl Document {
    /// Reads a text in any notation of `.cfg` files.
    ///
    /// ```
    /// let failure = cfg_lsp_verbs::Document::read("S -> 'a'\nS -> ('b'").unwrap_err();
    /// assert!(failure.to_string().starts_with("line 2: "));
    /// ```
    pub fn read(text: &str) -> Result<Self, Failure> {
        Self::of(Reading::of(text))
    }

    /// Reads a text in the format that the suffix of its file's name stands for. `files` gives the files that it imports.
    ///
    /// ```
    /// # use cfg_lsp_verbs::{Analyze, Document, Failure};
    /// let bison = Document::read_as("sums.y", "%token NUM\n%%\nsum: sum '+' NUM { $$ = $1 + $3; } | NUM ;", None)?;
    /// assert_eq!(bison.ask(&Analyze::default())?.data.terminals, ["+", "NUM"]);
    /// # Ok::<(), Failure>(())
    /// ```
    pub fn read_as(file_name: &str, text: &str, files: Option<Files<'_>>) -> Result<Self, Failure> {
        Self::of(Reading::importing(file_name, text, &|name| files?(name).ok()))
    }

    fn of(reading: Reading) -> Result<Self, Failure> {
        let source = source_of(reading)?;
        let Some(problem) = source.problems.first() else { return Ok(Self { source, start: None }) };
        let line = source.rope.byte_to_line(problem.span.start()) + 1;
        Err(Failure::Invalid(format!("line {line}: {}", problem.message)))
    }

    /// The same grammar, to be asked about one variable.
    pub fn starting_at(self, variable: &str) -> Result<Self, Failure> {
        Ok(Self { start: Some(variable_named(&self.source, variable)?), ..self })
    }

    /// The same grammar, with each variable that has no rule read as a terminal.
    pub fn with_undefined_as_terminals(self) -> Self {
        let source = self.source.with_undefined_as_terminals();
        let start = self.start.and_then(|var| source.find_variable(self.source.grammar.name(var)));
        Self { source, start }
    }

    /// Answers with no limit on time or memory.
    pub fn ask<Q: Question>(&self, question: &Q) -> Result<Report<Q::Answer>, Failure> {
        self.ask_within(question, &Budget::default())
    }

    /// A verb that runs out of `budget` fails, or sets [`Report::stopped`] and says only what is true regardless.
    ///
    /// ```
    /// # use cfg_lsp_verbs::{Budget, Document, Failure, Series, Stop};
    /// let catalan = Document::read("S -> S S | 'a'")?;
    /// let outcome = catalan.ask_within(&Series::new(1_000), &Budget::default().cancelled_after(100));
    /// assert_eq!(outcome.unwrap_err(), Failure::Stopped(Stop::Cancelled));
    /// # Ok::<(), Failure>(())
    /// ```
    pub fn ask_within<Q: Question>(&self, question: &Q, budget: &Budget) -> Result<Report<Q::Answer>, Failure> {
        Input::of_source(&self.source, self.start, budget, |input| question.answer(input))
    }
}
