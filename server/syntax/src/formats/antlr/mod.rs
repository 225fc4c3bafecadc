//! ANTLR 4, after its reference. Parser rules are read over tokens; a lexer grammar is read over characters.

mod lex;
mod rules;

use rustc_hash::FxHashSet;

use super::shared::{
    Conventions, Declared, Definition, Expr, Import, Kind, Node, Outline, RawRule, Remark, Takes, Terminal, Token,
    span_of,
};
use crate::Span;

pub(super) const DEFINITION: Definition = Definition {
    keys: &["antlr", "antlr4"],
    title: "ANTLR",
    suffixes: &["g4"],
    shares_suffix: false,
    otherwise: "a notation other than that of ANTLR 4",
    refused_as: Some(super::cfg::foreign::ANTLR),
    imports: true,
    allows_name: |name| name.starts_with(char::is_alphabetic) && !RESERVED.split(' ').any(|word| word == name),
    outline,
};

const RESERVED: &str =
    "catch channels finally fragment grammar import lexer locals mode options parser returns rule throws tokens EOF";
const END: &str = "EOF";
const LEXER: Remark = Remark::Widened(
    "This is a lexer grammar, so each rule is read as a variable over characters. \
    Modes, commands, options and the choice of the longest match are left out",
);
const PROPERTIES: Remark =
    Remark::Widened("A set with a Unicode property is read as a terminal that stands for its own text");
const START: Remark =
    Remark::Exact("ANTLR names no start. This rule is taken for it, as it is the first that ends in `EOF`");
const EARLY_END: Remark =
    Remark::Widened("`EOF` is read as the empty word, so the grammar is widened where something can follow it");
const IMPLICIT: Remark =
    Remark::Exact("No lexer rule defines this token, so it is read as one that the lexer is given in another way");

fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

fn outline(text: &str) -> Outline {
    let conventions = Conventions {
        is_implicit_token: is_token,
        end_of_input: Some(END),
        has_open_start: true,
        ..Conventions::default()
    };
    let mut outline = Outline { conventions, ..Outline::default() };
    let mut all = lex::tokens(text, &mut outline);
    let is_lexer = all.first().is_some_and(|first| first.text(text) == "lexer");
    if is_lexer {
        outline.conventions = Conventions { is_implicit_token: |_| false, describes_characters: true, ..conventions };
        outline.notes.push((all[0].span, LEXER));
        let sets = all.iter().filter(|token| token.kind == Kind::Terminal(Terminal::Opaque));
        outline.notes.extend(sets.map(|set| (set.span, PROPERTIES)));
    }
    let mut tokens = &mut all[..];
    while !tokens.is_empty() {
        let length =
            prequel(text, tokens, &mut outline).unwrap_or_else(|| rules::statement(text, tokens, &mut outline));
        tokens = &mut tokens[length..];
    }
    if is_lexer {
        let heads = outline.rules.iter().map(|rule| rule.head);
        outline.entries = heads.filter(|head| outline.hidden.binary_search(head).is_err()).collect();
        outline.likely_start = outline.entries.first().copied();
        outline.entries.extend(&outline.hidden);
    } else {
        find_entries(text, &mut outline);
        note_implicit_tokens(text, &mut outline);
    }
    outline
}

