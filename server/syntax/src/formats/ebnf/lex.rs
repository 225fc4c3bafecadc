use rustc_hash::FxHashSet;

use super::brackets::Brackets;
use super::{Dialect, is_name};
use crate::formats::gbnf;
use crate::formats::shared::{Count, Kind, Outline, Remark, Scanner, Terminal, Token, is_line_end};

const ESCAPES: Remark =
    Remark::Exact("A backslash is read as an escape, as the quotes pair up only so; standard EBNF has none");

const BACKSLASH: Remark =
    Remark::Exact("A backslash is read as itself, as standard EBNF has no escapes; a line feed is `#xA`");

struct Lexer<'t> {
    dialect: Dialect,
    brackets: Brackets<'t>,
    has_escapes: bool,
}

pub(super) fn tokens(text: &str, outline: &mut Outline) -> (Vec<Token>, Dialect) {
    let (mut heads, mut votes) = (FxHashSet::default(), 0);
    for (before, _) in text.split(is_line_end).filter_map(|line| line.split_once('=')) {
        let head = before.trim_end_matches(':').trim_end().trim_end_matches('>');
        if let Some(word) = head.rsplit(|c| !is_name(c) && c != '-').next().filter(|_| !head.contains(['"', '\''])) {
            votes += if before.ends_with("::") { 1 } else { -1 };
            heads.insert(word);
        }
    }
    let dialect = if votes > 0 { Dialect::W3c } else { Dialect::Iso };
    let brackets = Brackets { dialect, heads, words: text.split_whitespace().collect() };
    let mut lexer = Lexer { dialect, brackets, has_escapes: false };
    let faults = |scanner: &Scanner<'_>| {
        scanner.tokens.iter().filter(|token| matches!(token.kind, Kind::Fault(_) | Kind::Sign('\\'))).count()
    };
    let (mut scanner, mut is_escaped) = (lexer.scan(text), false);
    if faults(&scanner) > 0 && text.contains('\\') {
        lexer.has_escapes = true;
        let escaped = lexer.scan(text);
        let first = escaped.tokens.iter().find(|token| token.text(text).contains('\\'));
        if let Some(first) = first.filter(|_| faults(&escaped) < faults(&scanner)) {
            outline.notes.push((first.span, ESCAPES));
            (scanner, is_escaped) = (escaped, true);
        }
    }
    let looks_escaped = |token: &&Token| match &token.kind {
        Kind::Terminal(Terminal::Text(text)) => !is_escaped && (&**text == "\\\\" || is_code_or_control(text)),
        _ => false,
    };
    outline.notes.extend(scanner.tokens.iter().filter(looks_escaped).map(|token| (token.span, BACKSLASH)));
    outline.comments = scanner.comments;
    (scanner.tokens, lexer.dialect)
}

/// Such as `\r\n` or `\u0041`, but not TeX's `\to`.
fn is_code_or_control(text: &str) -> bool {
    let is_escape = |part: &str| {
        let digits = part.strip_prefix(['u', 'x']).filter(|digits| !digits.is_empty());
        matches!(part, "n" | "r" | "t") || digits.is_some_and(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()))
    };
    text.strip_prefix('\\').is_some_and(|rest| rest.split('\\').all(is_escape))
}

