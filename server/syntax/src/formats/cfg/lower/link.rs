//! Joins the parts of a file into its grammar and source map, numbering symbols and productions in the order of the text.

use cfg_lsp_grammar::{Builder, Helper, Operator, ProductionId, Symbol, Term, Var};
use rustc_hash::FxHashMap;

use super::guesses::Guess;
use super::part::{Entry, Part};
use super::precedence::Levels;
use super::symbols::spelling_of_name;
use super::{Setting, style};
use crate::formats::cfg::names::{ByName, Name, Names};
use crate::formats::cfg::tokens::{Kind, Token};
use crate::{Alternative, Assumption, Context, Note, Occurrence, Problem, Role, Rule, Source, Span, Spelling};

/// Copies with unrelated fractions would make each sum longer and slower than the last.
const MOST_SUM_BITS: u64 = 1_024;

#[derive(Default)]
pub(crate) struct Linker {
    builder: Builder,
    variables: ByName<Option<Var>>,
    terminals: ByName<Option<Term>>,
    helpers: FxHashMap<(Var, Operator, Vec<Vec<Symbol>>), Var>,
    /// By head: whether a production of it may be a copy. Only those are hashed.
    may_repeat: Vec<bool>,
    /// What the numbers of the part at hand have become. A production is `None` if it was refused.
    symbols: Vec<Symbol>,
    productions: Vec<Option<(ProductionId, bool)>>,
    /// Whether a duplicate with a weight has been seen.
    adds_weights: bool,
    refused: Vec<Span>,
    levels: Levels,
    starts: Vec<(Var, Span)>,
    guesses: Vec<(Guess, Assumption)>,
    rules: Vec<Rule>,
    alternatives: Vec<Alternative>,
    occurrences: Vec<Occurrence>,
    directives: Vec<Span>,
    strays: Vec<Span>,
    problems: Vec<Problem>,
    damaged: Vec<Var>,
    production_spans: Vec<Span>,
    definitions: Vec<Span>,
}

#[inline]
fn renumbered(symbols: &[Symbol], symbol: Symbol) -> Symbol {
    symbols[match symbol {
        Symbol::Var(var) => var.index(),
        Symbol::Term(term) => term.index(),
    }]
}

#[inline]
fn renumbered_variable(symbols: &[Symbol], var: Var) -> Var {
    symbols[var.index()].as_var().expect("a variable stays one")
}

impl Linker {
    /// Each part comes with how far its text has moved since it was lowered. `None` if there is no rule.
    ///
    /// Comments and pragmas are left to the caller.
    pub(crate) fn link<'p>(
        parts: impl Iterator<Item = (&'p Part, isize)> + Clone,
        setting: Setting<'_>,
        names: &Names,
    ) -> Option<Source> {
        let total = |count: fn(&Part) -> usize| parts.clone().map(|(part, _)| count(part)).sum::<usize>();
        let productions = total(|part| part.productions.len());
        let mut linker = Linker {
            rules: Vec::with_capacity(total(|part| part.rules.len())),
            alternatives: Vec::with_capacity(total(|part| part.alternatives.len())),
            occurrences: Vec::with_capacity(total(|part| part.occurrences.len() + part.declared.len())),
            production_spans: Vec::with_capacity(productions),
            ..Linker::default()
        };
        linker.builder.reserve(productions, total(|part| part.bodies.len()));
        parts.clone().for_each(|(part, shift)| linker.add_heads(part, shift, names));
        for (part, shift) in parts.clone() {
            linker.add_symbols(part, shift, names);
            linker.add_productions(part, shift);
            linker.add_map(part, shift);
        }
        let mut mentioned: Vec<Var> = Vec::new();
        let (mut annotations, mut declarations) = (Vec::new(), Vec::new());
        for (part, shift) in parts.clone() {
            mentioned.extend(part.mentioned.iter().filter_map(|&name| linker.variables.get(name)));
            let annotated = part.annotated.iter().map(|&(token, is_variable)| (token.moved_by(shift), is_variable));
            annotations.extend(annotated.filter_map(|(token, is_variable)| linker.annotation(token, is_variable)));
            declarations.extend(part.declared.iter().filter_map(|token| linker.declaration(token.moved_by(shift))));
        }
        if !declarations.is_empty() {
            linker.occurrences.append(&mut declarations);
            linker.occurrences.sort_by_key(|occurrence| occurrence.span);
        }
        linker.break_refused(&mut mentioned);
        mentioned.sort_unstable();
        mentioned.dedup();
        let uses_ebnf = parts.clone().any(|(part, _)| part.uses_ebnf);
        linker.finish(style::of(setting, uses_ebnf, names), setting, mentioned, annotations)
    }

