use crate::{Grammar, Production, Var};

/// The strongly connected components of a graph on variables, numbered bottom up: edges never lead to a higher number.
#[derive(Clone, Debug)]
pub struct Components {
    members: Lists,
    component_of: Vec<u32>,
    recursive: Vec<bool>,
}

/// Lists of variables, in one allocation.
#[derive(Clone, Debug)]
struct Lists {
    /// Where each list starts, and where the last one ends.
    starts: Vec<u32>,
    items: Vec<Var>,
}

impl Lists {
    fn with_capacity(count: usize) -> Self {
        let mut starts = Vec::with_capacity(count + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(count) }
    }

    fn end_list(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    #[inline]
    fn get(&self, index: usize) -> &[Var] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// For the targets of each variable, the sources of each, in order.
    fn reversed(&self) -> Self {
        let mut starts = vec![0; self.starts.len()];
        self.items.iter().for_each(|target| starts[target.index() + 1] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let (mut next, mut items) = (starts.clone(), self.items.clone());
        for source in 0..starts.len() - 1 {
            for target in self.get(source) {
                items[next[target.index()] as usize] = Var::from_index(source);
                next[target.index()] += 1;
            }
        }
        Self { starts, items }
    }

    /// The variables in the order in which a depth-first search along these edges is done with them.
    fn postorder(&self) -> Vec<Var> {
        let count = self.starts.len() - 1;
        let (mut order, mut is_seen, mut path) = (Vec::with_capacity(count), vec![false; count], Vec::new());
        for root in 0..count {
            if !std::mem::replace(&mut is_seen[root], true) {
                path.push((Var::from_index(root), self.get(root).iter()));
            }
            while let Some((var, edges)) = path.last_mut() {
                match edges.find(|next| !std::mem::replace(&mut is_seen[next.index()], true)) {
                    Some(&next) => path.push((next, self.get(next.index()).iter())),
                    None => {
                        order.push(*var);
                        path.pop();
                    }
                }
            }
        }
        order
    }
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
        Self::of_graph(grammar.variable_count(), |head| grammar.productions_of(head).flat_map(&targets))
    }

    /// The components of any graph, whose `count` nodes are numbered as variables.
    pub(crate) fn of_graph<I: Iterator<Item = Var>>(count: usize, targets: impl Fn(Var) -> I) -> Self {
        const UNKNOWN: u32 = u32::MAX;
        let mut edges = Lists::with_capacity(count);
        for source in (0..count).map(Var::from_index) {
            targets(source).for_each(|target| edges.items.push(target));
            edges.end_list();
        }
        // Kosaraju's algorithm. petgraph's allocates a list for each component, which is too slow for each keystroke.
        let (mut members, mut component_of, mut recursive) =
            (Lists::with_capacity(count), vec![UNKNOWN; count], Vec::new());
        for root in edges.reversed().postorder().into_iter().rev() {
            if component_of[root.index()] != UNKNOWN {
                continue;
            }
            let (number, first, mut is_recursive) = (recursive.len() as u32, members.items.len(), false);
            component_of[root.index()] = number;
            members.items.push(root);
            let mut next = first;
            while let Some(&var) = members.items.get(next) {
                for &target in edges.get(var.index()) {
                    is_recursive |= target == root;
                    if component_of[target.index()] == UNKNOWN {
                        component_of[target.index()] = number;
                        members.items.push(target);
                    }
                }
                next += 1;
            }
            members.items[first..].sort_unstable();
            members.end_list();
            recursive.push(is_recursive);
        }
        Self { members, component_of, recursive }
    }

    /// Each component's variables, sorted, lowest component first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[Var]> + ExactSizeIterator {
        (0..self.recursive.len()).map(|number| self.members.get(number))
    }

    /// The number of the component that holds `var`.
    pub fn number(&self, var: Var) -> usize {
        self.component_of[var.index()] as usize
    }

    /// The variables of the component that holds `var`, sorted.
    pub fn members(&self, var: Var) -> &[Var] {
        self.members.get(self.number(var))
    }

    pub fn together(&self, first: Var, second: Var) -> bool {
        self.number(first) == self.number(second)
    }

    /// Whether `var` lies on a cycle of the graph.
    pub fn is_recursive(&self, var: Var) -> bool {
        self.recursive[self.number(var)]
    }
}

#[cfg(test)]
mod tests {
    use petgraph::graph::{DiGraph, NodeIndex};

    use super::*;
    use crate::{Builder, Symbol};

    #[test]
    fn components_are_petgraphs_in_the_same_order() {
        for seed in 0..200 {
            let (mut rng, mut builder, mut graph) =
                (fastrand::Rng::with_seed(seed), Builder::default(), DiGraph::new());
            let vars: Vec<Var> = (0..rng.usize(1..12)).map(|number| builder.new_variable(number.to_string())).collect();
            let nodes: Vec<NodeIndex> = vars.iter().map(|&var| graph.add_node(var)).collect();
            for head in 0..vars.len() {
                for child in (0..rng.usize(..3)).map(|_| rng.usize(..vars.len())) {
                    builder.add(vars[head], &[Symbol::Var(vars[child])], None);
                    graph.add_edge(nodes[head], nodes[child], ());
                }
            }
            let components = Components::of(&builder.finish(vars[0]));
            let expected = petgraph::algo::kosaraju_scc(&graph);
            assert_eq!(components.iter().len(), expected.len());
            for (members, mut nodes) in components.iter().zip(expected) {
                nodes.sort();
                assert!(members.iter().eq(nodes.iter().map(|&node| &graph[node])), "seed {seed}");
                assert_eq!(
                    components.is_recursive(members[0]),
                    nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0])
                );
            }
        }
    }
}
