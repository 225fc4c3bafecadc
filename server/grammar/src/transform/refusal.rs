use crate::Stop;
use crate::unfold::Size;

/// Why a transformation has no result. A `String` is the name of the variable at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// With the size that the rules would reach, counted as if no two alternatives coincided, where that is known.
    #[error("the rewritten rules would be too large")]
    TooLarge(Option<Size>),
    #[error("an exact weight would have more than 900 digits")]
    LongWeight,
    #[error("`{0}` derives the empty word in infinitely many ways, whose total weight need not be a fraction")]
    EndlesslyEmpty(String),
    #[error("`{0}` derives itself with weight 1 or more, so its words' weights are infinite")]
    InfiniteWeight(String),
    #[error("the result has one tree where `{0}` has many, and no weights give each word the same total")]
    FewerTrees(String),
    #[error("`{0}` has no alternative that ends its left recursion")]
    EndlessRecursion(String),
    #[error("a variable derives just itself, through a rule with a syntax error; mend that first")]
    DamagedCycle,
    #[error("the start, `{0}`, derives no word, so no rule would be left")]
    NoWord(String),
    #[error(transparent)]
    Stopped(#[from] Stop),
}
