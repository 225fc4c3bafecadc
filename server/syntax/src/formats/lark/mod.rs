//! Lark, after its grammar reference. Terminals are tokens; how they are lexed has no bearing on the rules.

mod imports;
mod lex;
mod splitting;
pub(crate) mod write;

use rustc_hash::FxHashSet;

use super::shared::{
    Again, Conventions, Declared, Definition, Expr, Kind, Outline, RawRule, Remark, Terminal, Token, excerpt, span_of,
};
use crate::Span;

pub(super) const DEFINITION: Definition = Definition {
    keys: &["lark"],
    title: "Lark",
    suffixes: &["lark"],
    shares_suffix: false,
    otherwise: "a notation other than Lark's",
    refused_as: None,
    imports: true,
    allows_name,
    outline,
};

const PATTERNS: Remark =
    Remark::Widened("A regular expression in a rule is read as one token, which is named as it is written");

/// Each name in a template is compared with each of them. Real ones have two or three.
const MOST_PARAMETERS: usize = 100;

fn is_terminal(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}

/// A name is in one case, and starts with a letter after at most one `_`.
fn allows_name(name: &str) -> bool {
    let is_of_case = if is_terminal(name) { char::is_ascii_uppercase } else { char::is_ascii_lowercase };
    let stem = name.strip_prefix('_').unwrap_or(name);
    stem.starts_with(|c| is_of_case(&c)) && stem.chars().all(|c| is_of_case(&c) || c.is_ascii_digit() || c == '_')
}

pub(super) fn outline(text: &str) -> Outline {
    let conventions = Conventions { start: Some("start"), has_open_start: true, ..Conventions::default() };
    let mut outline = Outline { conventions, ..Outline::default() };
    let mut tokens = lex::tokens(text, &mut outline);
    let mut modules = imports::Modules::default();
    for statement in tokens.chunk_by_mut(|_, next| !next.starts_line || next.kind == Kind::Bar) {
        let whole = span_of(statement);
        let directive = if statement[0].kind == Kind::Directive { statement[0].text(text) } else { "" };
        let arguments = &mut statement[1..];
        match directive {
            "" => definition(text, statement, Again::Refused, &mut outline),
            _ if arguments.is_empty() => {
                outline.complain(whole, format!("expected a name after `{}`", excerpt(directive)))
            }
            "%override" => definition(text, arguments, Again::Replaces, &mut outline),
            "%extend" => definition(text, arguments, Again::Extends, &mut outline),
            "%import" => modules.add(text, whole, arguments, &mut outline),
            "%ignore" => {
                outline.rule(text, whole, whole, arguments, Again::Adds);
                outline
                    .annotations
                    .extend(arguments.iter().filter(|token| token.kind == Kind::Name).filter_map(Expr::of));
            }
            "%declare" => {
                for token in arguments.iter() {
                    match token.kind {
                        Kind::Name => outline.declared.push(Declared::new(Expr::name(token.span))),
                        _ => outline.complain(token.span, "expected the name of a terminal"),
                    }
                }
            }
            _ => outline.complain(whole, "expected `%import`, `%ignore`, `%declare`, `%override` or `%extend`"),
        }
        outline.directives.extend(matches!(directive, "%import" | "%ignore" | "%declare").then_some(whole));
    }
    outline.imports = modules.finish();
    keep_last_aliases(text, &mut outline.declared);
    outline
}

/// A terminal that is overridden or extended is no longer its first literal, and of two terminals with one literal,
/// Lark gives it to the later.
fn keep_last_aliases(text: &str, declared: &mut [Declared]) {
    let (mut names, mut literals) = (FxHashSet::default(), FxHashSet::default());
    for token in declared.iter_mut().rev() {
        let is_last = names.insert(&text[token.symbol.span.range()]);
        token.alias.take_if(|alias| !is_last || !literals.insert(&text[alias.span.range()]));
    }
}

/// The index of the name, the parameters and the index of the colon, in `?!name{a, b}.2:`.
fn header(text: &str, tokens: &[Token]) -> Option<(usize, Vec<Span>, usize)> {
    let name = tokens.iter().position(|token| !matches!(token.text(text), "?" | "!"))?;
    let colon = tokens.iter().position(|token| token.kind == Kind::Arrow)?;
    let mut middle =
        tokens.get(name + 1..colon).filter(|_| matches!(tokens[name].kind, Kind::Name | Kind::Template))?;
    if let [before @ .., Token { kind: Kind::Sign('.'), .. }, Token { kind: Kind::Number, .. }] = middle {
        middle = before;
    }
    let parameters = match middle {
        [] => return Some((name, Vec::new(), colon)),
        [Token { kind: Kind::Open('{'), .. }, inside @ .., Token { kind: Kind::Close('}'), .. }]
            if inside.len() < 2 * MOST_PARAMETERS =>
        {
            inside
        }
        _ => return None,
    };
    let parameter = |part: &[Token]| matches!(part, [Token { kind: Kind::Name, .. }]).then(|| part[0].span);
    Some((name, parameters.split(|token| token.kind == Kind::Sign(',')).map(parameter).collect::<Option<_>>()?, colon))
}

fn definition(text: &str, tokens: &mut [Token], again: Again, outline: &mut Outline) {
    let Some((name, parameters, colon)) = header(text, tokens) else {
        let modifiers =
            tokens.iter().take(tokens.len() - 1).take_while(|token| matches!(token.text(text), "?" | "!")).count();
        return outline.stray(text, &tokens[modifiers..], ":");
    };
    let (head, arrow) = (tokens[name].span, tokens[colon].span);
    let body = &mut tokens[colon + 1..];
    for at in 0..body.len() {
        let ends = body.get(at + 2).is_none_or(|after| matches!(after.kind, Kind::Bar | Kind::Close(_)));
        // An alias names the alternative's node in the tree.
        if body[at].text(text) == "->" && body.get(at + 1).is_some_and(|alias| alias.kind == Kind::Name) && ends {
            (body[at].kind, body[at + 1].kind) = (Kind::Skipped, Kind::Skipped);
        } else if body[at].text(text) == "->" {
            body[at].kind = Kind::fault("expected one name after `->`, at the end of the alternative");
        }
    }
    let rule = RawRule { parameters, ..outline.rule(text, head, arrow, body, again) };
    if is_terminal(&text[head.range()]) {
        outline.token_rule(rule, false);
        // With more to it than this literal, the terminal is no other name for it.
        outline.declared.last_mut().into_iter().for_each(|token| _ = token.alias.take_if(|_| again == Again::Extends));
    } else {
        let is_pattern =
            |token: &&Token| token.kind == Kind::Terminal(Terminal::Opaque) && token.text(text).starts_with('/');
        outline.notes.extend(body.iter().filter(is_pattern).map(|token| (token.span, PATTERNS)));
        outline.rules.push(rule);
    }
}