/// Reads a statement that is no rule, if the tokens start with one, and tells its length.
fn prequel(text: &str, tokens: &[Token], outline: &mut Outline) -> Option<usize> {
    let is = |at: usize, kind: Kind| tokens.get(at).is_some_and(|token| token.kind == kind);
    let is_listed = |token: &&Token| matches!(token.kind, Kind::Name | Kind::Sign(',' | '='));
    let word = tokens[0].text(text);
    let length = match word {
        "lexer" | "parser" | "grammar" | "import" | "mode" if is(1, Kind::Name) => {
            let starts_next = |pair: &[Token]| pair[1].starts_line && pair.iter().all(|token| token.kind == Kind::Name);
            let goes_on = |pair: &&[Token]| is_listed(&&pair[1]) && !starts_next(pair);
            let end = 2 + tokens[1..].windows(2).take_while(goes_on).count();
            if !is(end, Kind::Sign(';')) {
                outline.complain(tokens[end - 1].span, "expected `;` after this");
            }
            end + usize::from(is(end, Kind::Sign(';')))
        }
        "options" | "tokens" | "channels" if is(1, Kind::Open('{')) => {
            let is_inside = |token: &&Token| is_listed(token) || !matches!(token.kind, Kind::Close('}') | Kind::Arrow);
            let end = 2 + tokens[2..].iter().take_while(is_inside).count();
            if !is(end, Kind::Close('}')) {
                outline.complain(tokens[1].span, "expected `}` to close this");
                return Some(end.saturating_sub(1).max(2));
            }
            end + 1
        }
        _ if tokens[0].kind == Kind::Directive && is(1, Kind::Code) => 2,
        _ => return None,
    };
    let statement = &tokens[..length];
    let names = statement.iter().enumerate().skip(1).filter(|(_, token)| token.kind == Kind::Name);
    for (at, name) in names {
        let file = |name: &str| format!("{}.g4", name.trim_matches('\''));
        match word {
            "import" if !is(at + 1, Kind::Sign('=')) => {
                // Maven and Gradle keep imported grammars in a folder of their own.
                let paths = vec![file(name.text(text)), format!("imports/{}", file(name.text(text)))];
                outline.imports.push(Import { span: name.span, paths, takes: Takes::Everything });
            }
            "options" if name.text(text) == "tokenVocab" => {
                let is_plain = |value: &&Token| value.text(text).trim_matches('\'').chars().all(lex::is_name);
                if let Some(value) = statement.get(at + 2).filter(is_plain) {
                    outline.imports.push(Import {
                        span: value.span,
                        paths: vec![file(value.text(text))],
                        takes: Takes::Tokens,
                    });
                }
            }
            "tokens" => outline.declared.push(Declared::new(Expr::name(name.span))),
            _ => {}
        }
    }
    outline.directives.push(span_of(statement));
    Some(length)
}

fn for_each_name<'t>(text: &'t str, rule: &RawRule, mut visit: impl FnMut(&'t str, Span)) {
    for item in rule.items() {
        item.for_each_leaf(&mut |node, span| {
            if let Node::Name = node {
                visit(&text[span.range()], span);
            }
        });
    }
}

/// A program may call any rule. Those that reach the end of the input and that no other rule uses are meant for it.
fn find_entries(text: &str, outline: &mut Outline) {
    let (mut used, mut ends) = (FxHashSet::default(), Vec::new());
    for rule in &outline.rules {
        let head = &text[rule.head.range()];
        for_each_name(text, rule, |name, span| {
            used.extend((name != head).then_some(name));
            ends.extend((name == END).then_some((rule, span)));
        });
    }
    let is_top = |head: Span| !used.contains(&text[head.range()]);
    for &(rule, span) in &ends {
        let around = rule.alternatives.partition_point(|alternative| alternative.span.end() < span.end());
        let is_last =
            rule.alternatives[around].body.iter().filter_map(|body| body.last()).any(|last| last.span == span);
        outline.entries.extend(is_top(rule.head).then_some(rule.head));
        if !is_top(rule.head) || !is_last {
            outline.notes.push((span, EARLY_END));
        }
    }
    if let Some((first, &entry)) = outline.rules.first().zip(outline.entries.first())
        && ends[0].0.head != first.head
    {
        outline.likely_start = Some(entry);
        outline.notes.push((entry, START));
    }
}

/// ANTLR warns of these too, as most are misspelt. Another file, or a broken rule, may define any.
fn note_implicit_tokens(text: &str, outline: &mut Outline) {
    if outline.imports.is_empty() && outline.damaged.is_empty() && outline.token_rules > 0 {
        let defined: FxHashSet<&str> = outline.declared.iter().map(|token| &text[token.symbol.span.range()]).collect();
        for rule in &outline.rules {
            for_each_name(text, rule, |name, span| {
                outline
                    .notes
                    .extend((is_token(name) && name != END && !defined.contains(name)).then_some((span, IMPLICIT)));
            });
        }
    }
}
