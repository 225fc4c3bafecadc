//! How a file writes its weights.

use cfg_lsp_grammar::transform::Factor;
use cfg_lsp_syntax::{Source, print};

use crate::lines::Lines;

pub(crate) struct Numbers {
    open: String,
    close: &'static str,
    /// False where a fraction would not be read: after a bare `;`, and by NLTK.
    has_fractions: bool,
}

impl Numbers {
    pub(crate) fn of(source: &Source) -> Self {
        let first = source.alternatives.iter().find_map(|alternative| alternative.weight);
        let (first, has_fractions) = (first.map_or("[".into(), |span| source.text(span)), print::has_fractions(source));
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
        if self.has_fractions || *weight == Factor::ONE {
            return weight.clone();
        }
        Factor::new(print::nearest_decimal(&weight.value()))
    }

    pub(crate) fn write(&self, weight: &Factor) -> String {
        let number = print::weight(&weight.value());
        // A whole number in brackets can be read as terminals.
        let point = if number.contains(['.', '/']) { "" } else { ".0" };
        format!("{}{number}{point}{}", self.open, self.close)
    }
}
