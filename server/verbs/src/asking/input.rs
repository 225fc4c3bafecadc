use cfg_lsp_grammar::{Budget, Grammar, Term, Var};
use cfg_lsp_syntax::{Reading, Source};

use super::reading::source_of;
use super::{Failure, spelling};
use crate::show::display;

/// Gives the text of a file that an option names, or says why it cannot. The library itself reads no file.
pub type Files<'a> = &'a dyn Fn(&str) -> Result<String, Failure>;

/// What a verb works on.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// Its start is the variable that was asked about, if one was.
    pub(crate) grammar: &'a Grammar,
    /// `None` for a grammar that was not read from a text.
    pub(crate) source: Option<&'a Source>,
    /// Whether a variable was asked about, rather than the file.
    pub(crate) focused: bool,
    pub(crate) budget: &'a Budget,
    pub(crate) files: Option<Files<'a>>,
    pub(crate) text_only: bool,
    pub(crate) data_only: bool,
    pub(crate) patient: bool,
    pub(crate) name: Option<&'a str>,
    pub(crate) undefined_as_terminals: bool,
}

impl<'a> Input<'a> {
    /// The whole of `grammar`, from its own start.
    pub fn new(grammar: &'a Grammar, budget: &'a Budget) -> Self {
        Self {
            grammar,
            source: None,
            focused: false,
            budget,
            files: None,
            text_only: false,
            data_only: false,
            patient: false,
            name: None,
            undefined_as_terminals: false,
        }
    }

    /// Calls `work` with the input for one variable of a text, or for all of it.
    pub fn of_source<T>(source: &Source, focus: Option<Var>, budget: &Budget, work: impl FnOnce(Input<'_>) -> T) -> T {
        let grammar = &source.grammar.with_start(focus.unwrap_or(source.grammar.start()));
        work(Input { source: Some(source), focused: focus.is_some(), ..Input::new(grammar, budget) })
    }

    pub fn with_files(self, files: Files<'a>) -> Self {
        Self { files: Some(files), ..self }
    }

    /// Says that nobody will read the report's data, so that a verb may choose what is best to read.
    pub fn for_text_only(self, text_only: bool) -> Self {
        Self { text_only, ..self }
    }

    /// Says that nobody will read the report's text, so that a verb may skip work that only the text needs.
    pub fn for_data_only(self, data_only: bool) -> Self {
        Self { data_only, ..self }
    }

    /// Says that the user chose the time limit, so that a verb uses all of it before it settles for less.
    pub fn patiently(self, patient: bool) -> Self {
        Self { patient, ..self }
    }

    /// What to call the grammar in an answer that speaks of others too.
    pub fn named(self, name: &'a str) -> Self {
        Self { name: Some(name), ..self }
    }

    /// Says that other grammars are to be read with their undefined variables as terminals, as this one was.
    pub fn with_undefined_as_terminals(self, undefined_as_terminals: bool) -> Self {
        Self { undefined_as_terminals, ..self }
    }

    /// The variable that was asked about, if it was not the whole grammar.
    pub fn focus(&self) -> Option<Var> {
        self.focused.then(|| self.grammar.start())
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// The text of a file that an option names.
    pub fn load(&self, name: &str) -> Result<String, Failure> {
        self.files.ok_or_else(|| Failure::Invalid(format!("`{name}` cannot be read, as no files were given")))?(name)
    }

    /// A file that an option names, read by its suffix and with its imports. It may have syntax errors.
    pub fn read(&self, name: &str) -> Result<Source, Failure> {
        self.read_text(name, &self.load(name)?)
    }

    /// The same for a text that stands in for the file.
    pub(crate) fn read_text(&self, name: &str, text: &str) -> Result<Source, Failure> {
        let folder = &name[..name.rfind(['/', '\\']).map_or(0, |slash| slash + 1)];
        let imports = |path: &str| self.load(&format!("{folder}{path}")).ok();
        let source = source_of(Reading::importing(name, text, &imports))
            .map_err(|failure| Failure::Invalid(format!("{name}: {failure}")))?;
        Ok(if self.undefined_as_terminals { source.with_undefined_as_terminals() } else { source })
    }

    pub(crate) fn start_name(&self) -> &'a str {
        self.grammar.name(self.grammar.start())
    }

    /// The terminal that a person named, with or without its quotes, or by an alias.
    pub(crate) fn terminal(&self, name: &str) -> Result<Term, Failure> {
        let grammar = self.grammar;
        let find = |name| grammar.find_terminal(name).or_else(|| self.source?.find_terminal(name));
        find(name).or_else(|| find(spelling::unquoted(name)?)).ok_or_else(|| {
            let hint = display::suggestion(name, grammar.terminals().map(|term| grammar.terminal_name(term)));
            Failure::Invalid(format!("the grammar has no terminal `{name}`{hint}"))
        })
    }
}
