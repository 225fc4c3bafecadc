//! Turns the tokens of a body into symbols, operators and weights, as the file's notation has it.

use cfg_lsp_grammar::{Operator, Symbol, Term, Weight};

use super::guesses::Guess;
use super::policy::{Operators, Terminals};
use super::{Lowering, compact, operators};
use crate::formats::cfg::classes;
use crate::formats::cfg::layout::is_bare_weight;
use crate::formats::cfg::names::Name;
use crate::formats::cfg::tokens::{Kind, Token, excerpt};
use crate::{Notation, Span, Spelling, empty_word};

pub(super) enum Piece {
    Symbol(Symbol, Spelling),
    /// The empty word, or something with no bearing on the grammar.
    Nothing,
    Weight(Weight),
    /// What `%prec` names.
    Precedence(Name),
    Bar,
    Open(char),
    Close(char),
    Postfix(Operator),
    /// ISO's `3 *`, before what it repeats.
    Times(usize),
    Error(String),
}

/// A token in its body.
#[derive(Clone, Copy)]
pub(super) struct Place<'t> {
    pub(super) before: &'t [Token],
    pub(super) token: Token,
    pub(super) after: &'t [Token],
}

impl Place<'_> {
    /// Whether this token and the `more` after it end an alternative, but for a weight.
    pub(super) fn is_last(self, more: usize) -> bool {
        let is_edge =
            |token: &Token| matches!(token.kind, Kind::Bar | Kind::SquareNumber | Kind::RoundNumber | Kind::Sign('\\'));
        self.after.get(more).is_none_or(is_edge)
    }

    pub(super) fn is_alone(self, more: usize) -> bool {
        let mut before = self.before.iter().rev().skip_while(|token| token.kind == Kind::Sign('\\'));
        self.is_last(more) && before.next().is_none_or(|token| token.kind == Kind::Bar)
    }

    pub(super) fn touches_previous(self) -> bool {
        self.before.last().is_some_and(|previous| previous.abuts(self.token) && previous.kind != Kind::Bar)
    }

    pub(super) fn span_with(self, more: usize) -> Span {
        self.after[..more].last().map_or(self.token.span, |last| self.token.span.cover(last.span))
    }
}

