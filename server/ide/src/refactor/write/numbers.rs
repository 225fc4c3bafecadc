//! How a file writes its weights.

use cfg_lsp_syntax::{Notation, Source, print};
use num_bigint::BigInt;
use num_rational::BigRational;

use crate::lines::Lines;
use crate::refactor::Factor;

/// What the floating-point numbers of other tools can hold.
const SIGNIFICANT_DIGITS: u32 = 16;

pub(crate) struct Numbers {
    open: String,
    close: &'static str,
    /// False where a fraction would not be read: after a bare `;`, and by NLTK.
    has_fractions: bool,
}

impl Numbers {
    pub(crate) fn of(source: &Source) -> Self {
        let mut weights = source.alternatives.iter().filter_map(|alternative| alternative.weight).peekable();
        let first = weights.peek().map_or("[".into(), |&span| source.text(span));
        let has_fractions = source.style.notation != Notation::Nltk
            || weights.any(|span| source.rope.byte_slice(span.range()).bytes().any(|byte| byte == b'/'));
        match first.chars().next() {
            Some('[') => Self { open: "[".into(), close: "]", has_fractions },
            Some('(') => Self { open: "(".into(), close: ")", has_fractions },
            Some(sign @ (';' | ':' | ',')) => Self { open: format!("{sign} "), close: "", has_fractions: false },
            _ => Self { open: String::new(), close: "", has_fractions: false },
        }
    }

    pub(crate) fn nltk() -> Self {
        Self { open: "[".into(), close: "]", has_fractions: false }
    }

    /// The weight itself if it can be written, else the nearest decimal.
    pub(crate) fn writable(&self, weight: &Factor) -> Factor {
        if self.has_fractions || *weight == Factor::ONE || !print::weight(&weight.value()).contains('/') {
            return weight.clone();
        }
        let (value, ten) = (weight.value(), BigInt::from(10));
        let (enough, mut scale) = (value.denom() * ten.pow(SIGNIFICANT_DIGITS - 1), BigInt::from(1));
        while value.numer() * &scale < enough {
            scale *= &ten;
        }
        Factor::new(BigRational::new((value * &scale).round().to_integer(), scale))
    }

    pub(crate) fn write(&self, weight: &Factor) -> String {
        let number = print::weight(&weight.value());
        // A whole number in brackets can be read as terminals.
        let point = if number.contains(['.', '/']) { "" } else { ".0" };
        format!("{}{number}{point}{}", self.open, self.close)
    }
}