impl<'t> Lexer<'t> {
    fn scan(&self, text: &'t str) -> Scanner<'t> {
        let mut scanner = Scanner::new(text);
        while let Some(first) = scanner.begin() {
            let is_code = || {
                scanner.rest().strip_prefix('x').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
            };
            let is_pattern = || !scanner.starts_line() && scanner.rest().starts_with(['"', '\'']);
            match first {
                '#' if !is_code() && !is_pattern() => scanner.line_comment(),
                '(' if scanner.eat("*") => nested_comment(&mut scanner),
                '/' if scanner.eat("*") => scanner.block_comment("*/"),
                '/' if scanner.eat("/") => scanner.line_comment(),
                '-' if scanner.eat("-") => scanner.line_comment(),
                '[' if scanner.starts_line() && eat_rule_number(&mut scanner) => {}
                _ => {
                    let kind = self.token(&mut scanner, first);
                    scanner.push(kind);
                }
            }
        }
        scanner
    }

    fn token(&self, scanner: &mut Scanner<'t>, first: char) -> Kind {
        let is_iso = self.dialect == Dialect::Iso;
        let last = scanner.tokens.last();
        let follows_operand =
            last.is_some_and(|last| matches!(last.kind, Kind::Name | Kind::Terminal(_) | Kind::Close(_)));
        let touches_operand = follows_operand && last.is_some_and(|last| last.span.end() == scanner.span().start());
        // As in `a !b`, where a parsing expression grammar looks ahead.
        let is_prefix = !touches_operand && !scanner.rest().starts_with(char::is_whitespace);
        let escape: fn(&mut Scanner<'_>) -> _ = |scanner| scanner.common_escape();
        match first {
            '"' | '\'' | '“' | '‘' | '’' => {
                let closer = match first {
                    '“' => '”',
                    '‘' => '’',
                    _ => first,
                };
                let escape = self.has_escapes.then_some(escape);
                scanner
                    .quoted(closer, escape)
                    .map_or_else(|fault| fault, |codes| scanner.literal_or_range(&codes, closer, escape))
            }
            // Go's raw strings.
            '`' => scanner.quoted('`', None).map_or_else(|fault| fault, |codes| Kind::text(&codes)),
            // Regular expressions, as Instaparse and Python write them.
            '#' | 'r' if scanner.rest().starts_with(['"', '\'']) => {
                let quote = scanner.bump().unwrap_or(first);
                pattern(scanner, quote)
            }
            '#' => {
                scanner.eat("x");
                scanner
                    .number(16, 1, 8)
                    .map_or_else(|| Kind::fault("expected hexadecimal digits"), |code| Kind::text(&[code]))
            }
            ':' if scanner.eat(":=") || scanner.eat("=") => Kind::Arrow,
            '=' => Kind::Arrow,
            '[' => self.brackets.token(scanner, self.has_escapes),
            '{' if touches_operand && is_count(scanner.rest()) => gbnf::count(scanner),
            '.' if scanner.eat("..") => Kind::Sign('…'),
            // REx marks a token whose shortest match counts.
            '?' if touches_operand && scanner.rest().trim_start().starts_with("::=") => Kind::Skipped,
            '?' if !follows_operand || (is_iso && !touches_operand && has_closer(scanner.rest())) => special(scanner),
            // What follows is REx's: instructions, the end of the input, a token's context and any character.
            '<' if scanner.eat("?") => match scanner.rest().find("?>") {
                Some(length) => {
                    scanner.at += length + "?>".len();
                    if matches!(scanner.taken(), "<?TOKENS?>" | "<?ENCORE?>") { Kind::Label } else { Kind::Code }
                }
                None => scanner.unclosed("?>", "instruction"),
            },
            '$' if !is_iso => Kind::text(&[]),
            '^' if touches_operand && !scanner.eat_while(is_name).is_empty() => Kind::Skipped,
            '.' if !is_iso && scanner.rest().starts_with(['*', '+']) => Kind::Terminal(Terminal::Any),
            '<' if !scanner.eat_while(|c| is_name(c) || c == ' ' || c == '-').trim().is_empty() && scanner.eat(">") => {
                Kind::Name
            }
            '<' if scanner.taken().trim().contains(' ') => {
                scanner.quoted('>', None).map_or_else(|fault| fault, |_| Kind::Terminal(Terminal::Opaque))
            }
            '@' if !scanner.eat_while(is_name).is_empty() => Kind::Directive,
            '-' => Kind::Except,
            // ISO's spellings for keyboards without `|`, `[` and `{`.
            '(' if is_iso && scanner.eat("/") => Kind::Open('['),
            '/' if is_iso && scanner.eat(")") => Kind::Close(']'),
            '(' if is_iso && scanner.eat(":") => Kind::Open('{'),
            ':' if is_iso && scanner.eat(")") => Kind::Close('}'),
            '!' if is_iso && follows_operand && !is_prefix => Kind::Bar,
            '/' if follows_operand || !is_iso => Kind::Bar,
            '/' => pattern(scanner, '/'),
            '0'..='9' => {
                scanner.digits();
                let (count, end) = (Count::between(scanner.taken(), scanner.taken()), scanner.at);
                scanner.blanks();
                if scanner.eat("*") {
                    return Kind::Prefix(count);
                }
                scanner.at = end;
                Kind::Number
            }
            _ if is_name(first) => {
                scanner.eat_while(is_name);
                while scanner.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(is_name)) {
                    scanner.bump();
                    scanner.eat_while(is_name);
                }
                Kind::Name
            }
            _ => Kind::of_sign(first),
        }
    }
}

/// A regular expression, in which a backslash hides any character.
fn pattern(scanner: &mut Scanner<'_>, closer: char) -> Kind {
    let codes = scanner.quoted(closer, Some(|scanner| scanner.bump_if(|c| !is_line_end(c)).map(u32::from)));
    codes.map_or_else(|fault| fault, |_| Kind::Terminal(Terminal::Opaque))
}

/// After `{`: whether it is the rest of `{3}` or `{2,5}`.
fn is_count(rest: &str) -> bool {
    rest.starts_with(|c: char| c.is_ascii_digit())
        && rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ').starts_with('}')
}

