//! A projected grammar as commutative equations whose rules have at most two children.

use std::sync::Arc;

use cfg_lsp_grammar::{Budget, Builder, Components, Grammar, Production, Stop, Symbol, Var, nullable};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Projection;
use super::vector::Vector;

/// An unknown of the system: a variable, or a product of two unknowns. The start is 0.
pub(super) type Node = usize;
type Children = SmallVec<[Node; 2]>;

/// `head` has `weight` trees of `shift` times the trees of the children.
pub(super) struct Rule {
    pub(super) head: Node,
    pub(super) weight: u64,
    pub(super) shift: Vector,
    pub(super) children: Children,
}

#[derive(Default)]
pub(super) struct NodeFacts {
    pub(super) component: usize,
    /// Above the rank of every child that can give the node a vector as short as its own, but for cycles.
    pub(super) rank: usize,
    /// Whether one tree is as good as k: the node is cyclic, or the start only reaches it through such a node.
    pub(super) saturates: bool,
    /// Whether it is the start, or a higher component uses it.
    pub(super) exported: bool,
    /// The rules of its own component in which it is a child, and which child.
    pub(super) uses: Vec<(usize, usize)>,
    pub(super) rules: Vec<usize>,
}

pub(super) struct System {
    pub(super) rules: Vec<Rule>,
    pub(super) nodes: Vec<NodeFacts>,
    /// The strongly connected components, bottom up.
    pub(super) components: Vec<Vec<Node>>,
    /// The projection's letters that occur, sorted. Vectors are indexed by position in this list.
    pub(super) letters: Vec<usize>,
}

impl System {
    pub(super) fn new(grammar: &Grammar, projection: &Projection, budget: &Budget) -> Result<Self, Stop> {
        let grammar = &grammar.reduced();
        budget.check()?;
        let mut letters: Vec<usize> =
            grammar.productions().flat_map(|p| p.terminals()).filter_map(|term| projection.letter(term)).collect();
        letters.sort_unstable();
        letters.dedup();
        let position = |term| letters.binary_search(&projection.letter(term)?).ok();
        let mut lowering = Lowering {
            grammar,
            components: Components::of(grammar),
            positions: grammar.terminals().map(position).collect(),
            node_of: vec![None; grammar.variable_count()],
            node_count: 0,
            products: FxHashMap::default(),
            rules: Vec::new(),
            known_rules: FxHashMap::default(),
            pending: Vec::new(),
        };
        lowering.run(budget)?;
        let nodes = std::iter::repeat_with(NodeFacts::default).take(lowering.node_count).collect();
        let mut system = Self { rules: lowering.rules, nodes, components: Vec::new(), letters };
        system.analyse(budget)?;
        Ok(system)
    }

    /// The rules as a grammar whose one terminal stands for any shift but zero.
    fn skeleton(&self, budget: &Budget) -> Result<Grammar, Stop> {
        let (mut builder, unnamed) = (Builder::with_capacity(self.rules.len()), Arc::<str>::from(""));
        let letter = Symbol::Term(builder.new_terminal(unnamed.clone()));
        let vars: Vec<Var> = self.nodes.iter().map(|_| builder.new_variable(unnamed.clone())).collect();
        for rule in &self.rules {
            budget.tick()?;
            let children = rule.children.iter().map(|&child| Symbol::Var(vars[child]));
            let body: SmallVec<[Symbol; 3]> = children.chain((!rule.shift.is_zero()).then_some(letter)).collect();
            builder.add(vars[rule.head], &body, None);
        }
        Ok(builder.finish(vars[0]))
    }

    fn analyse(&mut self, budget: &Budget) -> Result<(), Stop> {
        let skeleton = self.skeleton(budget)?;
        let nullable = &nullable(&skeleton);
        let cycles = Components::by_edges(&skeleton, |production| {
            let vanishes = move |symbol: &Symbol| symbol.as_var().is_some_and(|var| nullable[var.index()]);
            let solid = production.body.iter().filter(|symbol| !vanishes(symbol)).count();
            production.children().filter(move |child| solid == usize::from(!nullable[child.index()]))
        });
        budget.check()?;
        let components = Components::of(&skeleton);
        budget.check()?;
        self.components = components.iter().map(|vars| vars.iter().map(|var| var.index()).collect()).collect();
        for (var, node) in skeleton.variables().zip(&mut self.nodes) {
            (node.component, node.rank, node.saturates) = (components.number(var), cycles.number(var), true);
        }
        self.nodes[0].exported = true;
        for (index, rule) in self.rules.iter().enumerate() {
            budget.tick()?;
            self.nodes[rule.head].rules.push(index);
            for (side, &child) in rule.children.iter().enumerate() {
                match self.nodes[child].component == self.nodes[rule.head].component {
                    true => self.nodes[child].uses.push((index, side)),
                    false => self.nodes[child].exported = true,
                }
            }
        }
        let mut counted = vec![skeleton.start()];
        while let Some(var) = counted.pop() {
            if !cycles.is_recursive(var) && std::mem::take(&mut self.nodes[var.index()].saturates) {
                counted.extend(skeleton.productions_of(var).flat_map(|production| production.children()));
            }
        }
        Ok(())
    }
}

