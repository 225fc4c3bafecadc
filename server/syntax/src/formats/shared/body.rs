//! From the tokens of one alternative to a tree.

use super::excerpt;
use super::token::{Count, Kind, Terminal, Token};
use crate::{Problem, Span};

/// As in `.cfg` files. It bounds every recursion over a tree.
const DEEPEST_NESTING: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) node: Node,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Node {
    /// The text of its span.
    Name,
    Terminal(Terminal),
    /// Sequences, one of which is chosen.
    Choice(Vec<Vec<Expr>>),
    Repeat(Box<Expr>, Count),
    Except(Box<[Expr; 2]>),
    MidRuleAction,
    /// A template's name, and its arguments.
    Instance(Span, Vec<Expr>),
}

impl Expr {
    /// `None` unless the token is a name or a terminal.
    pub(crate) fn of(token: &Token) -> Option<Self> {
        let node = match &token.kind {
            Kind::Name | Kind::Template => Node::Name,
            Kind::Terminal(terminal) => Node::Terminal(terminal.clone()),
            _ => return None,
        };
        Some(Self { node, span: token.span })
    }

    pub(crate) fn name(span: Span) -> Self {
        Self { node: Node::Name, span }
    }

    /// Visits the names and terminals, in the order of the text.
    pub(crate) fn for_each_leaf<'e>(&'e self, visit: &mut impl FnMut(&'e Node, Span)) {
        match &self.node {
            Node::Name | Node::Terminal(_) => visit(&self.node, self.span),
            Node::Choice(sequences) => sequences.iter().flatten().for_each(|item| item.for_each_leaf(visit)),
            Node::Repeat(item, _) => item.for_each_leaf(visit),
            Node::Except(pair) => pair.iter().for_each(|item| item.for_each_leaf(visit)),
            Node::Instance(name, arguments) => {
                visit(&Node::Name, *name);
                arguments.iter().for_each(|item| item.for_each_leaf(visit));
            }
            Node::MidRuleAction => {}
        }
    }
}

/// The tokens have no bar outside brackets.
pub(super) fn parse(text: &str, tokens: &[Token]) -> Result<Vec<Expr>, Problem> {
    if let Some(Token { kind: Kind::Fault(message), span, .. }) =
        tokens.iter().find(|token| matches!(token.kind, Kind::Fault(_)))
    {
        return Err(Problem { span: *span, message: message.to_string() });
    }
    let mut parser = Parser { text, tokens, deepest: 0 };
    let sequence = parser.sequence(0)?;
    parser.peek().map_or(Ok(sequence), |token| Err(parser.unexpected(token)))
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    /// The depth of the deepest leaf in the item being read, with the operators after it so far.
    deepest: usize,
}