    fn variable(&mut self, name: Name, span: Span, names: &Names) -> Var {
        self.variables.get(name).unwrap_or_else(|| {
            let var = self.builder.new_variable(names.shared_text(name));
            self.variables.set(name, Some(var));
            self.definitions.push(span);
            var
        })
    }

    fn add_heads(&mut self, part: &Part, shift: isize, names: &Names) {
        self.symbols.clear();
        for (entry, span) in &part.symbols[..part.head_count] {
            let Entry::Variable(name) = *entry else { unreachable!("a head is a named variable") };
            let head = self.variable(name, span.moved_by(shift), names);
            self.symbols.push(Symbol::Var(head));
            match self.may_repeat.get_mut(head.index()) {
                Some(is_in_earlier_part) => *is_in_earlier_part = true,
                None => self.may_repeat.push(false),
            }
        }
        for &head in &part.repetitive {
            self.may_repeat[renumbered_variable(&self.symbols, head).index()] = true;
        }
    }

    fn add_symbols(&mut self, part: &Part, shift: isize, names: &Names) {
        self.symbols.clear();
        for (entry, span) in &part.symbols {
            let symbol = match *entry {
                Entry::Variable(name) => Symbol::Var(self.variable(name, span.moved_by(shift), names)),
                Entry::Terminal(name, quotes) => Symbol::Term(self.terminals.get(name).unwrap_or_else(|| {
                    let term = self.builder.new_terminal(names.shared_text(name));
                    self.builder.set_quotes(term, quotes);
                    self.terminals.set(name, Some(term));
                    term
                })),
                // Equal constructs in one variable's rules share a helper, so that equal alternatives are duplicates.
                Entry::Helper(ref construct) => {
                    let owner = renumbered_variable(&self.symbols, construct.helper.owner);
                    let choice =
                        |body: &Vec<Symbol>| body.iter().map(|&each| renumbered(&self.symbols, each)).collect();
                    let key = (owner, construct.helper.operator, construct.choices.iter().map(choice).collect());
                    Symbol::Var(*self.helpers.entry(key).or_insert_with(|| {
                        self.definitions.push(span.moved_by(shift));
                        self.builder.new_helper(construct.text.clone(), Helper { owner, ..construct.helper })
                    }))
                }
            };
            self.symbols.push(symbol);
        }
        for (term, characters) in &part.classes {
            let term = self.symbols[term.index()].as_term().expect("a terminal stays one");
            self.builder.set_class(term, characters.clone());
        }
    }

    fn add_productions(&mut self, part: &Part, shift: isize) {
        self.productions.clear();
        let bodies: Vec<Symbol> = part.bodies.iter().map(|&symbol| renumbered(&self.symbols, symbol)).collect();
        let mut start = 0;
        for written in &part.productions {
            let body = &bodies[std::mem::replace(&mut start, written.end) as usize..written.end as usize];
            let (head, span) = (renumbered_variable(&self.symbols, written.head), written.span.moved_by(shift));
            let added = if self.may_repeat.get(head.index()) == Some(&false) {
                (self.builder.add_distinct(head, body, written.weight.clone()), true)
            } else if self.adds_weights
                && self.builder.weight_of(head, body).is_some_and(|sum| sum.denom().bits() > MOST_SUM_BITS)
            {
                self.refused.push(span);
                self.productions.push(None);
                continue;
            } else {
                self.builder.add(head, body, written.weight.clone())
            };
            match added {
                (_, true) => self.production_spans.push(span),
                (_, false) => self.adds_weights |= written.weight.is_some(),
            }
            self.productions.push(Some(added));
        }
    }

