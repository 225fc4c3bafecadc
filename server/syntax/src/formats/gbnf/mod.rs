//! GBNF, after llama.cpp's guide. It describes characters, and starts at `root`.

pub(crate) mod write;

use super::shared::{Again, Conventions, Count, Definition, Kind, Outline, Remark, Scanner, Terminal, Token};
use crate::{ImpliedParser, Span};

pub(super) const DEFINITION: Definition = Definition {
    keys: &["gbnf"],
    title: "GBNF",
    suffixes: &["gbnf"],
    shares_suffix: false,
    otherwise: "a notation other than GBNF",
    refused_as: None,
    imports: false,
    allows_name: |name| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'),
    outline,
};

const ROOT: &str = "root";
const NO_ROOT: Remark =
    Remark::Exact("There is no rule for `root`, where llama.cpp starts, so the first rule is taken for the start");
const REPLACED: Remark = Remark::Exact("This head has a rule already. As in llama.cpp, only the last one counts");
const LEADING_BAR: Remark = Remark::Exact(
    "This `|` is read as going on from the line above, though llama.cpp wants it at the end of that line",
);
const LINE_BREAK: Remark =
    Remark::Exact("This is closed on a later line, so it holds a line break, as it does in llama.cpp");
const QUOTES_IN_CLASS: Remark = Remark::Exact(
    "As in llama.cpp, this is one character of a class, and its quotes are among them; an option is `(…)?`",
);
const MODEL_TOKEN: Remark = Remark::Widened("A token of the model's vocabulary is read as its own text");
const OTHER_TOKEN: Remark = Remark::Widened("Any token but one is read as any text, so the grammar is widened");

/// llama.cpp lets a literal span lines. That is tried second, so that a quote being typed spoils only its own line.
pub(super) fn outline(text: &str) -> Outline {
    let by_lines = read(text, false);
    let across_lines = (by_lines.problems.len() > 1).then(|| read(text, true));
    across_lines.filter(|outline| outline.problems.is_empty()).unwrap_or(by_lines)
}

fn read(text: &str, spans_lines: bool) -> Outline {
    let conventions = Conventions {
        comment: ("#", ""),
        start: Some(ROOT),
        describes_characters: true,
        implied_parser: Some(ImpliedParser::TopDown),
        ..Conventions::default()
    };
    let mut outline = Outline { conventions, ..Outline::default() };
    let all = tokens(text, spans_lines, &mut outline);
    let (mut tokens, mut heads) = (&all[..], rustc_hash::FxHashSet::default());
    while !tokens.is_empty() {
        let statement;
        (statement, tokens) = tokens.split_at(length_of_statement(tokens, &mut outline));
        if is_head(statement) {
            let rule = outline.rule(text, statement[0].span, statement[1].span, &statement[2..], Again::Replaces);
            outline.notes.extend((!heads.insert(statement[0].text(text))).then_some((rule.head, REPLACED)));
            outline.rules.push(rule);
        } else {
            outline.stray(text, statement, "::=");
        }
    }
    let first = outline.rules.first().filter(|_| !heads.contains(ROOT) && outline.damaged.is_empty());
    outline.notes.extend(first.map(|first| (first.head, NO_ROOT)));
    outline
}

fn is_head(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { kind: Kind::Name, .. }, Token { kind: Kind::Arrow, .. }, ..])
}

/// A line ends a rule, except inside brackets and after a bar or the arrow.
fn length_of_statement(tokens: &[Token], outline: &mut Outline) -> usize {
    let mut depth = 0;
    for (at, pair) in tokens.windows(2).enumerate() {
        depth += i64::from(matches!(pair[0].kind, Kind::Open(_))) - i64::from(matches!(pair[0].kind, Kind::Close(_)));
        let is_complete = depth <= 0 && !matches!(pair[0].kind, Kind::Bar | Kind::Arrow);
        if pair[1].starts_line && is_complete && pair[1].kind == Kind::Bar {
            outline.notes.push((pair[1].span, LEADING_BAR));
        } else if pair[1].starts_line && (is_complete || is_head(&tokens[at + 1..])) {
            return at + 1;
        }
    }
    tokens.len()
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '-' || c == '_'
}

fn tokens(text: &str, spans_lines: bool, outline: &mut Outline) -> Vec<Token> {
    let mut scanner = Scanner::new(text);
    scanner.spans_lines = spans_lines;
    let escape: fn(&mut Scanner<'_>) -> _ = |scanner| scanner.common_escape();
    while let Some(first) = scanner.begin() {
        let kind = match first {
            '#' => {
                scanner.line_comment();
                continue;
            }
            ':' if scanner.eat(":=") => Kind::Arrow,
            '"' => scanner.quoted('"', Some(escape)).map_or_else(|fault| fault, |codes| Kind::text(&codes)),
            '[' => {
                let is_negated = scanner.eat("^");
                let ranges = scanner.ranges(|scanner, fault| scanner.character(']', Some(escape), fault));
                let is_like_option = !is_negated && scanner.taken().matches('"').count() > 1;
                outline.notes.extend((is_like_option && ranges.is_ok()).then(|| (scanner.span(), QUOTES_IN_CLASS)));
                ranges.map_or_else(|fault| fault, |ranges| Kind::class(&ranges, is_negated))
            }
            '.' => Kind::Terminal(Terminal::Any),
            '{' => count(&mut scanner),
            '<' | '!' if first == '<' || scanner.eat("<") => match scanner.quoted('>', None) {
                Err(fault) => fault,
                Ok(_) if first == '<' => {
                    outline.notes.push((scanner.span(), MODEL_TOKEN));
                    Kind::Terminal(Terminal::Opaque)
                }
                Ok(_) => {
                    outline.notes.push((scanner.span(), OTHER_TOKEN));
                    any_text(&mut scanner);
                    continue;
                }
            },
            _ if is_name(first) => {
                scanner.eat_while(is_name);
                Kind::Name
            }
            _ => Kind::of_sign(first),
        };
        outline.notes.extend((spans_lines && scanner.taken().contains('\n')).then(|| (scanner.span(), LINE_BREAK)));
        scanner.push(kind);
    }
    outline.comments = scanner.comments;
    scanner.tokens
}

/// One character stands for it under a repetition, where `.+` would make the grammar ambiguous.
fn any_text(scanner: &mut Scanner<'_>) {
    scanner.push(Kind::Terminal(Terminal::Any));
    if !scanner.rest().trim_start_matches(' ').starts_with(['*', '+']) {
        scanner.tokens.push(Token {
            kind: Kind::Postfix(Count::PLUS),
            span: Span::empty(scanner.at),
            starts_line: false,
        });
    }
}

/// `{m}`, `{m,}` or `{m,n}`.
pub(super) fn count(scanner: &mut Scanner<'_>) -> Kind {
    let number = |scanner: &mut Scanner<'_>| {
        scanner.blanks();
        let digits = scanner.digits().to_string();
        scanner.blanks();
        digits
    };
    let least = number(scanner);
    let most = if scanner.eat(",") { number(scanner) } else { least.clone() };
    match scanner.eat("}") && !(least.is_empty() && most.is_empty()) {
        true => Kind::Postfix(Count::between(&least, &most)),
        false => Kind::fault("expected a count such as `{3}`, `{2,}` or `{2,5}`"),
    }
}
