//! What a symbol is, at a glance.

mod classes;
mod growth;
mod language;
mod markup;
#[cfg(test)]
mod tests;

use cfg_lsp_grammar::{Budget, Symbol, Term, Var};
use cfg_lsp_syntax::{Span, Spelling};
use cfg_lsp_verbs::range::how_often;

pub use self::markup::Markup;
use crate::{Analysis, Settings, diagnostics, display};

/// The text for the symbol at `offset`, and the symbol's span.
pub fn hover(analysis: &Analysis, offset: usize, markup: Markup) -> Option<(Span, String)> {
    describe(analysis, offset, markup, None)
}

/// Like [`hover`], without what a diagnostic at the same place says under these settings.
pub fn hover_beside_diagnostics(
    analysis: &Analysis,
    offset: usize,
    markup: Markup,
    settings: &Settings,
) -> Option<(Span, String)> {
    describe(analysis, offset, markup, Some(settings))
}

fn describe(analysis: &Analysis, offset: usize, markup: Markup, settings: Option<&Settings>) -> Option<(Span, String)> {
    let occurrence = analysis.source.occurrence_at(offset)?;
    let paragraphs = match occurrence.symbol {
        Symbol::Term(term) => {
            vec![terminal(analysis, term, occurrence.spelling, markup), Vec::from_iter(range(analysis, term, markup))]
        }
        Symbol::Var(var) => {
            let is_shown = |settings| diagnostics::shows_witness_at(analysis, settings, var, occurrence.span);
            Hover { analysis, var, markup, has_witness_beside: settings.is_some_and(is_shown) }
                .paragraphs(occurrence.spelling)
        }
    };
    Some((occurrence.span, markup.join(&paragraphs)))
}

/// Works out now what the first hover would otherwise wait for. `is_overtaken` is asked between the parts.
pub fn prepare(analysis: &Analysis, is_overtaken: impl Fn() -> bool) {
    let parts: [&dyn Fn(); 3] =
        [&|| _ = analysis.bounds(analysis.grammar().start()), &|| _ = analysis.lengths(), &|| _ = analysis.totals()];
    parts.iter().take_while(|_| !is_overtaken()).for_each(|part| part());
}

fn terminal(analysis: &Analysis, term: Term, spelling: Spelling, markup: Markup) -> Vec<String> {
    let grammar = analysis.grammar();
    let uses = grammar.productions().filter(|production| production.body.contains(&Symbol::Term(term))).count();
    let title = format!(
        "{} terminal, in {}",
        markup.code(&display::symbol(grammar, Symbol::Term(term))),
        display::plural(uses, "production")
    );
    if let Some(rule) = analysis.source.token_rule(term) {
        return vec![title, format!("Its lexer rule: {}", markup.code(&rule))];
    }
    let reason = match spelling {
        Spelling::Declared | Spelling::Capitals if !analysis.source.context.edits.rewrites_rules => "It is a token.",
        Spelling::Declared => "It is a terminal because a directive declares it.",
        Spelling::Capitals => "It heads no rule and is written unlike the heads, so it is read as a terminal.",
        Spelling::Class => "A character class is read as one terminal.",
        Spelling::Compact => "In the compact notation each character is a symbol.",
        Spelling::Bare => "It heads no rule, so it is read as a terminal.",
        _ => return vec![title],
    };
    vec![title, reason.into()]
}

/// How often a word can have the terminal, if that is quickly found.
fn range(analysis: &Analysis, term: Term, markup: Markup) -> Option<String> {
    /// A few milliseconds, in which a grammar of some 20,000 productions is gone through for both ends.
    const STEPS: u64 = 400_000;
    let grammar = analysis.grammar();
    if !analysis.source.problems.is_empty() || 2 * grammar.production_count() as u64 > STEPS {
        return None;
    }
    let (min, max) = analysis.ranges()?.of_terminal(term, &Budget::default().slice(STEPS)).ok()?;
    let start = markup.code(grammar.name(grammar.start()));
    Some(format!("{} of {start}: {}", markup.bold("In a word"), how_often(min, max)))
}

struct Hover<'a> {
    analysis: &'a Analysis,
    var: Var,
    markup: Markup,
    has_witness_beside: bool,
}

impl Hover<'_> {
    fn paragraphs(&self, spelling: Spelling) -> Vec<Vec<String>> {
        let (source, facts) = (&self.analysis.source, &self.analysis.facts);
        let mut paragraphs = vec![vec![self.title(spelling)]];
        if facts.is_productive(self.var) {
            paragraphs.extend([self.growth(), self.language(), self.classes(), self.probabilities()]);
        } else if source.grammar.is_defined(self.var) {
            paragraphs.push(vec![format!(
                "{} it derives no word, so it has no dimension or index.",
                self.markup.bold("Unproductive:")
            )]);
        } else if !source.damaged.contains(&self.var) {
            paragraphs.push(vec![format!(
                "It is written like a variable in this file's {} notation, but has no rule.",
                source.notation_title()
            )]);
        }
        if !source.problems.is_empty() {
            paragraphs.push(vec!["Alternatives with syntax errors are left out of this.".into()]);
        }
        paragraphs
    }

    fn title(&self, spelling: Spelling) -> String {
        let (grammar, facts) = (self.analysis.grammar(), &self.analysis.facts);
        if !grammar.is_defined(self.var) && !self.analysis.source.damaged.contains(&self.var) {
            return format!("{} undefined variable", self.name(self.var));
        }
        let kind = if grammar.start() == self.var { "start variable" } else { "variable" };
        let mut parts = vec![
            format!("{} {kind}", self.name(self.var)),
            display::plural(grammar.productions_of(self.var).len(), "production"),
        ];
        let traits = [
            (facts.is_nullable(self.var), "nullable"),
            (facts.is_cyclic(self.var), "cyclic"),
            (!facts.is_reachable(self.var), "unreachable"),
            (spelling == Spelling::Compact, "read from compact notation"),
        ];
        parts.extend(traits.into_iter().filter(|&(holds, _)| holds).map(|(_, word)| word.into()));
        parts.join(", ")
    }

    fn name(&self, var: Var) -> String {
        self.markup.code(self.analysis.grammar().name(var))
    }
}
