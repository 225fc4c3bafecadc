use rustc_hash::FxHashMap;

use super::lex::{self, Fault, Kind, Token};
use super::program::{Argument, Atom, Constant, Predicate, Program, Rule};
use crate::show::display;

/// Planning a rule's joins takes time cubic in the length of its body.
const MOST_BODY_ATOMS: usize = 100;
const MOST_ARGUMENTS: usize = 100;
const COMPARISONS: [&str; 5] = ["=", "!=", "\\=", "<", ">"];

pub(super) fn program(text: &str) -> Result<Program<'_>, Fault> {
    let mut program = Program::default();
    let mut parser = Parser::new(text, &mut program)?;
    while parser.next.kind != Kind::End {
        parser.clause()?;
    }
    Ok(program)
}

/// One atom without variables, of a predicate that the program has.
pub(super) fn query<'t>(text: &'t str, program: &mut Program<'t>) -> Result<Atom, Fault> {
    let mut parser = Parser::new(text, program)?;
    parser.eat("?-")?;
    let name = parser.next;
    if name.kind == Kind::Word && !parser.program.predicate_numbers.contains_key(name.text) {
        let hint = display::suggestion(name.text, parser.program.predicates.iter().map(|predicate| predicate.name));
        return Err(name.fault(format!("the program has no predicate `{}`{hint}", name.text)));
    }
    let atom = parser.atom()?;
    if let Some(variable) = parser.variables.first() {
        return Err(variable.fault(format!("`{}` is a variable, but a query takes only constants", variable.text)));
    }
    let _ = parser.eat(".")? || parser.eat("?")?;
    if parser.next.kind == Kind::End { Ok(atom) } else { Err(parser.next.unexpected("the end of the query")) }
}

struct Parser<'t, 'p> {
    text: &'t str,
    next: Token<'t>,
    program: &'p mut Program<'t>,
    /// The first occurrence of each variable of the current clause.
    variables: Vec<Token<'t>>,
    variable_numbers: FxHashMap<&'t str, usize>,
}

impl<'t, 'p> Parser<'t, 'p> {
    fn new(text: &'t str, program: &'p mut Program<'t>) -> Result<Self, Fault> {
        let next = lex::token(text, 0)?;
        Ok(Self { text, next, program, variables: Vec::new(), variable_numbers: FxHashMap::default() })
    }

