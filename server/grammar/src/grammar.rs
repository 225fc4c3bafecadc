use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use num_rational::BigRational;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{CharSet, derivable, reachable};

macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[inline]
            pub fn from_index(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id_type!(
    /// A variable (nonterminal) of one grammar, numbered from 0.
    Var
);
id_type!(
    /// A terminal of one grammar, numbered from 0.
    Term
);
id_type!(
    /// A production of one grammar, numbered from 0 in the order of writing.
    ProductionId
);

/// An exact, non-negative weight.
pub type Weight = Arc<BigRational>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Var(Var),
    Term(Term),
}

impl Symbol {
    #[inline]
    pub fn as_var(self) -> Option<Var> {
        match self {
            Symbol::Var(var) => Some(var),
            Symbol::Term(_) => None,
        }
    }

    #[inline]
    pub fn as_term(self) -> Option<Term> {
        match self {
            Symbol::Var(_) => None,
            Symbol::Term(term) => Some(term),
        }
    }
}

/// How the author writes a terminal, so that results can do the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quotes {
    #[default]
    Single,
    Double,
    None,
}

/// The EBNF construct that a helper variable `H` stands for, over the alternatives `α` inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `H -> α`
    Group,
    /// `H -> ε | α`
    Optional,
    /// `H -> ε | α H`
    Star,
    /// `H -> α | α H`
    Plus,
}

impl Operator {
    /// What ends the name of a helper that needs one, as in `call_opt`.
    pub fn suffix(self) -> &'static str {
        match self {
            Operator::Group => "group",
            Operator::Optional => "opt",
            Operator::Star | Operator::Plus => "list",
        }
    }

    /// The alternatives `α`, from the bodies of the `helper` that stands for this construct.
    pub fn inside<'b>(self, helper: Var, bodies: impl Iterator<Item = &'b [Symbol]>) -> Vec<&'b [Symbol]> {
        match self {
            Operator::Group => bodies.collect(),
            Operator::Optional => bodies.filter(|body| !body.is_empty()).collect(),
            Operator::Star | Operator::Plus => {
                bodies.filter_map(|body| body.strip_suffix(&[Symbol::Var(helper)])).collect()
            }
        }
    }
}

/// A variable that the author did not name. Its name is the text that it stands for, such as `item*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Helper {
    /// The named variable in whose rule the construct stands.
    pub owner: Var,
    pub operator: Operator,
}

#[derive(Clone, Copy, Debug)]
pub struct Production<'g> {
    pub id: ProductionId,
    pub head: Var,
    pub body: &'g [Symbol],
    /// `None` where none was written, which counts as one.
    pub weight: Option<&'g Weight>,
}

impl<'g> Production<'g> {
    /// The occurrences of variables in the body, left to right.
    #[inline]
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Var> + Clone + use<'g> {
        self.body.iter().filter_map(|symbol| symbol.as_var())
    }

    /// The occurrences of terminals in the body, left to right.
    pub fn terminals(&self) -> impl DoubleEndedIterator<Item = Term> + Clone + use<'g> {
        self.body.iter().filter_map(|symbol| symbol.as_term())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Stored {
    pub(crate) head: Var,
    pub(crate) body: (u32, u32),
    pub(crate) weight: Option<Weight>,
}

/// The parts of a grammar that a [`Builder`](crate::Builder) accumulates.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    pub(crate) variables: Vec<(Arc<str>, Option<Helper>)>,
    pub(crate) terminals: Vec<Arc<str>>,
    /// By terminal. Those past its end have the default.
    pub(crate) quotes: Vec<Quotes>,
    /// The bare terminals that a variable is named like, worked out when a terminal is first shown.
    pub(crate) namesakes: OnceLock<FxHashSet<Term>>,
    pub(crate) classes: BTreeMap<Term, CharSet>,
    pub(crate) describes_characters: bool,
    pub(crate) productions: Vec<Stored>,
    pub(crate) symbols: Vec<Symbol>,
}

impl Tables {
    #[inline]
    pub(crate) fn push(&mut self, head: Var, body: &[Symbol], weight: Option<Weight>) {
        let from = self.symbols.len() as u32;
        self.symbols.extend_from_slice(body);
        self.productions.push(Stored { head, body: (from, from + body.len() as u32), weight });
    }

