//! The paragraph on expansiveness, dimension and index.

use cfg_lsp_grammar::{Maximum, ProductionId, Witnesses};

use super::Hover;
use crate::display;

impl Hover<'_> {
    pub(super) fn growth(&self) -> Vec<String> {
        let (grammar, facts, markup) = (self.analysis.grammar(), &self.analysis.facts, self.markup);
        let Some((dimension, index)) = self.analysis.bounds(self.var) else { return Vec::new() };
        let dimension_line =
            format!("{} {} (how deeply its trees branch)", markup.bold("Dimension"), dimension.describe(" to "));
        let index_line = format!("{} {} (variables pending at once)", markup.bold("Index"), index.describe(" to "));
        match facts.max_dimension(self.var).zip(facts.max_index(self.var)) {
            Some((Maximum::Exactly { value, production }, Maximum::Exactly { production: widest, .. })) => {
                let variables = grammar.variables().filter(|&var| grammar.is_defined(var)).count();
                let arity = grammar.productions().map(|production| production.children().count()).max().unwrap_or(0);
                let general_index = value * (arity as u64).saturating_sub(1) + 1;
                vec![
                    format!("{dimension_line}; general bound {}", display::thousands(variables - 1)),
                    format!("{index_line}; general bound {}", display::thousands(general_index)),
                    match production == widest {
                        true => format!("Both are greatest by {}.", self.production(production)),
                        false => format!(
                            "They are greatest by {} and {}.",
                            self.production(production),
                            self.production(widest)
                        ),
                    },
                    format!("Not expansive: unfolding is exact from k = {value}."),
                ]
            }
            Some((Maximum::Unbounded { .. }, _)) if self.has_witness_beside => {
                vec![format!("{}, so no unfolding is exact.", markup.bold("Expansive")), dimension_line, index_line]
            }
            Some((Maximum::Unbounded { branching }, _)) => {
                let mut lines = match facts
                    .is_expansive(self.var)
                    .then(|| Witnesses::new(grammar, facts, self.var).of(self.var))
                    .flatten()
                {
                    Some(witness) => vec![format!(
                        "{} {}, so no unfolding is exact.",
                        markup.bold("Expansive:"),
                        markup.code(&display::witness(grammar, self.var, &witness))
                    )],
                    None => {
                        let cause = self.name(grammar.owner(grammar.production(branching).head));
                        vec![format!(
                            "{} it reaches expansive {cause}, so no unfolding is exact.",
                            markup.bold("Unbounded:")
                        )]
                    }
                };
                lines.extend([dimension_line, index_line]);
                lines
            }
            _ => Vec::new(),
        }
    }

    fn production(&self, id: ProductionId) -> String {
        let grammar = self.analysis.grammar();
        let production = grammar.production(id);
        let text = match grammar.helper(production.head) {
            Some(_) => grammar.name(production.head).into(),
            None => display::production(grammar, production),
        };
        format!("{} (line {})", self.markup.code(&text), self.analysis.line(self.analysis.source.production_span(id)))
    }
}