    fn advance(&mut self) -> Result<Token<'t>, Fault> {
        let following = lex::token(self.text, self.next.at + self.next.text.len())?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    fn eat(&mut self, sign: &str) -> Result<bool, Fault> {
        if self.next.text == sign { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, sign: &str, expected: &str) -> Result<(), Fault> {
        if self.eat(sign)? { Ok(()) } else { Err(self.next.unexpected(expected)) }
    }

    fn clause(&mut self) -> Result<(), Fault> {
        self.variables.clear();
        self.variable_numbers.clear();
        // A query in the file says nothing of what is true, so it is passed over.
        if self.eat("?-")? {
            return self.body().map(drop);
        }
        let head = self.atom()?;
        let mut unbound = vec![true; self.variables.len()];
        let body = if self.eat(":-")? || self.eat("<-")? {
            self.body()?
        } else {
            self.expect(".", "`.` or `:-`")?;
            Vec::new()
        };
        for argument in body.iter().flat_map(|atom| &atom.arguments) {
            if let Argument::Variable(variable) = *argument
                && variable < unbound.len()
            {
                unbound[variable] = false;
            }
        }
        if let Some(variable) = unbound.iter().position(|&unbound| unbound).map(|number| self.variables[number]) {
            let name = variable.text;
            return Err(variable.fault(if body.is_empty() {
                format!("this fact is unsafe: `{name}` is a variable; a constant starts in lower case or has quotes")
            } else {
                format!("this rule is unsafe: `{name}` is in its head, but no atom of its body gives it a value")
            }));
        }
        let predicate = &mut self.program.predicates[head.predicate];
        if body.is_empty() {
            predicate.facts.push(head);
        } else {
            predicate.rules.push(Rule { head, body, variables: self.variables.len() });
        }
        Ok(())
    }

    fn body(&mut self) -> Result<Vec<Atom>, Fault> {
        let mut body = vec![self.atom()?];
        while self.eat(",")? {
            if body.len() == MOST_BODY_ATOMS {
                return Err(self
                    .next
                    .fault(format!("a body may have at most {MOST_BODY_ATOMS} atoms; split the rule")));
            }
            body.push(self.atom()?);
        }
        self.expect(".", "`,` or `.`")?;
        Ok(body)
    }

    fn atom(&mut self) -> Result<Atom, Fault> {
        let name = self.advance()?;
        let is_not = name.text.eq_ignore_ascii_case("not") && (self.next.kind == Kind::Word || self.next.text == "(");
        if is_not || ["!", "\\+", "~", "¬"].contains(&name.text) {
            return Err(name.fault("negation is not supported: only positive programs are grammars"));
        }
        if COMPARISONS.contains(&self.next.text) {
            return Err(self.next.fault("comparisons are not supported; list the pairs that hold as facts"));
        }
        if name.kind != Kind::Word {
            return Err(name.unexpected("an atom such as `edge(a,b)`"));
        }
        let mut arguments = Vec::new();
        if self.eat("(")? && !self.eat(")")? {
            arguments.push(self.argument()?);
            while self.eat(",")? {
                if arguments.len() == MOST_ARGUMENTS {
                    return Err(self.next.fault(format!("an atom may have at most {MOST_ARGUMENTS} arguments")));
                }
                arguments.push(self.argument()?);
            }
            self.expect(")", "`,` or `)`")?;
        }
        Ok(Atom { predicate: self.predicate(name, arguments.len())?, arguments })
    }

    fn predicate(&mut self, name: Token<'t>, arity: usize) -> Result<usize, Fault> {
        let predicates = &mut self.program.predicates;
        let number = *self.program.predicate_numbers.entry(name.text).or_insert_with(|| {
            predicates.push(Predicate { name: name.text, arity, facts: Vec::new(), rules: Vec::new() });
            predicates.len() - 1
        });
        if predicates[number].arity == arity {
            return Ok(number);
        }
        let (here, first) = (display::plural(arity, "argument"), predicates[number].arity);
        Err(name.fault(format!("`{}` has {here} here, but {first} where the program first uses it", name.text)))
    }

    fn argument(&mut self) -> Result<Argument, Fault> {
        let token = self.advance()?;
        match token.kind {
            Kind::Word if is_variable(token.text) => {
                let fresh = self.variables.len();
                let number =
                    if token.text == "_" { fresh } else { *self.variable_numbers.entry(token.text).or_insert(fresh) };
                if number == fresh {
                    self.variables.push(token);
                }
                Ok(Argument::Variable(number))
            }
            Kind::Word | Kind::Number => Ok(self.constant(token.text)),
            Kind::Quoted => {
                // Quotes are dropped where the rest reads as the same constant, so `"a"` and `a` are one.
                let inside = &token.text[1..token.text.len() - 1];
                let is_plain = lex::token(inside, 0)
                    .is_ok_and(|first| first.text == inside && matches!(first.kind, Kind::Word | Kind::Number));
                Ok(self.constant_spelt(inside, if is_plain { inside } else { token.text }))
            }
            Kind::Sign | Kind::End => Err(token.unexpected("a constant or a variable")),
        }
    }

    fn constant(&mut self, text: &'t str) -> Argument {
        self.constant_spelt(text, text)
    }

    fn constant_spelt(&mut self, text: &'t str, spelling: &'t str) -> Argument {
        let constants = &mut self.program.constants;
        Argument::Constant(*self.program.constant_numbers.entry(text).or_insert_with(|| {
            constants.push(spelling);
            (constants.len() - 1) as Constant
        }))
    }
}

fn is_variable(word: &str) -> bool {
    word.starts_with(|first: char| first.is_uppercase() || first == '_')
}
