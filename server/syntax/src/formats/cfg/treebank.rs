//! Grammars that a program induced from a treebank. Their labels, such as `S|<VP-.>`, `''` and `#`, mean nothing to
//! the ordinary lexer, but every symbol is set apart by spaces.

use ropey::Rope;

use crate::Span;
use crate::formats::cfg::layout::is_decimal;
use crate::formats::cfg::names::Names;
use crate::formats::cfg::tokens::{Kind, Token, Tokens, interpret, lines};

/// Counts of lines.
#[derive(Default)]
pub(crate) struct Votes {
    all: usize,
    barred: usize,
    weighted: usize,
    /// Those that end like `# 0.5`.
    commented: usize,
    quoted: usize,
}

impl Votes {
    pub(crate) fn of(tokens: &Tokens, names: &Names) -> Self {
        let is_number = |comment: &&Token| comment.kind == Kind::Comment && !names.text(comment.name).is_empty();
        let mut votes = Self { commented: tokens.comments.iter().filter(is_number).count(), ..Self::default() };
        for line in lines(&tokens.code) {
            votes.all += 1;
            votes.quoted += usize::from(line[line.len() - 1].kind == Kind::Quoted);
            if let [head, bar, rest, ..] = *line
                && bar.kind == Kind::Bar
                && head.abuts(bar)
                && bar.abuts(rest)
            {
                votes.barred += usize::from(line.iter().any(|token| token.kind == Kind::Arrow));
            } else if let [_, arrow, .., sign, weight] = *line {
                let is_spaced = line[0].span.end() < arrow.span.start();
                votes.weighted += usize::from(
                    sign.kind == Kind::Sign(';') && arrow.kind == Kind::Arrow && is_spaced && is_decimal(weight, names),
                );
            }
        }
        votes
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.all += other.all;
        self.barred += other.barred;
        self.weighted += other.weighted;
        self.commented += other.commented;
        self.quoted += other.quoted;
    }

    /// Whether many heads hold a bar, as NLTK's binarisation leaves them, or most lines end like `; 0.5` or `# 0.5`.
    pub(crate) fn are_enough(&self) -> bool {
        /// A shorter file with its weights in comments is written by hand, with signs that touch and other comments.
        const FEWEST_COMMENTED: usize = 100;
        let Self { all, barred, weighted, commented, quoted } = *self;
        (commented >= FEWEST_COMMENTED && commented * 3 >= all * 2 && quoted * 20 < all)
            || (barred >= 2 && barred * 20 >= all)
            || (weighted >= 2 && weighted * 3 >= all * 2)
    }
}

/// The file's tokens, split at spaces alone.
pub(crate) fn tokens(rope: &Rope, names: &mut Names) -> Tokens {
    let text = String::from(rope);
    let span_of = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Span::new(start, start + part.len())
    };
    let (mut tokens, mut words) = (Tokens { code: Vec::new(), comments: Vec::new() }, Vec::new());
    for line in text.split(['\n', '\r']) {
        words.clear();
        words.extend(line.split_whitespace());
        let is_comment = line.trim_start().starts_with('#') && !matches!(words[..], ["#", "->", ..]);
        if is_comment {
            words = vec![line.trim()];
        }
        // A label alone above the rules names the start.
        let is_start = tokens.code.is_empty() && words.len() == 1 && !is_comment;
        if is_start {
            let (span, name) = (Span::empty(span_of(words[0]).start()), names.intern("start"));
            tokens.push(Token { span, name, kind: Kind::Directive, starts_line: true });
        }
        for (at, word) in words.iter().enumerate() {
            let is_enclosed = |open, close| word.len() > 2 && word.starts_with(open) && word.ends_with(close);
            let is_number = |text: &str| text.split('/').all(|part| part.parse::<f64>().is_ok_and(f64::is_finite));
            let (kind, name) = match *word {
                _ if is_comment => interpret(Kind::Comment, word, names),
                "%start" if at == 0 => interpret(Kind::Directive, word, names),
                "->" | "→" => (Kind::Arrow, names.intern(word)),
                "|" => (Kind::Bar, names.intern(word)),
                ";" | "#" if at > 0 && at + 2 == words.len() && is_number(words[at + 1]) => {
                    (Kind::Sign(';'), names.intern(word))
                }
                _ if is_enclosed('[', ']') && is_number(&word[1..word.len() - 1]) => {
                    interpret(Kind::SquareNumber, word, names)
                }
                _ if at > 0 && (is_enclosed('\'', '\'') || is_enclosed('"', '"')) => {
                    interpret(Kind::Quoted, word, names)
                }
                _ => (Kind::Word, names.intern(word)),
            };
            tokens.push(Token { span: span_of(word), name, kind, starts_line: at == 0 && !is_start });
        }
    }
    tokens
}
