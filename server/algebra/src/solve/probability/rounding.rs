//! Whether a head's weights sum to one, allowing for the digits that were written.

use cfg_lsp_grammar::{Budget, Grammar, Production, Stop, Var};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use crate::solve::exact;

/// Nobody rounds a probability to one place: 0.3 stands for 0.30.
const FEWEST_PLACES: i32 = 2;
/// Programs that estimate weights print more digits than their arithmetic got right.
const ARITHMETIC_NOISE: f64 = 1e-6;

/// The named heads whose weights sum to further from one than rounding explains, each with its sum.
///
/// A missing weight is one. A grammar with no weights at all has no such head. A sum is exact unless that
/// takes many thousands of digits.
pub fn unnormalised(grammar: &Grammar, budget: &Budget) -> Result<Vec<(Var, BigRational)>, Stop> {
    let (mut found, one) = (Vec::new(), BigRational::one());
    if grammar.is_weighted() {
        for head in grammar.heads() {
            let rounded = Weights::of(grammar, head, budget)?;
            if !rounded.sum_to_one() {
                let weights = grammar.productions_of(head).map(|production| production.weight.map_or(&one, |w| w));
                let sum = match exact::sum(weights, budget) {
                    Err(Stop::Size) => BigRational::from_float(rounded.sum()).ok_or(Stop::Size)?,
                    sum => sum?,
                };
                found.push((head, sum));
            }
        }
    }
    Ok(found)
}

pub(super) fn approximate(production: Production<'_>) -> f64 {
    production.weight.map_or(1.0, |weight| weight.to_f64().unwrap_or(f64::INFINITY))
}

/// One head's weights, in the order of its productions.
pub(super) struct Weights {
    pub(super) values: Vec<f64>,
    /// How far each may be from the number that it was rounded from.
    pub(super) errors: Vec<f64>,
}

impl Weights {
    /// Trailing zeros are lost, so each weight is taken to be as precise as the head's most precise one: in decimal
    /// places or in significant digits, whichever is coarser.
    pub(super) fn of(grammar: &Grammar, head: Var, budget: &Budget) -> Result<Self, Stop> {
        let productions = grammar.productions_of(head);
        budget.spend(productions.len() as u64)?;
        let values: Vec<f64> = productions.clone().map(approximate).collect();
        let places: Vec<Option<i32>> = productions.map(|production| decimal_places(production.weight?)).collect();
        let leading_zeros = |value: f64| if value > 0.0 { (-value.log10() - 1.0).ceil().max(0.0) as i32 } else { 0 };
        let most_places = places.iter().flatten().fold(FEWEST_PLACES, |most, &each| most.max(each));
        let digits = places.iter().zip(&values).filter_map(|(places, &value)| Some((*places)? - leading_zeros(value)));
        let most_digits = digits.fold(FEWEST_PLACES, i32::max);
        let error = |value: f64| {
            let places = if value > 0.0 { most_places.min(most_digits + leading_zeros(value)) } else { most_places };
            0.5 * 10f64.powi(-places)
        };
        let errors = places.iter().zip(&values).map(|(places, &value)| places.map_or(0.0, |_| error(value))).collect();
        Ok(Self { values, errors })
    }

    pub(super) fn sum(&self) -> f64 {
        self.values.iter().sum()
    }

    pub(super) fn sum_to_one(&self) -> bool {
        // A sum at the very edge needs every weight to be a tie that was rounded the same way, so it is refused.
        let allowed = self.errors.iter().sum::<f64>() * (1.0 - 1e-9);
        (self.sum() - 1.0).abs() <= allowed.max(ARITHMETIC_NOISE)
    }
}

/// `None` for a weight that was not rounded to any length that matters, such as 1/3.
fn decimal_places(weight: &BigRational) -> Option<i32> {
    let denominator = weight.denom().to_u128()?;
    let twos = denominator.trailing_zeros();
    let (mut rest, mut fives) = (denominator >> twos, 0);
    while rest % 5 == 0 {
        rest /= 5;
        fives += 1;
    }
    (rest == 1).then_some(twos.max(fives) as i32)
}