fn problem(span: Span, message: impl Into<String>) -> Problem {
    Problem { span, message: message.into() }
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<&'a Token> {
        self.tokens = &self.tokens[self.tokens.iter().take_while(|token| token.kind == Kind::Skipped).count()..];
        self.tokens.first()
    }

    fn next_if(&mut self, is_wanted: impl Fn(&Kind) -> bool) -> Option<&'a Token> {
        self.peek().filter(|token| is_wanted(&token.kind)).inspect(|_| self.tokens = &self.tokens[1..])
    }

    fn unexpected(&self, token: &Token) -> Problem {
        let written = excerpt(token.text(self.text));
        let message = match token.kind {
            Kind::Close(_) => format!("expected an opening bracket for this `{written}`"),
            Kind::Postfix(_) | Kind::Except => format!("expected a symbol or a group before `{written}`"),
            _ => format!("expected a symbol, not `{written}`"),
        };
        problem(token.span, message)
    }

    fn reach(&mut self, depth: usize, span: Span) -> Result<(), Problem> {
        self.deepest = self.deepest.max(depth);
        match depth > DEEPEST_NESTING {
            true => Err(problem(span, format!("expected at most {DEEPEST_NESTING} levels of nesting"))),
            false => Ok(()),
        }
    }

    fn sequence(&mut self, depth: usize) -> Result<Vec<Expr>, Problem> {
        let (mut items, mut deepest) = (Vec::new(), self.deepest);
        while let Some(first) = self.next_if(|kind| !matches!(kind, Kind::Bar | Kind::Close(_))) {
            self.deepest = depth;
            let mut item = self.repeated(first, depth)?;
            while let Some(sign) = self.next_if(|kind| *kind == Kind::Except) {
                let next = self.operand_after(sign)?;
                let excepted = self.repeated(next, depth)?;
                self.reach(self.deepest + 1, sign.span)?;
                item = Expr { span: item.span.cover(excepted.span), node: Node::Except(Box::new([item, excepted])) };
            }
            deepest = deepest.max(self.deepest);
            items.push(item);
        }
        self.deepest = deepest;
        Ok(items)
    }

    fn operand_after(&mut self, sign: &Token) -> Result<&'a Token, Problem> {
        let message = format!("expected a symbol or a group after `{}`", excerpt(sign.text(self.text)));
        self.next_if(|kind| !matches!(kind, Kind::Bar | Kind::Close(_))).ok_or_else(|| problem(sign.span, message))
    }

    fn repeated(&mut self, first: &'a Token, depth: usize) -> Result<Expr, Problem> {
        let mut item = self.atom(first, depth)?;
        while let Some(&Token { kind: Kind::Postfix(count), span, .. }) =
            self.next_if(|kind| matches!(kind, Kind::Postfix(_)))
        {
            self.reach(self.deepest + 1, span)?;
            item = repeat(item, count, span)?;
        }
        Ok(item)
    }

    fn atom(&mut self, first: &'a Token, depth: usize) -> Result<Expr, Problem> {
        self.reach(depth, first.span)?;
        match first.kind {
            Kind::MidRuleAction => Ok(Expr { node: Node::MidRuleAction, span: first.span }),
            Kind::Template => self.instance(first, depth),
            Kind::Open(open) => self.group(first, open, depth),
            Kind::Prefix(count) => {
                let next = self.operand_after(first)?;
                repeat(self.atom(next, depth + 1)?, count, first.span)
            }
            Kind::Not => {
                let next = self.operand_after(first)?;
                let pair =
                    [Expr { node: Node::Terminal(Terminal::Any), span: first.span }, self.atom(next, depth + 1)?];
                Ok(Expr { span: first.span.cover(pair[1].span), node: Node::Except(Box::new(pair)) })
            }
            _ => Expr::of(first).ok_or_else(|| self.unexpected(first)),
        }
    }

    fn close(&mut self, opening: &Token, close: char) -> Result<Span, Problem> {
        let closing = self.next_if(|kind| *kind == Kind::Close(close));
        let unclosed = || problem(opening.span, format!("expected `{close}` to close this"));
        closing.map(|closing| opening.span.cover(closing.span)).ok_or_else(unclosed)
    }

    fn group(&mut self, opening: &Token, open: char, depth: usize) -> Result<Expr, Problem> {
        let mut sequences = vec![self.sequence(depth + 1)?];
        while self.next_if(|kind| *kind == Kind::Bar).is_some() {
            sequences.push(self.sequence(depth + 1)?);
        }
        let (close, count) = match open {
            '[' => (']', Some(Count::OPTIONAL)),
            '{' => ('}', Some(Count::STAR)),
            _ => (')', None),
        };
        let choice = Expr { node: Node::Choice(sequences), span: self.close(opening, close)? };
        // In `{x}+` and `{x}*` the braces only group.
        let is_repeated = self.peek().is_some_and(|next| matches!(next.kind, Kind::Postfix(Count::PLUS | Count::STAR)));
        match count.filter(|_| !(open == '{' && is_repeated)) {
            Some(count) => repeat(choice, count, opening.span),
            None => Ok(choice),
        }
    }

    fn instance(&mut self, name: &Token, depth: usize) -> Result<Expr, Problem> {
        let mut arguments = Vec::new();
        let opening = self.next_if(|kind| *kind == Kind::Open('{')).unwrap_or(name);
        let mut before = Some(opening);
        while let Some(sign) = before {
            let next = self.operand_after(sign)?;
            if !matches!(next.kind, Kind::Name | Kind::Template | Kind::Terminal(_)) {
                return Err(self.unexpected(next));
            }
            arguments.push(self.atom(next, depth + 1)?);
            before = self.next_if(|kind| *kind == Kind::Sign(','));
        }
        Ok(Expr { span: name.span.cover(self.close(opening, '}')?), node: Node::Instance(name.span, arguments) })
    }
}

fn repeat(item: Expr, count: Count, sign: Span) -> Result<Expr, Problem> {
    if count.most.is_some_and(|most| most < count.least) {
        return Err(problem(sign, "expected the lower count first"));
    }
    Ok(Expr { span: item.span.cover(sign), node: Node::Repeat(Box::new(item), count) })
}
