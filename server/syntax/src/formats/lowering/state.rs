//! The grammar under construction, and the numbering of its symbols.

use std::borrow::Cow;
use std::collections::{BTreeMap, VecDeque};

use cfg_lsp_grammar::{Builder, CharSet, Level, Operator, Precedence, ProductionId, Quotes, Symbol, Term, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use super::table::{Identity, Table};
use super::units::Unit;
use crate::formats::shared::{Node, RawRule, Remark, Terminal, excerpt};
use crate::{Alternative, Problem, Rule, Span};

/// The symbols that counts, wildcards and templates may add to those that are written. It keeps a short text from
/// making a grammar that takes long to read.
const ROOM: usize = 500_000;

pub(super) struct Lowering<'u> {
    pub(super) units: &'u [Unit<'u>],
    pub(super) table: &'u Table<'u>,
    pub(super) builder: Builder,
    /// A template's name leads to its first instance.
    pub(super) variables: FxHashMap<Cow<'u, str>, Var>,
    pub(super) terminals: FxHashMap<Identity<'u>, Term>,
    pub(super) variable_names: Vec<Cow<'u, str>>,
    pub(super) terminal_names: Vec<String>,
    taken_terminal_names: FxHashSet<String>,
    pub(super) helpers: FxHashMap<(Var, Operator, Vec<Vec<Symbol>>), Var>,
    pub(super) instances: FxHashMap<(Cow<'u, str>, Vec<Symbol>), Var>,
    /// The characters of each variable that was asked for them. `None` if it is no set of characters.
    pub(super) sets: FxHashMap<Cow<'u, str>, Option<CharSet>>,
    pub(super) all_tokens: Option<Vec<Term>>,
    pub(super) tasks: VecDeque<Task<'u>>,
    pub(super) room: usize,
    pub(super) mid_rule_actions: usize,
    pub(super) precedence: Precedence,
    pub(super) precedence_of_repeats: BTreeMap<Span, Option<Level>>,
    pub(super) rules: Vec<Rule>,
    pub(super) alternatives: Vec<Alternative>,
    pub(super) production_spans: Vec<Span>,
    pub(super) definitions: Vec<Span>,
    pub(super) damaged: Vec<Var>,
    pub(super) mentioned: Vec<Var>,
    pub(super) problems: Vec<Problem>,
    pub(super) notes: Vec<(Span, Remark)>,
}

/// An imported rule or an instance of a template, still to be lowered.
pub(super) struct Task<'u> {
    pub(super) unit: usize,
    pub(super) rule: &'u RawRule,
    pub(super) owner: Var,
    pub(super) arguments: Vec<(&'u str, Symbol)>,
    pub(super) is_mapped: bool,
}

/// The rule being lowered.
pub(super) struct Scope<'s, 'u> {
    pub(super) unit: usize,
    pub(super) owner: Var,
    /// For a template's parameters.
    pub(super) arguments: &'s [(&'u str, Symbol)],
}

