//! Alternatives in a file with no bar and no head written twice, which would else have one word at most.

use super::draft::{Draft, Rules};
use crate::Span;
use crate::formats::cfg::tokens::{Kind, Token};

fn has_no_choice(draft: &Draft<'_>, rules: &Rules) -> bool {
    rules.count == rules.heads.len() && draft.lines.iter().flatten().all(|token| token.kind != Kind::Bar)
}

/// Whether a token may hold the head, as `S` and `aS` do.
fn may_use(draft: &Draft<'_>, token: Token, head: Token) -> bool {
    let name = draft.names.text(head.name);
    token.is_name()
        && (token.name == head.name
            || (name.len() == 1 && name != name.to_lowercase() && draft.names.text(token.name).contains(name)))
}

/// `S -> a S / b`
pub(super) fn mend_slashes(draft: &mut Draft<'_>, rules: &Rules) {
    let is_slashed =
        |draft: &Draft<'_>, token: Token| token.kind == Kind::Word && draft.names.text(token.name).contains('/');
    if !has_no_choice(draft, rules) || rules.heads.iter().any(|&head| draft.names.text(head).contains('/')) {
        return;
    }
    // NLTK has names such as `VP/NP`, but no use for a lone slash. A recursive rule needs a second alternative to end.
    let is_proof = |line: usize| {
        let tokens = &draft.lines[line];
        let is_lone = tokens.iter().any(|&token| token.kind == Kind::Word && draft.names.text(token.name) == "/");
        let is_recursive =
            rules.opens_at(draft, line) && tokens[1..].iter().any(|&token| may_use(draft, token, tokens[0]));
        if rules.layout.has_quotes {
            is_lone
        } else {
            is_recursive && tokens.iter().any(|&token| is_slashed(draft, token))
        }
    };
    if !(0..draft.lines.len()).any(is_proof) {
        return;
    }
    let mut first = None;
    for line in 0..draft.lines.len() {
        let (old, mut new) = (draft.lines[line].clone(), Vec::new());
        for &token in &old {
            if !is_slashed(draft, token) {
                new.push(token);
                continue;
            }
            for run in draft.text_at(token.span).split_inclusive('/') {
                let (word, slash) = run.split_at(run.strip_suffix('/').unwrap_or(run).len());
                for (text, kind) in
                    [(word, Kind::Word), (slash, Kind::Bar)].into_iter().filter(|(text, _)| !text.is_empty())
                {
                    new.push(draft.token(draft.span_of(text), kind, text));
                }
                first = first.or(Some(draft.span_of(slash)).filter(|span| !span.is_empty()));
            }
        }
        draft.splice(line, 0..old.len(), new);
    }
    draft.dialect.is_read_only = true;
    if let Some(first) = first {
        draft.assume(first, |_| "`/` is read as `|`, between alternatives; for a terminal, write `'/'`".into());
    }
}

/// One alternative a line, from the head's line on, each under the first.
pub(super) fn mend_lines(draft: &mut Draft<'_>, rules: &Rules) {
    let is_operator = |token: &Token| {
        matches!(token.kind, Kind::Sign('\\'))
            || (rules.layout.has_quotes && matches!(token.kind, Kind::Sign('*' | '+' | '?' | '[' | '{' | '(')))
    };
    if rules.layout.terminator.is_some()
        || !has_no_choice(draft, rules)
        || draft.lines.iter().flatten().any(is_operator)
    {
        return;
    }
    let column = |token: Token| {
        draft.before(token).chars().fold(0, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 })
    };
    let (mut further, mut rule, mut is_recursive) = (Vec::new(), None, false);
    for (line, tokens) in draft.lines.iter().enumerate() {
        if rules.opens_at(draft, line) {
            rule = tokens.get(2).filter(|first| !first.can_be_arrow()).map(|&first| (tokens[0], column(first)));
        } else if rule.is_some_and(|(_, body)| column(tokens[0]) == body) && !tokens[0].can_be_arrow() {
            further.push(line);
        } else {
            rule = None;
        }
        is_recursive |= rule.is_some_and(|(head, _)| {
            tokens.iter().any(|&token| token.span != head.span && may_use(draft, token, head))
        });
    }
    let Some(&first) = further.first().filter(|_| further.len() >= 2 || is_recursive) else { return };
    draft.assume(draft.lines[first - 1][0].span, |head| format!("Each line of `{head}` is read as an alternative"));
    for line in further {
        let bar = draft.token(Span::empty(draft.lines[line][0].span.start()), Kind::Bar, "|");
        draft.splice(line, 0..0, [bar]);
    }
    draft.dialect.is_read_only = true;
}
