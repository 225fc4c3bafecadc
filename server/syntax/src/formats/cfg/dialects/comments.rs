//! Other tools' comments: after `--`, `;`, `%` or `!`, and rulers.

use super::draft::{Draft, Rules};
use crate::formats::cfg::names::{Names, is_near};
use crate::formats::cfg::tokens::{Kind, Token};

/// The sign with which these tokens would start a comment. A ruler counts as `=`.
pub(super) fn sign_of(tokens: &[Token], names: &Names) -> Option<char> {
    let is_repeated = |sign: char, times: usize| {
        tokens.len() >= times
            && tokens[..times].iter().all(|token| token.kind == Kind::Sign(sign))
            && tokens[..times].windows(2).all(|pair| pair[0].abuts(pair[1]))
    };
    match tokens[0].kind {
        Kind::Sign('-') if is_repeated('-', 2) => Some('-'),
        Kind::Sign(sign @ ('=' | '*' | '~' | '+' | '─' | '═' | '—')) if is_repeated(sign, 3) => Some('='),
        Kind::Word if tokens.len() == 1 && names.text(tokens[0].name).starts_with("____") => Some('='),
        Kind::Sign(sign @ (';' | '%' | '!')) => Some(sign),
        // The lexer takes `% a remark` for a directive, as NLTK has `% start S`.
        Kind::Directive => {
            let name = names.text(tokens[0].name);
            let is_spaced = tokens[0].span.range().len() > name.len() + 1;
            let is_start = is_near(name, "start") && tokens.len() <= 3;
            let is_known = is_start || matches!(name, "token" | "left" | "right" | "nonassoc" | "type");
            ((is_spaced && !is_known) || (name == "%" && tokens.len() > 1)).then_some('%')
        }
        _ => None,
    }
}

pub(super) fn mend(draft: &mut Draft<'_>, rules: &Rules) {
    let (mut signs, mut first, mut previous, mut is_in_rules) = (Vec::new(), None, None::<Token>, false);
    // At the margin, where no rule can go on, these signs start nothing else.
    for line in 0..draft.lines.len() {
        let tokens = &draft.lines[line];
        let is_free = |sign: char| {
            let goes_on = is_in_rules && previous.is_some_and(|previous| rules.goes_on_after(previous));
            let is_terminator = sign == ';' && is_in_rules && tokens.len() == 1 && !signs.contains(&';');
            let is_at_margin = !is_in_rules || draft.before(tokens[0]).is_empty();
            is_at_margin && !is_terminator && (!goes_on || (rules.layout.has_quotes && matches!(sign, '-' | '=' | '!')))
        };
        match sign_of(tokens, draft.names).filter(|&sign| is_free(sign)) {
            Some(sign) => {
                let span = draft.pass_over(line, 0);
                first.get_or_insert(span);
                signs.extend(Some(sign).filter(|sign| !signs.contains(sign)));
            }
            None => {
                previous = tokens.last().copied();
                is_in_rules = is_in_rules || rules.opens_at(draft, line);
            }
        }
    }
    draft.tidy();
    let may_start = |token: &Token| matches!(token.kind, Kind::Sign(_) | Kind::Directive);
    // Elsewhere they may be bare terminals or terminators.
    signs.retain(|&sign| rules.layout.has_quotes && sign != '=');
    for line in 0..draft.lines.len() {
        let tokens = &draft.lines[line];
        let starts_comment = |&at: &usize| {
            let is_comment = |sign: char| {
                let may_be = sign == '-' || (sign == ';' && rules.layout.has_quotes);
                Some(sign) != rules.layout.terminator
                    && (signs.contains(&sign) || (may_be && is_remark(&tokens[at..], rules)))
            };
            (at == 0 || !tokens[at - 1].abuts(tokens[at]))
                && sign_of(&tokens[at..], draft.names).is_some_and(is_comment)
        };
        if let Some(at) = (tokens.iter().any(may_start) && draft.is_short(line))
            .then(|| (0..tokens.len()).find(starts_comment))
            .flatten()
        {
            let span = draft.pass_over(line, at);
            first.get_or_insert(span);
        }
    }
    draft.tidy();
    if let Some(first) = first {
        draft.assume(first, |text| format!("Text like `{text}` is read as a comment"));
    }
}

/// Whether a sign is followed by prose: some words, few of them heads, and nothing else that rules are made of.
fn is_remark(tokens: &[Token], rules: &Rules) -> bool {
    let words = tokens.iter().filter(|token| token.kind == Kind::Word);
    let heads = words.clone().filter(|&&word| rules.is_head(word)).count();
    let is_of_rule =
        |token: &Token| token.can_be_arrow() || matches!(token.kind, Kind::Bar | Kind::Quoted | Kind::Bracketed);
    words.count() >= 2 + 2 * heads && !tokens.iter().any(is_of_rule)
}
