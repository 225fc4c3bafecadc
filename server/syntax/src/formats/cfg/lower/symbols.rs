//! Numbers the variables and terminals.

use cfg_lsp_grammar::{Quotes, Symbol, Term, Var};

use super::Lowering;
use super::guesses::Guess;
use super::part::Entry;
use super::policy::{BareWord, Meaning, is_bare_head};
use crate::formats::cfg::names::Name;
use crate::formats::cfg::tokens::{Kind, Token, excerpt};
use crate::{Span, Spelling};

impl Lowering<'_> {
    pub(super) fn variable(&mut self, name: Name, span: Span) -> Var {
        self.scratch.variables.get(name).unwrap_or_else(|| {
            let var = Var::from_index(self.part.symbols.len());
            self.scratch.variables.set(name, Some(var));
            self.part.symbols.push((Entry::Variable(name), span));
            var
        })
    }

    pub(super) fn terminal(&mut self, name: Name, span: Span, spelling: Spelling) -> Term {
        self.scratch.terminals.get(name).unwrap_or_else(|| {
            let term = Term::from_index(self.part.symbols.len());
            self.scratch.terminals.set(name, Some(term));
            let quotes = match spelling {
                Spelling::Quoted if self.rope.byte(span.start()) == b'"' => Quotes::Double,
                Spelling::Quoted => Quotes::Single,
                _ => Quotes::None,
            };
            self.part.symbols.push((Entry::Terminal(name, quotes), span));
            term
        })
    }

    /// Whether some rule's head is this text, which need be none of the section's tokens.
    pub(super) fn is_head_text(&self, text: &str) -> bool {
        self.splits_words.set(true);
        is_bare_head(text, self.names, self.vocabulary)
    }

    pub(super) fn is_declared(&self, token: Token) -> bool {
        self.vocabulary.get(token.name).is_declared
    }

    pub(super) fn meaning(&self, token: Token) -> Option<Meaning> {
        self.vocabulary.get(token.name).meaning
    }

    pub(super) fn is_head(&self, token: Token) -> bool {
        let heads = self.vocabulary.get(token.name);
        // `<a> ::= a` has a terminal, but a file that mixes both kinds of head means one variable by `a` and `<a>`.
        match token.kind {
            Kind::Word => {
                heads.bare
                    || (heads.bracketed
                        && (!self.policy.brackets_variables || self.bare_word(token) == BareWord::Undefined))
            }
            Kind::Bracketed => heads.bare || heads.bracketed,
            _ => false,
        }
    }

    fn bare_word(&self, token: Token) -> BareWord {
        match self.policy.bare_words[self.names.case(token.name) as usize] {
            BareWord::Undefined if self.meaning(token) == Some(Meaning::Terminal) => BareWord::Token,
            by_case => by_case,
        }
    }

    /// Whether a word or bracketed name is a variable, defined or not.
    pub(super) fn is_variable(&self, token: Token) -> bool {
        self.is_head(token)
            || (!self.is_declared(token)
                && (token.kind == Kind::Bracketed || self.bare_word(token) == BareWord::Undefined))
    }

    /// What a word or bracketed name stands for.
    pub(super) fn named_symbol(&mut self, token: Token) -> (Symbol, Spelling) {
        if self.is_variable(token) {
            return (Symbol::Var(self.variable(token.name, token.span)), spelling_of_name(token));
        }
        let spelling = match self.bare_word(token) {
            _ if self.is_declared(token) => Spelling::Declared,
            BareWord::Token => Spelling::Capitals,
            _ => Spelling::Bare,
        };
        if spelling == Spelling::Capitals {
            self.assume(Guess::Tokens, token.span, None, |word| {
                format!("Words like `{word}`, which head no rule, are read as terminals")
            });
        }
        (Symbol::Term(self.terminal(token.name, token.span, spelling)), spelling)
    }

    pub(super) fn excerpt(&self, span: Span) -> String {
        const ENOUGH_CHARS: usize = 400;
        excerpt(&self.rope.byte_slice(span.range()).chars().take(ENOUGH_CHARS).collect::<String>())
    }
}

pub(super) fn spelling_of_name(token: Token) -> Spelling {
    if token.kind == Kind::Bracketed { Spelling::Bracketed } else { Spelling::Bare }
}
