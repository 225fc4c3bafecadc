//! Tells grammars from the other things that `.cfg` files hold, and from grammars in notations that are not read.

use crate::formats::cfg::layout::{Layout, head_and_arrow, is_number, lines_and_next};
use crate::formats::cfg::names::{ByName, Case, Names};
use crate::formats::cfg::tokens::{Kind, Token, lines};
use crate::{Reading, Span};

struct Foreign {
    notation: &'static str,
    shows_in: fn(&[Token], &Names) -> bool,
    /// A single line settles it; other signs could be slips in a grammar that is read.
    is_certain: bool,
}

const FOREIGN: [Foreign; 7] = [
    Foreign {
        notation: "a feature grammar, with categories such as `NP[NUM=?n]`",
        shows_in: has_features,
        is_certain: false,
    },
    Foreign {
        notation: "a grammar with a number or weight before each head",
        shows_in: has_leading_weight,
        is_certain: false,
    },
    Foreign { notation: "a parsing expression grammar (PEG)", shows_in: is_peg_rule, is_certain: false },
    Foreign { notation: "a definite clause grammar of Prolog", shows_in: is_definite_clause, is_certain: false },
    Foreign { notation: "a yacc or Bison file with C code", shows_in: has_yacc_code, is_certain: true },
    Foreign { notation: "an ANTLR grammar", shows_in: is_antlr_header, is_certain: true },
    Foreign { notation: "a dependency grammar, with quoted heads", shows_in: has_quoted_head, is_certain: false },
];

pub(crate) fn unsupported(tokens: &[Token], names: &Names) -> Option<Reading> {
    let mut found = [(0usize, Span::default()); FOREIGN.len()];
    let mut rules = 0;
    for line in lines(tokens) {
        let is_rule = head_and_arrow(line, None).is_some();
        rules += usize::from(is_rule);
        if is_rule && line.iter().all(|token| !matches!(token.kind, Kind::Sign('[' | '{' | ','))) {
            continue;
        }
        for ((count, first), _) in found.iter_mut().zip(&FOREIGN).filter(|(_, foreign)| (foreign.shows_in)(line, names))
        {
            *count += 1;
            if *count == 1 {
                *first = line[0].span.cover(line[line.len() - 1].span);
            }
        }
    }
    let is_settled = |count: usize, foreign: &Foreign| match foreign.is_certain {
        true => count > 0,
        false => count >= 2 && count * 20 >= rules,
    };
    let ((_, span), foreign) =
        found.into_iter().zip(&FOREIGN).find(|((count, _), foreign)| is_settled(*count, foreign))?;
    Some(Reading::Unsupported { notation: foreign.notation, span })
}

fn has_arrow(line: &[Token]) -> bool {
    line.iter().any(|token| token.kind == Kind::Arrow)
}

fn has_features(line: &[Token], _: &Names) -> bool {
    let opens =
        |part: &[Token]| part[0].kind == Kind::Word && part[1].kind == Kind::Sign('[') && part[0].abuts(part[1]);
    let assigns = |part: &[Token]| opens(part) && part[3].kind == Kind::Sign('=');
    has_arrow(line) && (line.get(..2).is_some_and(opens) || line.windows(4).any(assigns))
}

fn has_leading_weight(line: &[Token], names: &Names) -> bool {
    match *line {
        [number, Token { kind: Kind::Sign('.' | ')' | ':'), .. }, head, arrow, ..] | [number, head, arrow, ..]
            if arrow.kind == Kind::Arrow =>
        {
            head.is_name() && is_number(number, names)
        }
        _ => false,
    }
}

fn is_peg_rule(line: &[Token], names: &Names) -> bool {
    let body = match *line {
        [_, Token { kind: Kind::Sign('←'), .. }, ref body @ ..] => body,
        [_, Token { kind: Kind::Sign('<'), .. }, Token { kind: Kind::Sign('-'), .. }, ref body @ ..] => body,
        _ => return false,
    };
    body.iter().any(|token| matches!(token.kind, Kind::Quoted | Kind::Class) || names.text(token.name) == "/")
}

