use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Grammar, Production, Var};

/// The strongly connected components of a graph on variables, numbered bottom up: edges never lead to a higher number.
#[derive(Clone, Debug)]
pub struct Components {
    members: Vec<Vec<Var>>,
    component_of: Vec<u32>,
    recursive: Vec<bool>,
}

impl Components {
    /// The components of the graph from each head to its children.
    pub fn of(grammar: &Grammar) -> Self {
        Self::by_edges(grammar, |production| production.children())
    }

    /// The components of the graph from each production's head to its `targets`.
    pub fn by_edges<'g, I: IntoIterator<Item = Var>>(
        grammar: &'g Grammar,
        targets: impl Fn(Production<'g>) -> I,
    ) -> Self {
        let count = grammar.variable_count();
        let mut graph = DiGraph::<(), ()>::with_capacity(count, count);
        for _ in 0..count {
            graph.add_node(());
        }
        let mut last_source = vec![None; count];
        let mut loops = vec![false; count];
        for head in grammar.variables() {
            for target in grammar.productions_of(head).flat_map(&targets) {
                if target == head {
                    loops[head.index()] = true;
                } else if last_source[target.index()].replace(head) != Some(head) {
                    graph.add_edge(NodeIndex::new(head.index()), NodeIndex::new(target.index()), ());
                }
            }
        }
        // Kosaraju's algorithm is the one that petgraph implements without recursion.
        let mut members: Vec<Vec<Var>> = petgraph::algo::kosaraju_scc(&graph)
            .into_iter()
            .map(|nodes| nodes.into_iter().map(|node| Var::from_index(node.index())).collect())
            .collect();
        let mut component_of = vec![0; count];
        for (component, vars) in members.iter_mut().enumerate() {
            vars.sort_unstable();
            vars.iter().for_each(|var| component_of[var.index()] = component as u32);
        }
        let recursive = members.iter().map(|vars| vars.len() > 1 || loops[vars[0].index()]).collect();
        Self { members, component_of, recursive }
    }

    /// Each component's variables, sorted, lowest component first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[Var]> + ExactSizeIterator {
        self.members.iter().map(Vec::as_slice)
    }

    /// The number of the component that holds `var`.
    pub fn number(&self, var: Var) -> usize {
        self.component_of[var.index()] as usize
    }

    /// The variables of the component that holds `var`, sorted.
    pub fn members(&self, var: Var) -> &[Var] {
        &self.members[self.number(var)]
    }

    pub fn together(&self, first: Var, second: Var) -> bool {
        self.number(first) == self.number(second)
    }

    /// Whether `var` lies on a cycle of the graph.
    pub fn is_recursive(&self, var: Var) -> bool {
        self.recursive[self.number(var)]
    }
}
