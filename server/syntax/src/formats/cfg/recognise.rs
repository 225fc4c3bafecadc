//! Tells grammars from the other things that `.cfg` files hold.

use crate::formats::cfg::layout::{Layout, head_and_arrow, lines_and_next};
use crate::formats::cfg::names::{ByName, Case, Names};
use crate::formats::cfg::tokens::{Kind, Token, lines};

/// Counts of lines.
#[derive(Default)]
pub(crate) struct Evidence {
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

impl Evidence {
    pub(crate) fn add(&mut self, other: &Self) {
        self.plain_rules += other.plain_rules;
        self.doubtful_rules += other.doubtful_rules;
        self.attribute_lists += other.attribute_lists;
        self.sections += other.sections;
        self.other_lines += other.other_lines;
        self.has_directive |= other.has_directive;
    }

    pub(crate) fn of(tokens: &[Token], names: &Names, layout: &Layout) -> Self {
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
        evidence
    }
}

/// A file's tokens, in runs of whole rules.
pub(crate) trait Runs<'t>: Iterator<Item = &'t [Token]> + Clone {}

impl<'t, I: Iterator<Item = &'t [Token]> + Clone> Runs<'t> for I {}

/// Whether the lines that look like rules make a grammar.
pub(crate) fn is_grammar<'t>(evidence: Evidence, runs: impl Runs<'t>, names: &Names, layout: &Layout) -> bool {
    let Evidence { plain_rules, doubtful_rules, attribute_lists, sections, other_lines, has_directive } = evidence;
    if plain_rules > 0 && plain_rules >= doubtful_rules + sections {
        const ROUGH_LINES_ALLOWED: usize = 8;
        return other_lines <= ROUGH_LINES_ALLOWED * plain_rules;
    }
    has_directive
        || (sections * 20 <= doubtful_rules
            && attribute_lists * 2 < doubtful_rules
            && other_lines <= doubtful_rules
            && (rules_interlock(runs.clone(), names, layout) || bodies_combine_terminals(runs, layout, doubtful_rules)))
}

/// The first rules of a grammar may not use one another yet. A setting has one quoted value, where they have
/// `'0' | '1'`, `'a'*` or `'a' rest ;`.
fn bodies_combine_terminals<'t>(runs: impl Runs<'t>, layout: &Layout, rules: usize) -> bool {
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
    let bodies = runs.flat_map(lines).filter(|line| head_and_arrow(line, None).is_some() || line[0].kind == Kind::Bar);
    let combining = bodies.filter(|line| line.windows(3).any(combines)).count();
    combining > 0 && combining * 2 + 1 >= rules
}

/// Settings seldom mention each other, offer choices or repeat a key; the rules of a grammar do.
fn rules_interlock<'t>(runs: impl Runs<'t>, names: &Names, layout: &Layout) -> bool {
    let tokens = || runs.clone().flatten();
    let mut is_head = ByName::<bool>::default();
    let (mut heads, mut repeats_a_head) = (0, false);
    for (head, _) in runs.clone().flat_map(lines_and_next).filter_map(|(line, next)| head_and_arrow(line, next)) {
        let is_repeat = is_head.set(head.name, true);
        repeats_a_head |= is_repeat;
        heads += usize::from(!is_repeat);
    }
    let mut is_used = ByName::<bool>::default();
    let mut used = 0;
    for (line, next) in runs.clone().flat_map(lines_and_next) {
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
    let has_choice = tokens().any(|token| token.kind == Kind::Bar);
    let is_yacc_like = names.text(layout.arrow) == ":" && layout.terminator.is_some();
    let mixes_symbols = |line: &[Token]| {
        line.iter().any(|token| token.kind == Kind::Quoted)
            && line.iter().skip(1).any(|token| token.is_name() && is_head.get(token.name))
    };
    // ISO EBNF: `digit, { digit }`
    let repeats_after_comma = |part: &[Token]| {
        part[0].kind == Kind::Sign(',')
            && matches!(part[1].kind, Kind::Sign('{' | '['))
            && part[2].is_name()
            && is_head.get(part[2].name)
    };
    let has_structure = has_choice
        || (layout.terminator.is_some() && runs.clone().any(|run| run.windows(3).any(repeats_after_comma)))
        || is_yacc_like
        || repeats_a_head
        || runs.clone().flat_map(lines).any(mixes_symbols)
        || (used + 1 >= heads && is_pure_ebnf(runs.clone(), names, layout, &is_head));
    let is_plain =
        |token: &Token| token.is_name() || matches!(token.kind, Kind::Quoted | Kind::Keyword | Kind::Sign(':' | ';'));
    match heads {
        1 if used == 0 => (has_choice && layout.has_quotes) || (is_yacc_like && tokens().all(is_plain)),
        _ => has_structure && used > 0 && used * 3 + 1 >= heads,
    }
}

/// Whether the bodies hold only heads, terminals and the operators of EBNF, and some body repeats one or joins two.
fn is_pure_ebnf<'t>(runs: impl Runs<'t>, names: &Names, layout: &Layout, is_head: &ByName<bool>) -> bool {
    let (mut joins, mut has_operator) = (false, false);
    for line in runs.flat_map(lines) {
        let body = if head_and_arrow(line, None).is_some() { &line[2..] } else { line };
        for (at, &token) in body.iter().enumerate() {
            let previous = body[..at].last();
            match token.kind {
                Kind::Word if is_head.get(token.name) => joins |= previous.is_some_and(|previous| previous.is_name()),
                Kind::Word if names.case(token.name) == Case::AllCapitals => {}
                Kind::Quoted | Kind::Class | Kind::Sign('(' | ')') => {}
                Kind::Sign(',' | ';') if layout.terminator.is_some() => joins |= token.kind == Kind::Sign(','),
                Kind::Sign('*' | '+' | '?')
                    if previous.is_some_and(|previous| previous.abuts(token))
                        && body.get(at + 1).is_none_or(|&next| !(token.abuts(next) && next.is_name())) =>
                {
                    has_operator = true
                }
                _ => return false,
            }
        }
    }
    has_operator || (joins && layout.has_quotes)
}
