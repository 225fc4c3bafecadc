use rustc_hash::FxHashSet;

use crate::formats::shared::{Count, Kind, Outline, Remark, Scanner, Terminal, Token, is_line_end};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Iso,
    W3c,
}

const ESCAPES: Remark =
    Remark::Exact("A backslash is read as an escape, as the quotes pair up only so; standard EBNF has none");

const BACKSLASH: Remark =
    Remark::Exact("A backslash is read as itself, as standard EBNF has no escapes; a line feed is `#xA`");

/// Stands for a whole constraint, such as `[ WFC: Unique Att Spec ]`.
pub(super) const CONSTRAINT_SIGN: char = '[';

struct Lexer<'t> {
    dialect: Dialect,
    /// The words before an arrow, which tell `[optional]` from a class.
    heads: FxHashSet<&'t str>,
    has_escapes: bool,
}

pub(super) fn tokens(text: &str, outline: &mut Outline) -> (Vec<Token>, Dialect) {
    let mut lexer = Lexer { dialect: Dialect::Iso, heads: FxHashSet::default(), has_escapes: false };
    let mut votes = 0;
    for (before, _) in text.split(is_line_end).filter_map(|line| line.split_once('=')) {
        let head = before.trim_end_matches(':').trim_end().trim_end_matches('>');
        if let Some(word) = head.rsplit(|c| !is_name(c) && c != '-').next().filter(|_| !head.contains(['"', '\''])) {
            votes += if before.ends_with("::") { 1 } else { -1 };
            lexer.heads.insert(word);
        }
    }
    if votes > 0 {
        lexer.dialect = Dialect::W3c;
    }
    let faults = |scanner: &Scanner<'_>| {
        scanner.tokens.iter().filter(|token| matches!(token.kind, Kind::Fault(_) | Kind::Sign('\\'))).count()
    };
    let mut scanner = lexer.scan(text);
    if faults(&scanner) > 0 && text.contains('\\') {
        lexer.has_escapes = true;
        let escaped = lexer.scan(text);
        let first = escaped.tokens.iter().find(|token| token.text(text).contains('\\'));
        if let Some(first) = first.filter(|_| faults(&escaped) < faults(&scanner)) {
            outline.notes.push((first.span, ESCAPES));
            scanner = escaped;
        }
    }
    let looks_escaped = |token: &&Token| match &token.kind {
        Kind::Terminal(Terminal::Text(text)) => matches!(&**text, "\\n" | "\\r" | "\\t"),
        _ => false,
    };
    outline.notes.extend(scanner.tokens.iter().filter(looks_escaped).map(|token| (token.span, BACKSLASH)));
    outline.comments = scanner.comments;
    (scanner.tokens, lexer.dialect)
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl<'t> Lexer<'t> {
    fn scan(&self, text: &'t str) -> Scanner<'t> {
        let mut scanner = Scanner::new(text);
        while let Some(first) = scanner.begin() {
            let is_code = || {
                scanner.rest().strip_prefix('x').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
            };
            match first {
                '#' if !is_code() => scanner.line_comment(),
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
            '#' => {
                scanner.eat("x");
                scanner
                    .number(16, 1, 8)
                    .map_or_else(|| Kind::fault("expected hexadecimal digits"), |code| Kind::text(&[code]))
            }
            ':' if scanner.eat(":=") || scanner.eat("=") => Kind::Arrow,
            '=' => Kind::Arrow,
            '[' => self.bracket(scanner),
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
            '!' if is_iso && follows_operand => Kind::Bar,
            '/' if follows_operand || !is_iso => Kind::Bar,
            // A regular expression, in which a backslash hides any character.
            '/' => match scanner.quoted('/', Some(|scanner| scanner.bump_if(|c| !is_line_end(c)).map(u32::from))) {
                Ok(_) => Kind::Terminal(Terminal::Opaque),
                Err(fault) => fault,
            },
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

    /// A class, a constraint such as `[ WFC: Unique Att Spec ]`, or the start of an option.
    fn bracket(&self, scanner: &mut Scanner<'t>) -> Kind {
        /// Longer than any real class. It keeps a line of opening brackets from taking quadratic time.
        const LONGEST: usize = 500;
        let rest = &scanner.rest()[..scanner.rest().floor_char_boundary(LONGEST)];
        let end = rest
            .bytes()
            .position(|byte| matches!(byte, b']' | b'\n' | b'\r'))
            .filter(|&end| rest[end..].starts_with(']'));
        let Some(inside) = end.map(|end| &rest[..end]) else { return Kind::Open('[') };
        let label = inside.trim_start().split_once(':').map_or("", |(label, _)| label);
        if ["wfc", "vc", "nsc"].iter().any(|known| known.eq_ignore_ascii_case(label)) {
            scanner.at += inside.len() + 1;
            return Kind::Sign(CONSTRAINT_SIGN);
        } else if !self.is_class(inside) {
            return Kind::Open('[');
        }
        let is_negated = scanner.eat("^");
        let escape: fn(&mut Scanner<'_>) -> _ = |scanner| scanner.common_escape();
        let has_escapes =
            self.has_escapes || ["\\n", "\\t", "\\r", "\\u", "\\x"].iter().any(|known| inside.contains(known));
        let ranges = scanner.ranges(|scanner, fault| match scanner.eat("#x") {
            true => scanner.number(16, 1, 8).ok_or_else(|| Kind::fault("expected hexadecimal digits after `#x`")),
            false => scanner.character(']', has_escapes.then_some(escape), fault),
        });
        ranges.map_or_else(|fault| fault, |ranges| Kind::class(&ranges, is_negated))
    }

    fn is_class(&self, inside: &str) -> bool {
        let trimmed = inside.trim();
        let is_quoted = |quote: char| {
            inside.split(quote).nth(1).is_some_and(|text| !text.is_empty()) && inside.matches(quote).count() > 1
        };
        let mut words = inside.split(|c| !is_name(c) && c != '-');
        let has_name = self.heads.contains(trimmed) || words.any(|word| word.len() > 1 && self.heads.contains(word));
        let is_range = |part: &[u8]| {
            let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
            part[1] == b'-' && part[0] < part[2] && kinds.iter().any(|is_kind| is_kind(&part[0]) && is_kind(&part[2]))
        };
        let is_words =
            trimmed.split(' ').filter(|word| word.len() > 1 && word.chars().all(char::is_alphabetic)).count() > 1;
        if inside.starts_with('^') || inside.starts_with("#x") {
            true
        } else if trimmed.is_empty() && inside.is_empty() || has_name || is_quoted('"') || is_quoted('\'') || is_words {
            false
        } else {
            self.dialect == Dialect::W3c || (inside.as_bytes().windows(3).any(is_range) && !has_long_word(inside))
        }
    }
}

/// Whether four lower-case letters stand together, as in a name with hyphens and in no list of ranges.
fn has_long_word(inside: &str) -> bool {
    inside.split(|c: char| !c.is_ascii_lowercase()).any(|word| word.len() > 3)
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
