//! Spells the symbols and alternatives of a draft as its file would.

use cfg_lsp_grammar::transform::{Choice, Draft, Purpose};
use cfg_lsp_grammar::{Operator, ProductionId, Symbol, Term, Var};
use cfg_lsp_syntax::{Notation, Role, Source, Span, Spelling, empty_word, print};
use rustc_hash::FxHashMap;

use super::layout::{flattened, joined};
use super::{Change, Numbers, check_length, code, has_actions, prec};
use crate::lines::Lines;
use crate::verbs::Failure;

/// How many symbols are looked at to learn a habit. A file that has one shows it in its first few rules.
const SAMPLE: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Manner {
    /// As the author would write it.
    Habitual,
    /// With spaces between symbols, quotes round signs, and `ε` for the empty word.
    Explicit,
}

pub(crate) struct Speller<'a> {
    copies: &'a FxHashMap<Vec<Symbol>, ProductionId>,
    source: &'a Source,
    draft: &'a Draft<'a>,
    names: &'a FxHashMap<Var, String>,
    pub(crate) numbers: Numbers,
    quotes: Quotes,
    manner: Manner,
    /// Where each terminal is first written in a rule.
    terminals: Vec<Option<(Span, Spelling)>>,
    /// The new text of each EBNF construct whose inside changes.
    constructs: FxHashMap<Var, String>,
    between: &'static str,
    empty: String,
}

impl<'a> Speller<'a> {
    pub(crate) fn new(
        change: &'a Change<'a>,
        names: &'a FxHashMap<Var, String>,
        manner: Manner,
    ) -> Result<Self, Failure> {
        let (source, draft) = (change.source, &change.draft);
        let mut terminals = vec![None; source.grammar.terminal_count()];
        for occurrence in source.occurrences.iter().rev().filter(|each| matches!(each.role, Role::Body | Role::Broken))
        {
            if let Symbol::Term(term) = occurrence.symbol {
                terminals[term.index()] = Some((occurrence.span, occurrence.spelling));
            }
        }
        let has_long_names = draft.fresh().values().any(|fresh| matches!(fresh.purpose, Purpose::Named(_)));
        let between = match source.style.notation {
            Notation::Compact if manner == Manner::Habitual && !has_long_names => "",
            _ if has_commas(source) => ", ",
            _ => " ",
        };
        let (numbers, empty) = (Numbers::of(source), empty_body(source, manner));
        let mut speller = Self {
            copies: &change.copies,
            source,
            draft,
            names,
            numbers,
            quotes: Quotes::of(source),
            manner,
            terminals,
            constructs: FxHashMap::default(),
            between,
            empty,
        };
        speller.rewrite_constructs()?;
        Ok(speller)
    }

    /// Inner constructs have lower numbers, so one pass serves.
    fn rewrite_constructs(&mut self) -> Result<(), Failure> {
        let (draft, mut bytes) = (self.draft, 0);
        for var in draft.base().variables().filter(|&var| draft.is_construct(var)) {
            let choices = draft.choices(var);
            if draft.changed().contains_key(&var) || choices.iter().any(|choice| self.respells(&choice.body)) {
                let text = self.construct(var, &choices);
                draft.budget.spend(1 + text.len() as u64 / 64)?;
                bytes += text.len();
                check_length(bytes)?;
                self.constructs.insert(var, text);
            }
        }
        Ok(())
    }

    fn construct(&self, var: Var, choices: &[Choice]) -> String {
        let source = self.source;
        let operator = source.grammar.helper(var).map_or(Operator::Group, |helper| helper.operator);
        let bodies = choices.iter().map(|choice| choice.body.as_slice());
        let inside = operator.inside(var, bodies);
        let text = joined("", &inside.iter().map(|body| self.body(body)).collect::<Vec<_>>(), " | ");
        let postfix = match (operator, source.rope.byte(source.definition(var).end() - 1)) {
            (Operator::Group, _) => return format!("({text})"),
            (Operator::Optional, b']') => return format!("[ {text} ]"),
            (Operator::Star, b'}') => return format!("{{ {text} }}"),
            (Operator::Optional, _) => '?',
            (Operator::Star, _) => '*',
            (Operator::Plus, _) => '+',
        };
        if matches!(inside[..], [[_]]) { format!("{text}{postfix}") } else { format!("({text}){postfix}") }
    }

    /// Whether a body of the file holds an EBNF construct that is no longer written as it was.
    pub(crate) fn respells(&self, body: &[Symbol]) -> bool {
        let mut children = body.iter().filter_map(|symbol| symbol.as_var());
        children.any(|var| self.constructs.contains_key(&var) || self.draft.fresh().contains_key(&var))
    }

