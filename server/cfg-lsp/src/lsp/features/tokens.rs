//! Semantic tokens: for a range, for a whole document, or as the difference from those last sent.

use std::collections::BTreeMap;
use std::ops::Range;

use cfg_lsp_ide::navigation::{self, Highlight, HighlightKind};
use cfg_lsp_syntax::Span;
use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensDelta,
    SemanticTokensEdit, SemanticTokensFullDeltaResult, SemanticTokensLegend, Url,
};
use parking_lot::Mutex;
use ropey::Rope;

use crate::lsp::positions::Positions;
use crate::lsp::session::Context;

/// An edit counts the protocol's integers, not its tokens.
const INTEGERS_PER_TOKEN: usize = 5;

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: vec![SemanticTokenType::VARIABLE, SemanticTokenType::STRING, SemanticTokenType::NUMBER],
        token_modifiers: vec![SemanticTokenModifier::DECLARATION, SemanticTokenModifier::new("expansive")],
    }
}

/// Of whole lines, so that a token which the range cuts through is among them.
pub(crate) fn in_range(context: Context<'_>, mut range: lsp_types::Range) -> SemanticTokens {
    range.start.character = 0;
    if range.end.character > 0 {
        range.end.character = u32::MAX;
    }
    let highlights = navigation::highlights(context.analysis, context.positions.span(range));
    SemanticTokens { result_id: None, data: encode(&highlights, 0..highlights.len(), context.positions) }
}

/// The tokens of a whole document, with the text that they are of.
struct Whole {
    id: String,
    rope: Rope,
    highlights: Vec<Highlight>,
}

/// What was last sent for each document.
#[derive(Default)]
pub(crate) struct SentTokens(Mutex<(BTreeMap<Url, Whole>, u64)>);

impl SentTokens {
    pub(crate) fn forget(&self, uri: &Url) {
        self.0.lock().0.remove(uri);
    }

    pub(crate) fn full(&self, context: Context<'_>) -> SemanticTokens {
        self.send(context, |new, _| all_of(new, context.positions))
    }

    /// All the tokens, unless `previous` names those last sent.
    pub(crate) fn since(&self, context: Context<'_>, previous: &str) -> SemanticTokensFullDeltaResult {
        self.send(context, |new, old| match old.filter(|old| old.id == previous) {
            Some(old) => {
                let edits = difference(&old, new, context.positions).into_iter().collect();
                SemanticTokensDelta { result_id: Some(new.id.clone()), edits }.into()
            }
            None => all_of(new, context.positions).into(),
        })
    }

    fn send<T>(&self, context: Context<'_>, answer: impl FnOnce(&Whole, Option<Whole>) -> T) -> T {
        let rope = context.positions.rope.clone();
        let highlights = navigation::highlights(context.analysis, Span::new(0, rope.len_bytes()));
        let (old, id) = {
            let (sent, count) = &mut *self.0.lock();
            *count += 1;
            (sent.remove(context.uri), count.to_string())
        };
        let new = Whole { id, rope, highlights };
        let answer = answer(&new, old);
        self.0.lock().0.insert(context.uri.clone(), new);
        answer
    }
}

fn all_of(whole: &Whole, positions: Positions<'_>) -> SemanticTokens {
    let data = encode(&whole.highlights, 0..whole.highlights.len(), positions);
    SemanticTokens { result_id: Some(whole.id.clone()), data }
}

/// Encodes only the tokens that may differ: finding the places of all would take longer than the edit did.
fn difference(old: &Whole, new: &Whole, positions: Positions<'_>) -> Option<SemanticTokensEdit> {
    let same_start = shared_bytes(old.rope.chunks(), new.rope.chunks());
    let same_end = shared_bytes(chunks_backwards(&old.rope), chunks_backwards(&new.rope));
    let (old_length, new_length) = (old.rope.len_bytes(), new.rope.len_bytes());
    let is_unmoved = |(before, after): &(&Highlight, &Highlight)| before == after && after.span.end() <= same_start;
    let first = old.highlights.iter().zip(&new.highlights).take_while(is_unmoved).count();
    let is_only_moved = |(before, after): &(&Highlight, &Highlight)| {
        let from_end = |span: Span, length: usize| (length - span.start(), length - span.end());
        from_end(before.span, old_length) == from_end(after.span, new_length)
            && new_length - after.span.start() <= same_end
            && (before.kind, before.is_head, before.is_expansive) == (after.kind, after.is_head, after.is_expansive)
    };
    let pairs = old.highlights[first..].iter().rev().zip(new.highlights[first..].iter().rev());
    // A token is placed from the one before it, so the first of those that only moved is sent again.
    let kept = pairs.take_while(is_only_moved).count().saturating_sub(1);
    let (removed, added) = (old.highlights.len() - kept - first, first..new.highlights.len() - kept);
    (removed > 0 || !added.is_empty()).then(|| SemanticTokensEdit {
        start: (first * INTEGERS_PER_TOKEN) as u32,
        delete_count: (removed * INTEGERS_PER_TOKEN) as u32,
        data: Some(encode(&new.highlights, added, positions)),
    })
}

