//! ABNF, after RFC 5234 and RFC 7405. It describes characters, and neither names nor plain strings have case.

use rustc_hash::FxHashSet;

use super::shared::{
    Again, Conventions, Count, Definition, Kind, Naming, Outline, Remark, Scanner, Terminal, Token, is_line_end,
};
use crate::Span;

pub(super) const DEFINITION: Definition = Definition {
    keys: &["abnf"],
    title: "ABNF",
    suffixes: &["abnf"],
    shares_suffix: false,
    otherwise: "a notation other than ABNF",
    refused_as: None,
    imports: false,
    allows_name: |name| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'),
    outline,
};

/// What appendix B.1 of RFC 5234 defines.
const CORE_RULES: &str = "\
ALPHA = %x41-5A / %x61-7A
BIT = %x30-31
CHAR = %x01-7F
CR = %x0D
CRLF = CR LF
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = DIGIT / %x41-46 / %x61-66
HTAB = %x09
LF = %x0A
LWSP = *([CRLF] WSP)
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = SP / HTAB
";

const PROSE: Remark = Remark::Widened("Prose is read as a terminal that stands for its own text");
const REPEATED: Remark = Remark::Exact("This head has a rule already, so its `=` is read as `=/`");
const NO_HEAD: Remark = Remark::Exact("This `=/` has no head, so it is read as adding to the rule above");
const CODE: Remark = Remark::Exact("What stands between `!!!` and `!!!` is taken for code, and skipped");
const SINGLE_QUOTES: Remark = Remark::Exact("A string in single quotes is read as one with case, like `%s\"…\"`");
const BAR: Remark = Remark::Exact("`|` is read as `/`, as in the RFCs before ABNF was a standard");

fn outline(text: &str) -> Outline {
    let conventions = Conventions {
        comment: (";", ""),
        naming: Naming::Caseless,
        has_open_start: true,
        core_rules: CORE_RULES,
        describes_characters: true,
        ..Conventions::default()
    };
    let mut outline = Outline { conventions, ..Outline::default() };
    let mut all = tokens(text, &mut outline);
    read_angle_brackets(text, &mut all, &mut outline);
    let (mut tokens, mut heads) = (&all[..], FxHashSet::default());
    while let Some(first) = tokens.first() {
        // A rule goes on over the lines that are indented further than its head.
        let margin = indent(text, first);
        let is_next = |&at: &usize| {
            let is_outdented = || {
                tokens[at].kind == Kind::Name && tokens[at - 1].kind != Kind::Bar && indent(text, &tokens[at]) <= margin
            };
            tokens[at].starts_line && (is_head(&tokens[at..]) || is_outdented())
        };
        let statement;
        (statement, tokens) = tokens.split_at((1..tokens.len()).find(is_next).unwrap_or(tokens.len()));
        if !is_head(statement) {
            outline.stray(text, statement, "=");
            continue;
        }
        let again = if statement[1].text(text) == "=/" { Again::Extends } else { Again::Adds };
        if again == Again::Adds && !heads.insert(first.text(text).to_ascii_lowercase()) {
            outline.notes.push((first.span, REPEATED));
        }
        let mut rule = outline.rule(text, first.span, statement[1].span, &statement[2..], again);
        for alternative in rule.alternatives.iter_mut().filter(|alternative| alternative.span.is_empty()) {
            alternative.body = None;
            let sign = Span::new(alternative.span.start() - 1, alternative.span.start());
            outline.complain(sign, "expected an element after this; the empty word is `\"\"`");
        }
        outline.rules.push(rule);
    }
    outline
}

fn is_head(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { kind: Kind::Name, .. }, Token { kind: Kind::Arrow, .. }, ..])
}

/// Whether the last token is part of a body, rather than a head that stands alone on its line.
fn has_body(tokens: &[Token]) -> bool {
    tokens.last().is_some_and(|last| !(last.starts_line && last.kind == Kind::Name))
}

/// Section 2.1 of RFC 5234 allows them round a rule's name. Anything else in them is prose, and so is `uri = <uri>`.
fn read_angle_brackets(text: &str, tokens: &mut [Token], outline: &mut Outline) {
    let is_bracketed = |token: &Token| token.kind == Kind::Terminal(Terminal::Opaque);
    let key = |token: &Token| token.text(text).trim_matches(['<', '>']).to_ascii_lowercase();
    let is_head = |tokens: &[Token]| {
        tokens.get(1).is_some_and(|next| next.kind == Kind::Arrow)
            && (tokens[0].kind == Kind::Name || (is_bracketed(&tokens[0]) && key(&tokens[0]).chars().all(is_name)))
    };
    let core = CORE_RULES.lines().filter_map(|rule| rule.split(' ').next()).map(str::to_ascii_lowercase);
    let own = tokens.windows(2).filter(|pair| is_head(pair)).map(|pair| key(&pair[0]));
    let (heads, mut head): (FxHashSet<String>, _) = (own.chain(core).collect(), String::new());
    for at in 0..tokens.len() {
        let opens_rule = is_head(&tokens[at..]);
        if opens_rule {
            head = key(&tokens[at]);
        }
        if !is_bracketed(&tokens[at]) {
            continue;
        }
        let name = key(&tokens[at]);
        if opens_rule || (name != head && heads.contains(&name)) {
            tokens[at].kind = Kind::Name;
        } else if at == 0 || tokens[at - 1].kind != Kind::Prefix(Count::between("0", "0")) {
            outline.notes.push((tokens[at].span, PROSE));
        }
    }
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '-' || c == '_'
}

