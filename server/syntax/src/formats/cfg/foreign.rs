//! Names the grammars in notations that are not read.

use crate::formats::cfg::layout::{Layout, head_and_arrow};
use crate::formats::cfg::names::{Case, Names};
use crate::formats::cfg::tokens::{Kind, Token, lines, span_of};
use crate::{Reading, Span};

struct Foreign {
    notation: &'static str,
    shows_in: fn(&[Token], &Names) -> bool,
    proof: Proof,
}

/// What it takes to settle that a file is in a notation.
enum Proof {
    OneLine,
    /// One line could be a slip in a grammar that is read.
    SomeLines,
    /// Two lines, and rules with `=` and `;`. Such lines are ordinary headings elsewhere.
    TwoHeadings,
}

const fn foreign(notation: &'static str, shows_in: fn(&[Token], &Names) -> bool, proof: Proof) -> Foreign {
    Foreign { notation, shows_in, proof }
}

pub(crate) const YACC: &str = "a yacc or Bison file with C code";
pub(crate) const ANTLR: &str = "an ANTLR grammar";

const FOREIGN: [Foreign; 12] = [
    foreign("a feature grammar, with categories such as `NP[NUM=?n]`", has_features, Proof::SomeLines),
    foreign("a parsing expression grammar (PEG)", is_peg_rule, Proof::SomeLines),
    foreign("a parsing expression grammar (PEG) for pest", is_pest_rule, Proof::SomeLines),
    foreign("a definite clause grammar of Prolog", is_definite_clause, Proof::SomeLines),
    foreign("a nearley grammar", has_nearley_code, Proof::OneLine),
    foreign("a nearley grammar", has_nearley_operator, Proof::SomeLines),
    foreign(YACC, has_yacc_code, Proof::OneLine),
    foreign("a JSGF speech grammar", is_jsgf_rule, Proof::OneLine),
    foreign(ANTLR, is_antlr_header, Proof::OneLine),
    foreign("a CUP grammar", is_cup_declaration, Proof::OneLine),
    foreign("a SableCC grammar", is_sablecc_heading, Proof::TwoHeadings),
    foreign("a dependency grammar, with quoted heads", has_quoted_head, Proof::SomeLines),
];

#[derive(Default)]
pub(crate) struct Votes {
    /// For each of [`FOREIGN`], how many lines show it, and the first.
    found: [(usize, Span); FOREIGN.len()],
    rules: usize,
}

impl Votes {
    pub(crate) fn of(tokens: &[Token], names: &Names) -> Self {
        let mut votes = Self::default();
        for line in lines(tokens) {
            let is_rule = head_and_arrow(line, None).is_some();
            votes.rules += usize::from(is_rule);
            if is_rule && line[2..].iter().all(|token| !matches!(token.kind, Kind::Sign('[' | '{' | ',' | ':'))) {
                continue;
            }
            for ((count, first), foreign) in votes.found.iter_mut().zip(&FOREIGN) {
                if (foreign.shows_in)(line, names) {
                    (*first, *count) = (if *count == 0 { span_of(line) } else { *first }, *count + 1);
                }
            }
        }
        votes
    }

    /// Adds the votes of the lines that follow, which have moved by `shift`.
    pub(crate) fn add(&mut self, later: &Self, shift: isize) {
        self.rules += later.rules;
        for ((count, first), &(more, span)) in self.found.iter_mut().zip(&later.found) {
            (*first, *count) = (if *count == 0 { span.moved_by(shift) } else { *first }, *count + more);
        }
    }

    /// `None` unless the file is in a notation that is not read.
    pub(crate) fn verdict(&self, layout: Option<&Layout>, names: &Names) -> Option<Reading> {
        let is_settled = |count: usize, foreign: &Foreign| match foreign.proof {
            Proof::OneLine => count > 0,
            Proof::SomeLines => count >= 2 && count * 20 >= self.rules,
            Proof::TwoHeadings => {
                count >= 2 && layout.is_some_and(|it| names.text(it.arrow) == "=" && it.terminator == Some(';'))
            }
        };
        let (&(_, span), foreign) =
            self.found.iter().zip(&FOREIGN).find(|&(&(count, _), foreign)| is_settled(count, foreign))?;
        Some(Reading::Unsupported { notation: foreign.notation, span })
    }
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

fn is_peg_rule(line: &[Token], names: &Names) -> bool {
    let body = match *line {
        [_, Token { kind: Kind::Sign('←'), .. }, ref body @ ..] => body,
        [_, Token { kind: Kind::Sign('<'), .. }, Token { kind: Kind::Sign('-'), .. }, ref body @ ..] => body,
        _ => return false,
    };
    body.iter().any(|token| matches!(token.kind, Kind::Quoted | Kind::Class) || names.text(token.name) == "/")
}

/// `sum = { term ~ "+" ~ term }`
fn is_pest_rule(line: &[Token], _: &Names) -> bool {
    let has = |sign: char| line.iter().any(|token| token.kind == Kind::Sign(sign));
    line.len() > 4
        && line[1].kind == Kind::Sign('=')
        && line[2..4].iter().any(|token| token.kind == Kind::Sign('{'))
        && has('~')
        && !has(':')
}

/// `{% id %}` after a body or `@`. Templates have such brackets too, but not there.
fn has_nearley_code(line: &[Token], _: &Names) -> bool {
    let opens_code = |pair: &[Token]| {
        pair[0].kind == Kind::Sign('{')
            && matches!(pair[1].kind, Kind::Directive | Kind::Sign('%'))
            && pair[0].abuts(pair[1])
    };
    line.len() > 2
        && (matches!(line[0].kind, Kind::Bar | Kind::Sign('@')) || line[1].kind == Kind::Arrow)
        && line.windows(2).any(opens_code)
}

/// `item:+`
fn has_nearley_operator(line: &[Token], _: &Names) -> bool {
    let repeats = |part: &[Token]| {
        matches!(part[0].kind, Kind::Word | Kind::Quoted | Kind::Class | Kind::Sign(')' | ']'))
            && part[1].kind == Kind::Sign(':')
            && matches!(part[2].kind, Kind::Sign('+' | '*' | '?'))
            && part[0].abuts(part[1])
            && part[1].abuts(part[2])
    };
    (line[0].kind == Kind::Bar || has_arrow(line)) && line.windows(3).any(repeats)
}

/// `public <command> = …`
fn is_jsgf_rule(line: &[Token], names: &Names) -> bool {
    matches!(*line, [keyword, Token { kind: Kind::Bracketed, .. }, Token { kind: Kind::Sign('='), .. }, ..]
        if names.text(keyword.name) == "public")
}

/// `non terminal sum;`
fn is_cup_declaration(line: &[Token], names: &Names) -> bool {
    matches!(*line, [first, second, _, .., Token { kind: Kind::Sign(';'), .. }]
        if names.text(first.name) == "non" && names.text(second.name) == "terminal")
}

fn is_sablecc_heading(line: &[Token], names: &Names) -> bool {
    matches!(*line, [only] if matches!(names.text(only.name), "Helpers" | "Tokens" | "Productions"))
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
