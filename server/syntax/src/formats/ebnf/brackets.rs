//! What a `[` opens: an option in ISO's notation, and a class or a constraint in the W3C's.

use rustc_hash::FxHashSet;

use super::{Dialect, is_name};
use crate::formats::cfg::classes;
use crate::formats::shared::{Kind, Scanner, Terminal};

/// Stands for a whole constraint, such as `[ WFC: Unique Att Spec ]`.
pub(super) const CONSTRAINT_SIGN: char = '[';

pub(super) struct Brackets<'t> {
    pub(super) dialect: Dialect,
    /// The words before an arrow, which tell `[optional]` from a class.
    pub(super) heads: FxHashSet<&'t str>,
    /// The words that stand between spaces somewhere, as a token's name does and a list of letters does not.
    pub(super) words: FxHashSet<&'t str>,
}

impl Brackets<'_> {
    /// After `[`: a class, a constraint, or the start of an option.
    pub(super) fn token(&self, scanner: &mut Scanner<'_>, has_escapes: bool) -> Kind {
        /// Longer than any real class. It keeps a line of opening brackets from taking quadratic time.
        const LONGEST: usize = 500;
        let rest = &scanner.rest()[..scanner.rest().floor_char_boundary(LONGEST)];
        let end = rest
            .bytes()
            .position(|byte| matches!(byte, b']' | b'\n' | b'\r'))
            .filter(|&end| rest[end..].starts_with(']'));
        let Some(inside) = end.map(|end| &rest[..end]) else { return Kind::Open('[') };
        let label = inside.trim_start().split_once(':').map_or("", |(label, _)| label);
        if ["wfc", "vc", "nsc"].iter().any(|known| known.eq_ignore_ascii_case(label)) {
            scanner.at += inside.len() + 1;
            return Kind::Sign(CONSTRAINT_SIGN);
        } else if !self.is_class(inside) {
            return Kind::Open('[');
        } else if has_escape(inside, "dwsDWS") && !inside.ends_with('\\') {
            scanner.at += inside.len() + 1;
            return Kind::Terminal(Terminal::Class(classes::characters(scanner.taken())));
        }
        let is_negated = scanner.eat("^");
        let escape: fn(&mut Scanner<'_>) -> _ = |scanner| scanner.common_escape();
        let has_escapes = has_escapes || has_escape(inside, "ntrux-.[");
        let ranges = scanner.ranges(|scanner, fault| match scanner.eat("#x") {
            true => scanner.number(16, 1, 8).ok_or_else(|| Kind::fault("expected hexadecimal digits after `#x`")),
            false => scanner.character(']', has_escapes.then_some(escape), fault),
        });
        ranges.map_or_else(|fault| fault, |ranges| Kind::class(&ranges, is_negated))
    }

    fn is_class(&self, inside: &str) -> bool {
        let is_quoted = |quote: char| {
            inside.split(quote).nth(1).is_some_and(|text| !text.is_empty()) && inside.matches(quote).count() > 1
        };
        if inside.starts_with('^') || inside.starts_with("#x") {
            true
        } else if inside.is_empty() || is_quoted('"') || is_quoted('\'') {
            false
        } else if inside.contains("#x") || has_escape(inside, "ntrdws") {
            true
        } else {
            let is_likely = self.dialect == Dialect::W3c || (has_range(inside) && !has_long_word(inside));
            is_likely && !self.has_name(inside)
        }
    }

    fn has_name(&self, inside: &str) -> bool {
        let trimmed = inside.trim();
        let words = || inside.split(|c| !is_name(c) && c != '-').filter(|word| word.len() > 1);
        let is_padded = inside.starts_with(' ') && inside.ends_with(' ');
        let is_word = |word: &&str| word.chars().all(|c| c.is_alphabetic() || c == '_');
        // A class has no reason to list a character twice.
        let repeats_letter = |word: &str| word.char_indices().any(|(at, c)| word[..at].contains(c));
        let is_known = |word: &str| word.len() > 2 && self.words.contains(word);
        let is_bracketed = |word: &str| inside.split(['<', '>']).skip(1).step_by(2).any(|name| name == word);
        self.heads.contains(trimmed)
            || words().any(|word| self.heads.contains(word))
            || trimmed.split(' ').filter(|word| word.len() > 1 && is_word(word)).count() > 1
            || (is_padded && trimmed.contains(char::is_alphabetic) && !has_range(inside))
            || (words().filter(is_word)).any(|word| repeats_letter(word) || is_known(word) || is_bracketed(word))
    }
}

/// Whether one of these characters follows a backslash that is not itself escaped.
fn has_escape(text: &str, characters: &str) -> bool {
    let is_escape = |after: &str| after.starts_with(|c| characters.contains(c));
    text.split("\\\\").any(|part| part.split('\\').skip(1).any(is_escape))
}

fn has_range(inside: &str) -> bool {
    let is_range = |part: &[u8]| {
        let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
        part[1] == b'-' && part[0] < part[2] && kinds.iter().any(|is_kind| is_kind(&part[0]) && is_kind(&part[2]))
    };
    inside.as_bytes().windows(3).any(is_range)
}

/// Whether four lower-case letters stand together, as in a name with hyphens and in no list of ranges.
fn has_long_word(inside: &str) -> bool {
    inside.split(|c: char| !c.is_ascii_lowercase()).any(|word| word.len() > 3)
}
