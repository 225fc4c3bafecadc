//! Writes SMT-LIB 2.

use cfg_lsp_grammar::{Budget, Grammar, Stop, Term};

pub(super) struct Script<'a> {
    text: String,
    /// The constant of each terminal.
    constants: Vec<String>,
    pub(super) budget: &'a Budget,
}

impl<'a> Script<'a> {
    /// Declares a natural number for each terminal.
    pub(super) fn new(title: &str, grammar: &Grammar, budget: &'a Budget) -> Result<Self, Stop> {
        let name = |term| grammar.terminal_name(term);
        let constants = grammar.terminals().map(|term| format!("|#{}|", escape(name(term)))).collect();
        let mut script = Self { text: String::new(), constants, budget };
        script.comment(&format!("{title}. |#a| is how often the terminal a occurs."))?;
        if grammar.terminals().any(|term| escape(name(term)) != name(term)) {
            script.comment("In these names %XX is a byte in hexadecimal: %7C is a bar, %5C a backslash, %25 is %.")?;
        }
        // `QF_LIA` has no `mod`, and would forbid quantifiers in what the user adds.
        script.line("(set-logic ALL)")?;
        for term in grammar.alphabet() {
            script.natural(&script.constants[term.index()].clone(), "")?;
        }
        Ok(script)
    }

    pub(super) fn constant(&self, term: Term) -> &str {
        &self.constants[term.index()]
    }

    pub(super) fn terminals(&self) -> impl Iterator<Item = Term> + use<> {
        (0..self.constants.len()).map(Term::from_index)
    }

    pub(super) fn line(&mut self, line: &str) -> Result<(), Stop> {
        self.text += line;
        self.text.push('\n');
        self.budget.spend(1 + line.len() as u64 / 8)
    }

    pub(super) fn comment(&mut self, text: &str) -> Result<(), Stop> {
        self.line(&comment(text))
    }

    pub(super) fn assert(&mut self, formula: &str) -> Result<(), Stop> {
        self.line(&format!("(assert {formula})"))
    }

    /// Declares a constant that is not negative, with a remark unless that is empty.
    pub(super) fn natural(&mut self, name: &str, remark: &str) -> Result<(), Stop> {
        let remark = if remark.is_empty() { String::new() } else { format!(" {}", comment(remark)) };
        self.line(&format!("(declare-const {name} Int) (assert (>= {name} 0)){remark}"))
    }

    pub(super) fn finish(self) -> String {
        self.text
    }
}

fn comment(text: &str) -> String {
    format!("; {}", text.replace(char::is_control, " "))
}

/// Percent-encodes what a quoted symbol cannot hold, and a `%` only where it would be read as such a code.
fn escape(name: &str) -> String {
    let mut escaped = String::new();
    for (at, c) in name.char_indices() {
        let looks_like_code =
            || name.as_bytes().get(at + 1..at + 3).is_some_and(|xx| xx.iter().all(u8::is_ascii_hexdigit));
        if c == '|' || c == '\\' || c.is_control() || (c == '%' && looks_like_code()) {
            escaped.extend(c.to_string().bytes().map(|byte| format!("%{byte:02X}")));
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// An associative operator on any number of arguments, where SMT-LIB wants two or more.
fn fold(operator: &str, neutral: &str, arguments: impl IntoIterator<Item = String>) -> String {
    let mut arguments: Vec<String> = arguments.into_iter().collect();
    match arguments.len() {
        0 => neutral.into(),
        1 => arguments.remove(0),
        _ => format!("({operator} {})", arguments.join(" ")),
    }
}

pub(super) fn sum(terms: impl IntoIterator<Item = String>) -> String {
    fold("+", "0", terms)
}

pub(super) fn all(formulas: impl IntoIterator<Item = String>) -> String {
    fold("and", "true", formulas)
}

pub(super) fn any(formulas: impl IntoIterator<Item = String>) -> String {
    fold("or", "false", formulas)
}

pub(super) fn integer(value: i128) -> String {
    if value < 0 { format!("(- {})", value.unsigned_abs()) } else { value.to_string() }
}

pub(super) fn times(factor: i128, name: &str) -> String {
    if factor == 1 { name.into() } else { format!("(* {} {name})", integer(factor)) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escaping_keeps_names_apart() {
        let mut names = vec![String::new()];
        for _ in 0..5 {
            names =
                names.iter().flat_map(|name| ["", "%", "|", "7", "C", "25", "\\"].map(|c| name.clone() + c)).collect();
        }
        names.sort();
        names.dedup();
        let escaped: rustc_hash::FxHashSet<String> = names.iter().map(|name| escape(name)).collect();
        assert_eq!(escaped.len(), names.len());
        assert!(escaped.iter().all(|name| !name.contains(['|', '\\'])));
        assert_eq!(["%", "%=", "||", "%7C", "é\n"].map(escape), ["%", "%=", "%7C%7C", "%257C", "é%0A"]);
    }
}
