//! Writes rules with `?`, `*`, `+` and brackets, for the formats that have them.

use cfg_lsp_grammar::{Budget, Components, Grammar, Operator, Symbol, Var};
use rustc_hash::FxHashSet;

use super::{Spellings, Unwritable, WIDEST_LINE, is_narrow};

/// A construct that lies deeper gets a rule. Nobody can read more brackets, and tools recurse on them.
const MOST_NESTING: usize = 6;
/// A construct that is used in several places and is longer gets a rule, so that the text cannot grow exponentially.
const LONGEST_REPEATED: usize = WIDEST_LINE / 2;

/// What an EBNF construct holds, and its operator as its productions show it.
pub(crate) struct Construct<'g> {
    pub(crate) operator: Operator,
    /// None of them is empty.
    pub(crate) inside: Vec<&'g [Symbol]>,
}

impl<'g> Construct<'g> {
    /// `None` for a named variable, and for a helper that a transformation has left in no such form.
    pub(crate) fn of(grammar: &'g Grammar, var: Var) -> Option<Self> {
        grammar.helper(var)?;
        let itself = Symbol::Var(var);
        let (mut rounds, mut exits, mut has_empty) = (Vec::new(), Vec::new(), false);
        for production in grammar.productions_of(var) {
            match production.body.strip_suffix(&[itself]) {
                Some([]) => {}
                Some(round) => rounds.push(round),
                None if production.body.is_empty() => has_empty = true,
                None => exits.push(production.body),
            }
        }
        let (operator, inside) = match (rounds.is_empty(), has_empty) {
            (true, false) => (Operator::Group, exits),
            (true, true) => (Operator::Optional, exits),
            (false, _) if !exits.is_empty() && FxHashSet::from_iter(&exits) != FxHashSet::from_iter(&rounds) => {
                return None;
            }
            (false, true) => (Operator::Star, rounds),
            (false, false) if exits.is_empty() => return None,
            (false, false) => (Operator::Plus, rounds),
        };
        let is_whole = grammar.is_defined(var) && (has_empty || !inside.is_empty());
        (is_whole && !inside.iter().any(|body| body.contains(&itself))).then_some(Self { operator, inside })
    }
}

/// The text of a construct that is written in place.
#[derive(Clone)]
struct Inlined {
    text: String,
    /// Whether an operator after it would apply to all of it.
    is_atom: bool,
    nesting: usize,
    ways: usize,
}

/// The punctuation of a format's rules.
pub(crate) struct Signs {
    pub(crate) arrow: &'static str,
    /// What sets apart two alternatives that are on lines of their own.
    pub(crate) line_break: &'static str,
    /// The body of a rule that has only the empty word.
    pub(crate) empty: &'static str,
}

pub(crate) struct Rules<'a> {
    grammar: &'a Grammar,
    spellings: &'a Spellings,
    most_ways: usize,
    budget: &'a Budget,
    inlined: Vec<Option<Inlined>>,
    is_named: Vec<bool>,
    /// By variable, once it is known to need a rule.
    alternatives: Vec<Vec<String>>,
}

impl<'a> Rules<'a> {
    /// Once the options and groups of an alternative multiply out to `most_ways`, further ones get rules.
    pub(crate) fn new(
        grammar: &'a Grammar,
        spellings: &'a Spellings,
        most_ways: usize,
        budget: &'a Budget,
    ) -> Result<Self, Unwritable> {
        let count = grammar.variable_count();
        let construct = |var| Construct::of(grammar, var).filter(|_| var != grammar.start());
        let constructs: Vec<_> = grammar.variables().map(construct).collect();
        let bodies = |var: Var| match &constructs[var.index()] {
            Some(construct) => construct.inside.clone(),
            None => grammar.productions_of(var).map(|production| production.body).collect(),
        };
        let mut uses = vec![0; count];
        let symbols = grammar.variables().flat_map(&bodies).flatten();
        symbols.filter_map(|symbol| symbol.as_var()).for_each(|var| uses[var.index()] += 1);
        let is_construct = |var: &Var| constructs[var.index()].is_some();
        let inner_first = Components::by_edges(grammar, |production| production.children().filter(is_construct));

        let is_named = grammar.variables().map(|var| !is_construct(&var)).collect();
        let mut rules = Self {
            grammar,
            spellings,
            most_ways,
            budget,
            inlined: vec![None; count],
            is_named,
            alternatives: vec![vec![]; count],
        };
        for &var in inner_first.iter().flatten() {
            let Some(construct) = &constructs[var.index()] else { continue };
            let text = rules.construct(construct.operator, &construct.inside)?;
            let is_short = uses[var.index()] <= 1 || text.text.len() <= LONGEST_REPEATED;
            rules.is_named[var.index()] |=
                !is_short || text.nesting > MOST_NESTING || inner_first.members(var).len() > 1;
            rules.inlined[var.index()] = Some(text);
        }
        for var in grammar.variables().filter(|var| !is_construct(var)) {
            rules.alternatives[var.index()] = rules.rule(&bodies(var))?;
        }
        Ok(rules)
    }

