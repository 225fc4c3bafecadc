//! Turns pieces into productions, and EBNF constructs into helper variables.

use std::hash::BuildHasher;

use cfg_lsp_grammar::{Helper, Operator, ProductionId, Symbol, Var, Weight};
use rustc_hash::FxBuildHasher;

use super::Lowering;
use super::operators::closer;
use super::part::{Construct, Entry, Written};
use super::pieces::Piece;
use super::policy::Operators;
use crate::{Alternative, Notation, Occurrence, Problem, Role, Span};

/// Groups nest at most this deep, which bounds the recursion here.
const DEEPEST_NESTING: usize = 100;

type Pieces<'p> = &'p [(Piece, Span)];

/// Splits at the bars outside brackets. Each part comes with the bar before it.
fn split_at_bars(pieces: Pieces<'_>) -> impl Iterator<Item = (Option<Span>, Pieces<'_>)> {
    let mut rest = Some((None, pieces));
    std::iter::from_fn(move || {
        let (bar, pieces) = rest.take()?;
        let mut depth = 0usize;
        let end = pieces.iter().position(|(piece, _)| {
            match piece {
                Piece::Open(_) => depth += 1,
                Piece::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0 && matches!(piece, Piece::Bar)
        });
        rest = end.map(|end| (Some(pieces[end].1), &pieces[end + 1..]));
        Some((bar, &pieces[..end.unwrap_or(pieces.len())]))
    })
}

/// The alternative's weight, or its first fault.
fn validate(pieces: Pieces<'_>) -> Result<Option<(Weight, Span)>, Problem> {
    let mut open: Vec<(char, Span)> = Vec::new();
    let (mut weight, mut has_operand) = (None, false);
    for (at, &(ref piece, span)) in pieces.iter().enumerate() {
        let message = match *piece {
            Piece::Times(_) if !matches!(pieces.get(at + 1), Some((Piece::Symbol(..) | Piece::Open(_), _))) => {
                Some("expected a symbol or a group after this count".into())
            }
            Piece::Error(ref message) => Some(message.clone()),
            Piece::Open(_) if open.len() == DEEPEST_NESTING => {
                Some(format!("expected brackets nested at most {DEEPEST_NESTING} deep"))
            }
            Piece::Open(sign) => {
                open.push((sign, span));
                None
            }
            Piece::Close(sign) => match open.pop() {
                Some((opener, _)) => {
                    (closer(opener) != sign).then(|| format!("expected `{}` to close the `{opener}`", closer(opener)))
                }
                None => Some(format!("expected an opening bracket before this; for a terminal, write `'{sign}'`")),
            },
            Piece::Postfix(_) if !has_operand => {
                Some("expected a symbol or a group before this operator; for a terminal, quote it".into())
            }
            Piece::Weight(_) if !open.is_empty() => {
                Some("expected the weight at the end of the alternative, outside brackets".into())
            }
            Piece::Weight(ref value) => {
                weight.replace((value.clone(), span)).map(|_| "expected one weight in an alternative".into())
            }
            _ => None,
        };
        if let Some(message) = message {
            return Err(Problem { span, message });
        }
        has_operand = matches!(piece, Piece::Symbol(..) | Piece::Close(_) | Piece::Postfix(_));
    }
    match open.pop() {
        Some((opener, span)) => {
            Err(Problem { span, message: format!("expected `{}` to close this `{opener}`", closer(opener)) })
        }
        None => Ok(weight),
    }
}

impl Lowering<'_> {
    /// Adds the alternatives in `self.pieces`, which start at byte `start`. Returns whether all are intact.
    pub(super) fn add_alternatives(&mut self, head: Var, start: usize) -> bool {
        let (mut pieces, mut body) = (std::mem::take(&mut self.pieces), std::mem::take(&mut self.body));
        let mut is_intact = true;
        for (bar, pieces) in split_at_bars(&pieces) {
            let span = match (pieces.first(), pieces.last()) {
                (Some((_, first)), Some((_, last))) => first.cover(*last),
                _ => Span::empty(bar.map_or(start, Span::end)),
            };
            let mut alternative = Alternative { span, weight: None, production: None, is_duplicate: false };
            match validate(pieces) {
                Ok(weight) => {
                    body.clear();
                    self.sequence(head, pieces, &mut body);
                    self.record_occurrences(pieces, Role::Body);
                    let (weight, weight_span) = weight.unzip();
                    if !self.scratch.production_hashes.insert(FxBuildHasher.hash_one((head, &body))) {
                        self.part.repetitive.push(head);
                    }
                    let production = self.write(head, &body, weight, span);
                    for (piece, _) in pieces {
                        if let Piece::Precedence(name) = *piece {
                            self.part.precedence.overridden.push((production, name));
                        }
                    }
                    (alternative.weight, alternative.production) = (weight_span, Some(production));
                }
                Err(problem) => {
                    self.record_occurrences(pieces, Role::Broken);
                    self.part.problems.push(problem);
                    is_intact = false;
                }
            }
            self.part.alternatives.push(alternative);
        }
        pieces.clear();
        (self.pieces, self.body) = (pieces, body);
        is_intact
    }

    fn write(&mut self, head: Var, body: &[Symbol], weight: Option<Weight>, span: Span) -> ProductionId {
        self.part.bodies.extend_from_slice(body);
        self.part.productions.push(Written { head, end: self.part.bodies.len() as u32, weight, span });
        ProductionId::from_index(self.part.productions.len() - 1)
    }

    fn record_occurrences(&mut self, pieces: Pieces<'_>, role: Role) {
        for &(ref piece, span) in pieces {
            if let Piece::Symbol(symbol, spelling) = *piece {
                self.part.occurrences.push(Occurrence { span, symbol, role, spelling });
            }
        }
    }

    /// Appends the symbols of valid pieces with no bar outside brackets.
    fn sequence(&mut self, owner: Var, mut pieces: Pieces<'_>, body: &mut Vec<Symbol>) {
        let mut count = None;
        while let Some((&(ref piece, first), rest)) = pieces.split_first() {
            pieces = rest;
            let times = count.take();
            let is_followed = |rest: Pieces<'_>| matches!(rest.first(), Some((Piece::Postfix(_), _)));
            let (mut choices, mut operator, mut span) = match *piece {
                Piece::Symbol(symbol, _) if is_followed(pieces) || times.is_some() => {
                    (vec![vec![symbol]], Operator::Group, first)
                }
                Piece::Times(times) => {
                    count = Some(times);
                    continue;
                }
                Piece::Symbol(symbol, _) => {
                    body.push(symbol);
                    continue;
                }
                Piece::Open(sign) => {
                    let (inside, rest) = pieces.split_at(closing_position(pieces));
                    pieces = &rest[1..];
                    // In `{x}+` and `{x}*` the braces only group.
                    let is_repeated =
                        matches!(pieces.first(), Some((Piece::Postfix(Operator::Plus | Operator::Star), _)));
                    let operator = match sign {
                        '[' => Operator::Optional,
                        '{' if !is_repeated => Operator::Star,
                        _ => Operator::Group,
                    };
                    (self.choices(owner, inside), operator, first.cover(rest[0].1))
                }
                _ => continue,
            };
            self.part.uses_ebnf |= self.policy.operators != Operators::None;
            while let Some((&(Piece::Postfix(postfix), last), rest)) = pieces.split_first() {
                if operator != Operator::Group {
                    choices = vec![vec![self.helper(Helper { owner, operator }, choices, span)]];
                }
                (operator, span, pieces) = (postfix, span.cover(last), rest);
            }
            if let Some(times) = times {
                let symbol = match (operator, &choices[..]) {
                    (Operator::Group, [only]) if only.len() == 1 => only[0],
                    _ => self.helper(Helper { owner, operator }, choices, span),
                };
                body.extend(std::iter::repeat_n(symbol, times));
            } else if operator == Operator::Group && choices.len() == 1 {
                // Parentheses that do nothing may have been meant as terminals.
                self.assume_ebnf(first, Notation::Textbook);
                body.append(&mut choices[0]);
            } else {
                body.push(self.helper(Helper { owner, operator }, choices, span));
            }
        }
    }

    fn choices(&mut self, owner: Var, inside: Pieces<'_>) -> Vec<Vec<Symbol>> {
        let choice = |(_, pieces)| {
            let mut symbols = Vec::new();
            self.sequence(owner, pieces, &mut symbols);
            symbols
        };
        split_at_bars(inside).map(choice).collect()
    }

    fn helper(&mut self, helper: Helper, choices: Vec<Vec<Symbol>>, span: Span) -> Symbol {
        let key = (helper.owner, helper.operator, choices);
        if let Some(&known) = self.helpers.get(&key) {
            return Symbol::Var(known);
        }
        let var = Var::from_index(self.part.symbols.len());
        let construct = Construct { text: self.excerpt(span).into(), helper, choices: key.2.clone() };
        self.part.symbols.push((Entry::Helper(Box::new(construct)), span));
        let mut add = |body: &[Symbol]| _ = self.write(var, body, None, span);
        if matches!(helper.operator, Operator::Optional | Operator::Star) {
            add(&[]);
        }
        for choice in &key.2 {
            if helper.operator != Operator::Star {
                add(choice);
            }
            if matches!(helper.operator, Operator::Star | Operator::Plus) {
                add(&[choice, &[Symbol::Var(var)][..]].concat());
            }
        }
        self.helpers.insert(key, var);
        Symbol::Var(var)
    }
}

/// Where the group ends whose inside starts these valid pieces.
fn closing_position(pieces: Pieces<'_>) -> usize {
    let mut depth = 1;
    let closes = |(piece, _): &(Piece, Span)| {
        depth += i32::from(matches!(piece, Piece::Open(_))) - i32::from(matches!(piece, Piece::Close(_)));
        depth == 0
    };
    pieces.iter().position(closes).expect("brackets were validated")
}
