//! Numbers in a body: a weight, or terminals such as those of `a[0]`.

use super::guesses::Guess;
use super::pieces::{Piece, Place};
use super::policy::{Operators, Terminals};
use super::{Lowering, compact};
use crate::formats::cfg::tokens::{Kind, Token};

impl Lowering<'_> {
    pub(super) fn number(&mut self, place: Place<'_>) -> usize {
        let token = place.token;
        let is_integer = !self.names.text(token.name).contains(['.', '/', 'e', 'E']);
        let digits = self.names.text(token.name);
        if token.kind == Kind::SquareNumber && is_integer && digits.len() > 1 && digits.starts_with('0') {
            return self.push_class(token.span, 0);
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

    /// ISO's `3 * x`. `None` unless the word is such a count.
    pub(super) fn count(&mut self, place: Place<'_>) -> Option<usize> {
        /// Each is a symbol of the production, so this bounds how much larger than its text a grammar can be.
        const MOST_COPIES: usize = 256;
        let is_count = self.policy.operators == Operators::All
            && matches!(place.after, [Token { kind: Kind::Sign('*'), .. }, next, ..] if next.kind != Kind::Bar)
            && self.is_variable(place.token)
            && !self.is_head(place.token);
        let count: usize = is_count.then(|| self.names.text(place.token.name).parse().ok())??;
        let piece = match count {
            ..=MOST_COPIES => Piece::Times(count),
            _ => Piece::Error(format!("expected a count of at most {MOST_COPIES}")),
        };
        Some(self.emit(place, 1, piece))
    }

    /// The number is `more` tokens on.
    pub(super) fn trailing_weight(&mut self, place: Place<'_>, more: usize) -> usize {
        let number = place.after[..more].last().unwrap_or(&place.token);
        self.assume(Guess::TrailingWeights, number.span, None, |number| {
            format!("A number that ends a rule, like `{number}`, is read as its weight")
        });
        let piece = self.names.weight(number.name).map_or_else(|message| Piece::Error(message.into()), Piece::Weight);
        self.emit(place, more, piece)
    }

    pub(super) fn has_decimal_comma(&self, place: Place<'_>) -> bool {
        let is_digits = |token: Token| {
            token.kind == Kind::Word && self.names.text(token.name).bytes().all(|byte| byte.is_ascii_digit())
        };
        !place.touches_previous()
            && place.is_last(4)
            && matches!(*place.after, [whole, comma, fraction, close, ..]
                if is_digits(whole) && comma.kind == Kind::Sign(',') && comma.abuts(fraction) && is_digits(fraction) && close.kind == Kind::Sign(']'))
    }
}