    /// A line for each variable in `order` that needs a rule, or for each of its alternatives if they are too wide.
    pub(crate) fn text(&self, order: &[Var], signs: &Signs) -> String {
        let mut text = String::new();
        for (var, alternatives) in order.iter().filter_map(|&var| Some((var, self.of(var)?))) {
            let opening = format!("{}{}", self.spellings.variables[var.index()], signs.arrow);
            let separator = if is_narrow(&opening, &alternatives) { " | " } else { signs.line_break };
            let body = Some(alternatives.join(separator)).filter(|body| !body.is_empty());
            text += format!("{opening} {}", body.as_deref().unwrap_or(signs.empty)).trim_end();
            text.push('\n');
        }
        text
    }

    /// The alternatives of a variable's rule. `None` if it is written in place. One that is empty stands alone.
    fn of(&self, var: Var) -> Option<Vec<String>> {
        let is_used = self.grammar.helper(var).is_none() || self.grammar.uses_of(var).any(|user| user.head != var);
        (self.is_named[var.index()] && (is_used || var == self.grammar.start())).then(|| {
            match &self.inlined[var.index()] {
                Some(construct) => vec![construct.text.clone()],
                None => self.alternatives[var.index()].clone(),
            }
        })
    }

    fn rule(&mut self, bodies: &[&[Symbol]]) -> Result<Vec<String>, Unwritable> {
        let texts = bodies.iter().map(|body| self.sequence(body)).collect::<Result<Vec<_>, _>>()?;
        // Not every format can write an empty alternative.
        Ok(match texts.iter().any(|each| each.text.is_empty()) {
            true => vec![Self::apply(Operator::Optional, texts).text],
            false => texts.into_iter().map(|each| each.text).collect(),
        })
    }

    fn construct(&mut self, operator: Operator, inside: &[&[Symbol]]) -> Result<Inlined, Unwritable> {
        Ok(Self::apply(operator, inside.iter().map(|body| self.sequence(body)).collect::<Result<_, _>>()?))
    }

    fn apply(operator: Operator, mut inside: Vec<Inlined>) -> Inlined {
        let has_empty = inside.extract_if(.., |each| each.text.is_empty()).count() > 0;
        let postfix = match operator {
            Operator::Group if !has_empty => "",
            Operator::Group | Operator::Optional => "?",
            Operator::Plus if !has_empty => "+",
            Operator::Star | Operator::Plus => "*",
        };
        let nesting = inside.iter().map(|each| each.nesting + 1).max().unwrap_or(0);
        let ways = inside.iter().map(|each| each.ways).fold(usize::from(!postfix.is_empty()), usize::saturating_add);
        let (text, is_atom) = match &inside[..] {
            [] => (String::new(), false),
            [only] if postfix.is_empty() => (only.text.clone(), only.is_atom),
            [only] if only.is_atom => (format!("{}{postfix}", only.text), false),
            several => {
                let texts: Vec<&str> = several.iter().map(|each| each.text.as_str()).collect();
                (format!("({}){postfix}", texts.join(" | ")), postfix.is_empty())
            }
        };
        Inlined { text, is_atom, nesting, ways: ways.max(1) }
    }

    fn sequence(&mut self, body: &[Symbol]) -> Result<Inlined, Unwritable> {
        let mut whole = Inlined { text: String::new(), is_atom: false, nesting: 0, ways: 1 };
        for &symbol in body {
            let (mut text, mut is_atom) = (self.spellings.of(symbol), true);
            if let Some(var) = symbol.as_var().filter(|var| !self.is_named[var.index()]) {
                match &self.inlined[var.index()] {
                    Some(inner) if whole.ways == 1 || whole.ways.saturating_mul(inner.ways) <= self.most_ways => {
                        (text, is_atom) = (&inner.text, inner.is_atom);
                        (whole.nesting, whole.ways) =
                            (whole.nesting.max(inner.nesting), whole.ways.saturating_mul(inner.ways));
                    }
                    _ => self.is_named[var.index()] = true,
                }
            }
            self.budget.spend(1 + text.len() as u64 / 64)?;
            if !text.is_empty() {
                whole.is_atom = is_atom && whole.text.is_empty();
                whole.text.extend([if whole.text.is_empty() { "" } else { " " }, text]);
            }
        }
        Ok(whole)
    }
}