/// Whether a `?` after a symbol opens a special sequence: words follow it, and another `?` on the line.
fn has_closer(rest: &str) -> bool {
    let end = rest.find(['?', '\n', '\r', '|', ',', ';', '"', '\'']);
    end.is_some_and(|end| rest[end..].starts_with('?') && rest[..end].ends_with(' '))
}

fn special(scanner: &mut Scanner<'_>) -> Kind {
    match scanner.rest().split_once('?') {
        // One that runs over an arrow on a later line was not closed.
        Some((inside, _)) if !inside.split(is_line_end).skip(1).any(|line| line.contains('=')) => {
            scanner.at += inside.len() + 1;
            Kind::Terminal(Terminal::Opaque)
        }
        _ => scanner.unclosed("?", "special sequence"),
    }
}

/// After `[` at the start of a line: takes the rest of a number such as `[12]` or `[4a]`, if a rule follows.
fn eat_rule_number(scanner: &mut Scanner<'_>) -> bool {
    let start = scanner.at;
    let is_number =
        scanner.eat_while(|c| c.is_ascii_alphanumeric()).contains(|c: char| c.is_ascii_digit()) && scanner.eat("]");
    let after_head = scanner.rest().trim_start().trim_start_matches(|c| is_name(c) || c == '-').trim_start();
    let is_before_rule = is_number && (after_head.starts_with("::=") || after_head.starts_with('='));
    if !is_before_rule {
        scanner.at = start;
    }
    is_before_rule
}

/// ISO's comments nest. If they do not come out even, the first `*)` ends this one.
fn nested_comment(scanner: &mut Scanner<'_>) {
    /// Openings inside one comment. Past them it is taken not to nest, which keeps the search linear.
    const MOST_INSIDE: usize = 100;
    let (rest, mut end, mut open, mut seen) = (scanner.rest(), 0, 1, 0);
    while let Some(length) = rest[end..].find("*)").filter(|_| seen <= MOST_INSIDE) {
        let inside = rest[end..end + length].matches("(*").count();
        (end, open, seen) = (end + length + 2, open + inside - 1, seen + inside);
        if open == 0 {
            scanner.at += end;
            return scanner.comments.push(scanner.span());
        }
    }
    scanner.block_comment("*)");
}
