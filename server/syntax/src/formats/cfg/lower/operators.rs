//! Which signs are EBNF operators in a file whose terminals are bare too.

use cfg_lsp_grammar::Operator;

use crate::formats::cfg::names::{Case, Names};
use crate::formats::cfg::tokens::{Kind, Token};

pub(super) fn postfix(sign: char) -> Operator {
    match sign {
        '?' => Operator::Optional,
        '*' => Operator::Star,
        _ => Operator::Plus,
    }
}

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

/// Whether a file with no quotes or brackets is EBNF: a group makes no sense otherwise, or every sign stands as an operator.
///
/// `R -> (R)*` and `Type -> int* | int` have stars as terminals, and `{ body }` may be a block, so those prove nothing.
pub(super) fn are_ebnf<'t>(bodies: impl Iterator<Item = (Token, &'t [Token])>, names: &Names) -> bool {
    let (mut has_operator, mut has_brackets, mut has_tokens, mut has_terminal_signs) = (false, false, false, false);
    for (head, body) in bodies {
        let (marks, mut depth) = (by_position(body), 0);
        let is_alternative = |word: Token| {
            let mut alternatives = body.split(|token| token.kind == Kind::Bar);
            word.name == head.name || alternatives.any(|each| matches!(each, [only] if only.name == word.name))
        };
        for (at, token) in body.iter().enumerate() {
            let is_by_head = || body[at - 1].name == head.name || body[at + 1].name == head.name;
            match token.kind {
                Kind::Sign('\\') => {}
                Kind::Sign(_) if !marks[at] => has_terminal_signs = true,
                Kind::Sign('(' | '[' | '{') => {
                    depth += 1;
                    has_brackets |= token.kind != Kind::Sign('(');
                }
                Kind::Bar if depth > 0 && !is_by_head() => return true,
                Kind::Sign(')')
                    if body.get(at + 1).is_some_and(|next| matches!(next.kind, Kind::Sign('?' | '*' | '+')))
                        && marks[at + 1]
                        && body[at - 2].kind != Kind::Sign('(')
                        && body[at - 1].name != head.name =>
                {
                    return true;
                }
                Kind::Sign(')' | ']' | '}') => depth -= 1,
                // One look is enough to tell, and a look for each sign would take quadratic time.
                Kind::Sign('?' | '*' | '+') if !has_operator && body[at - 1].is_name() => {
                    has_terminal_signs |= is_alternative(body[at - 1]);
                    has_operator = true;
                }
                Kind::Word if names.case(head.name) == Case::Lower => {
                    has_tokens |= names.case(token.name) == Case::AllCapitals
                }
                _ => {}
            }
        }
    }
    !has_terminal_signs && (has_operator || (has_brackets && has_tokens))
}