    fn add_map(&mut self, part: &Part, shift: isize) {
        let (symbols, productions, first) = (&self.symbols, &self.productions, self.alternatives.len());
        let moved = |span: Span| span.moved_by(shift);
        self.rules.extend(part.rules.iter().map(|rule| Rule {
            head: renumbered_variable(symbols, rule.head),
            span: moved(rule.span),
            head_span: moved(rule.head_span),
            arrow: moved(rule.arrow),
            alternatives: first + rule.alternatives.start..first + rule.alternatives.end,
            terminator: rule.terminator.map(moved),
            is_broken: rule.is_broken,
        }));
        self.alternatives.extend(part.alternatives.iter().map(|alternative| {
            let added = alternative.production.and_then(|id| productions[id.index()]);
            Alternative {
                span: moved(alternative.span),
                weight: added.and(alternative.weight).map(moved),
                production: added.map(|(id, _)| id),
                is_duplicate: added.is_some_and(|(_, is_new)| !is_new),
            }
        }));
        self.occurrences.extend(part.occurrences.iter().map(|occurrence| Occurrence {
            span: moved(occurrence.span),
            symbol: renumbered(symbols, occurrence.symbol),
            ..*occurrence
        }));
        self.directives.extend(part.directives.iter().copied().map(moved));
        self.strays.extend(part.strays.iter().copied().map(moved));
        self.problems.extend(part.problems.iter().map(|each| Problem { span: moved(each.span), ..each.clone() }));
        self.damaged.extend(part.damaged.iter().map(|&var| renumbered_variable(symbols, var)));
        self.starts.extend(part.starts.iter().map(|&(var, span)| (renumbered_variable(symbols, var), moved(span))));
        self.levels.add(&part.precedence, shift, |id| Some(productions[id.index()]?.0));
        for (guess, assumption) in &part.guesses {
            if self.guesses.iter().all(|(known, _)| known != guess) {
                self.guesses.push((*guess, Assumption { span: moved(assumption.span), ..assumption.clone() }));
            }
        }
    }

    /// A declared terminal that no rule uses is not in the alphabet.
    fn declaration(&self, token: Token) -> Option<Occurrence> {
        let spelling = if token.kind == Kind::Quoted { Spelling::Quoted } else { Spelling::Declared };
        let symbol = Symbol::Term(self.terminals.get(token.name)?);
        Some(Occurrence { span: token.span, symbol, role: Role::Declaration, spelling })
    }

    fn annotation(&self, token: Token, is_variable: bool) -> Option<Occurrence> {
        let variable = self.variables.get(token.name).filter(|_| is_variable);
        let symbol = variable.map(Symbol::Var).or_else(|| self.terminals.get(token.name).map(Symbol::Term))?;
        let spelling = if token.kind == Kind::Quoted { Spelling::Quoted } else { spelling_of_name(token) };
        Some(Occurrence { span: token.span, symbol, role: Role::Declaration, spelling })
    }

    /// Marks the copies that were one too many as broken.
    fn break_refused(&mut self, mentioned: &mut Vec<Var>) {
        let message = "expected no further copy of this alternative; the exact sum of its weights is past 300 digits";
        for &span in &self.refused {
            self.problems.push(Problem { span, message: message.into() });
            let rule = self.rules.partition_point(|rule| rule.span.start() <= span.start()) - 1;
            if !std::mem::replace(&mut self.rules[rule].is_broken, true) {
                self.damaged.push(self.rules[rule].head);
            }
            let first = self.occurrences.partition_point(|each| each.span.start() < span.start());
            for occurrence in self.occurrences[first..].iter_mut().take_while(|each| span.contains(each.span)) {
                occurrence.role = Role::Broken;
                mentioned.extend(occurrence.symbol.as_var());
            }
        }
        self.problems.sort_by_key(|problem| problem.span.start());
    }

    fn finish(
        mut self,
        style: crate::Style,
        setting: Setting<'_>,
        mentioned: Vec<Var>,
        annotations: Vec<Occurrence>,
    ) -> Option<Source> {
        let first_head = self.rules.first()?.head;
        // The last `%start` holds, as it does for NLTK.
        let start = self.starts.last().map_or(first_head, |&(var, _)| var);
        let mut context = Context::default();
        if let [.., (_, overruled), (_, last)] = self.starts[..] {
            let line = setting.rope.byte_to_line(last.start()) + 1;
            let message = format!("The start is named again on line {line}, and the last one holds");
            context.notes.push(Note { span: overruled, message, is_widening: false });
        }
        Some(Source {
            rope: setting.rope.clone(),
            grammar: self.builder.finish(start),
            style,
            rules: self.rules,
            alternatives: self.alternatives,
            occurrences: self.occurrences,
            comments: Vec::new(),
            directives: self.directives,
            strays: self.strays,
            pragmas: Vec::new(),
            problems: self.problems,
            assumptions: self.guesses.drain(..).map(|(_, assumption)| assumption).collect(),
            damaged: self.damaged,
            mentioned,
            annotations,
            precedence: self.levels.resolve(|name| self.terminals.get(name)),
            expected: self.levels.expected,
            context,
            production_spans: self.production_spans,
            definitions: self.definitions,
        })
    }
}
