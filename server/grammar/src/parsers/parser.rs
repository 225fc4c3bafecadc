use std::fmt;

/// A way to build a deterministic parser, and the class of grammars for which it has no conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Parser {
    Ll1,
    Lr0,
    Slr1,
    Lalr1,
    /// Knuth's canonical construction.
    Lr1,
}

impl Parser {
    /// LL(1), then the LR parsers from the weakest to the strongest.
    pub const ALL: [Self; 5] = [Self::Ll1, Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1];

    /// How flags, settings and comments spell it.
    pub const fn key(self) -> &'static str {
        match self {
            Self::Ll1 => "ll1",
            Self::Lr0 => "lr0",
            Self::Slr1 => "slr1",
            Self::Lalr1 => "lalr1",
            Self::Lr1 => "lr1",
        }
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|parser| parser.key() == key)
    }
}

impl fmt::Display for Parser {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Ll1 => "LL(1)",
            Self::Lr0 => "LR(0)",
            Self::Slr1 => "SLR(1)",
            Self::Lalr1 => "LALR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}
