//! Numbers the variables and terminals.

use cfg_lsp_grammar::{Symbol, Term, Var};

use super::Lowering;
use super::guesses::Guess;
use super::policy::BareWord;
use crate::formats::cfg::names::Name;
use crate::formats::cfg::tokens::{Kind, Token};
use crate::{Span, Spelling};

/// User's text for a message, cut short if it is long.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut chars = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let mut short: String = chars.by_ref().take(LONGEST).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    short.extend(chars.next().map(|_| '…'));
    short
}

impl Lowering<'_> {
    pub(super) fn variable(&mut self, name: Name, span: Span) -> Var {
        self.variables.get(name).unwrap_or_else(|| {
            let var = self.builder.new_variable(self.names.shared_text(name));
            self.variables.set(name, Some(var));
            self.map.definitions.push(span);
            var
        })
    }

    pub(super) fn terminal(&mut self, name: Name) -> Term {
        self.terminals.get(name).unwrap_or_else(|| {
            let term = self.builder.new_terminal(self.names.shared_text(name));
            self.terminals.set(name, Some(term));
            term
        })
    }

    pub(super) fn is_head(&self, token: Token) -> bool {
        let heads = self.policy.heads.get(token.name);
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
        self.policy.bare_words[self.names.case(token.name) as usize]
    }

    /// Whether a word or bracketed name is a variable, defined or not.
    pub(super) fn is_variable(&self, token: Token) -> bool {
        self.is_head(token)
            || (!self.declared.get(token.name)
                && (token.kind == Kind::Bracketed || self.bare_word(token) == BareWord::Undefined))
    }

    /// What a word or bracketed name stands for.
    pub(super) fn named_symbol(&mut self, token: Token) -> (Symbol, Spelling) {
        if self.is_variable(token) {
            return (Symbol::Var(self.variable(token.name, token.span)), spelling_of_name(token));
        }
        let spelling = match self.bare_word(token) {
            _ if self.declared.get(token.name) => Spelling::Declared,
            BareWord::Token => Spelling::Capitals,
            _ => Spelling::Bare,
        };
        if spelling == Spelling::Capitals {
            self.assume(Guess::Tokens, token.span, None, |word| {
                format!("Words like `{word}`, which head no rule, are read as terminals")
            });
        }
        (Symbol::Term(self.terminal(token.name)), spelling)
    }

    pub(super) fn excerpt(&self, span: Span) -> String {
        const ENOUGH_CHARS: usize = 400;
        excerpt(&self.rope.byte_slice(span.range()).chars().take(ENOUGH_CHARS).collect::<String>())
    }
}

pub(super) fn spelling_of_name(token: Token) -> Spelling {
    if token.kind == Kind::Bracketed { Spelling::Bracketed } else { Spelling::Bare }
}