impl<'u> Lowering<'u> {
    pub(super) fn new(units: &'u [Unit<'u>], table: &'u Table<'u>) -> Self {
        let outline = &units[0].outline;
        let alternatives = outline.rules.iter().map(|rule| rule.alternatives.len()).sum();
        let mut builder = Builder::with_capacity(alternatives);
        if outline.conventions.describes_characters {
            builder.describe_characters();
        }
        Self {
            units,
            table,
            builder,
            variables: FxHashMap::default(),
            terminals: FxHashMap::default(),
            variable_names: Vec::new(),
            terminal_names: Vec::new(),
            taken_terminal_names: FxHashSet::default(),
            helpers: FxHashMap::default(),
            instances: FxHashMap::default(),
            sets: FxHashMap::default(),
            all_tokens: None,
            tasks: VecDeque::new(),
            room: ROOM,
            mid_rule_actions: 0,
            precedence: Precedence::default(),
            precedence_of_repeats: BTreeMap::new(),
            rules: Vec::with_capacity(outline.rules.len()),
            alternatives: Vec::with_capacity(alternatives),
            production_spans: Vec::with_capacity(alternatives),
            definitions: Vec::new(),
            damaged: Vec::new(),
            mentioned: Vec::new(),
            problems: Vec::new(),
            notes: outline.notes.clone(),
        }
    }

    /// Where a span shows in the file being read. All of an imported rule shows where its head does.
    pub(super) fn place(&self, scope: &Scope<'_, 'u>, span: Span) -> Span {
        if scope.unit == 0 { span } else { self.definitions[scope.owner.index()] }
    }

    pub(super) fn problem(&self, scope: &Scope<'_, 'u>, span: Span, message: String) -> Problem {
        Problem { span: self.place(scope, span), message }
    }

    pub(super) fn spend(&mut self, symbols: usize, scope: &Scope<'_, 'u>, span: Span) -> Result<(), Problem> {
        let message = || format!("expected counts, wildcards and templates to add at most {ROOM} symbols to a file");
        self.room = self.room.checked_sub(symbols).ok_or_else(|| self.problem(scope, span, message()))?;
        Ok(())
    }

    pub(super) fn add(&mut self, head: Var, body: &[Symbol], place: Span) -> (ProductionId, bool) {
        let (production, is_new) = self.builder.add(head, body, None);
        self.production_spans.extend(is_new.then_some(place));
        (production, is_new)
    }

    /// Records the variable that the builder made last.
    pub(super) fn record(&mut self, name: Cow<'u, str>, definition: Span) {
        self.variable_names.push(name);
        self.definitions.push(definition);
    }

    /// The variable of the name at `span`. If it is new and has no better place, it is defined at `place`.
    pub(super) fn variable(&mut self, unit: usize, span: Span, place: Span) -> Var {
        let (units, key) = (self.units, self.units[unit].key(span));
        if let Some(&known) = self.variables.get(&key) {
            return known;
        }
        let rules = self.table.rules.get(&key).map_or(&[][..], Vec::as_slice);
        let (name, definition) = match rules.first() {
            Some(&(0, rule)) => (units[0].name(rule.head), rule.head),
            Some(&(home, rule)) => (units[home].name(rule.head), units[home].import.unwrap_or(place)),
            None => (units[unit].name(span), place),
        };
        let owner = self.builder.new_variable(&*name);
        self.record(name, definition);
        self.variables.insert(key, owner);
        for &(unit, rule) in rules.iter().filter(|&&(unit, _)| unit > 0) {
            self.tasks.push_back(Task { unit, rule, owner, arguments: Vec::new(), is_mapped: false });
        }
        owner
    }

    /// What a name in a body stands for. `None` for the end of the input.
    pub(super) fn named(&mut self, span: Span, scope: &Scope<'_, 'u>) -> Result<Option<Symbol>, Problem> {
        let unit = &self.units[scope.unit];
        let (written, key, conventions) = (unit.written(span), unit.key(span), &unit.outline.conventions);
        if let Some(&(_, argument)) = scope.arguments.iter().find(|&&(parameter, _)| parameter == written) {
            return Ok(Some(argument));
        }
        Ok(match self.table.rules.get(&key) {
            Some(rules) if !rules[0].1.parameters.is_empty() => {
                let message = format!("expected arguments in braces after the template `{}`", excerpt(written));
                return Err(self.problem(scope, span, message));
            }
            None if conventions.end_of_input == Some(written) => None,
            None if self.table.is_token(&key) || (conventions.is_implicit_token)(written) => {
                self.terminal(scope.unit, &Node::Name, span).map(Symbol::Term)
            }
            _ => Some(Symbol::Var(self.variable(scope.unit, span, self.place(scope, span)))),
        })
    }

    /// `None` for a leaf that is no one terminal.
    pub(super) fn terminal(&mut self, unit: usize, node: &'u Node, span: Span) -> Option<Term> {
        let unit = &self.units[unit];
        let identity = self.table.identity(unit, node, span)?;
        if let Some(&known) = self.terminals.get(&identity) {
            return Some(known);
        }
        let written = unit.written(span);
        let prefers_name = unit.outline.conventions.prefers_token_names;
        let (name, class) = match (&identity, node) {
            (Identity::Named(_), Node::Name) => (unit.name(span).into_owned(), None),
            (Identity::Named(name), Node::Terminal(Terminal::Text(text))) if !prefers_name => {
                (if self.table.is_token(text) { name.to_string() } else { text.to_string() }, None)
            }
            (Identity::Named(name), _) => (name.to_string(), None),
            (&Identity::Letter(letter), _) => return Some(self.letter(letter)),
            (Identity::Text(text), _) => (self.literal_name(text, written), None),
            (Identity::Character(c), _) => (self.literal_name(&c.to_string(), written), None),
            (_, Node::Terminal(Terminal::Class(set))) => (written.into(), Some(set.clone())),
            _ => (written.into(), None),
        };
        let quotes = match written.as_bytes()[0] {
            _ if name == written || matches!(&identity, Identity::Named(key) if *key == name) => Quotes::None,
            b'\'' => Quotes::Single,
            _ => Quotes::Double,
        };
        let term = self.new_terminal(identity, name, class);
        self.builder.set_quotes(term, quotes);
        Some(term)
    }

    /// A literal is known by its text, or with its quotes where another token has that name.
    fn literal_name(&self, text: &str, written: &str) -> String {
        let is_taken = self.table.is_token(text) || self.taken_terminal_names.contains(text);
        if is_taken && !self.units[0].outline.conventions.describes_characters { written } else { text }.into()
    }

    pub(super) fn letter(&mut self, upper: char) -> Term {
        let lower = upper.to_ascii_lowercase();
        let class = CharSet::from(upper).union(&lower.into());
        self.new_terminal(Identity::Letter(upper), format!("[{upper}{lower}]"), Some(class))
    }

    /// The terminal of `identity`, made with this name and class if it is new.
    pub(super) fn new_terminal(&mut self, identity: Identity<'u>, mut name: String, class: Option<CharSet>) -> Term {
        if let Some(&known) = self.terminals.get(&identity) {
            return known;
        }
        // Where words are texts, a literal's name is its meaning.
        let is_fixed = class.is_none() && self.units[0].outline.conventions.describes_characters;
        while !self.taken_terminal_names.insert(name.clone()) && !is_fixed {
            name.push('′');
        }
        let term = self.builder.new_terminal(&*name);
        if let Some(class) = class {
            self.builder.set_class(term, class);
            self.builder.set_quotes(term, Quotes::None);
        }
        self.terminal_names.push(name);
        self.terminals.insert(identity, term);
        term
    }
}
