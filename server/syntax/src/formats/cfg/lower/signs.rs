//! Punctuation in a body: an operator of EBNF, a terminal, or a mistake.

use super::guesses::Guess;
use super::pieces::{Piece, Place};
use super::policy::{Meaning, Operators, Terminals};
use super::{Lowering, operators};
use crate::formats::cfg::layout::is_number;
use crate::formats::cfg::tokens::{Kind, Token};
use crate::{Notation, Span, Spelling, empty_word};

impl Lowering<'_> {
    pub(super) fn operator(&mut self, place: Place<'_>, sign: char) -> usize {
        let starts_number = |token: &Token| {
            token.kind == Kind::Word
                && !self.is_head(*token)
                && self.names.text(token.name).starts_with(|c: char| c.is_ascii_digit())
        };
        let starts_with_number = place.after.first().is_some_and(starts_number)
            && place.after.get(1).is_none_or(|next| next.kind != Kind::Sign('*'));
        let piece = match sign {
            '[' | '{' if self.policy.operators == Operators::All && starts_with_number => {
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
                return self.push_class(place.span_with(length), length);
            }
            '(' | '[' | '{' => Piece::Open(sign),
            ')' | ']' | '}' => Piece::Close(sign),
            _ => Piece::Postfix(operators::postfix(sign)),
        };
        let looks_infix = matches!(piece, Piece::Postfix(_))
            && place
                .after
                .first()
                .is_some_and(|&next| next.is_name() && place.token.abuts(next) == place.touches_previous());
        if self.policy.operators == Operators::ByPosition {
            let instead = if self.policy.brackets_variables { Notation::Bnf } else { Notation::Textbook };
            self.assume_ebnf(place.token.span, instead);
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

    pub(super) fn sign(&mut self, place: Place<'_>, sign: char) -> usize {
        let next = place.after.first().copied();
        let escaped =
            next.filter(|&next| sign == '\\' && place.token.abuts(next)).map(|next| self.names.text(next.name));
        if escaped.is_some_and(|word| word == "e" || empty_word::is_spelling(word)) && place.is_alone(1) {
            return self.emit(place, 1, Piece::Nothing);
        } else if empty_word::is_spelling(self.names.text(place.token.name)) && place.is_alone(0) {
            return self.emit(place, 0, Piece::Nothing);
        } else if sign == '.' && place.is_alone(0) && self.meaning(place.token) != Some(Meaning::Terminal) {
            return self.lone_sign(place);
        } else if self.layout.has_trailing_weights
            && matches!(sign, ';' | ':' | ',')
            && place.is_last(1)
            && next.is_some_and(|next| is_number(next, self.names))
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