    pub(crate) fn variable(&self, var: Var) -> String {
        let source = self.source;
        match (self.names.get(&var), self.constructs.get(&var)) {
            (Some(name), _) if source.rope.byte(source.definition(self.draft.origin(var)).start()) == b'<' => {
                format!("<{name}>")
            }
            (Some(text), _) | (None, Some(text)) => text.clone(),
            (None, None) if self.draft.is_construct(var) => flattened(source, source.definition(var)),
            (None, None) if self.draft.is_original(var) => source.text(source.definition(var)),
            // A new variable with no rule is left only in constructs that are not written either.
            (None, None) => String::new(),
        }
    }

    fn terminal(&self, term: Term, is_alone: bool, is_last: bool) -> String {
        let source = self.source;
        let Some(&Some((span, spelling))) = self.terminals.get(term.index()) else {
            let name = &self.draft.new_terminals()[term.index() - self.terminals.len()];
            let is_quoted = source.style.quotes_terminals || self.manner == Manner::Explicit;
            return if is_quoted { self.quotes.round(name) } else { name.clone() };
        };
        let name = source.grammar.terminal_name(term);
        let seems_empty = empty_word::may_be_taken_for(name);
        let is_risky = self.manner == Manner::Explicit && !name.chars().all(char::is_alphanumeric);
        match spelling {
            _ if has_actions(source) => source.text(span),
            Spelling::Quoted | Spelling::Class => flattened(source, span),
            _ if (is_alone && seems_empty) || (is_last && name == "\\") || is_risky => self.quotes.round(name),
            _ => source.text(span),
        }
    }

    fn body(&self, body: &[Symbol]) -> String {
        let spell = |(position, symbol): (usize, &Symbol)| match *symbol {
            Symbol::Var(var) => self.variable(var),
            Symbol::Term(term) => self.terminal(term, body.len() == 1, position + 1 == body.len()),
        };
        match body {
            [] => self.empty.clone(),
            _ => body.iter().enumerate().map(spell).collect::<Vec<_>>().join(self.between),
        }
    }

    /// In a weighted file each new alternative has a weight, since NLTK reads a missing one as 0.
    pub(crate) fn alternative(&self, choice: &Choice) -> String {
        if let Some(&original) = self.copies.get(&choice.body).filter(|_| has_actions(self.source)) {
            return code::copy(self.source, original, &choice.body, |var| self.variable(var));
        }
        let prec = choice.prec_of.and_then(|id| prec::span_in(self.source, self.source.production_span(id)));
        let weight = self.draft.is_weighted.then(|| self.numbers.write(&choice.weight));
        let body = Some(self.body(&choice.body)).filter(|body| !body.is_empty());
        let parts = body.into_iter().chain(prec.map(|span| flattened(self.source, span))).chain(weight);
        parts.collect::<Vec<_>>().join(" ")
    }
}

/// The quotes that a file uses.
#[derive(Clone, Copy)]
pub(crate) struct Quotes {
    are_double: bool,
}

impl Quotes {
    pub(crate) fn of(source: &Source) -> Self {
        let first = source.occurrences.iter().find(|occurrence| occurrence.spelling == Spelling::Quoted);
        Self { are_double: first.is_some_and(|first| source.rope.byte(first.span.start()) == b'"') }
    }

    pub(crate) fn round(self, terminal: &str) -> String {
        if self.are_double && !terminal.contains('"') { format!("\"{terminal}\"") } else { print::quote(terminal) }
    }
}

/// Whether symbols have commas between them, as in ISO EBNF.
fn has_commas(source: &Source) -> bool {
    source.occurrences.windows(2).take(SAMPLE).any(|pair| {
        let gap = Span::new(pair[0].span.end(), pair[1].span.start().max(pair[0].span.end()));
        pair[1].role == Role::Body && pair[0].role == Role::Body && gap.text(&source.rope).trim() == ","
    })
}

fn empty_body(source: &Source, manner: Manner) -> String {
    let style = &source.style;
    let is_empty =
        |id| source.grammar.production(id).body.is_empty() && !source.precedence.productions.contains_key(&id);
    let written = source.alternatives.iter().find(|alternative| alternative.production.is_some_and(is_empty));
    match written {
        _ if has_actions(source) => "%empty".into(),
        _ if manner == Manner::Explicit => "ε".into(),
        Some(alternative) => {
            let end = alternative.weight.map_or(alternative.span.end(), Span::start);
            flattened(source, Span::new(alternative.span.start(), end))
        }
        // NLTK and yacc would take `ε` for a variable.
        None if matches!(style.notation, Notation::Nltk | Notation::Yacc) => String::new(),
        None if style.quotes_terminals && style.arrow == "->" => String::new(),
        None if style.quotes_terminals => Quotes::of(source).round(""),
        None => "ε".into(),
    }
}