impl Lowering<'_> {
    /// Fills `self.pieces`. `ends_line` tells whether the body's last token is the last on its line.
    pub(super) fn scan(&mut self, body: &[Token], ends_line: bool) {
        let marks = (self.policy.operators == Operators::ByPosition).then(|| operators::by_position(body));
        let mut at = 0;
        while let Some(&token) = body.get(at) {
            let place = Place { before: &body[..at], token, after: &body[at + 1..] };
            let is_operator =
                |at: usize| marks.as_ref().map_or(self.policy.operators == Operators::All, |marks| marks[at]);
            let more = match token.kind {
                Kind::Sign('\\') if place.after.first().map_or(ends_line, |next| next.starts_line) => 0,
                Kind::Sign(sign @ ('(' | ')' | '[' | ']' | '{' | '}' | '?' | '*' | '+')) if is_operator(at) => {
                    self.operator(place, sign)
                }
                Kind::Word | Kind::Bracketed | Kind::Sign(_) if self.is_guessed_empty(place) => {
                    self.emit(place, 0, Piece::Nothing)
                }
                Kind::Word if let Some(more) = self.count(place) => more,
                Kind::Word | Kind::Bracketed => self.word(place),
                Kind::Terminal => self.joined_terminal(place, 0, Spelling::Bare),
                Kind::Pattern => self.joined_terminal(place, 0, Spelling::Pattern),
                Kind::Quoted => self.quoted(place),
                Kind::Sign(sign) => self.sign(place, sign),
                Kind::Bar => self.bar(place),
                Kind::Class => self.class(place),
                Kind::SquareNumber | Kind::RoundNumber => self.number(place),
                Kind::Keyword => self.keyword(place),
                _ => self.misplaced(token),
            };
            at += 1 + more;
        }
    }

    // Each function on a `Place`, here and in `signs` and `numbers`, returns how many further tokens it took.

    pub(super) fn emit(&mut self, place: Place<'_>, more: usize, piece: Piece) -> usize {
        self.pieces.push((piece, place.span_with(more)));
        more
    }

    pub(super) fn push_terminal(&mut self, name: Name, span: Span, spelling: Spelling) -> Term {
        let term = self.terminal(name, span, spelling);
        self.pieces.push((Piece::Symbol(Symbol::Term(term), spelling), span));
        term
    }

    /// One terminal, named by the text of several tokens.
    pub(super) fn joined_terminal(&mut self, place: Place<'_>, more: usize, spelling: Spelling) -> usize {
        let span = place.span_with(more);
        let name = if more == 0 { place.token.name } else { self.names.intern(&span.text(self.rope)) };
        self.push_terminal(name, span, spelling);
        more
    }

    fn word(&mut self, place: Place<'_>) -> usize {
        let token = place.token;
        if self.is_head(token) {
            self.push_named(token);
            return 0;
        }
        let text = self.names.shared_text(token.name);
        let is_bare = token.kind == Kind::Word;
        let is_spelt_out = empty_word::is_spelling(&text) || (!is_bare && text.eq_ignore_ascii_case("empty"));
        if place.is_last(0) && self.layout.has_trailing_weights && is_bare_weight(place.before, token, self.names) {
            return self.trailing_weight(place, 0);
        } else if empty_word::is_sign(&text) || (is_spelt_out && place.is_alone(0) && !self.is_declared(token)) {
            self.empty_sign(token.span, &text, place.is_alone(0));
            return 0;
        } else if is_bare && &*text == "$" && place.is_alone(0) {
            return self.lone_sign(place);
        } else if is_bare && &*text == "/" && self.policy.terminals == Terminals::Bare {
            return self.sign(place, '/');
        }
        // `isn't` is lexed as a primed word and another.
        let is_contraction =
            text.ends_with('\'') && !self.is_variable(token) && self.policy.terminals == Terminals::Bare;
        if is_contraction
            && place
                .after
                .first()
                .is_some_and(|&next| token.abuts(next) && next.kind == Kind::Word && !self.is_variable(next))
        {
            return self.joined_terminal(place, 1, Spelling::Bare);
        }
        let is_head = |part: &str| self.is_head_text(part);
        let parts = match self.policy.terminals {
            _ if !is_bare || self.is_declared(token) => None,
            Terminals::Compact => Some(compact::characters(&text, is_head)),
            _ if self.policy.brackets_variables => compact::bracketed_parts(&text),
            Terminals::Bare => compact::heads_between_signs(&text, is_head),
            Terminals::Quoted => None,
        };
        match parts {
            Some(parts) => self.push_parts(token.span, &parts),
            None => self.push_named(token),
        }
        0
    }

    fn push_named(&mut self, token: Token) {
        let (symbol, spelling) = self.named_symbol(token);
        self.pieces.push((Piece::Symbol(symbol, spelling), token.span));
    }

    /// Pushes the symbols that are written together as `whole`.
    pub(super) fn push_parts(&mut self, whole: Span, parts: &[&str]) {
        let is_compact = self.policy.terminals == Terminals::Compact;
        self.splits_words.set(true);
        if is_compact && parts.len() > 1 {
            self.assume(Guess::Compact, whole, Some(Notation::Textbook), |word| {
                format!("Each character is read as a symbol, so `{word}` is `{}`", excerpt(&parts.join(" ")))
            });
        }
        let mut start = whole.start();
        for (number, part) in parts.iter().enumerate() {
            // The last part may end in a typographic prime, which is longer than the `'` in its name.
            let span = Span::new(start, if number + 1 == parts.len() { whole.end() } else { start + part.len() });
            start = span.end();
            let inside =
                part.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).filter(|inside| !inside.is_empty());
            let kind = if inside.is_some() { Kind::Bracketed } else { Kind::Word };
            if empty_word::is_sign(part) {
                self.empty_sign(span, part, false);
            } else if !part.trim().is_empty() {
                let token = Token { span, name: self.names.intern(inside.unwrap_or(part)), kind, starts_line: false };
                let (symbol, spelling) = self.named_symbol(token);
                let spelling = if is_compact && parts.len() > 1 { Spelling::Compact } else { spelling };
                self.pieces.push((Piece::Symbol(symbol, spelling), span));
            }
        }
    }

    fn empty_sign(&mut self, span: Span, text: &str, is_alone: bool) {
        if text == "λ" && !is_alone {
            self.assume(Guess::LambdaAmongSymbols, span, None, |_| {
                "`λ` is read as the empty word; for a terminal, write `'λ'`".into()
            });
        }
        self.pieces.push((Piece::Nothing, span));
    }

    pub(super) fn lone_sign(&mut self, place: Place<'_>) -> usize {
        self.sign_as_empty_word(place.token.span);
        self.emit(place, 0, Piece::Nothing)
    }

    fn quoted(&mut self, place: Place<'_>) -> usize {
        let dots = place.after.iter().take_while(|token| matches!(token.kind, Kind::Sign('.' | '…'))).take(3).count();
        match place.after.get(dots) {
            Some(last) if dots >= 2 && last.kind == Kind::Quoted => {
                let range = format!("[{}-{}]", self.names.text(place.token.name), self.names.text(last.name));
                let characters = classes::range(self.names.text(place.token.name), self.names.text(last.name));
                let name = self.names.intern(&range);
                let term = self.push_terminal(name, place.span_with(dots + 1), Spelling::Class);
                self.part.classes.extend(characters.map(|characters| (term, characters)));
                dots + 1
            }
            _ if self.names.text(place.token.name).is_empty() => self.emit(place, 0, Piece::Nothing),
            _ => self.joined_terminal(place, 0, Spelling::Quoted),
        }
    }

    fn class(&mut self, place: Place<'_>) -> usize {
        let is_repeated = self.policy.operators == Operators::None
            && place
                .after
                .first()
                .is_some_and(|&next| place.token.abuts(next) && matches!(next.kind, Kind::Sign('+' | '*' | '?')));
        // Even where signs are terminals, `[0-9]+` can only mean digits.
        self.push_class(place.token.span, 0);
        if let [sign @ Token { kind: Kind::Sign(operator), .. }, ..] = *place.after
            && is_repeated
        {
            self.assume(Guess::RepeatedClass, sign.span, None, |sign| {
                format!("A `{sign}` that touches a class of characters is read as an operator")
            });
            self.pieces.push((Piece::Postfix(operators::postfix(operator)), sign.span));
        }
        usize::from(is_repeated)
    }

    /// The class that is written at `span`, over `more` further tokens.
    pub(super) fn push_class(&mut self, span: Span, more: usize) -> usize {
        let text = span.text(self.rope);
        let name = self.names.intern(&text);
        let term = self.push_terminal(name, span, Spelling::Class);
        self.part.classes.push((term, classes::characters(&text)));
        more
    }

    fn bar(&mut self, place: Place<'_>) -> usize {
        let is_double = self.policy.terminals == Terminals::Bare
            && !place.token.starts_line
            && place.before.last().is_none_or(|previous| !previous.abuts(place.token))
            && matches!(*place.after, [second, ref rest @ ..]
                if second.kind == Kind::Bar && place.token.abuts(second) && rest.first().is_none_or(|&next| !second.abuts(next)));
        if !is_double {
            return self.emit(place, 0, Piece::Bar);
        }
        self.assume(Guess::DoubleBar, place.span_with(1), None, |_| {
            "`||` is read as a terminal; for an empty alternative, write `| |`".into()
        });
        self.joined_terminal(place, 1, Spelling::Bare)
    }

    fn keyword(&mut self, place: Place<'_>) -> usize {
        let takes_symbol = self.names.text(place.token.name) == "%prec";
        match place.after.first() {
            _ if !takes_symbol => self.emit(place, 0, Piece::Nothing),
            Some(&next) if next.is_name() || next.kind == Kind::Quoted => {
                self.annotate(next);
                self.emit(place, 1, Piece::Precedence(next.name))
            }
            _ => self.emit(place, 0, Piece::Error("expected a terminal after `%prec`".into())),
        }
    }

    fn misplaced(&mut self, token: Token) -> usize {
        let message = match token.kind {
            Kind::Arrow if self.policy.terminals != Terminals::Quoted && self.is_foreign_arrow(token) => {
                self.push_terminal(token.name, token.span, Spelling::Bare);
                return 0;
            }
            Kind::Arrow => format!(
                "expected one arrow in a rule; start a new line for another rule, or write `'{}'` for a terminal",
                self.names.text(token.name)
            ),
            Kind::UnclosedQuote => {
                format!("expected a quote to close the `{}` before the end of the line", self.names.text(token.name))
            }
            Kind::UnclosedComment => "expected `*/` to close this comment".into(),
            _ => "expected a symbol".into(),
        };
        self.pieces.push((Piece::Error(message), token.span));
        0
    }

    /// `->` is C's operator in a file whose arrow is `::=` or `:`.
    fn is_foreign_arrow(&self, token: Token) -> bool {
        let points = |name: Name| self.names.text(name).ends_with(['>', '→', '⟶']);
        points(token.name) != points(self.layout.arrow)
    }
}
