//! Numbers that label rules, and weights in other places than the end of an alternative.

use std::ops::Range;

use super::draft::{Draft, Rules};
use crate::Span;
use crate::formats::cfg::layout::head_and_arrow;
use crate::formats::cfg::tokens::{Kind, Token, is_numeral, span_of};

/// A number, and the tokens of its line that it is written with.
#[derive(Clone)]
struct Number<'a> {
    line: usize,
    tokens: Range<usize>,
    text: &'a str,
}

fn numeral<'a>(draft: &Draft<'a>, token: Token) -> Option<&'a str> {
    let text = draft.text_at(token.span);
    let inside = match token.kind {
        Kind::Word => text,
        Kind::SquareNumber | Kind::RoundNumber | Kind::Bracketed => text.get(1..text.len().checked_sub(1)?)?.trim(),
        _ => return None,
    };
    is_numeral(inside).then_some(inside)
}

fn is_whole(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A token for a weight that is written elsewhere, to stand at `offset`.
pub(super) fn weight_at(draft: &mut Draft<'_>, offset: usize, number: &str) -> Token {
    // `[1]` may be three terminals, but `[1.0]` is always a weight.
    let name = if is_whole(number) { format!("{number}.0") } else { number.into() };
    draft.token(Span::empty(offset), Kind::SquareNumber, &name)
}

/// Ends the alternative that goes on at token `from` with a weight.
fn add_weight(draft: &mut Draft<'_>, rules_end: bool, line: usize, from: usize, number: &str) {
    let tokens = &draft.lines[line];
    let last = tokens.len() - usize::from(rules_end && matches!(tokens[tokens.len() - 1].kind, Kind::Sign(';' | '.')));
    let end = (from..last).find(|&at| tokens[at].kind == Kind::Bar).unwrap_or(last);
    let weight = weight_at(draft, draft.lines[line][end - 1].span.end(), number);
    draft.splice(line, end..end, [weight]);
    draft.dialect.is_read_only = true;
}

/// `1. S -> a`, `R1: S -> a`, `0.5 S -> a` and `S [0.5] -> a`.
pub(super) fn mend_before_arrows(draft: &mut Draft<'_>) {
    let (mut found, mut further, mut bare_rules) = (Vec::new(), Vec::new(), 0);
    for (line, tokens) in draft.lines.iter().enumerate() {
        let length =
            1 + usize::from(tokens.get(1).is_some_and(|sign| matches!(sign.kind, Kind::Sign('.' | ')' | ':'))));
        let is_rule = |rest: &[Token]| {
            let is_listed = length == 2 && tokens[1].kind != Kind::Sign(':');
            head_and_arrow(rest, None).is_some_and(|(_, arrow)| arrow.kind == Kind::Arrow || is_listed)
        };
        let is_label = length == 2
            && tokens[0].kind == Kind::Word
            && draft.text_at(tokens[0].span).ends_with(|c: char| c.is_ascii_digit());
        match (numeral(draft, tokens[0]), &tokens[length..]) {
            (Some(text), rest) if is_rule(rest) => found.push(Number { line, tokens: 0..length, text }),
            (None, rest) if is_label && is_rule(rest) => found.push(Number { line, tokens: 0..length, text: "" }),
            (Some(text), [Token { kind: Kind::Bar, .. }, ..]) => further.push(Number { line, tokens: 0..length, text }),
            (None, [number, Token { kind: Kind::Arrow, .. }, ..])
                if let Some(text) = numeral(draft, *number).filter(|_| length == 1 && tokens[0].is_name()) =>
            {
                found.push(Number { line, tokens: 1..2, text })
            }
            _ => bare_rules += usize::from(head_and_arrow(tokens, None).is_some()),
        }
    }
    if found.len() <= bare_rules {
        return;
    }
    let value = |number: &Number<'_>| number.text.parse::<u64>().ok();
    let is_counting = found.windows(2).all(|pair| value(&pair[0]) < value(&pair[1]));
    let are_labels = found.iter().all(|number| is_whole(number.text) && number.tokens.start == 0)
        && (is_counting || found.iter().any(|number| number.tokens.len() == 2));
    let has_bar = |number: &Number<'_>| draft.lines[number.line].iter().any(|token| token.kind == Kind::Bar);
    if !are_labels && found.iter().any(|number| number.text.is_empty() || has_bar(number)) {
        return;
    }
    let first = span_of(&draft.lines[found[0].line][found[0].tokens.clone()]);
    draft.assume(first, |number| match are_labels {
        true => format!("A number before a rule, like `{number}`, is passed over"),
        false => format!("A number before an arrow, like `{number}`, is read as the rule's weight"),
    });
    let rules_end =
        found.iter().all(|number| draft.lines[number.line].last().is_some_and(|last| last.kind == Kind::Sign(';')));
    for number in found.into_iter().chain(further) {
        draft.hide(number.line, number.tokens);
        if !are_labels {
            add_weight(draft, rules_end, number.line, 1, number.text);
        }
    }
    draft.dialect.is_read_only = true;
}

/// `S -> 0.5 a b`, and `<0.5>`, `{0.5}`, `@0.5` or `# 0.5` after an alternative, where most alternatives have one.
pub(super) fn mend_weights(draft: &mut Draft<'_>, rules: &Rules) {
    let (mut before, mut after, mut all) = (Vec::new(), Vec::new(), 0);
    for (line, tokens) in draft.lines.iter().enumerate() {
        let mut start = match tokens[0].kind {
            Kind::Bar => 1,
            _ if tokens.len() > 2 && rules.opens_at(draft, line) => 2,
            _ => continue,
        };
        let has_end = rules.layout.terminator.is_some_and(|end| tokens[tokens.len() - 1].kind == Kind::Sign(end));
        for alternative in tokens[start..tokens.len() - usize::from(has_end)].split(|token| token.kind == Kind::Bar) {
            let end = start + alternative.len();
            let number =
                |token: Token, tokens: Range<usize>| Some(Number { line, tokens, text: numeral(draft, token)? });
            if let [first @ Token { kind: Kind::Word, .. }, second, ..] = *alternative {
                before.extend(number(first, start..start + 1 + usize::from(second.kind == Kind::Sign(':'))));
            }
            after.extend(
                match *alternative {
                    [.., last @ Token { kind: Kind::Bracketed, .. }] => number(last, end - 1..end),
                    [.., Token { kind: Kind::Sign('@'), .. }, last] => number(last, end - 2..end),
                    [.., Token { kind: Kind::Sign('{'), .. }, inside, Token { kind: Kind::Sign('}'), .. }] => {
                        number(inside, end - 3..end)
                    }
                    _ => None,
                }
                .or_else(|| {
                    Some(Number { line, tokens: end..end, text: number_in_comment(draft, tokens.get(end - 1..)?)? })
                }),
            );
            (start, all) = (end + 1, all + 1);
        }
    }
    let is_usual = |numbers: &Vec<Number<'_>>| {
        numbers.len() * 4 >= all * 3 && numbers.iter().filter(|number| !is_whole(number.text)).count() >= 2
    };
    let Some(mut numbers) = [after, before].into_iter().find(is_usual) else { return };
    numbers.retain(|number| draft.is_short(number.line));
    if let Some(first) = numbers.first() {
        draft.assume(draft.span_of(first.text), |number| format!("A number like `{number}` is read as a weight"));
    }
    // Backwards, so that the places of those still to come stay true.
    for number in numbers.into_iter().rev() {
        let from = number.tokens.start;
        if !number.tokens.is_empty() {
            draft.hide(number.line, number.tokens);
        }
        add_weight(draft, rules.layout.terminator.is_some(), number.line, from, number.text);
    }
}

/// The number of a comment `# 0.5` that ends the line whose last token is `rest`.
fn number_in_comment<'a>(draft: &Draft<'a>, rest: &[Token]) -> Option<&'a str> {
    let [last] = *rest else { return None };
    let text = draft.rest_of_line(last.span.end()).trim_start().strip_prefix('#')?.trim();
    is_numeral(text).then_some(text)
}