    #[inline]
    pub(crate) fn production(&self, id: ProductionId) -> Production<'_> {
        let Stored { head, body: (from, to), weight } = &self.productions[id.index()];
        Production { id, head: *head, body: &self.symbols[*from as usize..*to as usize], weight: weight.as_ref() }
    }
}

/// Productions listed by variable, in one allocation.
#[derive(Clone, Debug)]
pub(crate) struct ByVariable {
    starts: Vec<u32>,
    ids: Vec<ProductionId>,
}

impl ByVariable {
    fn new(variable_count: usize, pairs: impl Iterator<Item = (Var, ProductionId)> + Clone) -> Self {
        let mut starts = vec![0u32; variable_count + 1];
        pairs.clone().for_each(|(var, _)| starts[var.index() + 1] += 1);
        for index in 0..variable_count {
            starts[index + 1] += starts[index];
        }
        let mut next = starts.clone();
        let mut ids = vec![ProductionId(0); starts[variable_count] as usize];
        pairs.for_each(|(var, id)| {
            ids[next[var.index()] as usize] = id;
            next[var.index()] += 1;
        });
        Self { starts, ids }
    }

    #[inline]
    fn get(&self, var: Var) -> &[ProductionId] {
        &self.ids[self.starts[var.index()] as usize..self.starts[var.index() + 1] as usize]
    }
}

/// A set of productions with a start variable. A variable with no production is undefined.
///
/// Cloning is cheap: clones share their tables.
#[derive(Clone, Debug)]
pub struct Grammar {
    tables: Arc<Tables>,
    by_head: Arc<ByVariable>,
    by_child: Arc<ByVariable>,
    start: Var,
}

impl Grammar {
    pub(crate) fn new(tables: Tables, start: Var) -> Self {
        let count = tables.variables.len();
        let productions = (0..tables.productions.len()).map(|index| tables.production(ProductionId::from_index(index)));
        let by_head = ByVariable::new(count, productions.clone().map(|p| (p.head, p.id)));
        let by_child = ByVariable::new(count, productions.flat_map(|p| p.children().map(move |child| (child, p.id))));
        Self { tables: Arc::new(tables), by_head: Arc::new(by_head), by_child: Arc::new(by_child), start }
    }

    pub fn start(&self) -> Var {
        self.start
    }

    pub fn with_start(&self, start: Var) -> Self {
        Self { start, ..self.clone() }
    }

    pub fn variable_count(&self) -> usize {
        self.tables.variables.len()
    }

    pub fn terminal_count(&self) -> usize {
        self.tables.terminals.len()
    }

    pub fn production_count(&self) -> usize {
        self.tables.productions.len()
    }

