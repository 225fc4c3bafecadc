//! Vectors and counts as people type and read them.

use cfg_lsp_grammar::words::TreeCount;
use cfg_lsp_grammar::{Grammar, Term};
use rustc_hash::FxHashSet;

use super::Failure;
use crate::show::display;
pub(crate) use crate::show::escapes::unquoted;
use crate::show::escapes::visible;
pub(crate) use crate::show::speller::Speller;

/// Reads `a=1,b=2`. A terminal may hold `,` and `=`: an entry ends at the first count that follows a terminal.
pub(crate) fn read_vector(speller: &Speller<'_>, text: &str) -> Result<Vec<(String, u64)>, Failure> {
    let (grammar, mut vector, mut seen) = (speller.grammar, Vec::new(), FxHashSet::default());
    let mut rest = text.trim();
    while !rest.is_empty() {
        let mut readings = rest.match_indices('=').filter_map(|(place, _)| {
            let (count, after) = rest[place + 1..].split_once(',').unwrap_or((&rest[place + 1..], ""));
            Some((rest[..place].trim(), count.trim(), after)).filter(|(name, ..)| !name.is_empty())
        });
        let Some(nearest) = readings.next() else {
            return Err(Failure::Invalid(format!("`{rest}` is not a terminal with its count, such as `a=2`")));
        };
        let is_number = |count: &str| !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit());
        let (name, count, after) = std::iter::once(nearest)
            .chain(readings.take_while(|(name, ..)| name.len() <= speller.longest()))
            .find(|&(name, count, _)| is_number(count) && speller.find(name).is_some())
            .unwrap_or(nearest);
        let letter = speller.find(name).ok_or_else(|| Failure::Invalid(no_terminal(grammar, name)))?.into_owned();
        let count = count.parse().map_err(|_| {
            let wanted = format!("a whole number from 0 to {}", u64::MAX);
            Failure::Invalid(format!("the count of `{name}` must be {wanted}, not `{count}`"))
        })?;
        if !seen.insert(letter.clone()) {
            return Err(Failure::Invalid(format!("the vector gives `{name}` twice")));
        }
        vector.push((letter, count));
        rest = after.trim_start();
    }
    Ok(vector)
}

/// Says that a name is no terminal, and which it may be a misspelling of.
pub(crate) fn no_terminal(grammar: &Grammar, name: &str) -> String {
    let hint = display::suggestion(name, grammar.terminals().map(|term| grammar.terminal_name(term)));
    visible(&format!("the grammar has no terminal `{}`{hint}", display::shortened(name)))
}

pub(crate) fn names<'g>(grammar: &'g Grammar, word: &[Term]) -> Vec<&'g str> {
    word.iter().map(|&term| grammar.terminal_name(term)).collect()
}

/// For programs: the digits, or `inf`, or `>1e100000`.
pub(crate) fn number(count: &TreeCount) -> String {
    match count {
        TreeCount::Exactly(number) => number.to_string(),
        TreeCount::Huge => format!(">1e{}", TreeCount::LIMIT_EXPONENT),
        TreeCount::Infinite => "inf".into(),
    }
}

/// For people: `1 tree`, `infinitely many trees`.
pub(crate) fn trees(count: &TreeCount) -> String {
    /// 30 digits. `count` and the JSON give them all.
    const MOST_BITS_SHOWN: u64 = 100;
    match count {
        TreeCount::Exactly(number) if number.bits() == 1 => "1 tree".into(),
        TreeCount::Exactly(number) if number.bits() > MOST_BITS_SHOWN => {
            let digits = number.to_string();
            format!("about {}.{}·10^{} trees", &digits[..1], &digits[1..3], digits.len() - 1)
        }
        TreeCount::Exactly(number) => format!("{} trees", display::thousands(number)),
        TreeCount::Huge => format!("more than 10^{} trees", TreeCount::LIMIT_EXPONENT),
        TreeCount::Infinite => "infinitely many trees".into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::show::speller::tests::with_terminals;

    #[test]
    fn vectors() {
        let terminals = [",", "=", "==", "edge(a,b)", "x=1,y", "a b"];
        let grammar = with_terminals(&terminals);
        let all = read_vector(&Speller::new(&grammar), ",=1,==2,===3, edge(a,b) = 4,x=1,y=5,'a b'=0").unwrap();
        assert!(all.iter().map(|(name, count)| (&name[..], *count)).eq(terminals.into_iter().zip([1, 2, 3, 4, 5, 0])));
        let error = |text| read_vector(&Speller::new(&grammar), text).unwrap_err().to_string();
        assert_eq!(error("a b"), "`a b` is not a terminal with its count, such as `a=2`");
        assert_eq!(error("z=1"), "the grammar has no terminal `z`");
        assert_eq!(error(",=1,','=2"), "the vector gives `','` twice");
        assert!(error("a b=-1").starts_with("the count of `a b` must be a whole number"));
    }
}
