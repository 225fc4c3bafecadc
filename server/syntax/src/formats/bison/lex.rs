use crate::Span;
use crate::formats::shared::{Kind, Outline, Remark, Scanner, Terminal, Token, is_line_end};

const LONG_CHARACTER: Remark =
    Remark::Exact("This is read as one token, though Bison wants one character in single quotes");

/// The tokens before the second `%%`, and how many of them come before the first.
pub(super) fn tokens(text: &str, outline: &mut Outline) -> (Vec<Token>, Option<usize>) {
    let (mut scanner, mut separator) = (Scanner::new(text), None);
    while let Some(first) = scanner.begin() {
        match first {
            '/' if scanner.eat("/") => scanner.line_comment(),
            '/' if scanner.eat("*") => scanner.block_comment("*/"),
            '#' if scanner.starts_line() && scanner.eat("line ") => scanner.line_comment(),
            '%' if scanner.eat("%") => {
                if separator.is_some() {
                    outline.code.push(Span::new(scanner.at, text.len()));
                    break;
                }
                separator = Some(scanner.tokens.len());
            }
            // Bison takes a comma for white space.
            ',' => {}
            _ => {
                let kind = token(&mut scanner, first);
                let is_long = first == '\'' && matches!(kind, Kind::Terminal(Terminal::Text(_)));
                outline.notes.extend(is_long.then(|| (scanner.span(), LONG_CHARACTER)));
                outline.code.extend((kind == Kind::Code).then(|| scanner.span()));
                scanner.push(kind);
            }
        }
    }
    outline.comments = scanner.comments;
    (scanner.tokens, separator)
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '-')
}

fn token(scanner: &mut Scanner<'_>, first: char) -> Kind {
    match first {
        '{' => scanner.bracketed_code(b'{', b'}'),
        '%' if scanner.eat("{") => scanner.code_until("%}"),
        '%' if scanner.eat("?") => Kind::Directive,
        '%' if !scanner.eat_while(is_name).is_empty() || scanner.bump_if(|c| "<>=".contains(c)).is_some() => {
            Kind::Directive
        }
        '"' => string(scanner),
        '_' if scanner.eat("(\"") => {
            let alias = string(scanner);
            scanner.eat(")");
            alias
        }
        '\'' => match scanner.quoted('\'', Some(escape)).as_deref() {
            Ok(&[code]) => {
                Kind::Terminal(Terminal::Character(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)))
            }
            Ok([]) => Kind::fault("expected a character between the quotes"),
            Ok(codes) => Kind::text(codes),
            Err(fault) => fault.clone(),
        },
        '<' => tag(scanner),
        '[' => {
            scanner.eat_while(|c| is_name(c) || c == ' ');
            if scanner.eat("]") { Kind::Label } else { Kind::fault("expected a name and `]` after `[`") }
        }
        // The type of a rule in grmtools, up to the rule's colon.
        '-' if scanner.eat(">") => {
            while scanner.eat("::") || scanner.bump_if(|c| c != ':' && !is_line_end(c)).is_some() {}
            Kind::Label
        }
        ':' => Kind::Arrow,
        '|' => Kind::Bar,
        '0'..='9' => {
            scanner.eat_while(|c| c.is_ascii_alphanumeric());
            Kind::Number
        }
        _ if first != '-' && is_name(first) => {
            scanner.eat_while(is_name);
            Kind::Name
        }
        _ => Kind::Sign(first),
    }
}

fn string(scanner: &mut Scanner<'_>) -> Kind {
    scanner.quoted('"', Some(escape)).map_or_else(|fault| fault, |codes| Kind::text(&codes))
}

/// A type such as `<std::vector<int>>`.
fn tag(scanner: &mut Scanner<'_>) -> Kind {
    let mut depth = 1;
    while depth > 0 {
        match scanner.bump_if(|c| !is_line_end(c)) {
            Some('<') => depth += 1,
            Some('>') => depth -= 1,
            Some('-') => _ = scanner.eat(">"),
            Some(_) => {}
            None => return Kind::fault("expected `>` to close this type"),
        }
    }
    Kind::Label
}

/// Those of C.
fn escape(scanner: &mut Scanner<'_>) -> Option<u32> {
    let named = [("a", 7), ("b", 8), ("v", 11), ("f", 12)];
    match named.into_iter().find(|(letter, _)| scanner.eat(letter)) {
        Some((_, code)) => Some(code),
        None if scanner.eat("x") => scanner.number(16, 1, 8),
        None if scanner.peek()?.is_digit(8) => scanner.number(8, 1, 3),
        None => scanner.common_escape(),
    }
}
