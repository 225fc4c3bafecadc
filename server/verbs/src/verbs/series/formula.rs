//! Writes an expression as equations, naming the parts that are long or shared.

use std::fmt::Write;

use cfg_lsp_algebra::solve::{Expression, Node};
use cfg_lsp_grammar::{Budget, Grammar, Stop};

use crate::show::display::superscript;
use crate::show::display::terminal_among_signs;

/// In characters, for a part that is used once and for one that is used again.
const LONGEST_IN_PLACE: usize = 100;
const LONGEST_REPEATED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Star,
    Atom,
}

struct Written {
    text: String,
    binding: Binding,
    /// Whether it holds a name or a quoted terminal, which must not touch its neighbours.
    wordy: bool,
}

impl Written {
    fn within(&self, binding: Binding) -> Written {
        if self.binding < binding {
            Written { text: format!("({})", self.text), binding: Binding::Atom, wordy: false }
        } else {
            Written { text: self.text.clone(), ..*self }
        }
    }
}

pub(super) fn write(grammar: &Grammar, expression: &Expression, k: u64, budget: &Budget) -> Result<String, Stop> {
    let Expression { nodes, parts, .. } = expression;
    let mut uses = vec![0usize; nodes.len()];
    for node in nodes {
        node.arguments().chunk_by(PartialEq::eq).for_each(|equal| uses[equal[0]] += 1);
    }
    let mut written: Vec<Written> = Vec::with_capacity(nodes.len());
    let (mut equations, mut unnamed, mut has_exact_part) = (Vec::new(), 0, false);
    let start = grammar.name(grammar.start());
    let whole = format!("{start}_le{k}");
    for (number, node) in nodes.iter().enumerate() {
        budget.tick()?;
        let mut part = in_place(grammar, node, &written);
        let longest = if uses[number] > 1 { LONGEST_REPEATED } else { LONGEST_IN_PLACE };
        if number + 1 == nodes.len() {
            equations.push(format!("{whole} = {}", part.text));
        } else if !node.arguments().is_empty() && part.text.chars().count() > longest {
            let name = match parts[number].filter(|part| grammar.helper(part.variable).is_none()) {
                Some(part) => {
                    has_exact_part |= part.exactly;
                    format!(
                        "{}_{}{}",
                        grammar.name(part.variable),
                        if part.exactly { "eq" } else { "le" },
                        part.dimension
                    )
                }
                None => {
                    unnamed += 1;
                    format!("T{unnamed}")
                }
            };
            equations.push(format!("{name} = {}", part.text));
            part = Written { text: name, binding: Binding::Atom, wordy: true };
        }
        written.push(part);
    }

    let mut text = String::new();
    for (position, equation) in equations.iter().rev().enumerate() {
        let _ = writeln!(text, "{}{equation}", ["", "where\n  ", "  "][position.min(2)]);
    }
    let _ = write!(text, "\n{whole} sums the trees of {start} of dimension at most {k}");
    text += if has_exact_part { "; `_eq` marks those of exactly one dimension.\n" } else { ".\n" };
    text += "Terminals commute, and x* is 1 + x + x² + …\n";
    Ok(text)
}

fn in_place(grammar: &Grammar, node: &Node, written: &[Written]) -> Written {
    match node {
        Node::Terminal(term) => {
            let name = grammar.terminal_name(*term);
            let is_letter = name.len() == 1 && name.starts_with(|c: char| c.is_ascii_alphabetic());
            Written {
                text: if is_letter { name.into() } else { terminal_among_signs(grammar, *term) },
                binding: Binding::Atom,
                wordy: !is_letter,
            }
        }
        Node::Number(value) => {
            // A fraction needs the brackets of a sum.
            let binding = if value.is_integer() { Binding::Atom } else { Binding::Sum };
            Written { text: value.to_string(), binding, wordy: value.numer().bits() > 32 }
        }
        Node::Sum(terms) => {
            let terms: Vec<&str> = terms.iter().map(|&term| &*written[term].text).collect();
            Written { text: terms.join(" + "), binding: Binding::Sum, wordy: true }
        }
        Node::Star(argument) => {
            let base = written[*argument].within(Binding::Atom);
            Written { text: base.text + "*", binding: Binding::Star, wordy: base.wordy }
        }
        Node::Product(factors) => product(factors, written),
    }
}

fn product(factors: &[usize], written: &[Written]) -> Written {
    let mut powers: Vec<&[usize]> = factors.chunk_by(PartialEq::eq).collect();
    // As in the paper, stars come before the sums that they multiply.
    powers.sort_by_key(|equal| written[equal[0]].binding == Binding::Sum && written[equal[0]].text.contains('+'));
    let (mut text, mut wordy, mut after_word) = (String::new(), false, false);
    for equal in powers {
        let factor = written[equal[0]].within(if equal.len() > 1 { Binding::Atom } else { Binding::Product });
        if !text.is_empty() && (after_word || factor.wordy || factor.text.starts_with(|c: char| c.is_ascii_digit())) {
            text.push('·');
        }
        text += &factor.text;
        if equal.len() > 1 {
            text += &superscript(equal.len() as u64);
        }
        (wordy, after_word) = (wordy || factor.wordy, factor.wordy);
    }
    Written { text, binding: Binding::Product, wordy }
}
