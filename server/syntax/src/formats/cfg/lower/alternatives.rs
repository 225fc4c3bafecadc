//! Turns pieces into productions, and EBNF constructs into helper variables.

use cfg_lsp_grammar::{Helper, Operator, Symbol, Var, Weight};

use super::Lowering;
use super::operators::closer;
use super::pieces::Piece;
use crate::{Alternative, Notation, Occurrence, Problem, Role, Span};

/// Groups nest at most this deep, which bounds the recursion here.
const DEEPEST_NESTING: usize = 100;

/// Copies with unrelated fractions would make each sum longer and slower than the last.
const MOST_SUM_BITS: u64 = 1_024;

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
    for &(ref piece, span) in pieces {
        let message = match *piece {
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
            let checked = validate(pieces).and_then(|weight| {
                body.clear();
                self.sequence(head, pieces, &mut body);
                self.check_sum_of_copies(head, &body, span).map(|()| weight)
            });
            match checked {
                Ok(weight) => {
                    self.record_occurrences(pieces, Role::Body);
                    let (weight, weight_span) = weight.unzip();
                    let (production, is_new) = self.builder.add(head, &body, weight);
                    self.map.production_spans.extend(is_new.then_some(span));
                    for (piece, _) in pieces {
                        if let Piece::Precedence(name) = *piece {
                            self.levels.overridden.push((production, name));
                        }
                    }
                    self.adds_weights |= !is_new && weight_span.is_some();
                    alternative =
                        Alternative { span, weight: weight_span, production: Some(production), is_duplicate: !is_new };
                }
                Err(problem) => {
                    self.record_occurrences(pieces, Role::Broken);
                    self.map.problems.push(problem);
                    is_intact = false;
                }
            }
            self.map.alternatives.push(alternative);
        }
        pieces.clear();
        (self.pieces, self.body) = (pieces, body);
        is_intact
    }

    fn check_sum_of_copies(&self, head: Var, body: &[Symbol], span: Span) -> Result<(), Problem> {
        let sum = self.adds_weights.then(|| self.builder.weight_of(head, body)).flatten();
        if sum.is_none_or(|sum| sum.denom().bits() <= MOST_SUM_BITS) {
            return Ok(());
        }
        let message = "expected no further copy of this alternative; the exact sum of its weights is past 300 digits";
        Err(Problem { span, message: message.into() })
    }

    fn record_occurrences(&mut self, pieces: Pieces<'_>, role: Role) {
        for &(ref piece, span) in pieces {
            if let Piece::Symbol(symbol, spelling) = *piece {
                self.map.occurrences.push(Occurrence { span, symbol, role, spelling });
            }
        }
    }

    /// Appends the symbols of valid pieces with no bar outside brackets.
    fn sequence(&mut self, owner: Var, mut pieces: Pieces<'_>, body: &mut Vec<Symbol>) {
        while let Some((&(ref piece, first), rest)) = pieces.split_first() {
            pieces = rest;
            let is_followed = |rest: Pieces<'_>| matches!(rest.first(), Some((Piece::Postfix(_), _)));
            let (mut choices, mut operator, mut span) = match *piece {
                Piece::Symbol(symbol, _) if is_followed(pieces) => (vec![vec![symbol]], Operator::Group, first),
                Piece::Symbol(symbol, _) => {
                    body.push(symbol);
                    continue;
                }
                Piece::Open(sign) => {
                    let (inside, rest) = pieces.split_at(closing_position(pieces));
                    pieces = &rest[1..];
                    let operator = match sign {
                        '[' => Operator::Optional,
                        '{' => Operator::Star,
                        _ => Operator::Group,
                    };
                    (self.choices(owner, inside), operator, first.cover(rest[0].1))
                }
                _ => continue,
            };
            self.uses_ebnf = true;
            while let Some((&(Piece::Postfix(postfix), last), rest)) = pieces.split_first() {
                if operator != Operator::Group {
                    choices = vec![vec![self.helper(Helper { owner, operator }, choices, span)]];
                }
                (operator, span, pieces) = (postfix, span.cover(last), rest);
            }
            if operator == Operator::Group && choices.len() == 1 {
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

    /// Equal constructs in one variable's rules share a helper, so that equal alternatives are seen to be duplicates.
    fn helper(&mut self, helper: Helper, choices: Vec<Vec<Symbol>>, span: Span) -> Symbol {
        let key = (helper.owner, helper.operator, choices);
        if let Some(&known) = self.helpers.get(&key) {
            return Symbol::Var(known);
        }
        let var = self.builder.new_helper(self.excerpt(span), helper);
        self.map.definitions.push(span);
        let mut add =
            |body: &[Symbol]| self.map.production_spans.extend(self.builder.add(var, body, None).1.then_some(span));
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
