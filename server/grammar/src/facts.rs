use crate::bounds::{Maxima, maxima};
use crate::{Components, Grammar, Maximum, Production, Var, derivable, reachable};

/// What is known of every variable after linear work: cheap enough for each keystroke.
#[derive(Clone, Debug)]
pub struct Facts {
    productive: Vec<bool>,
    nullable: Vec<bool>,
    reachable: Vec<bool>,
    usable: Vec<bool>,
    expansive: Vec<bool>,
    components: Components,
    cycles: Components,
    maxima: Vec<Option<Maxima>>,
}

impl Facts {
    pub fn new(grammar: &Grammar) -> Self {
        let productive = derivable(grammar, [], |_| true);
        let nullable = derivable(grammar, [], |production| production.terminals().next().is_none());
        let usable: Vec<bool> =
            grammar.productions().map(|p| p.children().all(|child| productive[child.index()])).collect();
        let components =
            Components::by_edges(grammar, |p| p.children().take(if usable[p.id.index()] { usize::MAX } else { 0 }));
        let cycles = Components::by_edges(grammar, |production| lone_children(production, &nullable));
        let maxima = maxima(grammar, &components, &usable);
        let expansive = maxima
            .iter()
            .enumerate()
            .map(|(number, maxima)| match maxima.map(|maxima| maxima.dimension) {
                Some(Maximum::Unbounded { branching }) => {
                    components.number(grammar.production(branching).head) == number
                }
                _ => false,
            })
            .collect();
        let reachable = reachable(grammar, [grammar.start()]);
        Self { productive, nullable, reachable, usable, expansive, components, cycles, maxima }
    }

    /// Whether the variable has a tree.
    pub fn is_productive(&self, var: Var) -> bool {
        self.productive[var.index()]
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
        self.expansive[self.components.number(var)]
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
        self.maxima[self.components.number(var)].map(|maxima| maxima.dimension)
    }

    /// The greatest, over the variable's trees, of a tree's least index. `None` if the variable is unproductive.
    pub fn max_index(&self, var: Var) -> Option<Maximum> {
        self.maxima[self.components.number(var)].map(|maxima| maxima.index)
    }
}

/// The children whose siblings can all vanish.
fn lone_children<'g>(production: Production<'g>, nullable: &[bool]) -> impl Iterator<Item = Var> {
    let vanishes = |var: Var| nullable[var.index()];
    let solid = production.body.iter().filter(|symbol| !symbol.as_var().is_some_and(vanishes)).take(2).count();
    production
        .children()
        .take(if solid < 2 { usize::MAX } else { 0 })
        .filter(move |&child| solid == 0 || !vanishes(child))
}
