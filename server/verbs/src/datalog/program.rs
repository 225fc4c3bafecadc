//! A Datalog program with its names replaced by numbers.

use rustc_hash::FxHashMap;

pub(super) type Constant = u32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Argument {
    Constant(Constant),
    /// Numbered from 0 within its rule.
    Variable(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Atom {
    pub(super) predicate: usize,
    pub(super) arguments: Vec<Argument>,
}

impl Atom {
    /// The atom's constants, given those of its rule's variables.
    pub(super) fn tuple<'a>(&'a self, bindings: &'a [Constant]) -> impl Iterator<Item = Constant> + 'a {
        self.arguments.iter().map(|argument| argument.value(bindings))
    }
}

impl Argument {
    pub(super) fn value(self, bindings: &[Constant]) -> Constant {
        match self {
            Argument::Constant(constant) => constant,
            Argument::Variable(variable) => bindings[variable],
        }
    }
}

/// A rule with a body, in which every variable of the head occurs.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) head: Atom,
    pub(super) body: Vec<Atom>,
    pub(super) variables: usize,
}

#[derive(Debug)]
pub(super) struct Predicate<'t> {
    pub(super) name: &'t str,
    pub(super) arity: usize,
    pub(super) facts: Vec<Atom>,
    pub(super) rules: Vec<Rule>,
}

#[derive(Debug, Default)]
pub(super) struct Program<'t> {
    pub(super) predicates: Vec<Predicate<'t>>,
    pub(super) predicate_numbers: FxHashMap<&'t str, usize>,
    pub(super) constants: Vec<&'t str>,
    pub(super) constant_numbers: FxHashMap<&'t str, Constant>,
}

impl Program<'_> {
    /// `edge(a,b)`
    pub(super) fn atom_name(&self, predicate: usize, tuple: &[Constant]) -> String {
        let name = self.predicates[predicate].name;
        let arguments: Vec<&str> = tuple.iter().map(|&constant| self.constants[constant as usize]).collect();
        if arguments.is_empty() { name.into() } else { format!("{name}({})", arguments.join(",")) }
    }

    /// The predicates that proofs of `goal` can use, itself first.
    pub(super) fn needed_for(&self, goal: usize) -> Vec<usize> {
        let mut seen = vec![false; self.predicates.len()];
        seen[goal] = true;
        let mut needed = vec![goal];
        let mut next = 0;
        while let Some(&predicate) = needed.get(next) {
            let used = self.predicates[predicate].rules.iter().flat_map(|rule| &rule.body).map(|atom| atom.predicate);
            needed.extend(used.filter(|&other| !std::mem::replace(&mut seen[other], true)));
            next += 1;
        }
        needed
    }
}