fn indent(text: &str, token: &Token) -> usize {
    text[..token.span.start()].chars().rev().take_while(|&c| c.is_whitespace() && !is_line_end(c)).count()
}

fn tokens(text: &str, outline: &mut Outline) -> Vec<Token> {
    let mut scanner = Scanner::new(text);
    while let Some(first) = scanner.begin() {
        let kind = match first {
            ';' => {
                scanner.line_comment();
                continue;
            }
            // RFC 2812 leaves out the head of a rule that adds to the one above.
            '=' if scanner.starts_line() && has_body(&scanner.tokens) && scanner.eat("/") => {
                outline.notes.push((scanner.span(), NO_HEAD));
                Kind::Bar
            }
            '=' => {
                scanner.eat("/");
                Kind::Arrow
            }
            '!' if scanner.eat("!!") => match scanner.rest().find("!!!") {
                Some(length) => {
                    scanner.at += length + "!!!".len();
                    outline.code.push(scanner.span());
                    outline.notes.push((scanner.span(), CODE));
                    continue;
                }
                None => scanner.unclosed("!!!", "code"),
            },
            '/' | '|' => Kind::Bar,
            '"' => string(&mut scanner, false),
            '\'' => {
                let codes = scanner.quoted('\'', None);
                outline.notes.extend(codes.is_ok().then(|| (scanner.span(), SINGLE_QUOTES)));
                codes.map_or_else(|fault| fault, |codes| Kind::text(&codes))
            }
            '%' => value(&mut scanner),
            '<' => scanner.quoted('>', None).map_or_else(|fault| fault, |_| Kind::Terminal(Terminal::Opaque)),
            '0'..='9' | '*' => {
                scanner.at -= 1;
                let least = scanner.digits();
                Kind::Prefix(Count::between(least, if scanner.eat("*") { scanner.digits() } else { least }))
            }
            '(' | ')' | '[' | ']' => Kind::of_sign(first),
            '#' => Kind::fault("expected ABNF; HTTP's `1#item` can be written `item *(OWS \",\" OWS item)`"),
            _ if first.is_alphabetic() => {
                scanner.eat_while(is_name);
                Kind::Name
            }
            _ => Kind::Sign(first),
        };
        outline.notes.extend((first == '|').then(|| (scanner.span(), BAR)));
        scanner.push(kind);
    }
    outline.comments = scanner.comments;
    scanner.tokens
}

fn string(scanner: &mut Scanner<'_>, has_case: bool) -> Kind {
    match scanner.quoted('"', None).map_or_else(|fault| fault, |codes| Kind::text(&codes)) {
        Kind::Terminal(Terminal::Text(text)) if !has_case && text.contains(|c: char| c.is_ascii_alphabetic()) => {
            Kind::Terminal(Terminal::Caseless(text))
        }
        other => other,
    }
}

/// After `%`: `s"text"`, `i"text"`, `x41`, `x41-5A`, `d13.10` and the like.
fn value(scanner: &mut Scanner<'_>) -> Kind {
    let letter = scanner.bump_if(|c| c.is_ascii_alphabetic()).map(|letter| letter.to_ascii_lowercase());
    let radix = match letter {
        Some('s' | 'i') if scanner.eat("\"") => return string(scanner, letter == Some('s')),
        Some('b') => 2,
        Some('d') => 10,
        Some('x') => 16,
        _ => return Kind::fault("expected `x`, `d`, `b`, `s\"` or `i\"` after `%`"),
    };
    let digits = scanner.eat_while(|c| c.is_ascii_alphanumeric() || c == '.' || c == '-');
    let number = |digits: &str| u32::from_str_radix(digits, radix).ok();
    let kind = match digits.split_once('-') {
        Some((first, last)) => number(first).zip(number(last)).map(|range| Kind::class(&[range], false)),
        None => digits.split('.').map(number).collect::<Option<Vec<u32>>>().map(|codes| Kind::text(&codes)),
    };
    kind.unwrap_or_else(|| Kind::fault("expected a value such as `%x41`, `%x30-39` or `%d13.10`"))
}
