//! Arrows that the lexer takes apart or does not know, such as `:==` and `➔`, and typeset brackets round variables.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use crate::formats::cfg::tokens::{Kind, Token, span_of};

fn is_arrow_sign(sign: char) -> bool {
    // Unicode's blocks of arrows, and the arrows among its dingbats and symbols.
    matches!(sign, '←'..='⇿' | '➔'..='➾' | '⟰'..='⟿' | '⤀'..='⥿' | '⬀'..='⬑' | '⭠'..='⮿' | '🠀'..='🣿')
}

/// How many tokens at the start of `rest` could make one arrow.
fn length_of_arrow(rest: &[Token], draft: &Draft<'_>) -> usize {
    const MOST_TOKENS: usize = 8;
    if let [slash @ Token { kind: Kind::Sign('\\'), .. }, word, ..] = *rest {
        let is_tex = matches!(draft.names.text(word.name), "to" | "rightarrow" | "Rightarrow" | "longrightarrow");
        return if is_tex && slash.abuts(word) { 2 } else { 0 };
    }
    let is_part = |at: usize| {
        let is_sign = |c: char| ":=-<>~≔⩴：＝−–—\u{fe0f}".contains(c) || is_arrow_sign(c);
        draft.text_at(rest[at].span).chars().all(is_sign) && (at == 0 || rest[at - 1].abuts(rest[at]))
    };
    (0..rest.len().min(MOST_TOKENS)).take_while(|&at| is_part(at)).count()
}

/// `None` if the text is no arrow. One that settings or comparisons have too is of the kind of `:`.
fn kind_of_arrow(text: &str, has_bars: bool) -> Option<Kind> {
    match text {
        "<-" | "←" | "::" | ":-" | "::-" => has_bars.then_some(Kind::Sign(':')),
        _ if text.starts_with('<') => None,
        _ if text.starts_with('\\') || text.starts_with("::=") || text.contains("->") => Some(Kind::Arrow),
        _ if text.contains(is_arrow_sign) => Some(Kind::Arrow),
        ":==" | ":=>" | "=:" | "=>>" | "===>" | "::>" | "~>" | "≔" | "⩴" | "：" | "：：＝" => {
            Some(Kind::Sign(':'))
        }
        _ => None,
    }
}

pub(super) fn mend(draft: &mut Draft<'_>) {
    let arrow_at = |draft: &Draft<'_>, line: usize| {
        let tokens = &draft.lines[line];
        let first = usize::from(tokens[0].is_name());
        let range = first..first + length_of_arrow(&tokens[first..], draft);
        (!range.is_empty()).then(|| (span_of(&tokens[range.clone()]), range))
    };
    let found: Vec<_> = (0..draft.lines.len()).filter_map(|line| Some((line, arrow_at(draft, line)?))).collect();
    let is_new =
        |line: usize, range: &std::ops::Range<usize>| range.len() > 1 || !draft.lines[line][range.start].can_be_arrow();
    if !found.iter().any(|(line, (_, range))| is_new(*line, range)) {
        return;
    }
    // In `A ->-B` the second sign is a terminal, so only an arrow that a space follows has a vote.
    let is_spaced = |end: usize| draft.text[end..].chars().next().is_none_or(char::is_whitespace);
    let mut votes: FxHashMap<&str, usize> = FxHashMap::default();
    let after_heads = found.iter().filter(|(_, (_, range))| range.start == 1);
    for (_, (span, range)) in after_heads.clone() {
        *votes.entry(draft.text_at(*span)).or_default() += usize::from(range.len() == 1 || is_spaced(span.end()));
    }
    let (all, has_bars) = (after_heads.count(), draft.lines.iter().flatten().any(|token| token.kind == Kind::Bar));
    let is_chosen = |text: &str| text == ":==" || votes.get(text).is_some_and(|count| count * 2 > all);
    let chosen = found.iter().filter(|(line, (span, range))| is_new(*line, range) && is_chosen(draft.text_at(*span)));
    for (line, (span, range)) in chosen.cloned().collect::<Vec<_>>() {
        let text = draft.text_at(span);
        if let Some(kind) = kind_of_arrow(text, has_bars) {
            let arrow = draft.token(span, kind, text);
            draft.splice(line, range, [arrow]);
        }
    }
}

/// `⟨sum⟩`, where a head is written so.
pub(super) fn mend_brackets(draft: &mut Draft<'_>) {
    const PAIRS: [(char, char); 4] = [('⟨', '⟩'), ('〈', '〉'), ('\u{2329}', '\u{232a}'), ('‹', '›')];
    let enclosed = |tokens: &[Token]| {
        let &(_, close) = PAIRS.iter().find(|&&(open, _)| tokens[0].kind == Kind::Sign(open))?;
        let words = tokens[1..].iter().take_while(|token| token.kind == Kind::Word).count();
        (words > 0 && tokens.get(words + 1)?.kind == Kind::Sign(close)).then_some(words + 2)
    };
    let is_rule = |line: &Vec<Token>| enclosed(line).is_some_and(|length| length_of_arrow(&line[length..], draft) > 0);
    if !draft.lines.iter().any(is_rule) {
        return;
    }
    for line in 0..draft.lines.len() {
        let (old, mut new, mut at) = (draft.lines[line].clone(), Vec::new(), 0);
        while at < old.len() {
            let length = enclosed(&old[at..]);
            new.push(length.map_or(old[at], |length| {
                let name = draft.text_at(span_of(&old[at + 1..at + length - 1]));
                draft.token(span_of(&old[at..at + length]), Kind::Bracketed, name)
            }));
            at += length.unwrap_or(1);
        }
        draft.splice(line, 0..old.len(), new);
    }
}