/// `np --> det, noun.` or `det --> [the].`
fn is_definite_clause(line: &[Token], names: &Names) -> bool {
    let Some(arrow) = line.iter().position(|token| token.kind == Kind::Arrow) else { return false };
    let body = &line[arrow + 1..];
    let is_comma = |pair: &[Token]| pair[1].kind == Kind::Sign(',') && pair[0].abuts(pair[1]);
    names.text(line[arrow].name) == "-->"
        && line[0].kind == Kind::Word
        && names.case(line[0].name) == Case::Lower
        && body.last().is_some_and(|last| last.kind == Kind::Sign('.'))
        && (body[0].kind == Kind::Sign('[') || body.windows(2).any(is_comma))
}

fn has_yacc_code(line: &[Token], names: &Names) -> bool {
    let assigns_result = |part: &[Token]| part[0].kind == Kind::Sign('{') && names.text(part[1].name) == "$$";
    (line[0].kind == Kind::Directive && matches!(names.text(line[0].name), "{" | "union"))
        || line.windows(2).any(assigns_result)
}

fn is_antlr_header(line: &[Token], names: &Names) -> bool {
    matches!(*line, [ref before @ .., keyword, name, Token { kind: Kind::Sign(';'), .. }]
        if names.text(keyword.name) == "grammar"
            && name.kind == Kind::Word
            && before.iter().all(|token| matches!(names.text(token.name), "lexer" | "parser")))
}

fn has_quoted_head(line: &[Token], _: &Names) -> bool {
    matches!(
        line,
        [Token { kind: Kind::Quoted, .. }, Token { kind: Kind::Arrow, .. }, Token { kind: Kind::Quoted, .. }, ..]
    )
}

#[derive(Default)]
struct Evidence {
    plain_rules: usize,
    /// Rules with `:` or `=`, which is also how settings are written.
    doubtful_rules: usize,
    /// Of those, the ones like `ROM: start = 0, size = 8`.
    attribute_lists: usize,
    /// `[name]`, or `name {`.
    sections: usize,
    other_lines: usize,
    has_directive: bool,
}

/// Whether the lines that look like rules make a grammar.
pub(crate) fn is_grammar(tokens: &[Token], names: &Names, layout: &Layout) -> bool {
    let mut evidence = Evidence::default();
    let mut in_open_rule = false;
    for (line, next) in lines_and_next(tokens) {
        match (head_and_arrow(line, next), line[0].kind) {
            (Some((head, arrow)), _)
                if matches!(arrow.kind, Kind::Arrow | Kind::Sign('⇒')) || head.kind == Kind::Bracketed =>
            {
                evidence.plain_rules += 1
            }
            (Some(_), _) => {
                evidence.doubtful_rules += 1;
                evidence.attribute_lists += usize::from(matches!(
                    line,
                    [_, _, _, Token { kind: Kind::Sign('='), .. }, _, Token { kind: Kind::Sign(','), .. }, ..]
                ));
            }
            (None, Kind::Word) if matches!(line, [_, Token { kind: Kind::Sign('{'), .. }]) && !in_open_rule => {
                evidence.sections += 1
            }
            (None, Kind::Directive) => {
                evidence.has_directive |= matches!(names.text(line[0].name), "start" | "token" | "%")
            }
            (None, Kind::Bar | Kind::Arrow | Kind::Sign(':' | ';' | '.')) => {}
            (None, _) if in_open_rule => {}
            (None, Kind::Sign('[')) if line[line.len() - 1].kind == Kind::Sign(']') => evidence.sections += 1,
            (None, _) => evidence.other_lines += 1,
        }
        let is_ended = layout.terminator.is_none_or(|end| line[line.len() - 1].kind == Kind::Sign(end));
        in_open_rule = !is_ended && (in_open_rule || head_and_arrow(line, next).is_some());
    }
    let Evidence { plain_rules, doubtful_rules, attribute_lists, sections, other_lines, has_directive } = evidence;
    if plain_rules > 0 && plain_rules >= doubtful_rules + sections {
        const ROUGH_LINES_ALLOWED: usize = 8;
        return other_lines <= ROUGH_LINES_ALLOWED * plain_rules;
    }
    has_directive
        || (sections * 20 <= doubtful_rules
            && attribute_lists * 2 < doubtful_rules
            && other_lines <= doubtful_rules
            && (rules_interlock(tokens, names, layout) || bodies_combine_terminals(tokens, layout, doubtful_rules)))
}

