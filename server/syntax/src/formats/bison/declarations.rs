//! Directives. Those that only shape the generated code are passed over.

use cfg_lsp_grammar::{Associativity, Level};

use crate::formats::shared::{Declared, Expr, Kind, Outline, Remark, Terminal, Token, excerpt, span_of};
use crate::{Expected, ImpliedParser};

const UNKNOWN: Remark = Remark::Exact("Bison has no such directive, so it is skipped");
const ABOUT_OUTPUT: &str = "code debug defines error-verbose file-prefix fixed-output-files glr-parser header \
    initial-action language lex-param locations name-prefix no-lines nondeterministic-parser output param parse-param \
    pure-parser require skeleton token-table union verbose yacc";

/// The tokens before the first `%%`. `levels` counts the lines of precedence.
pub(super) fn section(text: &str, tokens: &[Token], levels: &mut u32, outline: &mut Outline) {
    let is_prologue = |token: &Token| token.text(text).starts_with("%{");
    let stands_alone = |token: &Token| is_prologue(token) || token.kind == Kind::Sign(';');
    for part in tokens.chunk_by(|last, next| next.kind != Kind::Directive && !stands_alone(last) && !stands_alone(next))
    {
        match &part[0].kind {
            Kind::Directive => directive(text, part, levels, outline),
            Kind::Sign(';') => {}
            Kind::Code if is_prologue(&part[0]) => {}
            _ => {
                unexpected(text, &part[0], "a directive such as `%token`, or `%%`", outline);
                outline.strays.push(span_of(part));
            }
        }
    }
}

fn unexpected(text: &str, token: &Token, wanted: &str, outline: &mut Outline) {
    match &token.kind {
        Kind::Fault(message) => outline.complain(token.span, &**message),
        _ => outline.complain(token.span, format!("expected {wanted}, not `{}`", excerpt(token.text(text)))),
    }
}

/// A directive and its arguments.
pub(super) fn directive(text: &str, tokens: &[Token], levels: &mut u32, outline: &mut Outline) {
    let (name, arguments) = (tokens[0].text(text)[1..].replace('_', "-"), &tokens[1..]);
    outline.directives.push(span_of(tokens));
    let mut level = |associativity| {
        *levels += 1;
        Some(Level { rank: *levels, associativity })
    };
    match name.as_str() {
        "token" | "term" | "0" => return declare(text, arguments, None, outline),
        "left" | "<" => return declare(text, arguments, level(Associativity::Left), outline),
        "right" | ">" => return declare(text, arguments, level(Associativity::Right), outline),
        "nonassoc" | "binary" | "2" => return declare(text, arguments, level(Associativity::Neither), outline),
        "precedence" => return declare(text, arguments, level(Associativity::Undeclared), outline),
        "type" | "nterm" | "destructor" | "printer" => {
            outline.annotations.extend(arguments.iter().filter_map(Expr::of))
        }
        "start" => match arguments.iter().find(|token| token.kind != Kind::Name).or(tokens.last()) {
            Some(last) if last.kind == Kind::Name => outline.starts.extend(arguments.iter().map(|token| token.span)),
            _ => return outline.complain(span_of(tokens), "expected the name of a variable after `%start`"),
        },
        "expect" | "expect-rr" => {
            let Some(count) = arguments.first().and_then(|token| token.text(text).parse().ok()) else {
                return outline.complain(span_of(tokens), "expected the number of conflicts");
            };
            let none = Expected { span: span_of(tokens), shift_reduce: 0, reduce_reduce: 0 };
            let expected = outline.expected.get_or_insert(none);
            *if name == "expect" { &mut expected.shift_reduce } else { &mut expected.reduce_reduce } = count;
        }
        "define" => {
            if let [variable, value] = arguments
                && variable.text(text) == "lr.type"
                && !value.text(text).contains("lalr")
            {
                let parser = if value.text(text).contains("ielr") { ImpliedParser::Ielr1 } else { ImpliedParser::Lr1 };
                outline.conventions.implied_parser = Some(parser);
            }
        }
        "default-prec" | "no-default-prec" => outline.conventions.has_default_precedence = name == "default-prec",
        _ if ABOUT_OUTPUT.split(' ').any(|known| known == name) => {}
        _ => return outline.notes.push((tokens[0].span, UNKNOWN)),
    }
    // Other yaccs write a parameter's type as Rust does.
    let is_lifetime = |token: &Token| text[..token.span.start()].ends_with(['&', '<']);
    if let Some(fault) = arguments.iter().find(|token| matches!(token.kind, Kind::Fault(_)) && !is_lifetime(token)) {
        unexpected(text, fault, "", outline);
    }
}

/// A string after a name is its alias, except in a line of precedence.
fn declare(text: &str, arguments: &[Token], level: Option<Level>, outline: &mut Outline) {
    let (mut takes_alias, mut fault) = (false, None);
    for token in arguments {
        match (&token.kind, Expr::of(token), outline.declared.last_mut()) {
            (Kind::Terminal(Terminal::Text(_)), alias, Some(last)) if takes_alias => {
                (last.alias, takes_alias) = (alias, false)
            }
            (kind, Some(symbol), _) => {
                takes_alias = level.is_none() && !matches!(kind, Kind::Terminal(Terminal::Text(_)));
                outline.declared.push(Declared { level, ..Declared::new(symbol) });
            }
            (Kind::Label | Kind::Number, ..) => {}
            _ => fault = fault.or(Some(token)),
        }
    }
    fault.into_iter().for_each(|token| unexpected(text, token, "a token", outline));
}