fn chunks_backwards(rope: &Rope) -> impl Iterator<Item = &str> {
    let mut chunks = rope.chunks_at_byte(rope.len_bytes()).0;
    while chunks.next().is_some() {}
    chunks.reversed()
}

/// The length of the chunks that two ropes start with. An edit leaves all but a few chunks as they were, and shared.
fn shared_bytes<'r>(old: impl Iterator<Item = &'r str>, new: impl Iterator<Item = &'r str>) -> usize {
    old.zip(new).take_while(|&(old, new)| std::ptr::eq(old, new) || old == new).map(|(old, _)| old.len()).sum()
}

/// One token for each of the `wanted` highlights.
fn encode(highlights: &[Highlight], wanted: Range<usize>, positions: Positions<'_>) -> Vec<SemanticToken> {
    let before = highlights[..wanted.start].last();
    let mut previous = before.map_or(Position::default(), |before| positions.position(before.span.start()));
    let mut position = positions.ascending(highlights.get(wanted.start).map_or(0, |first| first.span.start()));
    let token = |highlight: &Highlight| {
        let (start, mut end) = (position(highlight.span.start()), position(highlight.span.end()));
        // Few clients take a token that spans lines.
        if end.line > start.line {
            end = positions.position(positions.offset(Position::new(start.line, u32::MAX)));
        }
        let before = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type: match highlight.kind {
                HighlightKind::Variable => 0,
                HighlightKind::Terminal => 1,
                HighlightKind::Weight => 2,
            },
            token_modifiers_bitset: u32::from(highlight.is_head) | u32::from(highlight.is_expansive) << 1,
        }
    };
    highlights[wanted].iter().map(token).collect()
}

#[cfg(test)]
mod tests {
    use cfg_lsp_ide::File;
    use cfg_lsp_syntax::{Reader, Text};

    use super::*;
    use crate::lsp::positions::Unit;

    #[test]
    fn a_difference_turns_the_old_tokens_into_the_new_and_is_short() {
        const PIECES: [&str; 8] =
            ["", "\n", " ", "'😀' ", "N7 N7 ", "\r\nM -> M M | 'é' [0.5]\n", "# ", "'a'\n  ..'z' "];
        let rule = |number: usize| format!("N{number} -> 'é' N{} | 'b'\n", number + 1);
        let (mut reader, mut text) = (Reader::default(), Text::new(&(0..300).map(rule).collect::<String>()));
        let mut read = |text: &mut Text| {
            let (file, rope) = (File::from(reader.read(text.hand_over())), text.rope().clone());
            let highlights = navigation::highlights(file.analysis().unwrap(), Span::new(0, rope.len_bytes()));
            Whole { id: String::new(), rope, highlights }
        };
        let mut old = read(&mut text);
        let mut tokens = all_of(&old, Positions { rope: &old.rope, unit: Unit::Utf16 }).data;
        let (mut sent, mut all) = (0, 0);
        for round in 0..80 {
            let start = round * 7_919 % (old.rope.len_chars() - 3);
            let range = old.rope.char_to_byte(start)..old.rope.char_to_byte(start + round % 3);
            text.edit(range, PIECES[round % PIECES.len()]);
            let new = read(&mut text);
            let positions = Positions { rope: &new.rope, unit: Unit::Utf16 };
            if let Some(SemanticTokensEdit { start, delete_count, data: Some(data) }) =
                difference(&old, &new, positions)
            {
                sent += data.len();
                tokens.splice(start as usize / 5..(start + delete_count) as usize / 5, data);
            }
            assert_eq!(tokens, all_of(&new, positions).data, "round {round}");
            (all, old) = (all + tokens.len(), new);
        }
        assert!(sent * 3 < all, "{sent} of {all}");
    }
}
