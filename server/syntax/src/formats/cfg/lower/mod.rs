//! From tokens to a grammar with its source map: a pure function of the text, in a few linear passes over numbers.

mod alternatives;
mod compact;
mod guesses;
mod lines;
mod mentions;
mod numbers;
mod operators;
mod pieces;
mod policy;
mod precedence;
mod signs;
mod symbols;

use cfg_lsp_grammar::{Builder, Operator, Symbol, Term, Var};
use ropey::Rope;
use rustc_hash::FxHashMap;

use self::guesses::Guess;
use self::pieces::Piece;
use self::policy::{Policy, Survey, Terminals};
use self::precedence::Levels;
use self::symbols::spelling_of_name;
use crate::formats::cfg::layout::Layout;
use crate::formats::cfg::names::{ByName, Names};
use crate::formats::cfg::statements::{RawRule, Statement, Statements};
use crate::formats::cfg::tokens::{Kind, Token, Tokens};
use crate::formats::cfg::{primes, recognise, treebank};
use crate::{
    Alternative, Assumption, Expected, Notation, Occurrence, Pragma, Problem, Reading, Role, Rule, Source, Span, Style,
    pragma,
};

pub(crate) fn read(tokens: Tokens, names: &mut Names, rope: &Rope) -> Reading {
    let is_treebank = treebank::is_one(&tokens.code, names);
    let Tokens { code, comments } = &if is_treebank { treebank::tokens(rope, names) } else { tokens };
    let tokens = &*primes::mend(code, names, rope);
    let pragmas = pragma::collect(comments, names);
    let pinned = pragmas
        .iter()
        .rev()
        .filter(|pragma| pragma.key == "notation")
        .find_map(|pragma| Notation::from_key(&pragma.value));
    if let Some(unsupported) = recognise::unsupported(tokens, names).filter(|_| pinned.is_none()) {
        return unsupported;
    }
    let is_grammar = |layout: &Layout| !pragmas.is_empty() || recognise::is_grammar(tokens, names, layout);
    let Some(layout) = Layout::of(tokens, names).filter(is_grammar) else { return Reading::NotAGrammar };
    let statements = Statements::group(tokens, names, &layout, rope);
    let policy = Survey { tokens, names, layout: &layout, statements: &statements }.decide(pinned);
    let alternatives = statements.segments.len() + tokens.iter().filter(|token| token.kind == Kind::Bar).count();
    let mut lowering = Lowering {
        tokens,
        comments,
        rope,
        names,
        layout: &layout,
        policy: &policy,
        builder: Builder::with_capacity(alternatives),
        map: SourceMap {
            rules: Vec::with_capacity(statements.list.len()),
            alternatives: Vec::with_capacity(alternatives),
            occurrences: Vec::with_capacity(tokens.len()),
            ..SourceMap::default()
        },
        variables: ByName::default(),
        terminals: ByName::default(),
        declared: ByName::default(),
        declarations: Vec::new(),
        annotated: Vec::new(),
        helpers: FxHashMap::default(),
        guesses: Vec::new(),
        levels: Levels::default(),
        expected: None,
        start: None,
        uses_ebnf: false,
        adds_weights: false,
        pieces: Vec::new(),
        body: Vec::new(),
    };
    lowering.statements(&statements);
    lowering.finish(pragmas, pinned)
}

#[derive(Default)]
struct SourceMap {
    rules: Vec<Rule>,
    alternatives: Vec<Alternative>,
    occurrences: Vec<Occurrence>,
    directives: Vec<Span>,
    strays: Vec<Span>,
    problems: Vec<Problem>,
    assumptions: Vec<Assumption>,
    damaged: Vec<Var>,
    production_spans: Vec<Span>,
    definitions: Vec<Span>,
}

struct Lowering<'a> {
    tokens: &'a [Token],
    comments: &'a [Token],
    rope: &'a Rope,
    names: &'a mut Names,
    layout: &'a Layout,
    policy: &'a Policy,
    builder: Builder,
    map: SourceMap,
    variables: ByName<Option<Var>>,
    terminals: ByName<Option<Term>>,
    declared: ByName<bool>,
    declarations: Vec<Token>,
    /// What `%prec` and `%type` name.
    annotated: Vec<Token>,
    helpers: FxHashMap<(Var, Operator, Vec<Vec<Symbol>>), Var>,
    guesses: Vec<Guess>,
    levels: Levels,
    expected: Option<Expected>,
    start: Option<Var>,
    uses_ebnf: bool,
    /// Whether a duplicate with a weight has been seen.
    adds_weights: bool,
    /// Buffers, reused from rule to rule.
    pieces: Vec<(Piece, Span)>,
    body: Vec<Symbol>,
}

fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.cover(tokens[tokens.len() - 1].span)
}