/// The first rules of a grammar may not use one another yet. A setting has one quoted value, where they have
/// `'0' | '1'`, `'a'*` or `'a' rest ;`.
fn bodies_combine_terminals(tokens: &[Token], layout: &Layout, rules: usize) -> bool {
    let combines = |part: &[Token]| match (part[0].kind, part[1].kind, part[2].kind) {
        (Kind::Quoted, Kind::Bar, Kind::Quoted) => true,
        _ if layout.terminator.is_none() => false,
        (Kind::Quoted, Kind::Bar, _) | (_, Kind::Bar, Kind::Quoted) => true,
        (Kind::Quoted, Kind::Sign('*' | '+' | '?'), next) => {
            part[0].abuts(part[1]) && (!part[1].abuts(part[2]) || next == Kind::Sign(';'))
        }
        (Kind::Quoted, Kind::Word, _) | (Kind::Word, Kind::Quoted, _) => !part[0].abuts(part[1]),
        _ => false,
    };
    let bodies = lines(tokens).filter(|line| head_and_arrow(line, None).is_some() || line[0].kind == Kind::Bar);
    let combining = bodies.filter(|line| line.windows(3).any(combines)).count();
    combining > 0 && combining * 2 + 1 >= rules
}

/// Settings seldom mention each other, offer choices or repeat a key; the rules of a grammar do.
fn rules_interlock(tokens: &[Token], names: &Names, layout: &Layout) -> bool {
    let mut is_head = ByName::<bool>::default();
    let (mut heads, mut repeats_a_head) = (0, false);
    for (head, _) in lines_and_next(tokens).filter_map(|(line, next)| head_and_arrow(line, next)) {
        let is_repeat = is_head.set(head.name, true);
        repeats_a_head |= is_repeat;
        heads += usize::from(!is_repeat);
    }
    let mut is_used = ByName::<bool>::default();
    let mut used = 0;
    for (line, next) in lines_and_next(tokens) {
        if matches!(line, [key, _, value] if key.name == value.name) {
            continue;
        }
        for at in usize::from(head_and_arrow(line, next).is_some())..line.len() {
            // `${key}` and `%(key)s` are how settings refer to one another.
            let is_substituted =
                at >= 2 && matches!(names.text(line[at - 2].name), "$" | "%") && line[at - 2].abuts(line[at - 1]);
            if line[at].is_name() && is_head.get(line[at].name) && !is_substituted && !is_used.set(line[at].name, true)
            {
                used += 1;
            }
        }
    }
    let has_choice = tokens.iter().any(|token| token.kind == Kind::Bar);
    let is_yacc_like = names.text(layout.arrow) == ":" && layout.terminator.is_some();
    let mixes_symbols = |line: &[Token]| {
        line.iter().any(|token| token.kind == Kind::Quoted)
            && line.iter().skip(1).any(|token| token.is_name() && is_head.get(token.name))
    };
    let has_structure = has_choice || is_yacc_like || repeats_a_head || lines(tokens).any(mixes_symbols);
    let is_plain =
        |token: &Token| token.is_name() || matches!(token.kind, Kind::Quoted | Kind::Keyword | Kind::Sign(':' | ';'));
    match heads {
        1 if used == 0 => (has_choice && layout.has_quotes) || (is_yacc_like && tokens.iter().all(is_plain)),
        _ => has_structure && used > 0 && used * 3 + 1 >= heads,
    }
}
