use crate::formats::shared::{Count, Kind, Outline, Remark, Scanner, Terminal, Token, is_line_end};

const EMPTY: Remark = Remark::Exact("This is read as the empty word, though Lark refuses an empty literal");

pub(super) fn tokens(text: &str, outline: &mut Outline) -> Vec<Token> {
    let mut scanner = Scanner::new(text);
    while let Some(first) = scanner.begin() {
        match first {
            '#' => scanner.line_comment(),
            '/' if scanner.eat("/") => scanner.line_comment(),
            // A backslash joins the next line to this one.
            '\\' if scanner.rest().trim_start_matches([' ', '\t']).starts_with(is_line_end) => {
                scanner.eat_while(char::is_whitespace);
            }
            _ => {
                let kind = token(&mut scanner, first);
                if let (Kind::Open('{'), false, Some(last)) = (&kind, scanner.starts_line(), scanner.tokens.last_mut())
                    && last.kind == Kind::Name
                {
                    last.kind = Kind::Template;
                }
                outline.notes.extend((scanner.taken() == "\"\"").then(|| (scanner.span(), EMPTY)));
                scanner.push(kind);
            }
        }
    }
    outline.comments = scanner.comments;
    scanner.tokens
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn token(scanner: &mut Scanner<'_>, first: char) -> Kind {
    let follows_name = scanner.tokens.last().is_some_and(|last| matches!(last.kind, Kind::Name | Kind::Template));
    match first {
        '"' => match scanner.quoted('"', Some(escape)) {
            Err(fault) => fault,
            Ok(_) if scanner.eat("i") => Kind::Terminal(Terminal::Opaque),
            Ok(codes) => scanner.literal_or_range(&codes, '"', Some(escape)),
        },
        '/' => pattern(scanner),
        '%' if !scanner.eat_while(is_name).is_empty() => Kind::Directive,
        ':' => Kind::Arrow,
        '-' if scanner.eat(">") => Kind::Label,
        '~' => count(scanner),
        '{' if !follows_name => Kind::fault("expected the name of a template before `{`"),
        '0'..='9' | '-' | '+' if first.is_ascii_digit() | !scanner.digits().is_empty() => Kind::Number,
        _ if is_name(first) => {
            scanner.eat_while(is_name);
            Kind::Name
        }
        _ => Kind::of_sign(first),
    }
}

/// `~ 3` or `~ 2..5`.
fn count(scanner: &mut Scanner<'_>) -> Kind {
    scanner.blanks();
    let least = scanner.digits();
    let end = scanner.at;
    scanner.blanks();
    let most = if scanner.eat("..") {
        scanner.blanks();
        scanner.digits()
    } else {
        scanner.at = end;
        least
    };
    match least.is_empty() || most.is_empty() {
        true => Kind::fault("expected a count after `~`, such as `3` or `2..5`"),
        false => Kind::Postfix(Count::between(least, most)),
    }
}

/// It may span lines only if it has the flag `x`.
fn pattern(scanner: &mut Scanner<'_>) -> Kind {
    let start = scanner.at;
    while let Some(c) = scanner.bump() {
        if c == '\\' {
            scanner.bump();
        } else if c == '/' {
            let is_verbose = scanner.eat_while(|flag| "imslux".contains(flag)).contains('x');
            if is_verbose || !scanner.taken().contains(is_line_end) {
                return Kind::Terminal(Terminal::Opaque);
            }
            break;
        }
    }
    scanner.at = start;
    scanner.unclosed("/", "regular expression")
}

/// Before any other character, a backslash stands for itself.
fn escape(scanner: &mut Scanner<'_>) -> Option<u32> {
    match scanner.peek()? {
        'f' => scanner.bump().map(|_| 12),
        'n' | 'r' | 't' | 'x' | 'u' | 'U' | '\\' | '"' => scanner.common_escape(),
        _ => Some('\\'.into()),
    }
}
