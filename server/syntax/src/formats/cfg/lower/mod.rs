//! Gives rules their meaning. A `Survey` of the whole file decides how symbols are read, each section is lowered to a
//! `Part` on its own, and `link` joins the parts.

mod alternatives;
mod compact;
mod guesses;
mod lines;
mod link;
mod lone_words;
mod mentions;
mod numbering;
mod numbers;
mod operators;
mod outline;
mod part;
mod pieces;
mod policy;
mod precedence;
mod productions;
mod signs;
mod style;
mod survey;
mod symbols;

use std::cell::Cell;

use cfg_lsp_grammar::{Operator, Symbol, Term, Var};
use ropey::Rope;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::link::link;
pub(crate) use self::outline::{Grouped, Outline};
use self::part::Entry;
pub(crate) use self::part::Part;
use self::pieces::Piece;
pub(crate) use self::policy::{Policy, Vocabulary};
pub(crate) use self::survey::Survey;
use self::symbols::spelling_of_name;
use crate::formats::cfg::layout::Layout;
use crate::formats::cfg::names::{ByName, Names};
use crate::formats::cfg::statements::{RawRule, Statement, Statements};
use crate::formats::cfg::tokens::{Token, Tokens, span_of};
use crate::{Occurrence, Role, Rule, Span};

/// All that the lowering of a section knows of the rest of the file.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub(crate) rope: &'a Rope,
    pub(crate) layout: &'a Layout,
    pub(crate) policy: &'a Policy,
    pub(crate) vocabulary: &'a Vocabulary,
}

/// Tables that are empty between sections, and are kept only for their memory.
#[derive(Default)]
pub(crate) struct Scratch {
    variables: ByName<Option<Var>>,
    terminals: ByName<Option<Term>>,
    production_hashes: FxHashSet<u64>,
}

pub(crate) fn lower(
    tokens: &Tokens,
    outline: &Outline,
    Setting { rope, layout, policy, vocabulary }: Setting<'_>,
    names: &mut Names,
    scratch: &mut Scratch,
) -> Part {
    let mut lowering = Lowering {
        tokens: &tokens.code,
        comments: &tokens.comments,
        rope,
        names,
        layout,
        policy,
        vocabulary,
        scratch,
        part: outline.empty_part(),
        helpers: FxHashMap::default(),
        splits_words: Cell::new(false),
        pieces: Vec::new(),
        body: Vec::new(),
    };
    lowering.statements(&outline.statements);
    lowering.record_mentions();
    let part = Part { splits_words: lowering.splits_words.get(), ..lowering.part };
    for (entry, _) in &part.symbols {
        match *entry {
            Entry::Variable(name) => _ = scratch.variables.set(name, None),
            Entry::Terminal(name, _) => _ = scratch.terminals.set(name, None),
            Entry::Helper(_) => {}
        }
    }
    scratch.production_hashes.clear();
    part
}

struct Lowering<'a> {
    tokens: &'a [Token],
    comments: &'a [Token],
    rope: &'a Rope,
    names: &'a mut Names,
    layout: &'a Layout,
    policy: &'a Policy,
    vocabulary: &'a Vocabulary,
    scratch: &'a mut Scratch,
    part: Part,
    helpers: FxHashMap<(Var, Operator, Vec<Vec<Symbol>>), Var>,
    splits_words: Cell<bool>,
    /// Buffers, reused from rule to rule.
    pieces: Vec<(Piece, Span)>,
    body: Vec<Symbol>,
}

impl Lowering<'_> {
    fn statements(&mut self, statements: &Statements) {
        let tokens = self.tokens;
        for rule in statements.rules() {
            self.variable(tokens[rule.head].name, tokens[rule.head].span);
        }
        self.part.head_count = self.part.symbols.len();
        for statement in &statements.list {
            match *statement {
                Statement::Rule(ref rule) => self.rule(rule, &statements.segments[rule.segments.clone()]),
                Statement::Directive(ref line) => self.directive(&tokens[line.clone()]),
                Statement::Stray(ref lines) => self.stray(&tokens[lines.clone()]),
                Statement::WeightedStart(name) => {
                    self.part.directives.push(span_of(&tokens[name..name + 3]));
                    self.set_start(tokens[name]);
                }
            }
        }
    }

    fn rule(&mut self, raw: &RawRule, segments: &[std::ops::Range<usize>]) {
        let tokens = self.tokens;
        let name = tokens[raw.head];
        let head = self.variable(name.name, name.span);
        let spelling = spelling_of_name(name);
        self.part.occurrences.push(Occurrence {
            span: name.span,
            symbol: Symbol::Var(head),
            role: Role::Head,
            spelling,
        });
        let first = self.part.alternatives.len();
        let mut is_intact = true;
        for segment in segments {
            self.scan(&tokens[segment.clone()], tokens.get(segment.end).is_none_or(|next| next.starts_line));
            self.note_guesses_about_terminals(name, &tokens[segment.clone()]);
            is_intact &= self.add_alternatives(head, tokens[segment.start - 1].span.end());
        }
        self.part.damaged.extend((!is_intact).then_some(head));
        let last = raw.terminator.unwrap_or(segments[segments.len() - 1].end - 1);
        let rule = Rule {
            head,
            span: name.span.cover(tokens[last].span),
            head_span: name.span,
            arrow: tokens[raw.arrow].span,
            alternatives: first..self.part.alternatives.len(),
            terminator: raw.terminator.map(|at| tokens[at].span),
            is_broken: !is_intact,
        };
        self.note_guesses_about_shape(raw, &rule);
        self.part.rules.push(rule);
    }
}
