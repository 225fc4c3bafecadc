//! Solves any component as a series of linear ones, by Newton's method without subtraction.
//!
//! Some members are *pivots*, so many that without them only linear recursion is left. Take whatever leads from one
//! pivot down to the next as one production. That is a grammar whose variables are the m pivots, so its trees of
//! dimension up to m + ⌈log log k⌉ give the image, and those of each dimension solve a linear system.

use cfg_lsp_grammar::{Stop, derivable};
use rustc_hash::FxHashMap;

use super::equations::{Equations, Id, factors, monomial, names_in, single};
use super::{Role, elimination};
use crate::parikh::{WeightedSet, sufficient_dimension};

/// The terms that a rule gives at each level, before elimination: two if it has one child, and six if it has two.
const TERMS_FOR_A_RULE: usize = 4;

/// A member, or a product of two nodes. The members come first.
struct Node {
    owner: Id,
    is_pivot: bool,
    /// A coefficient, and at most two nodes.
    rules: Vec<(WeightedSet, Vec<usize>)>,
}

/// A node's trees at one dimension d, by the pivots nearest to the root. None of those has a greater dimension.
#[derive(Clone, Copy)]
struct Shares {
    /// None has dimension d.
    none: Id,
    /// Just one has.
    one: Id,
    /// Two or more have.
    many: Id,
    /// The sum of the three.
    all: Id,
}

pub(super) fn solve(equations: &mut Equations<'_>, members: &[Id]) -> Result<(), Stop> {
    let mut nodes = nodes(equations, members)?;
    let level_size = TERMS_FOR_A_RULE * nodes.iter().map(|node| node.rules.len()).sum::<usize>();
    let pivots = pivots(equations, members, equations.effort.terms / level_size)?;
    members.iter().zip(&mut nodes).for_each(|(id, node)| node.is_pivot = pivots.contains(id));
    let levels = 1 + sufficient_dimension(pivots.len(), equations.k) as usize;
    equations.make_room(levels * level_size)?;

    let first_new = equations.len();
    let mut level = Level::lowest(equations, &nodes);
    for _ in 0..levels {
        equations.budget.check()?;
        level = level.next(equations, &nodes);
    }
    let new = Vec::from_iter(first_new..equations.len());
    drop_zeros(equations, &new)?;
    for component in equations.components(&new)?.iter().filter(|component| component.is_recursive) {
        elimination::solve(equations, &component.members)?;
    }
    for (node, shares) in nodes.iter().zip(level.as_child).filter(|(node, _)| node.is_pivot) {
        equations[node.owner].terms = vec![single(shares.all)];
    }
    Ok(())
}

fn nodes(equations: &mut Equations<'_>, members: &[Id]) -> Result<Vec<Node>, Stop> {
    let mut nodes: Vec<Node> = members.iter().map(|&owner| Node { owner, is_pivot: false, rules: vec![] }).collect();
    let mut products = FxHashMap::default();
    for (place, &owner) in members.iter().enumerate() {
        for (inner, coefficient) in equations.row(owner, members)? {
            let mut children: Vec<usize> = factors(&inner).filter_map(|id| members.binary_search(&id).ok()).collect();
            while children.len() > 2 {
                equations.budget.tick()?;
                let pair = children.split_off(children.len() - 2);
                children.push(*products.entry(pair.clone()).or_insert_with(|| {
                    nodes.push(Node { owner, is_pivot: false, rules: vec![(monomial(1, []), pair)] });
                    nodes.len() - 1
                }));
            }
            nodes[place].rules.push((equations.as_factor(owner, coefficient), children));
        }
    }
    Ok(nodes)
}

/// Few members without which every component is linear, or [`Stop::Size`] if it takes more than `most`.
fn pivots(equations: &Equations<'_>, members: &[Id], most: usize) -> Result<Vec<Id>, Stop> {
    let branching = |pivots: &[Id]| equations.largest_branching(members, pivots);
    let mut pivots = Vec::new();
    while let Some(component) = branching(&pivots)? {
        if pivots.len() >= most {
            return Err(Stop::Size);
        }
        pivots.push(most_visited(equations, &component)?);
    }
    // Later pivots can make an earlier one needless.
    for pivot in pivots.clone() {
        let others: Vec<Id> = pivots.iter().copied().filter(|&other| other != pivot).collect();
        if branching(&others)?.is_none() {
            pivots = others;
        }
    }
    Ok(pivots)
}

