//! The spellings of the empty word.

/// ε, λ and Λ, with each character whose compatibility form (NFKC) is one of them or the Latin `ɛ`.
const SIGNS: &str = "εϵɛᵋ𝛆𝜀𝜺𝝴𝞮𝛜𝜖𝝐𝞊𝟄λ𝛌𝜆𝝀𝝺𝞴Λ𝚲𝛬𝜦𝝠𝞚";
/// Characters that are named after epsilon or lambda or are drawn like one, and that no grammar has as a word.
const LOOK_ALIKES: &str = "∊ƛƐ϶ᴧ⍷ᶓԑԐℇℰⲉꞓꜫ⋴⋿𐐩𝚬𝛦𝜠𝝚𝞔";
const NAMES: [&str; 4] = ["eps", "epsilon", "varepsilon", "lambda"];
/// These have other meanings too: membership, a currency, and letters of Ukrainian, Greek and phonetics.
const LIKELY_SIGNS: &str = "∈€єЄΕɜ";
const LIKELY_NAMES: [&str; 7] = ["empty", "epsilion", "epsilone", "épsilon", "lamda", "vazio", "vacio"];
/// These are terminals more often than not.
const POSSIBLE: [&str; 15] =
    ["null", "nil", "none", "nothing", "void", "∅", "ø", "ξ", "e", "^", "&", "_", "~", "@", "!"];

/// How likely it is that a word which may be a terminal stands for the empty word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Doubt {
    Likely,
    Possible,
}

fn is_one_of(characters: &str, text: &str) -> bool {
    let mut chars = text.chars();
    matches!((chars.next(), chars.next()), (Some(only), None) if !only.is_ascii() && characters.contains(only))
}

/// Whether the bare text is the empty word wherever it stands.
pub fn is_sign(text: &str) -> bool {
    is_one_of(SIGNS, text)
}

/// Whether the bare text is the empty word when it is a whole alternative and heads no rule.
pub fn is_spelling(text: &str) -> bool {
    is_sign(text) || is_one_of(LOOK_ALIKES, text) || NAMES.iter().any(|name| name.eq_ignore_ascii_case(text))
}

/// `None` unless some authors mean the empty word by the text, and others a terminal.
pub(crate) fn doubt(text: &str) -> Option<Doubt> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_one_of(LIKELY_SIGNS, text) || is_among(&LIKELY_NAMES) {
        Some(Doubt::Likely)
    } else {
        is_among(&POSSIBLE).then_some(Doubt::Possible)
    }
}

/// Whether a terminal needs quotes when it is a whole alternative, lest it be taken for the empty word.
pub fn may_be_taken_for(text: &str) -> bool {
    is_spelling(text) || doubt(text) == Some(Doubt::Likely) || matches!(text, "$" | ".")
}
