//! One rule, less its arguments, labels, actions, predicates, options and commands.

use super::is_token;
use crate::formats::shared::{Again, Count, Kind, Outline, Remark, Terminal, Token};

/// The indexes of the name and the colon, if these tokens start with the head of a rule.
fn header(text: &str, tokens: &[Token]) -> Option<(usize, usize)> {
    /// Tokens looked at. Each line is tried for a head, so this keeps the search linear.
    const LONGEST: usize = 200;
    let tokens = &tokens[..tokens.len().min(LONGEST)];
    let is_modifier = |token: &Token| matches!(token.text(text), "fragment" | "public" | "private" | "protected");
    let name = usize::from(is_modifier(tokens.first()?) && tokens.get(1)?.kind == Kind::Name);
    let mut at = Some(name + 1).filter(|_| tokens[name].kind == Kind::Name)?;
    let length = |from: usize, is_part: fn(&Kind) -> bool| {
        tokens[from..].iter().take_while(|token| is_part(&token.kind)).count()
    };
    loop {
        let (token, next) = (tokens.get(at)?, tokens.get(at + 1).map(|next| &next.kind));
        at += match (&token.kind, token.text(text), next) {
            (Kind::Arrow, ..) => return Some((name, at)),
            (Kind::Code, written, _) if written.starts_with('[') && at == name + 1 => 1,
            (Kind::Directive, _, Some(Kind::Code)) | (_, "returns" | "locals", Some(Kind::Code)) => 2,
            (_, "throws", _) | (Kind::Sign(',') | Kind::Terminal(Terminal::Any), ..)
                if next == Some(&Kind::Name) && tokens[..=at].iter().any(|token| token.text(text) == "throws") =>
            {
                2
            }
            (_, "options", Some(Kind::Open('{'))) => {
                3 + length(at + 2, |kind| !matches!(kind, Kind::Close(_) | Kind::Arrow | Kind::Open(_)))
            }
            _ => return None,
        };
    }
}

/// Reads the rule or the stray text that the tokens start with, and tells its length.
pub(super) fn statement(text: &str, tokens: &mut [Token], outline: &mut Outline) -> usize {
    let head = header(text, tokens);
    let is_end = |&at: &usize| {
        // The options of a group end in semicolons too.
        let is_option = || {
            tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Close('}'))
                || is_assignment(&tokens[at + 1..]) && is_assignment(&tokens[at.saturating_sub(3)..])
        };
        (tokens[at].kind == Kind::Sign(';') && !is_option())
            || (at > 0 && tokens[at].starts_line && header(text, &tokens[at..]).is_some())
    };
    let end = (head.map_or(0, |(_, colon)| colon + 1)..tokens.len()).find(is_end).unwrap_or(tokens.len());
    let semicolon = tokens.get(end).filter(|token| token.kind == Kind::Sign(';')).map(|token| token.span);
    let length = end + usize::from(semicolon.is_some());
    let Some((name, colon)) = head else {
        let is_fragment = length > 1 && tokens[0].text(text) == "fragment";
        outline.stray(text, &tokens[usize::from(is_fragment)..length], ":");
        return length;
    };
    let (head, arrow, last) = (tokens[name].span, tokens[colon].span, tokens[end - 1].span);
    let is_of_lexer = is_token(tokens[name].text(text));
    let is_read = !is_of_lexer || outline.conventions.describes_characters;
    let is_fragment = tokens[0].text(text) == "fragment";
    let body = &mut tokens[colon + 1..end];
    let may_have_alias = !is_fragment && is_bare_but_for_its_end(body);
    let is_hidden = (is_of_lexer && skip_commands(text, body)) || is_fragment;
    prepare(text, body, is_read, outline);
    let errors = outline.problems.len();
    let mut rule = outline.rule(text, head, arrow, body, Again::Refused);
    match semicolon {
        Some(semicolon) => rule.end_with(semicolon),
        None if errors == outline.problems.len() => outline.complain(last, "expected `;` after this, to end the rule"),
        None => {}
    }
    if is_read {
        outline.hidden.extend(is_hidden.then_some(head));
        outline.rules.push(rule);
    } else {
        outline.token_rule(rule, is_hidden);
        outline.declared.last_mut().into_iter().for_each(|token| _ = token.alias.take_if(|_| !may_have_alias));
    }
    length + handlers(text, &tokens[length..])
}

/// ANTLR takes a literal for a lexer rule's token if one action, one predicate or some commands follow it, at most.
fn is_bare_but_for_its_end(body: &[Token]) -> bool {
    let after_literal: Vec<&Kind> = body.iter().skip(1).take(3).map(|token| &token.kind).collect();
    matches!(after_literal[..], [] | [Kind::Code] | [Kind::Code, Kind::Postfix(_)] | [Kind::Sign('>'), ..])
}

fn is_assignment(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { kind: Kind::Name, .. }, Token { kind: Kind::Sign('='), .. }, ..])
}

/// The length of the `catch […] {…}` and `finally {…}` after a rule.
fn handlers(text: &str, tokens: &[Token]) -> usize {
    let is_part = |&at: &usize| {
        let is_keyword = matches!(tokens[at].text(text), "catch" | "finally");
        (at > 0 && tokens[at].kind == Kind::Code)
            || (is_keyword && tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Code))
    };
    (0..tokens.len()).take_while(is_part).count()
}

/// Skips each `-> command, …`, and tells whether one keeps the token from the parser.
fn skip_commands(text: &str, body: &mut [Token]) -> bool {
    let (mut is_command, mut is_hidden) = (false, false);
    for token in body {
        is_command = token.kind == Kind::Sign('>') || (is_command && token.kind != Kind::Bar);
        if is_command && !matches!(token.kind, Kind::Fault(_)) {
            is_hidden |= matches!(token.text(text), "skip" | "channel" | "more" | "type");
            token.kind = Kind::Skipped;
        }
    }
    is_hidden
}

fn prepare(text: &str, body: &mut [Token], is_read: bool, outline: &mut Outline) {
    for at in 0..body.len() {
        let next = body.get(at + 1).map(|next| &next.kind);
        let skipped = match (&body[at].kind, next) {
            (Kind::Code, Some(&Kind::Postfix(Count::OPTIONAL))) if body[at].text(text).starts_with('{') => {
                outline.notes.extend(is_read.then_some((body[at].span, Remark::PREDICATES)));
                2
            }
            (Kind::Code, _) => 1,
            (Kind::Name, Some(Kind::Sign('='))) | (Kind::Sign('#'), Some(Kind::Name)) => 2,
            // A group may open with options and actions before a colon.
            (Kind::Name, Some(Kind::Open('{'))) | (Kind::Directive | Kind::Arrow, _)
                if at > 0 && body[at - 1].kind == Kind::Open('(') =>
            {
                let stop = body[at..].iter().position(|token| matches!(token.kind, Kind::Arrow | Kind::Open('(')));
                stop.filter(|&stop| body[at + stop].kind == Kind::Arrow).map_or(0, |colon| colon + 1)
            }
            _ => 0,
        };
        body[at..at + skipped].iter_mut().for_each(|token| token.kind = Kind::Skipped);
    }
}