struct Lowering<'g> {
    grammar: &'g Grammar,
    components: Components,
    /// Each terminal's position in a vector, unless it is erased.
    positions: Vec<Option<usize>>,
    node_of: Vec<Option<Node>>,
    node_count: usize,
    products: FxHashMap<(Node, Node), Node>,
    rules: Vec<Rule>,
    known_rules: FxHashMap<(Node, Vector, Children), usize>,
    /// Variables whose productions are yet to become rules of a node, with a shift for them all.
    pending: Vec<(Node, Vector, Var)>,
}

impl Lowering<'_> {
    /// Variables that are used once are written out in place where that is free, so a chain costs its length.
    fn run(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.node(self.grammar.start());
        while let Some((head, outer, var)) = self.pending.pop() {
            for production in self.grammar.productions_of(var) {
                let (shift, children) = self.flatten(production, budget)?;
                budget.spend(outer.cost())?;
                match children[..] {
                    [only] if self.is_used_once(only) => self.pending.push((head, shift.plus(&outer), only)),
                    _ => {
                        let children = self.pair_up(var, children, budget)?;
                        self.add_rule(head, shift.plus(&outer), children);
                    }
                }
            }
        }
        Ok(())
    }

    fn is_used_once(&self, var: Var) -> bool {
        var != self.grammar.start() && self.grammar.uses_of(var).len() == 1
    }

    fn flatten(&self, production: Production<'_>, budget: &Budget) -> Result<(Vector, Vec<Var>), Stop> {
        let (mut symbols, mut letters, mut children) = (production.body.to_vec(), Vec::new(), Vec::new());
        while let Some(symbol) = symbols.pop() {
            budget.tick()?;
            match symbol {
                Symbol::Term(term) => letters.extend(self.positions[term.index()].map(|position| (position, 1))),
                Symbol::Var(var) if self.is_used_once(var) && self.grammar.productions_of(var).len() == 1 => {
                    symbols.extend(self.grammar.productions_of(var).flat_map(|only| only.body));
                }
                Symbol::Var(var) => children.push(var),
            }
        }
        Ok((Vector::collect(letters), children))
    }

    /// At most two nodes with the children's product. Those of lower components are multiplied first, and so once.
    fn pair_up(&mut self, head: Var, mut children: Vec<Var>, budget: &Budget) -> Result<Children, Stop> {
        children.sort_unstable_by_key(|&child| (self.components.number(child), child));
        let lower = children.partition_point(|&child| !self.components.together(child, head));
        let mut nodes: Vec<Node> = children.into_iter().map(|child| self.node(child)).collect();
        let inner = nodes.split_off(lower);
        if !inner.is_empty() {
            nodes = self.multiply(nodes, 1, budget)?;
        }
        let room = 2usize.saturating_sub(nodes.len()).max(1);
        nodes.extend(self.multiply(inner, room, budget)?);
        Ok(self.multiply(nodes, 2, budget)?.into())
    }

    /// Pairs neighbours until `most` nodes are left, which finds a power by squaring.
    fn multiply(&mut self, mut nodes: Vec<Node>, most: usize, budget: &Budget) -> Result<Vec<Node>, Stop> {
        while nodes.len() > most {
            let product = |pair: &[Node]| {
                budget.tick()?;
                Ok(if let [left, right] = *pair { self.product(left, right) } else { pair[0] })
            };
            nodes = nodes.chunks(2).map(product).collect::<Result<_, Stop>>()?;
        }
        Ok(nodes)
    }

    fn product(&mut self, left: Node, right: Node) -> Node {
        let node = *self.products.entry((left, right)).or_insert(self.node_count);
        if node == self.node_count {
            self.node_count += 1;
            self.rules.push(Rule { head: node, weight: 1, shift: Vector::ZERO, children: [left, right].into() });
        }
        node
    }

    fn node(&mut self, var: Var) -> Node {
        *self.node_of[var.index()].get_or_insert_with(|| {
            self.pending.push((self.node_count, Vector::ZERO, var));
            self.node_count += 1;
            self.node_count - 1
        })
    }

    /// Productions that differ only in order or in erased terminals add up.
    fn add_rule(&mut self, head: Node, shift: Vector, children: Children) {
        let index = *self.known_rules.entry((head, shift.clone(), children.clone())).or_insert(self.rules.len());
        match self.rules.get_mut(index) {
            Some(rule) => rule.weight += 1,
            None => self.rules.push(Rule { head, weight: 1, shift, children }),
        }
    }
}
