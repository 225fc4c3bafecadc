//! Turns the tokens of a body into symbols, operators and weights, as the file's notation has it.

use cfg_lsp_grammar::{Operator, Symbol, Weight};

use super::guesses::Guess;
use super::policy::{Operators, Terminals};
use super::symbols::{is_empty_sign, spells_empty_word};
use super::{Lowering, compact, operators};
use crate::layout::is_decimal;
use crate::names::Name;
use crate::tokens::{Kind, Token};
use crate::{Notation, Span, Spelling};

pub(super) enum Piece {
    Symbol(Symbol, Spelling),
    /// The empty word, or something with no bearing on the grammar.
    Nothing,
    Weight(Weight),
    Bar,
    Open(char),
    Close(char),
    Postfix(Operator),
    Error(String),
}

/// A token in its body.
#[derive(Clone, Copy)]
struct Place<'t> {
    before: &'t [Token],
    token: Token,
    after: &'t [Token],
}

impl Place<'_> {
    /// Whether this token and the `more` after it end an alternative, but for a weight.
    fn is_last(self, more: usize) -> bool {
        let is_edge =
            |token: &Token| matches!(token.kind, Kind::Bar | Kind::SquareNumber | Kind::RoundNumber | Kind::Sign('\\'));
        self.after.get(more).is_none_or(is_edge)
    }

    fn is_alone(self, more: usize) -> bool {
        let mut before = self.before.iter().rev().skip_while(|token| token.kind == Kind::Sign('\\'));
        self.is_last(more) && before.next().is_none_or(|token| token.kind == Kind::Bar)
    }

    fn touches_previous(self) -> bool {
        self.before.last().is_some_and(|previous| previous.abuts(self.token) && previous.kind != Kind::Bar)
    }

    fn span_with(self, more: usize) -> Span {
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
                Kind::Word | Kind::Bracketed => self.word(place),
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

    // Each of the functions below returns how many further tokens it took.

    fn emit(&mut self, place: Place<'_>, more: usize, piece: Piece) -> usize {
        self.pieces.push((piece, place.span_with(more)));
        more
    }

    fn push_terminal(&mut self, name: Name, span: Span, spelling: Spelling) {
        let term = self.terminal(name);
        self.pieces.push((Piece::Symbol(Symbol::Term(term), spelling), span));
    }

    /// One terminal, named by the text of several tokens.
    fn joined_terminal(&mut self, place: Place<'_>, more: usize, spelling: Spelling) -> usize {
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
        let is_spelt_out = spells_empty_word(&text) || (!is_bare && text.eq_ignore_ascii_case("empty"));
        if place.is_last(0) && self.layout.has_trailing_weights && is_decimal(token, self.names) {
            return self.trailing_weight(place, 0);
        } else if is_empty_sign(&text) || (is_spelt_out && place.is_alone(0) && !self.declared.get(token.name)) {
            self.empty_sign(token.span, &text, place.is_alone(0));
            return 0;
        } else if is_bare && &*text == "$" && place.is_alone(0) {
            return self.sign_as_empty_word(place);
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
        let is_head = |part: &str| self.names.find(part).is_some_and(|name| self.policy.heads.get(name).bare);
        let parts = match self.policy.terminals {
            _ if !is_bare || self.declared.get(token.name) => None,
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
    fn push_parts(&mut self, whole: Span, parts: &[&str]) {
        let is_compact = self.policy.terminals == Terminals::Compact;
        if is_compact && parts.len() > 1 {
            self.assume(Guess::Compact, whole, Some(Notation::Textbook), |word| {
                format!(
                    "Each character is read as a symbol, so `{word}` is `{}`",
                    super::symbols::excerpt(&parts.join(" "))
                )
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
            if is_empty_sign(part) {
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

    fn sign_as_empty_word(&mut self, place: Place<'_>) -> usize {
        self.assume(Guess::SignAsEmptyWord, place.token.span, None, |sign| {
            format!("A lone `{sign}` is read as the empty word; for a terminal, write `'{sign}'`")
        });
        self.emit(place, 0, Piece::Nothing)
    }

    fn quoted(&mut self, place: Place<'_>) -> usize {
        let dots = place.after.iter().take_while(|token| matches!(token.kind, Kind::Sign('.' | '…'))).take(3).count();
        match place.after.get(dots) {
            Some(last) if dots >= 2 && last.kind == Kind::Quoted => {
                let range = format!("[{}-{}]", self.names.text(place.token.name), self.names.text(last.name));
                let name = self.names.intern(&range);
                self.push_terminal(name, place.span_with(dots + 1), Spelling::Class);
                dots + 1
            }
            _ if self.names.text(place.token.name).is_empty() => self.emit(place, 0, Piece::Nothing),
            _ => self.joined_terminal(place, 0, Spelling::Quoted),
        }
    }

    fn class(&mut self, place: Place<'_>) -> usize {
        // Without EBNF, `[0-9]+` can only be meant as one kind of token.
        let is_repeated = self.policy.operators == Operators::None
            && place
                .after
                .first()
                .is_some_and(|&next| place.token.abuts(next) && matches!(next.kind, Kind::Sign('+' | '*' | '?')));
        self.joined_terminal(place, usize::from(is_repeated), Spelling::Class)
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

    fn number(&mut self, place: Place<'_>) -> usize {
        let token = place.token;
        let is_integer = !self.names.text(token.name).contains(['.', '/', 'e', 'E']);
        let digits = self.names.text(token.name);
        if token.kind == Kind::SquareNumber && is_integer && digits.len() > 1 && digits.starts_with('0') {
            let name = self.names.intern(&token.span.text(self.rope));
            self.push_terminal(name, token.span, Spelling::Class);
            return 0;
        }
        let is_weight = match token.kind {
            _ if self.policy.terminals == Terminals::Quoted => true,
            Kind::SquareNumber => !is_integer || (!place.touches_previous() && place.is_last(0)),
            _ => place.is_last(0) && self.policy.has_round_weights && !(is_integer && place.touches_previous()),
        };
        if is_weight {
            let piece =
                self.names.weight(token.name).map_or_else(|message| Piece::Error(message.into()), Piece::Weight);
            return self.emit(place, 0, piece);
        }
        let text = token.span.text(self.rope);
        let (open, rest) = text.split_at(1);
        let (inside, close) = rest.split_at(rest.len() - 1);
        let (number, leading) = (inside.trim(), inside.len() - inside.trim_start().len());
        let parts = match self.policy.terminals {
            Terminals::Compact => compact::characters(&text, |_| false),
            _ => vec![open, &inside[..leading], number, &inside[leading + number.len()..], close],
        };
        self.push_parts(token.span, &parts);
        0
    }

    /// The number is `more` tokens on.
    fn trailing_weight(&mut self, place: Place<'_>, more: usize) -> usize {
        let number = place.after[..more].last().unwrap_or(&place.token);
        self.assume(Guess::TrailingWeights, number.span, None, |number| {
            format!("A number that ends a rule, like `{number}`, is read as its weight")
        });
        let piece = self.names.weight(number.name).map_or_else(|message| Piece::Error(message.into()), Piece::Weight);
        self.emit(place, more, piece)
    }

    fn keyword(&mut self, place: Place<'_>) -> usize {
        let takes_symbol = self.names.text(place.token.name) == "%prec";
        match place.after.first() {
            _ if !takes_symbol => self.emit(place, 0, Piece::Nothing),
            Some(next) if next.is_name() || next.kind == Kind::Quoted => self.emit(place, 1, Piece::Nothing),
            _ => self.emit(place, 0, Piece::Error("expected a terminal after `%prec`".into())),
        }
    }

    fn operator(&mut self, place: Place<'_>, sign: char) -> usize {
        let starts_number = |token: &Token| {
            token.kind == Kind::Word
                && !self.is_head(*token)
                && self.names.text(token.name).starts_with(|c: char| c.is_ascii_digit())
        };
        let piece = match sign {
            '[' | '{' if self.policy.operators == Operators::All && place.after.first().is_some_and(starts_number) => {
                let message = if sign == '[' {
                    "expected a weight such as `[0.5]`"
                } else {
                    "expected symbols; counted repetition is not read"
                };
                let closer = Kind::Sign(operators::closer(sign));
                let length = place.after.iter().take(8).position(|token| token.kind == closer).map_or(1, |at| at + 1);
                return self.emit(place, length, Piece::Error(message.into()));
            }
            '[' if let Some(length) = class_of_signs(place) => {
                return self.joined_terminal(place, length, Spelling::Class);
            }
            '(' | '[' | '{' => Piece::Open(sign),
            ')' | ']' | '}' => Piece::Close(sign),
            '?' => Piece::Postfix(Operator::Optional),
            '*' => Piece::Postfix(Operator::Star),
            _ => Piece::Postfix(Operator::Plus),
        };
        let looks_infix = matches!(piece, Piece::Postfix(_))
            && place
                .after
                .first()
                .is_some_and(|&next| next.is_name() && place.token.abuts(next) == place.touches_previous());
        if self.policy.operators == Operators::ByPosition {
            self.assume_ebnf(place.token.span, Notation::Bnf);
        } else if looks_infix && self.layout.terminator.is_none() && self.layout.has_plain_arrow {
            self.assume_ebnf(place.token.span, Notation::Textbook);
        }
        self.emit(place, 0, piece)
    }

    pub(super) fn assume_ebnf(&mut self, span: Span, instead: Notation) {
        self.assume(Guess::Ebnf, span, Some(instead), |sign| {
            format!("`{sign}` is read as an operator of EBNF; for a terminal, write `'{sign}'`")
        });
    }

    fn sign(&mut self, place: Place<'_>, sign: char) -> usize {
        let next = place.after.first().copied();
        let escaped =
            next.filter(|&next| sign == '\\' && place.token.abuts(next)).map(|next| self.names.text(next.name));
        if escaped.is_some_and(|word| matches!(word, "e" | "varepsilon") || spells_empty_word(word))
            && place.is_alone(1)
        {
            return self.emit(place, 1, Piece::Nothing);
        } else if sign == '.' && place.is_alone(0) {
            return self.sign_as_empty_word(place);
        } else if self.layout.has_trailing_weights
            && matches!(sign, ';' | ':' | ',')
            && place.is_last(1)
            && next.is_some_and(|next| is_decimal(next, self.names))
        {
            return self.trailing_weight(place, 1);
        } else if sign == '[' && self.has_decimal_comma(place) {
            return self.emit(place, 4, Piece::Error("expected a weight with a decimal point, such as `[0.5]`".into()));
        } else if sign.is_control() {
            return self.emit(
                place,
                0,
                Piece::Error(format!("expected a symbol, not the control character U+{:04X}", sign as u32)),
            );
        }
        let more = if self.policy.terminals == Terminals::Compact { 0 } else { self.run_of_signs(place) };
        if self.policy.terminals != Terminals::Quoted {
            return self.joined_terminal(place, more, Spelling::Bare);
        }
        match sign {
            // ISO EBNF writes a comma between symbols.
            ',' if self.policy.operators == Operators::All && self.names.text(self.layout.arrow) != "->" => {
                self.emit(place, 0, Piece::Nothing)
            }
            '.' | '…' if more > 0 || sign == '…' => self.emit(
                place,
                more,
                Piece::Error("expected the terminals written out, or a range such as `'a'..'z'`".into()),
            ),
            ':' | '=' => {
                self.assume(Guess::BareSign, place.span_with(more), None, |sign| {
                    format!("`{sign}` has no quotes, but is read as a terminal")
                });
                self.joined_terminal(place, more, Spelling::Bare)
            }
            _ => {
                let text = self.excerpt(place.span_with(more));
                self.emit(
                    place,
                    more,
                    Piece::Error(format!(
                        "expected a variable or a quoted terminal; for the terminal `{text}`, write `'{text}'`"
                    )),
                )
            }
        }
    }

    fn has_decimal_comma(&self, place: Place<'_>) -> bool {
        let is_digits = |token: Token| {
            token.kind == Kind::Word && self.names.text(token.name).bytes().all(|byte| byte.is_ascii_digit())
        };
        !place.touches_previous()
            && place.is_last(4)
            && matches!(*place.after, [whole, comma, fraction, close, ..]
                if is_digits(whole) && comma.kind == Kind::Sign(',') && comma.abuts(fraction) && is_digits(fraction) && close.kind == Kind::Sign(']'))
    }

    /// How many further signs make one terminal with this one, as in `<=` and `&&`.
    fn run_of_signs(&self, place: Place<'_>) -> usize {
        let joins = |token: Token| match token.kind {
            Kind::Sign(sign) => !"()[]{},;\\".contains(sign) && !sign.is_control(),
            _ => token.kind == Kind::Word && self.names.text(token.name) == "/",
        };
        let mut previous = place.token;
        place
            .after
            .iter()
            .take_while(|&&next| joins(previous) && joins(next) && std::mem::replace(&mut previous, next).abuts(next))
            .count()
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

/// The number of tokens after the `[` of a class such as `[+-]`, which holds only signs.
fn class_of_signs(place: Place<'_>) -> Option<usize> {
    let signs = place
        .after
        .iter()
        .take(20)
        .take_while(|token| matches!(token.kind, Kind::Sign(sign) if sign != ']' && sign != '['))
        .count();
    (signs > 0 && place.after.get(signs)?.kind == Kind::Sign(']')).then_some(signs + 1)
}
