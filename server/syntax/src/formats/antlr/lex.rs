use super::is_token;
use crate::formats::shared::{Kind, Outline, Scanner, Terminal, Token, is_line_end};

pub(super) fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn tokens(text: &str, outline: &mut Outline) -> Vec<Token> {
    let mut scanner = Scanner::new(text);
    // In a lexer rule `[…]` is a set, and elsewhere it is code.
    let mut is_in_lexer_rule = false;
    while let Some(first) = scanner.begin() {
        let last = scanner.tokens.last().map_or("", |last| last.text(text));
        let kind = match first {
            '/' if scanner.eat("/") => {
                scanner.line_comment();
                continue;
            }
            '/' if scanner.eat("*") => {
                scanner.block_comment("*/");
                continue;
            }
            '{' if matches!(last, "options" | "tokens" | "channels") && !is_in_body(&scanner.tokens) => Kind::Open('{'),
            '{' => scanner.bracketed_code(b'{', b'}'),
            '[' if is_in_lexer_rule => set(&mut scanner),
            '[' => scanner.bracketed_code(b'[', b']'),
            ':' => {
                is_in_lexer_rule = is_token(name_before_options(text, &scanner.tokens));
                Kind::Arrow
            }
            ';' => {
                is_in_lexer_rule = false;
                Kind::Sign(';')
            }
            _ => token(&mut scanner, first),
        };
        outline.code.extend((kind == Kind::Code).then(|| scanner.span()));
        scanner.push(kind);
    }
    outline.comments = scanner.comments;
    scanner.tokens
}

/// Whether the last token, a name, follows a symbol or sign of a body. Then it is a rule's name and no keyword.
fn is_in_body(tokens: &[Token]) -> bool {
    matches!(tokens, [.., Token { kind: Kind::Arrow | Kind::Bar | Kind::Terminal(_) | Kind::Sign('='), .. }, _])
}

/// The last token's text, or that of the one before `options {…}` if the tokens end so.
fn name_before_options<'t>(text: &'t str, tokens: &[Token]) -> &'t str {
    let options = tokens.last().filter(|last| last.kind == Kind::Close('}')).and_then(|_| {
        tokens.iter().rposition(|token| matches!(token.kind, Kind::Open('{') | Kind::Arrow))?.checked_sub(1)
    });
    tokens[..options.unwrap_or(tokens.len())].last().map_or("", |name| name.text(text))
}

fn token(scanner: &mut Scanner<'_>, first: char) -> Kind {
    match first {
        '\'' => match scanner.quoted('\'', Some(escape)) {
            Err(fault) => fault,
            Ok(codes) if codes.is_empty() => Kind::fault("expected a literal that is not empty"),
            Ok(codes) => scanner.literal_or_range(&codes, '\'', Some(escape)),
        },
        '@' => {
            scanner.blanks();
            while !scanner.eat_while(is_name).is_empty() && scanner.rest().trim_start_matches(' ').starts_with("::") {
                scanner.eat_while(|c| c == ' ' || c == ':');
            }
            Kind::Directive
        }
        '<' => element_options(scanner),
        '+' if scanner.eat("=") => Kind::Sign('='),
        '-' if scanner.eat(">") => Kind::Sign('>'),
        // A second `?` asks for the shortest match, which leaves the words as they are.
        '?' | '*' | '+' => {
            scanner.eat("?");
            Kind::of_sign(first)
        }
        '~' => Kind::Not,
        '.' => Kind::Terminal(Terminal::Any),
        '0'..='9' => {
            scanner.digits();
            Kind::Number
        }
        _ if is_name(first) => {
            scanner.eat_while(is_name);
            Kind::Name
        }
        _ => Kind::of_sign(first),
    }
}

/// Such as `<assoc=right>`. A value may be quoted, or be code.
fn element_options(scanner: &mut Scanner<'_>) -> Kind {
    while let Some(c) = scanner.bump_if(|c| !is_line_end(c)) {
        match c {
            '>' => return Kind::Skipped,
            '\'' => _ = scanner.quoted('\'', Some(escape)),
            '{' => _ = scanner.bracketed_code(b'{', b'}'),
            _ => {}
        }
    }
    Kind::fault("expected `>` to close these options")
}

fn set(scanner: &mut Scanner<'_>) -> Kind {
    match scanner.ranges(|scanner, fault| scanner.character(']', Some(escape), fault)) {
        Ok(_) if scanner.taken().replace("\\\\", "").to_lowercase().contains("\\p{") => {
            Kind::Terminal(Terminal::Opaque)
        }
        Ok(ranges) => Kind::class(&ranges, false),
        Err(fault) => fault,
    }
}

fn escape(scanner: &mut Scanner<'_>) -> Option<u32> {
    if scanner.eat("u{") {
        scanner.number(16, 1, 6).filter(|_| scanner.eat("}"))
    } else if scanner.eat("p{") || scanner.eat("P{") {
        scanner.eat_while(|c| is_name(c) || "=- ".contains(c));
        scanner.eat("}").then_some(0)
    } else {
        let named = [("b", 8), ("f", 12)].into_iter().find(|(letter, _)| scanner.eat(letter));
        named.map(|(_, code)| code).or_else(|| scanner.common_escape())
    }
}
