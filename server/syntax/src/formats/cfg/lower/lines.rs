//! The lines that are not rules: directives, and strays.

use cfg_lsp_grammar::Symbol;

use super::guesses::Guess;
use super::symbols::spelling_of_name;
use super::{Lowering, precedence};
use crate::formats::cfg::names::{Names, is_near};
use crate::formats::cfg::tokens::{Kind, Token, span_of};
use crate::{Occurrence, Problem, Role, Span};

/// The terminals that a directive declares, without type tags such as `<int>`.
pub(super) fn declared_terminals<'t>(line: &'t [Token], names: &Names) -> impl Iterator<Item = Token> + use<'t> {
    let declares = matches!(names.text(line[0].name), "token" | "left" | "right" | "nonassoc" | "precedence");
    let is_number =
        |token: &Token| token.kind == Kind::Word && names.text(token.name).parse::<u32>().is_ok_and(|code| code > 255);
    let terminals = line[1..]
        .iter()
        .filter(|token| declares && matches!(token.kind, Kind::Word | Kind::Quoted) && !is_number(token));
    terminals.copied().collect::<Vec<_>>().into_iter()
}

/// Whether an unknown directive is neither a misspelling of one that bears on the grammar, nor a rule.
fn is_another_tools(name: &str, line: &[Token]) -> bool {
    const KNOWN: [&str; 6] = ["start", "token", "left", "right", "nonassoc", "precedence"];
    name.starts_with(char::is_alphabetic)
        && !KNOWN.iter().any(|known| is_near(name, known) || known.starts_with(name))
        && line.iter().all(|token| token.kind != Kind::Arrow)
}

impl Lowering<'_> {
    pub(super) fn directive(&mut self, line: &[Token]) {
        self.part.directives.push(span_of(line));
        if let Some(open) = line.iter().find(|token| matches!(token.kind, Kind::UnclosedQuote | Kind::UnclosedComment))
        {
            return self.complain(open.span, "expected this quote or comment to be closed".into());
        }
        match (self.names.text(line[0].name), &line[1..]) {
            ("start", &[name] | &[name, Token { kind: Kind::Sign(';' | '.'), .. }]) if name.is_name() => {
                self.set_start(name)
            }
            ("start", _) => self.complain(span_of(line), "expected one variable after `%start`".into()),
            (directive @ ("token" | "left" | "right" | "nonassoc" | "precedence"), _) => {
                if let Some(associativity) = precedence::associativity(directive) {
                    let names = declared_terminals(line, self.names).map(|token| token.name).collect();
                    self.part.precedence.lines.push((associativity, names));
                }
                for token in declared_terminals(line, self.names) {
                    self.declare(token);
                }
            }
            ("type" | "nterm", names) => {
                names.iter().filter(|name| name.kind == Kind::Word).for_each(|&name| self.annotate(name))
            }
            ("expect", arguments) => self.part.precedence.expect(span_of(line), arguments, self.names),
            // yacc's other directives have no bearing on the grammar.
            ("%" | "define", _) => {}
            (other, _) if is_another_tools(other, line) => {
                self.assume(Guess::UnknownDirective, line[0].span, None, |name| {
                    format!("Directives that cfg-lsp does not know, like `{name}`, are passed over")
                })
            }
            _ => self.complain(line[0].span, "expected `%start` or `%token`; a comment starts with `#`".into()),
        }
    }

    fn declare(&mut self, token: Token) {
        if self.is_head(token) {
            let name = self.excerpt(token.span);
            self.complain(token.span, format!("expected a terminal, but `{name}` heads a rule"));
        } else {
            self.part.declared.push(token);
        }
    }

    pub(super) fn annotate(&mut self, token: Token) {
        self.part.annotated.push((token, token.is_name() && self.is_variable(token)));
    }

    pub(super) fn set_start(&mut self, name: Token) {
        let var = self.variable(name.name, name.span);
        self.part.starts.push((var, name.span));
        self.part.occurrences.push(Occurrence {
            span: name.span,
            symbol: Symbol::Var(var),
            role: Role::Start,
            spelling: spelling_of_name(name),
        });
    }

    pub(super) fn stray(&mut self, tokens: &[Token]) {
        self.part.strays.push(span_of(tokens));
        let (first, arrow) = (tokens[0], self.names.text(self.layout.arrow));
        let line = &tokens[..1 + tokens[1..].iter().take_while(|token| !token.starts_line).count()];
        let (span, message) = match line.iter().position(|token| token.kind == Kind::Arrow) {
            _ if first.kind == Kind::UnclosedComment => (first.span, "expected `*/` to close this comment".into()),
            Some(0) => (first.span, format!("expected a variable before `{arrow}`")),
            Some(at) => (span_of(&line[..at]), format!("expected one variable before `{arrow}`")),
            None if first.is_name() => {
                (span_of(line), format!("expected `{arrow}` after `{}`", self.excerpt(first.span)))
            }
            None if matches!(first.kind, Kind::Sign('-' | ';' | '=' | '*')) => {
                (span_of(line), "expected a rule; a comment starts with `#`".into())
            }
            None if first.kind == Kind::Bar => (first.span, "expected a rule above this `|`".into()),
            None => (span_of(line), format!("expected a rule: a variable, `{arrow}`, and its alternatives")),
        };
        self.complain(span, message);
        // The variables named here are likely to be defined or used once the line is mended.
        for &token in tokens.iter().filter(|token| token.is_name()) {
            if self.is_variable(token) {
                let var = self.variable(token.name, token.span);
                self.part.damaged.extend((token.span == first.span).then_some(var));
                let (symbol, spelling) = (Symbol::Var(var), spelling_of_name(token));
                self.part.occurrences.push(Occurrence { span: token.span, symbol, role: Role::Broken, spelling });
            }
        }
    }

    fn complain(&mut self, span: Span, message: String) {
        self.part.problems.push(Problem { span, message });
    }
}