/// The member where a random walk down the rules is most often. Most cycles pass through it.
fn most_visited(equations: &Equations<'_>, members: &[Id]) -> Result<Id, Stop> {
    // Enough to get down a tower of operators, which is the longest way round in most grammars.
    const STEPS: usize = 40;
    let skeleton = equations.skeleton(members)?;
    let children = |var| skeleton.productions_of(var).flat_map(|production| production.children());
    let targets: Vec<Vec<usize>> =
        skeleton.variables().map(|var| children(var).filter(|&c| c != var).map(|c| c.index()).collect()).collect();
    let mut shares = vec![1.0f64; members.len()];
    for _ in 0..STEPS {
        equations.budget.spend(skeleton.production_count() as u64)?;
        // Half of each share stays, so that the walk settles on a ring too.
        let mut next: Vec<f64> = shares.iter().map(|share| share / 2.0).collect();
        for (share, targets) in shares.iter().zip(&targets) {
            targets.iter().for_each(|&target| next[target] += share / 2.0 / targets.len() as f64);
        }
        shares = next;
    }
    Ok(members[(0..members.len()).max_by(|&x, &y| shares[x].total_cmp(&shares[y])).unwrap_or(0)])
}

/// The names of one dimension's series.
struct Level {
    /// What the rules of each node give.
    by_rules: Vec<Shares>,
    /// The same, but a pivot is itself the nearest pivot: `one` is its trees of just this dimension.
    as_child: Vec<Shares>,
}

impl Level {
    /// Below dimension 0: the trees with no pivot under the root. A pivot with such a tree has dimension 0.
    fn lowest(equations: &mut Equations<'_>, nodes: &[Node]) -> Self {
        let zero = declare(equations, &nodes[0]);
        let nothing = Shares { none: zero, one: zero, many: zero, all: zero };
        let shares = |node| {
            let id = declare(equations, node);
            Shares { many: id, all: id, ..nothing }
        };
        let by_rules: Vec<Shares> = nodes.iter().map(shares).collect();
        let as_child: Vec<Shares> =
            nodes.iter().zip(&by_rules).map(|(node, &own)| if node.is_pivot { nothing } else { own }).collect();
        for (node, own) in nodes.iter().zip(&by_rules) {
            let term = |(coefficient, children): &(WeightedSet, Vec<usize>)| {
                equations.times(coefficient, &monomial(1, children.iter().map(|&child| (as_child[child].all, 1))))
            };
            equations[own.all].terms = node.rules.iter().map(term).collect();
        }
        Self { by_rules, as_child }
    }

    fn next(&self, equations: &mut Equations<'_>, nodes: &[Node]) -> Self {
        let (mut by_rules, mut as_child) = (Vec::new(), Vec::new());
        let zero = declare(equations, &nodes[0]);
        for (node, lower) in nodes.iter().zip(&self.as_child) {
            let [one, many, all] = [(); 3].map(|()| declare(equations, node));
            let own = Shares { none: lower.all, one, many, all };
            let seen = if node.is_pivot { Shares { many: zero, ..own } } else { own };
            equations[all].terms = [seen.none, seen.one, seen.many].map(single).into();
            by_rules.push(own);
            as_child.push(seen);
        }
        for ((node, own), lower) in nodes.iter().zip(&by_rules).zip(&self.by_rules) {
            // A pivot gains a dimension over two children that share the greatest.
            let (mut one, mut many) = (Vec::from_iter(node.is_pivot.then(|| single(lower.many))), Vec::new());
            for (coefficient, children) in &node.rules {
                let term = |ids: &[Id]| equations.times(coefficient, &monomial(1, ids.iter().map(|&id| (id, 1))));
                match children.iter().map(|&child| as_child[child]).collect::<Vec<_>>()[..] {
                    [x] => {
                        one.push(term(&[x.one]));
                        many.push(term(&[x.many]));
                    }
                    [x, y] => {
                        one.extend([[x.one, y.none], [x.none, y.one]].map(|ids| term(&ids)));
                        let ways = [[x.many, y.all], [x.one, y.one], [x.one, y.many], [x.none, y.many]];
                        many.extend(ways.map(|ids| term(&ids)));
                    }
                    _ => {}
                }
            }
            (equations[own.one].terms, equations[own.many].terms) = (one, many);
        }
        Self { by_rules, as_child }
    }
}

fn declare(equations: &mut Equations<'_>, node: &Node) -> Id {
    equations.define(equations[node.owner].variable, Role::Level, Vec::new())
}

/// Drops the terms with a name that has no tree, among consecutive `ids`.
fn drop_zeros(equations: &mut Equations<'_>, ids: &[Id]) -> Result<(), Stop> {
    let has_tree = derivable(&equations.skeleton(ids)?, [], |_| true);
    for &id in ids {
        equations[id].terms.retain(|term| names_in(term).all(|name| name < ids[0] || has_tree[name - ids[0]]));
    }
    Ok(())
}
