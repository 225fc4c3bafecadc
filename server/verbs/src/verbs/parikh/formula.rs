//! How sums of weighted sets are written, and broken into lines.

use cfg_lsp_algebra::parikh::{Letters, WeightedSet};
use unicode_width::UnicodeWidthStr;

use crate::show::display::{plural, superscript};

/// Lines are broken to fit an editor's window.
pub(super) const WIDTH: usize = 100;
/// A window wraps a sentence better than a fixed width does, so only a very long one is broken.
const PROSE_WIDTH: usize = 200;

/// A name with its middle left out, if it is so long that two would fill a line.
pub(super) fn shortened(name: &str) -> String {
    const LONGEST: usize = 60;
    let characters: Vec<char> = name.chars().collect();
    if characters.len() <= LONGEST {
        return name.into();
    }
    characters[..LONGEST / 2].iter().chain(&['…']).chain(&characters[characters.len() - LONGEST / 3..]).collect()
}

/// Adds pieces to the last line, and goes on after `indent` spaces on a new one where that would pass `width`.
pub(super) fn fill<S: AsRef<str>>(lines: &mut Vec<String>, pieces: &[S], gap: &str, indent: usize, width: usize) {
    let mut line = lines.pop().unwrap_or_default();
    for (place, piece) in pieces.iter().map(AsRef::as_ref).enumerate() {
        if place > 0 && line.width() + gap.len() + piece.width() > width {
            lines.push(std::mem::replace(&mut line, " ".repeat(indent)));
        } else if place > 0 {
            line += gap;
        }
        line += piece;
    }
    lines.push(line);
}

/// Each sentence on lines of its own.
pub(super) fn prose(sentences: &[String]) -> String {
    let mut lines = Vec::new();
    for sentence in sentences {
        // What stands in backticks is to be typed, and stays on one line.
        let mut is_code = false;
        let is_gap = |c: char| {
            is_code ^= c == '`';
            c == ' ' && !is_code
        };
        lines.push(String::new());
        fill(&mut lines, &sentence.split(is_gap).collect::<Vec<_>>(), " ", 0, PROSE_WIDTH);
    }
    lines.join("\n")
}

/// A way to write terms.
pub(super) struct Notation<'a> {
    name: Box<dyn Fn(usize) -> String + 'a>,
    /// Factors are sorted by this, and then by letter.
    place: Box<dyn Fn(usize) -> f32 + 'a>,
    /// What stands between factors.
    gap: &'static str,
}

/// As much of a sum as there was room for.
pub(super) struct Written {
    pub(super) lines: Vec<String>,
    /// How many of the terms the lines hold.
    pub(super) terms: usize,
}

impl<'a> Notation<'a> {
    /// `2·a³b(ab)*`
    pub(super) fn compact(name: impl Fn(usize) -> String + 'a) -> Self {
        Self { gap: "", ..Self::spaced(name) }
    }

    /// `2·Det³ N (Det N)*`
    pub(super) fn spaced(name: impl Fn(usize) -> String + 'a) -> Self {
        Self { name: Box::new(name), place: Box::new(|_| 0.0), gap: " " }
    }

    pub(super) fn ordered_by(self, place: impl Fn(usize) -> f32 + 'a) -> Self {
        Self { place: Box::new(place), ..self }
    }

    fn powers(&self, vector: &Letters) -> Vec<String> {
        let power = |&(letter, count): &(usize, u64)| match count {
            1 => (self.name)(letter),
            _ => (self.name)(letter) + &superscript(count),
        };
        let mut vector = vector.clone();
        vector.sort_by(|x, y| (self.place)(x.0).total_cmp(&(self.place)(y.0)));
        vector.iter().map(power).collect()
    }

    /// The pieces of a term, between which a line may break.
    fn pieces(&self, set: &WeightedSet) -> Vec<String> {
        let mut pieces = self.powers(&set.base);
        for period in &set.periods {
            let (mut factors, is_bare) = (self.powers(period), matches!(period[..], [(_, 1)]));
            factors[0].insert_str(0, if is_bare { "" } else { "(" });
            factors[period.len() - 1] += if is_bare { "*" } else { ")*" };
            let whole = factors.join(self.gap);
            pieces.extend(if whole.width() <= WIDTH * 2 / 3 { vec![whole] } else { factors });
        }
        let dot = if self.gap.is_empty() && set.periods.is_empty() { "" } else { "·" };
        match (pieces.first_mut(), set.weight) {
            (None, weight) => pieces.push(weight.to_string()),
            (Some(_), 1) => {}
            (Some(first), weight) => first.insert_str(0, &format!("{weight}{dot}")),
        }
        pieces
    }

    /// The whole sum, if it takes at most `width` columns.
    pub(super) fn one_line(&self, sets: &[WeightedSet], width: usize) -> Option<String> {
        let mut line = String::from(if sets.is_empty() { "0" } else { "" });
        for set in sets {
            line += if line.is_empty() { "" } else { " + " };
            line += &self.pieces(set).join(self.gap);
            if line.width() > width {
                return None;
            }
        }
        Some(line)
    }

    /// The sum after `head`, whose last two columns later lines have their `+` under. A last line counts the rest.
    pub(super) fn lines(&self, head: &str, sets: &[WeightedSet], most_lines: usize) -> Written {
        let indent = head.width();
        if let Some(line) = self.one_line(sets, WIDTH.saturating_sub(indent).max(1)) {
            return Written { lines: vec![format!("{head}{line}")], terms: sets.len() };
        }
        // A list of words reads well run together, but terms with stars are compared line by line.
        let shares_lines = sets.iter().all(|set| set.periods.is_empty());
        let (mut lines, plus) = (Vec::<String>::new(), format!("{:>indent$}", "+ "));
        for (place, set) in sets.iter().enumerate() {
            let (pieces, before) = (self.pieces(set), lines.len());
            let (term, lead) = (pieces.join(self.gap), if place == 0 { head } else { &plus });
            match lines.last_mut() {
                Some(line) if shares_lines && line.width() + 3 + term.width() <= WIDTH => line.extend([" + ", &term]),
                _ => {
                    lines.push(lead.into());
                    fill(&mut lines, &pieces, self.gap, indent + 2, WIDTH);
                }
            }
            if lines.len() > most_lines {
                lines.truncate(before);
                lines.push(format!(
                    "{lead}… {}",
                    plural(sets.len() - place, if place == 0 { "long term" } else { "more term" })
                ));
                return Written { lines, terms: place };
            }
        }
        Written { lines, terms: sets.len() }
    }
}
