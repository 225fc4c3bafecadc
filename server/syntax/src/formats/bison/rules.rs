//! The section between the two `%%`.

use super::declarations;
use crate::Span;
use crate::formats::shared::{Again, Expr, Kind, Outline, Remark, Token};

/// Where the colon is, if these tokens start with the head of a rule.
pub(super) fn colon_after_head(text: &str, tokens: &[Token]) -> Option<usize> {
    match tokens {
        [Token { kind: Kind::Name, .. }, Token { kind: Kind::Arrow, .. }, ..] => Some(1),
        [Token { kind: Kind::Name, .. }, label, Token { kind: Kind::Arrow, .. }, ..] => {
            (label.kind == Kind::Label && !label.text(text).starts_with('<')).then_some(2)
        }
        _ => None,
    }
}

fn is_of_alternative(directive: &str) -> bool {
    matches!(directive, "%empty" | "%prec" | "%=" | "%dprec" | "%merge" | "%expect" | "%expect-rr" | "%?")
}

pub(super) fn section(text: &str, mut tokens: &mut [Token], levels: &mut u32, outline: &mut Outline) {
    let is_declaration = |token: &Token| token.kind == Kind::Directive && !is_of_alternative(token.text(text));
    while let Some(first) = tokens.first() {
        let colon = colon_after_head(text, tokens);
        let is_directive = first.kind == Kind::Directive;
        let starts_next = |at: usize| {
            let follows_semicolon = tokens[at - 1].kind == Kind::Sign(';');
            (follows_semicolon && is_directive)
                || ((follows_semicolon || tokens[at].starts_line) && is_declaration(&tokens[at]))
                || colon_after_head(text, &tokens[at..]).is_some()
        };
        let length = (colon.unwrap_or(0) + 1..tokens.len()).find(|&at| starts_next(at)).unwrap_or(tokens.len());
        let part;
        (part, tokens) = tokens.split_at_mut(length);
        match colon {
            Some(colon) => rule(text, part, colon, outline),
            None if is_directive => declarations::section(text, part, levels, outline),
            None => stray(text, part, outline),
        }
    }
}

fn stray(text: &str, tokens: &[Token], outline: &mut Outline) {
    let is_harmless = |token: &&Token| token.kind == Kind::Sign(';') || token.text(text).starts_with("%{");
    outline.stray(text, &tokens[tokens.iter().take_while(is_harmless).count()..], ":");
}

fn rule(text: &str, tokens: &mut [Token], colon: usize, outline: &mut Outline) {
    let (head, arrow) = (tokens[0].span, tokens[colon].span);
    let rest = &mut tokens[colon + 1..];
    // A rule goes on after a semicolon if a bar follows.
    let is_end = |&at: &usize| {
        rest[at].kind == Kind::Sign(';')
            && !matches!(rest.get(at + 1).map(|next| &next.kind), Some(Kind::Bar | Kind::Sign(';')))
    };
    let end = (0..rest.len()).find(is_end);
    let (body, after) = rest.split_at_mut(end.unwrap_or(rest.len()));
    let alternatives = body.split_mut(|token| token.kind == Kind::Bar);
    let precedences: Vec<Option<Expr>> = alternatives.map(|tokens| prepare(text, tokens, &mut outline.notes)).collect();
    let mut rule = outline.rule(text, head, arrow, body, Again::Adds);
    rule.alternatives.iter_mut().zip(precedences).for_each(|(alternative, token)| alternative.precedence = token);
    after.first().into_iter().for_each(|semicolon| rule.end_with(semicolon.span));
    outline.rules.push(rule);
    stray(text, after, outline);
}

/// Leaves only the symbols and mid-rule actions of an alternative, and gives the token after `%prec`.
fn prepare(text: &str, tokens: &mut [Token], notes: &mut Vec<(Span, Remark)>) -> Option<Expr> {
    let (mut precedence, mut last_action, mut empty, mut has_symbol) = (None, None, None, false);
    for at in 0..tokens.len() {
        let (written, next) = (tokens[at].text(text), tokens.get(at + 1));
        let before_code = next.is_some_and(|next| next.kind == Kind::Code);
        tokens[at].kind = match (&tokens[at].kind, written) {
            (Kind::Name | Kind::Terminal(_) | Kind::Code, _) => {
                // An action is in the middle if a symbol or another action follows it.
                if let Some(action) = last_action.take() {
                    let action: &mut Token = &mut tokens[action];
                    action.kind = Kind::MidRuleAction;
                }
                if tokens[at].kind != Kind::Code {
                    has_symbol = true;
                    continue;
                }
                last_action = Some(at);
                Kind::Skipped
            }
            (Kind::Label, _) if written.starts_with('[') && at > 0 => Kind::Skipped,
            // A type, or the `=` that old yacc had before an action.
            (Kind::Label | Kind::Sign('='), _) if before_code => Kind::Skipped,
            (Kind::Sign(';'), _) => Kind::Skipped,
            (Kind::Directive, "%empty") => {
                empty = Some(at);
                Kind::Skipped
            }
            (Kind::Directive, "%?") if before_code => {
                notes.push((tokens[at].span, Remark::PREDICATES));
                Kind::Skipped
            }
            (Kind::Directive, "%prec" | "%=") => match next.and_then(Expr::of) {
                None => Kind::fault("expected a token after `%prec`"),
                token => {
                    (precedence, tokens[at + 1].kind) = (token, Kind::Skipped);
                    Kind::Skipped
                }
            },
            (Kind::Directive, "%dprec" | "%merge" | "%expect" | "%expect-rr")
                if next.is_some_and(|next| matches!(next.kind, Kind::Number | Kind::Label)) =>
            {
                tokens[at + 1].kind = Kind::Skipped;
                Kind::Skipped
            }
            _ => continue,
        };
    }
    if let Some(at) = empty.filter(|_| has_symbol) {
        tokens[at].kind = Kind::fault("expected no symbol beside `%empty`");
    }
    precedence
}
