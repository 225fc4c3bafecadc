use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

const LONGEST_WEIGHT: usize = 2_000;
const GREATEST_EXPONENT: u32 = 1_000;

/// The exact value of `0.5`, `2.5e-1` or `1/6`.
pub fn parse_weight(text: &str) -> Result<BigRational, &'static str> {
    if text.len() > LONGEST_WEIGHT {
        return Err("expected a weight of at most 2,000 characters");
    }
    if text.starts_with('-') {
        return Err("expected a weight of 0 or more");
    }
    match text.split_once('/') {
        None => decimal(text),
        Some((numerator, denominator)) => match decimal(denominator.trim())? {
            zero if zero.is_zero() => Err("expected a weight whose denominator is not 0"),
            denominator => Ok(decimal(numerator.trim())? / denominator),
        },
    }
}

fn decimal(text: &str) -> Result<BigRational, &'static str> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{}{fraction}", whole.strip_prefix('+').unwrap_or(whole));
    let digits = Some(digits).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_digit()));
    let digits: BigInt = digits.and_then(|digits| digits.parse().ok()).ok_or("expected a weight such as `[0.5]`")?;
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= GREATEST_EXPONENT);
    let shift = exponent.ok_or("expected a weight with an exponent from -1000 to 1000")? - fraction.len() as i32;
    let power = BigInt::from(10).pow(shift.unsigned_abs());
    Ok(if shift < 0 { BigRational::new(digits, power) } else { BigRational::from(digits * power) })
}
