use super::token::{Kind, Token};
use crate::Span;

/// A search for a closer that is not there reads the rest of the text. Past so many, the rest is given up, which keeps
/// scanning linear.
const MOST_FAILED_SEARCHES: usize = 20;

/// Reads what follows a backslash, and gives its code point. `None` if that is no escape.
pub(crate) type Escape = fn(&mut Scanner<'_>) -> Option<u32>;

/// A cursor over a text, and the tokens and comments behind it.
pub(crate) struct Scanner<'t> {
    pub(crate) text: &'t str,
    pub(crate) at: usize,
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Span>,
    /// Whether a line may end inside quotes or a class.
    pub(crate) spans_lines: bool,
    /// Up to here, a quote in code opens no string.
    pub(super) plain_until: usize,
    /// Of the token being read.
    start: usize,
    starts_line: bool,
    failed_searches: usize,
}

pub(crate) fn is_line_end(c: char) -> bool {
    c == '\n' || c == '\r'
}

impl<'t> Scanner<'t> {
    pub(crate) fn new(text: &'t str) -> Self {
        Self {
            text,
            at: 0,
            tokens: Vec::new(),
            comments: Vec::new(),
            spans_lines: false,
            plain_until: 0,
            start: 0,
            starts_line: true,
            failed_searches: 0,
        }
    }

    /// Passes white space, and takes the first character of the next token.
    pub(crate) fn begin(&mut self) -> Option<char> {
        self.starts_line |= self.eat_while(|c| c.is_whitespace() || c == '\u{feff}').contains(is_line_end);
        self.start = self.at;
        self.bump()
    }

    pub(crate) fn push(&mut self, kind: Kind) {
        self.tokens.push(Token { kind, span: self.span(), starts_line: std::mem::take(&mut self.starts_line) });
    }

    /// Of the token so far.
    pub(crate) fn span(&self) -> Span {
        Span::new(self.start, self.at)
    }

    pub(crate) fn taken(&self) -> &'t str {
        &self.text[self.start..self.at]
    }

    pub(crate) fn starts_line(&self) -> bool {
        self.starts_line
    }

    pub(crate) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub(crate) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(crate) fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    pub(crate) fn bump_if(&mut self, is_wanted: impl Fn(char) -> bool) -> Option<char> {
        self.peek().filter(|&c| is_wanted(c)).and_then(|_| self.bump())
    }

    pub(crate) fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    pub(crate) fn eat_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !is_wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    pub(crate) fn digits(&mut self) -> &'t str {
        self.eat_while(|c| c.is_ascii_digit())
    }

    pub(crate) fn blanks(&mut self) {
        self.eat_while(|c| c.is_whitespace() && !is_line_end(c));
    }

    pub(crate) fn rest_of_line(&mut self) -> &'t str {
        self.eat_while(|c| !is_line_end(c))
    }

    /// A number of `fewest` to `most` digits.
    pub(crate) fn number(&mut self, radix: u32, fewest: usize, most: usize) -> Option<u32> {
        let length = self.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let digits = &self.rest()[..length];
        self.at += length;
        u32::from_str_radix(digits, radix).ok().filter(|_| length >= fewest)
    }

    pub(crate) fn line_comment(&mut self) {
        self.rest_of_line();
        self.comments.push(self.span());
    }

    pub(crate) fn block_comment(&mut self, closer: &str) {
        match self.rest().find(closer) {
            Some(length) => {
                self.at += length + closer.len();
                self.comments.push(self.span());
            }
            None => {
                let fault = self.unclosed(closer, "comment");
                self.push(fault);
            }
        }
    }

    /// After a search to the end of the text for `closer`. The fault takes the rest of the line.
    pub(crate) fn unclosed(&mut self, closer: &str, what: &str) -> Kind {
        self.failed_searches += 1;
        if self.failed_searches > MOST_FAILED_SEARCHES {
            self.at = self.text.len();
        }
        self.rest_of_line();
        Kind::fault(format!("expected `{closer}` to close this {what}"))
    }

    /// The code points up to `closer` on this line.
    pub(crate) fn quoted(&mut self, closer: char, escape: Option<Escape>) -> Result<Vec<u32>, Kind> {
        let (mut codes, mut fault) = (Vec::new(), None);
        while self.bump_if(|c| c == closer).is_none() {
            codes.push(self.character(closer, escape, &mut fault)?);
        }
        fault.map_or(Ok(codes), Err)
    }

    /// The ranges of a class such as `[a-z_]`, after its opening. A `-` at either end stands for itself.
    pub(crate) fn ranges(
        &mut self,
        character: impl Fn(&mut Self, &mut Option<Kind>) -> Result<u32, Kind>,
    ) -> Result<Vec<(u32, u32)>, Kind> {
        let (mut ranges, mut fault) = (Vec::new(), None);
        while !self.eat("]") {
            let first = character(self, &mut fault)?;
            let is_range = !self.rest().starts_with("-]") && self.eat("-");
            ranges.push((first, if is_range { character(self, &mut fault)? } else { first }));
        }
        fault.map_or(Ok(ranges), Err)
    }

    /// One character inside quotes or a class. A bad escape is put in `fault`, so that the closer is still found.
    pub(crate) fn character(
        &mut self,
        closer: char,
        escape: Option<Escape>,
        fault: &mut Option<Kind>,
    ) -> Result<u32, Kind> {
        let (from, spans_lines) = (self.at, self.spans_lines);
        match (self.bump_if(|c| spans_lines || !is_line_end(c)), escape) {
            (None, _) => Err(Kind::fault(format!("expected `{closer}` to close this on the same line"))),
            (Some('\\'), Some(escape)) => {
                Ok(escape(self).filter(|&code| code <= char::MAX.into()).unwrap_or_else(|| {
                    let written = super::excerpt(&self.text[from..self.at]);
                    fault.get_or_insert_with(|| {
                        Kind::fault(format!("expected an escape such as `\\n`, not `{written}`"))
                    });
                    0
                }))
            }
            (Some(c), _) => Ok(c.into()),
        }
    }

    /// The escapes that most formats have: `\n`, `\r`, `\t`, `\xHH`, `\uHHHH`, `\UHHHHHHHH`, and a sign for itself.
    pub(crate) fn common_escape(&mut self) -> Option<u32> {
        match self.bump_if(|c| !is_line_end(c))? {
            'n' => Some('\n'.into()),
            'r' => Some('\r'.into()),
            't' => Some('\t'.into()),
            'x' => self.number(16, 2, 2),
            'u' => self.number(16, 4, 4),
            'U' => self.number(16, 8, 8),
            sign => (!sign.is_alphanumeric()).then_some(sign.into()),
        }
    }

    /// After the literal `first`: the class `'a'..'z'` if two dots follow, else that literal.
    pub(crate) fn literal_or_range(&mut self, first: &[u32], quote: char, escape: Option<Escape>) -> Kind {
        let end = self.at;
        self.blanks();
        if self.eat("..") || self.eat("…") {
            self.eat(".");
            self.blanks();
            return match (first, self.bump_if(|c| c == quote).map(|_| self.quoted(quote, escape))) {
                (_, Some(Err(fault))) => fault,
                (&[first], Some(Ok(last))) if last.len() == 1 => Kind::class(&[(first, last[0])], false),
                _ => Kind::fault("expected one quoted character on each side of `..`"),
            };
        }
        self.at = end;
        Kind::text(first)
    }
}
