use std::sync::OnceLock;

use crate::bounds::{Maxima, maxima};
use crate::closure::derivable_beyond;
use crate::{Components, Grammar, Maximum, Production, ProductionId, Symbol, Var, derivable, nullable, reachable};

/// What is known of every variable after linear work: cheap enough for each keystroke.
#[derive(Clone, Debug)]
pub struct Facts {
    grammar: Grammar,
    productive: Vec<bool>,
    nullable: Vec<bool>,
    reachable: Vec<bool>,
    usable: Vec<bool>,
    components: Components,
    cycles: Components,
    /// By component: its first usable production with two children in it.
    branchings: Vec<Option<ProductionId>>,
    /// By component. They are the dearest part, and diagnostics need them only where a limit is set.
    maxima: OnceLock<Vec<Option<Maxima>>>,
}

impl Facts {
    pub fn new(grammar: &Grammar) -> Self {
        let productive = derivable(grammar, [], |_| true);
        let has_empty_body = grammar.productions().any(|production| production.body.is_empty());
        let nullable = if has_empty_body { nullable(grammar) } else { vec![false; grammar.variable_count()] };
        let mut usable = vec![true; grammar.production_count()];
        for var in grammar.variables().filter(|var| !productive[var.index()]) {
            grammar.uses_of(var).for_each(|production| usable[production.id.index()] = false);
        }
        let components = Components::by_edges(grammar, |p| variables(if usable[p.id.index()] { p.body } else { &[] }));
        let cycles = Components::by_edges(grammar, |production| lone_children(production, &nullable));
        let branching = |members: &[Var]| {
            let recursive = if components.is_recursive(members[0]) { members } else { &[] };
            let mut productions = recursive.iter().flat_map(|&var| grammar.productions_of(var));
            let branches = |p: &Production<'_>| {
                usable[p.id.index()]
                    && p.children().filter(|&child| components.together(child, p.head)).nth(1).is_some()
            };
            productions.find(branches).map(|production| production.id)
        };
        let branchings = components.iter().map(branching).collect();
        let (grammar, reachable) = (grammar.clone(), reachable(grammar, [grammar.start()]));
        Self {
            grammar,
            productive,
            nullable,
            reachable,
            usable,
            components,
            cycles,
            branchings,
            maxima: OnceLock::new(),
        }
    }

    fn maxima(&self, var: Var) -> Option<Maxima> {
        let number = self.components.number(var);
        let all = || self.maxima.get_or_init(|| maxima(&self.grammar, &self.components, &self.usable));
        self.branchings[number].map(Maxima::unbounded).or_else(|| all()[number])
    }

    /// Whether the variable has a tree.
    pub fn is_productive(&self, var: Var) -> bool {
        self.productive[var.index()]
    }

    /// By variable: whether it would have a tree if the `assumed` ones had.
    #[doc(hidden)]
    pub fn productive_assuming(&self, assumed: impl IntoIterator<Item = Var>) -> Vec<bool> {
        derivable_beyond(&self.grammar, &self.productive, assumed)
    }

    pub fn is_nullable(&self, var: Var) -> bool {
        self.nullable[var.index()]
    }

    /// Whether the start leads to the variable, by any productions.
    pub fn is_reachable(&self, var: Var) -> bool {
        self.reachable[var.index()]
    }

    /// Whether every child of the production is productive, so that trees can use it.
    pub fn is_usable(&self, production: Production<'_>) -> bool {
        self.usable[production.id.index()]
    }

    /// Whether X ⇒⁺ X.
    pub fn is_cyclic(&self, var: Var) -> bool {
        self.cycles.is_recursive(var)
    }

    /// Whether X ⇒⁺ … X … X … by usable productions.
    pub fn is_expansive(&self, var: Var) -> bool {
        self.branchings[self.components.number(var)].is_some()
    }

    /// The components of the usable productions.
    pub fn components(&self) -> &Components {
        &self.components
    }

    /// The children that lead back to the production's head with nothing left beside them.
    pub fn cyclic_children<'g>(&self, production: Production<'g>) -> impl Iterator<Item = Var> {
        lone_children(production, &self.nullable).filter(move |&child| self.cycles.together(child, production.head))
    }

    /// `None` if the variable is unproductive.
    pub fn max_dimension(&self, var: Var) -> Option<Maximum> {
        self.maxima(var).map(|maxima| maxima.dimension)
    }

    /// The greatest, over the variable's trees, of a tree's least index. `None` if the variable is unproductive.
    pub fn max_index(&self, var: Var) -> Option<Maximum> {
        self.maxima(var).map(|maxima| maxima.index)
    }
}

fn variables(symbols: &[Symbol]) -> impl Iterator<Item = Var> {
    symbols.iter().filter_map(|symbol| symbol.as_var())
}

/// The children whose siblings can all vanish.
fn lone_children<'g>(
    Production { body, .. }: Production<'g>,
    nullable: &[bool],
) -> impl Iterator<Item = Var> + use<'g> {
    let is_solid = |symbol: &Symbol| !symbol.as_var().is_some_and(|var| nullable[var.index()]);
    variables(match body.iter().position(is_solid) {
        None => body,
        Some(at) if body[at + 1..].iter().any(is_solid) => &[],
        Some(at) => &body[at..=at],
    })
}