    /// All variables: named ones, helpers and undefined ones.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + Clone + use<> {
        (0..self.variable_count()).map(Var::from_index)
    }

    /// The variables that the author named and gave a production.
    pub fn heads(&self) -> impl Iterator<Item = Var> + Clone + '_ {
        self.variables().filter(|&var| self.is_defined(var) && self.helper(var).is_none())
    }

    pub fn terminals(&self) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator + Clone + use<> {
        (0..self.terminal_count()).map(Term::from_index)
    }

    /// All terminals, sorted by name.
    pub fn alphabet(&self) -> Vec<Term> {
        let mut terminals: Vec<Term> = self.terminals().collect();
        terminals.sort_by_key(|&term| self.terminal_name(term));
        terminals
    }

    #[inline]
    pub fn name(&self, var: Var) -> &str {
        &self.tables.variables[var.index()].0
    }

    /// The terminal's text, without quotes.
    pub fn terminal_name(&self, term: Term) -> &str {
        &self.tables.terminals[term.index()]
    }

    /// As the author writes the terminal, except that it is not bare if a variable has its name.
    pub fn quotes(&self, term: Term) -> Quotes {
        let written = |term: Term| self.tables.quotes.get(term.index()).copied().unwrap_or_default();
        let namesakes = || {
            let bare = self.terminals().filter(|&term| written(term) == Quotes::None);
            let bare: FxHashMap<&str, Term> = bare.map(|term| (self.terminal_name(term), term)).collect();
            self.variables().filter_map(|var| bare.get(self.name(var)).copied()).collect()
        };
        match written(term) {
            Quotes::None if self.tables.namesakes.get_or_init(namesakes).contains(&term) => Quotes::Single,
            quotes => quotes,
        }
    }

    /// The characters that a terminal such as `[0-9]` matches. `None` for a token or a literal.
    pub fn class(&self, term: Term) -> Option<&CharSet> {
        self.tables.classes.get(&term)
    }

    /// Whether words are texts, so that the literal `"ab"` is the same word as `"a" "b"`.
    pub fn describes_characters(&self) -> bool {
        self.tables.describes_characters
    }

    #[inline]
    pub fn helper(&self, var: Var) -> Option<Helper> {
        self.tables.variables[var.index()].1
    }

    /// The variable itself if the author named it, else the one in whose rule it stands.
    pub fn owner(&self, var: Var) -> Var {
        self.helper(var).map_or(var, |helper| helper.owner)
    }

    /// Looks a named variable up, in time linear in the number of variables.
    pub fn find_variable(&self, name: &str) -> Option<Var> {
        self.variables().find(|&var| self.helper(var).is_none() && self.name(var) == name)
    }

    /// Looks a terminal up, in time linear in the number of terminals.
    pub fn find_terminal(&self, name: &str) -> Option<Term> {
        self.terminals().find(|&term| self.terminal_name(term) == name)
    }

    #[inline]
    pub fn is_defined(&self, var: Var) -> bool {
        !self.by_head.get(var).is_empty()
    }

    pub fn is_weighted(&self) -> bool {
        self.tables.productions.iter().any(|production| production.weight.is_some())
    }

    #[inline]
    pub fn production(&self, id: ProductionId) -> Production<'_> {
        self.tables.production(id)
    }

    pub fn productions(&self) -> impl DoubleEndedIterator<Item = Production<'_>> + ExactSizeIterator + Clone {
        (0..self.production_count()).map(|index| self.production(ProductionId::from_index(index)))
    }

    pub fn productions_of(
        &self,
        head: Var,
    ) -> impl DoubleEndedIterator<Item = Production<'_>> + ExactSizeIterator + Clone {
        self.by_head.get(head).iter().map(|&id| self.production(id))
    }

    /// The productions whose body holds `child`, once for each occurrence.
    pub fn uses_of(&self, child: Var) -> impl DoubleEndedIterator<Item = Production<'_>> + ExactSizeIterator + Clone {
        self.by_child.get(child).iter().map(|&id| self.production(id))
    }

    /// The numbers of [`Grammar::uses_of`].
    #[inline]
    pub(crate) fn use_ids(&self, child: Var) -> &[ProductionId] {
        self.by_child.get(child)
    }

    /// Those of all variables, one after another.
    pub(crate) fn all_uses(&self) -> &[ProductionId] {
        &self.by_child.ids
    }

    /// The same variables and terminals, with only the productions that `keep` accepts, renumbered.
    pub fn filtered(&self, mut keep: impl FnMut(Production<'_>) -> bool) -> Self {
        let mut tables = self.symbol_tables();
        for production in self.productions().filter(|&production| keep(production)) {
            tables.push(production.head, production.body, production.weight.cloned());
        }
        Self::new(tables, self.start)
    }

    pub(crate) fn symbol_tables(&self) -> Tables {
        Tables {
            variables: self.tables.variables.clone(),
            terminals: self.tables.terminals.clone(),
            quotes: self.tables.quotes.clone(),
            classes: self.tables.classes.clone(),
            describes_characters: self.tables.describes_characters,
            ..Tables::default()
        }
    }

    /// Without the productions that use a variable with no tree. Variables and terminals keep their numbers.
    pub fn without_unproductive(&self) -> Self {
        let productive = derivable(self, [], |_| true);
        self.filtered(|production| production.children().all(|child| productive[child.index()]))
    }

    /// Only the productions that some tree of the start uses. Variables and terminals keep their numbers.
    pub fn reduced(&self) -> Self {
        let productive = self.without_unproductive();
        let reached = reachable(&productive, [self.start]);
        productive.filtered(|production| reached[production.head.index()])
    }
}
