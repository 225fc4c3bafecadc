/// The notations that a comment such as `# cfg-lsp: notation=compact` can pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    Nltk,
    Textbook,
    Compact,
    Yacc,
    Bnf,
    Ebnf,
}

impl Notation {
    pub const ALL: &[Notation] = &[Self::Nltk, Self::Textbook, Self::Compact, Self::Yacc, Self::Bnf, Self::Ebnf];

    /// The name in a pinning comment.
    pub fn key(self) -> &'static str {
        match self {
            Self::Nltk => "nltk",
            Self::Textbook => "textbook",
            Self::Compact => "compact",
            Self::Yacc => "yacc",
            Self::Bnf => "bnf",
            Self::Ebnf => "ebnf",
        }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|notation| notation.key().eq_ignore_ascii_case(key))
    }

    /// The name in a sentence, before the word "notation".
    pub fn title(self) -> &'static str {
        match self {
            Self::Nltk => "NLTK",
            Self::Yacc => "yacc-like",
            Self::Bnf => "BNF",
            Self::Ebnf => "EBNF",
            Self::Textbook | Self::Compact => self.key(),
        }
    }
}

/// How a file is written, for whatever adds to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Style {
    pub notation: Notation,
    pub is_pinned: bool,
    /// The arrow that most rules use.
    pub arrow: String,
    /// `;` or `.`, where the file ends its rules so.
    pub terminator: Option<char>,
    /// Whether a bare word that heads no rule is an undefined variable rather than a terminal.
    pub quotes_terminals: bool,
    pub brackets_variables: bool,
    /// The file's first line end, or `\n`.
    pub line_end: &'static str,
}
