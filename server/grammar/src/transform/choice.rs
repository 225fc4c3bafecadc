use super::{Factor, Refusal};
use crate::{ProductionId, Symbol, Var};

/// One alternative of a variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    pub body: Vec<Symbol>,
    pub weight: Factor,
    /// The original production whose `%prec` it carries.
    pub prec_of: Option<ProductionId>,
}

impl Choice {
    pub fn new(body: impl Into<Vec<Symbol>>, weight: Factor) -> Self {
        Self { body: body.into(), weight, prec_of: None }
    }

    /// The same alternative, with other symbols.
    pub fn with_body(&self, body: impl Into<Vec<Symbol>>) -> Self {
        Self { body: body.into(), weight: self.weight.clone(), prec_of: self.prec_of }
    }

    pub(super) fn first_var(&self) -> Option<Var> {
        self.body.first()?.as_var()
    }

    /// This, followed by more symbols, with the product of the weights.
    pub(super) fn then(&self, rest: &[Symbol], weight: &Factor) -> Result<Self, Refusal> {
        Ok(Self { body: [&self.body, rest].concat(), weight: self.weight.times(weight)?, prec_of: self.prec_of })
    }
}