impl Lowering<'_> {
    fn statements(&mut self, statements: &Statements) {
        let tokens = self.tokens;
        for statement in &statements.list {
            match statement {
                Statement::Rule(rule) => {
                    self.variable(tokens[rule.head].name, tokens[rule.head].span);
                }
                Statement::Directive(line) => {
                    for token in lines::declared_terminals(&tokens[line.clone()], self.names)
                        .filter(|token| token.kind == Kind::Word)
                    {
                        self.declared.set(token.name, true);
                    }
                }
                Statement::WeightedStart(_) | Statement::Stray(_) => {}
            }
        }
        for statement in &statements.list {
            match *statement {
                Statement::Rule(ref rule) => self.rule(rule, &statements.segments[rule.segments.clone()]),
                Statement::Directive(ref line) => self.directive(&tokens[line.clone()]),
                Statement::Stray(ref lines) => self.stray(&tokens[lines.clone()]),
                Statement::WeightedStart(name) => {
                    self.map.directives.push(span_of(&tokens[name..name + 3]));
                    self.set_start(tokens[name]);
                }
            }
        }
        self.record_declarations();
    }

    fn rule(&mut self, raw: &RawRule, segments: &[std::ops::Range<usize>]) {
        let tokens = self.tokens;
        let name = tokens[raw.head];
        let head = self.variable(name.name, name.span);
        let spelling = spelling_of_name(name);
        self.map.occurrences.push(Occurrence {
            span: name.span,
            symbol: Symbol::Var(head),
            role: Role::Head,
            spelling,
        });
        let first = self.map.alternatives.len();
        let mut is_intact = true;
        for segment in segments {
            self.scan(&tokens[segment.clone()], tokens.get(segment.end).is_none_or(|next| next.starts_line));
            self.note_guesses_about_terminals(name, &tokens[segment.clone()]);
            is_intact &= self.add_alternatives(head, tokens[segment.start - 1].span.end());
        }
        self.map.damaged.extend((!is_intact).then_some(head));
        let last = raw.terminator.unwrap_or(segments[segments.len() - 1].end - 1);
        let rule = Rule {
            head,
            span: name.span.cover(tokens[last].span),
            head_span: name.span,
            arrow: tokens[raw.arrow].span,
            alternatives: first..self.map.alternatives.len(),
            terminator: raw.terminator.map(|at| tokens[at].span),
            is_broken: !is_intact,
        };
        self.note_guesses_about_shape(raw, &rule);
        self.map.rules.push(rule);
    }

    fn guessed_notation(&self) -> Notation {
        match self.policy.terminals {
            Terminals::Compact => Notation::Compact,
            _ if self.uses_ebnf => Notation::Ebnf,
            _ if self.policy.brackets_variables || self.names.text(self.layout.arrow) == "::=" => Notation::Bnf,
            _ if matches!(self.names.text(self.layout.arrow), ":" | "=" | ":=") => Notation::Yacc,
            Terminals::Quoted => Notation::Nltk,
            Terminals::Bare => Notation::Textbook,
        }
    }

    fn finish(self, pragmas: Vec<Pragma>, pinned: Option<Notation>) -> Reading {
        let Some(first) = self.map.rules.first() else { return Reading::NotAGrammar };
        let start = self.start.unwrap_or(first.head);
        let style = Style {
            notation: pinned.unwrap_or_else(|| self.guessed_notation()),
            is_pinned: pinned.is_some(),
            arrow: self.names.text(self.layout.arrow).into(),
            terminator: self.layout.terminator,
            quotes_terminals: self.policy.terminals == Terminals::Quoted,
            brackets_variables: self.policy.brackets_variables,
            line_end: first_line_end(self.rope),
        };
        let (mentioned, annotations) = (self.mentioned(), self.annotations());
        let SourceMap {
            rules,
            alternatives,
            occurrences,
            directives,
            strays,
            problems,
            mut assumptions,
            damaged,
            production_spans,
            definitions,
        } = self.map;
        assumptions.retain(|_| pinned.is_none());
        assumptions.sort_by_key(|assumption| assumption.span);
        Reading::Grammar(Box::new(Source {
            rope: self.rope.clone(),
            grammar: self.builder.finish(start),
            comments: self.comments.iter().map(|comment| comment.span).collect(),
            style,
            rules,
            alternatives,
            occurrences,
            directives,
            strays,
            pragmas,
            problems,
            assumptions,
            damaged,
            mentioned,
            annotations,
            precedence: self.levels.resolve(|name| self.terminals.get(name)),
            expected: self.expected,
            context: Default::default(),
            production_spans,
            definitions,
        }))
    }
}

fn first_line_end(rope: &Rope) -> &'static str {
    let mut backwards = rope.bytes_at(rope.line_to_byte(1)).reversed();
    match (backwards.next(), backwards.next()) {
        (Some(b'\n'), Some(b'\r')) => "\r\n",
        (Some(b'\r'), _) => "\r",
        _ => "\n",
    }
}
