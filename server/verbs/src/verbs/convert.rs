//! The grammar in another tool's format.

use cfg_lsp_syntax::write::{self, Converted};
use serde::{Deserialize, Serialize};

use super::transform::below_start;
use crate::asking::{Declaration, Failure, Input, Language, Prompt, Question, Report};

/// Write the grammar for another tool
#[derive(Clone, Debug, clap::Args, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Convert {
    /// The format to write
    #[arg(long, value_name = "FORMAT")]
    pub to: Target,
}

impl Convert {
    pub fn new(to: Target) -> Self {
        Self { to }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Target {
    /// For NLTK's `CFG.fromstring`, or `PCFG.fromstring` if it has weights
    Nltk,
    /// For Bison
    #[value(alias = "bison")]
    #[serde(alias = "bison")]
    Yacc,
    /// For Lark's default parser
    Lark,
    /// For llama.cpp
    Gbnf,
    /// The W3C's EBNF
    Ebnf,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Conversion {
    pub to: Target,
    /// A sentence for each thing that was lost or changed.
    pub notes: Vec<String>,
    /// The same as the report's: the notes as comments, and the grammar.
    pub text: String,
}

impl Question for Convert {
    const DECLARATION: Declaration = Declaration::new("convert", "Convert for Another Tool").asking(&[Prompt::new(
        "to",
        "The format to write",
        &[],
    )]);
    type Answer = Conversion;

    fn answer(&self, input: Input<'_>) -> Result<Report<Conversion>, Failure> {
        let target = match self.to {
            Target::Nltk => write::Target::Nltk,
            Target::Yacc => write::Target::Yacc,
            Target::Lark => write::Target::Lark,
            Target::Gbnf => write::Target::Gbnf,
            Target::Ebnf => write::Target::Ebnf,
        };
        let grammar = if input.focused { below_start(input.grammar) } else { input.grammar.clone() };
        let Converted { text, notes, .. } = write::convert(&grammar, input.source, target, input.budget)?;
        let language = if self.to == Target::Nltk { Language::Grammar } else { Language::Foreign(target.suffix()) };
        let title = format!("{} for {}", input.start_name(), target.title());
        Ok(Report::new(title, text.clone(), Conversion { to: self.to, notes, text }).in_language(language))
    }
}

#[cfg(test)]
mod tests;
