//! "This vector has exactly so many trees", from an image, without quantifiers or further constants.

use cfg_lsp_algebra::parikh::{Condition, WeightedSet};
use cfg_lsp_grammar::{Stop, Term};

use super::smtlib::{Script, all, any, integer, sum, times};

/// With more terminals than this, one equation on the length says that all but a few are absent.
const MOST_LISTED: usize = 8;

/// `sets` is the image mod `count` + 1, and its i-th letter is the i-th of `terminals`, which are sorted.
pub(super) fn assert_count(
    sets: &[WeightedSet],
    terminals: &[Term],
    count: u64,
    script: &mut Script<'_>,
) -> Result<(), Stop> {
    let constants: Vec<String> = terminals.iter().map(|&term| script.constant(term).into()).collect();
    if constants.len() > MOST_LISTED {
        script.line(&format!("(define-fun letters.all () Int {})", sum(constants.iter().cloned())))?;
    }
    script.comment(&format!("The linear sets of the Parikh image mod {}.", count + 1))?;
    let mut weights = Vec::new();
    for (set, number) in sets.iter().zip(1..) {
        let parts = set.conditions(script.budget)?;
        let member = any(parts.iter().map(|conditions| conjunction(conditions, &constants)));
        script.line(&format!("(define-fun set.{number} () Bool {member})"))?;
        weights.push(format!("(ite set.{number} {} 0)", set.weight));
    }
    let unused = script.terminals().filter(|term| terminals.binary_search(term).is_err());
    let absent: Vec<String> = unused.map(|term| format!("(= {} 0)", script.constant(term))).collect();
    let trees = if absent.is_empty() { sum(weights) } else { format!("(ite {} {} 0)", all(absent), sum(weights)) };
    script.comment("The weights of the sets that hold a vector add up to its number of trees.")?;
    script.assert(&format!("(= {trees} {count})"))
}

fn conjunction(conditions: &[Condition], constants: &[String]) -> String {
    let mut formulas = Vec::new();
    for Condition { coefficients, offset, step } in conditions {
        let value = sum(coefficients.iter().map(|&(letter, factor)| times(factor.into(), &constants[letter])));
        formulas.push(format!("({} {value} {})", if *step == 0 { "=" } else { ">=" }, integer(*offset)));
        if *step > 1 {
            formulas.push(format!("(= (mod {value} {step}) {})", offset.rem_euclid(*step)));
        }
    }
    let mut named: Vec<usize> = conditions.iter().flat_map(|c| &c.coefficients).map(|&(letter, _)| letter).collect();
    named.sort_unstable();
    named.dedup();
    if constants.len() > MOST_LISTED {
        formulas.push(format!("(= letters.all {})", sum(named.iter().map(|&letter| constants[letter].clone()))));
    } else {
        let others = (0..constants.len()).filter(|letter| !named.contains(letter));
        formulas.extend(others.map(|letter| format!("(= {} 0)", constants[letter])));
    }
    all(formulas)
}
