use crate::words::{Tree, TreeCount};
use crate::{ProductionId, Term};

/// What the start makes of one word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parse {
    /// Zero if the word is not accepted.
    pub trees: TreeCount,
    /// Different trees of the word: two, or all if there are fewer.
    pub derivations: Vec<Tree>,
    /// What the two trees apply at the node where they part: the same production if they divide its words differently.
    pub parting: Option<[ProductionId; 2]>,
    /// The number of letters before the place where they part.
    pub parting_position: usize,
    /// The length of the longest prefix that some word of the language begins with, or 0 if there is no word.
    pub viable: usize,
    /// The terminals that can follow that prefix, sorted by name.
    pub expected: Vec<Term>,
    /// The other characters that can, as they go on with a literal that a text has begun. They are sorted.
    pub expected_characters: Vec<char>,
    /// Whether that prefix is itself a word.
    pub can_end: bool,
}
