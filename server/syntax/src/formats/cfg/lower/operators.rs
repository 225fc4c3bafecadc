//! Which signs are EBNF operators in a file whose terminals are bare too.

use crate::formats::cfg::tokens::{Kind, Token};

pub(super) fn closer(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// For each token of a body, whether it is an operator. The others are terminals.
///
/// `?`, `*` and `+` are operators when they touch the operand before them and nothing after. Square and curly brackets
/// are when they pair up round something; round ones only when they also hold a bar or carry an operator.
pub(super) fn by_position(body: &[Token]) -> Vec<bool> {
    let is_operand = |token: Token| token.is_name() || matches!(token.kind, Kind::Quoted | Kind::Class);
    let is_postfix = |at: usize| {
        let starts_operand = |next: Token| is_operand(next) || matches!(next.kind, Kind::Sign('(' | '+' | '*' | '='));
        matches!(body.get(at).map(|token| token.kind), Some(Kind::Sign('?' | '*' | '+')))
            && at > 0
            && body[at - 1].abuts(body[at])
            && body.get(at + 1).is_none_or(|&next| !(body[at].abuts(next) && starts_operand(next)))
    };
    let mut marks = vec![false; body.len()];
    let mut open: Vec<(usize, char, bool)> = Vec::new();
    for (at, token) in body.iter().enumerate() {
        match (token.kind, open.last_mut()) {
            (Kind::Sign(sign @ ('(' | '[' | '{')), _) => open.push((at, sign, false)),
            (Kind::Bar, Some((_, _, has_bar))) => *has_bar = true,
            (Kind::Sign(sign), Some(&mut (start, opener, has_bar))) if sign == closer(opener) => {
                open.pop();
                let is_filled = at > start + 1 && body[start + 1].kind != Kind::Bar && body[at - 1].kind != Kind::Bar;
                let is_operator = is_filled && (opener != '(' || has_bar || is_postfix(at + 1));
                (marks[start], marks[at]) = (is_operator, is_operator);
            }
            _ => marks[at] = is_postfix(at) && (is_operand(body[at - 1]) || marks[at - 1]),
        }
    }
    marks
}
