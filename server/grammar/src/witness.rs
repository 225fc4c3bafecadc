//! Short derivations X ⇒⁺ … X … X … that show why a variable is expansive.

use crate::{Facts, Grammar, Production, ProductionId, Symbol, Var};

/// A production, and the place in its body of the child that the derivation goes on with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Step {
    production: ProductionId,
    position: usize,
}

/// A path from a variable down to a production that branches, and from two of its children back to the variable.
///
/// Variables beside the paths stay unexpanded, since their trees can be exponentially large.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    variable: Var,
    descent: Vec<Step>,
    branching: ProductionId,
    /// For each of the two children, its place in the branching body and its path.
    returns: [(usize, Vec<Step>); 2],
}

impl Witness {
    pub fn branching(&self) -> ProductionId {
        self.branching
    }

    pub fn step_count(&self) -> usize {
        self.descent.len() + 1 + self.returns.iter().map(|(_, path)| path.len()).sum::<usize>()
    }

    /// The derivation: which place in the sentential form is rewritten, and by what.
    pub fn steps(&self, grammar: &Grammar) -> Vec<(usize, ProductionId)> {
        let mut steps = Vec::new();
        let follow = |steps: &mut Vec<_>, path: &[Step], mut place: usize| {
            for step in path {
                steps.push((place, step.production));
                place += step.position;
            }
            place
        };
        let fork = follow(&mut steps, &self.descent, 0);
        steps.push((fork, self.branching));
        let [(first, first_path), (second, second_path)] = &self.returns;
        follow(&mut steps, first_path, fork + first);
        let growth: usize = first_path.iter().map(|step| grammar.production(step.production).body.len() - 1).sum();
        follow(&mut steps, second_path, fork + second + growth);
        steps
    }

    /// The sentential forms, one step apart, from the variable alone. Their total size is quadratic in the steps.
    pub fn forms<'g>(&self, grammar: &'g Grammar) -> impl Iterator<Item = Vec<Symbol>> + use<'g> {
        let mut steps = self.steps(grammar).into_iter();
        std::iter::successors(Some(vec![Symbol::Var(self.variable)]), move |form| {
            let (place, production) = steps.next()?;
            Some([&form[..place], grammar.production(production).body, &form[place + 1..]].concat())
        })
    }

    /// The last sentential form, in time linear in its length.
    pub fn last_form(&self, grammar: &Grammar) -> Vec<Symbol> {
        let body = |step: &Step| grammar.production(step.production).body;
        let open = |form: &mut Vec<Symbol>, path: &[Step]| {
            path.iter().for_each(|step| form.extend_from_slice(&body(step)[..step.position]));
        };
        let close = |form: &mut Vec<Symbol>, path: &[Step]| {
            path.iter().rev().for_each(|step| form.extend_from_slice(&body(step)[step.position + 1..]));
        };
        let (branching, mut form, mut done) = (grammar.production(self.branching).body, Vec::new(), 0);
        open(&mut form, &self.descent);
        for (position, path) in &self.returns {
            form.extend_from_slice(&branching[done..*position]);
            open(&mut form, path);
            form.push(Symbol::Var(self.variable));
            close(&mut form, path);
            done = position + 1;
        }
        form.extend_from_slice(&branching[done..]);
        close(&mut form, &self.descent);
        form
    }
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    /// The head or the child, whichever the edge leads to, by its place in the component.
    other: u32,
    step: Step,
}

/// Of each variable's branching productions, only so many of the shortest are tried for other variables' witnesses.
const BRANCHINGS_KEPT: usize = 4;

/// One expansive component, prepared so that each of its variables' witnesses takes time linear in its graph.
#[derive(Debug)]
pub struct Witnesses<'g> {
    grammar: &'g Grammar,
    members: &'g [Var],
    down: Vec<Vec<Edge>>,
    up: Vec<Vec<Edge>>,
    /// By head, shortest first: each branching production with the places of its children in the component.
    branchings: Vec<Vec<(ProductionId, Children)>>,
}

/// Each child's position in a body and place in the component.
type Children = smallvec::SmallVec<[(usize, usize); 4]>;

/// The result of a breadth-first search in a component.
struct Search {
    distance: Vec<u32>,
    /// Nearest first.
    order: Vec<u32>,
}

impl<'g> Witnesses<'g> {
    /// For the component of `var`.
    pub fn new(grammar: &'g Grammar, facts: &'g Facts, var: Var) -> Self {
        let members = facts.components().members(var);
        let (mut down, mut up) = (vec![Vec::new(); members.len()], vec![Vec::new(); members.len()]);
        let mut branchings = vec![Vec::new(); members.len()];
        let mut last_head = vec![usize::MAX; members.len()];
        for (head, &var) in members.iter().enumerate() {
            let mut productions: Vec<Production<'_>> =
                grammar.productions_of(var).filter(|&p| facts.is_usable(p)).collect();
            productions.sort_by_key(|production| production.body.len());
            for production in productions {
                let place = |symbol: &Symbol| {
                    let child = symbol.as_var().filter(|&child| facts.components().together(child, var))?;
                    members.binary_search(&child).ok()
                };
                let children: Children =
                    production.body.iter().enumerate().filter_map(|(at, symbol)| Some((at, place(symbol)?))).collect();
                for &(position, child) in &children {
                    if std::mem::replace(&mut last_head[child], head) != head {
                        let step = Step { production: production.id, position };
                        down[head].push(Edge { other: child as u32, step });
                        up[child].push(Edge { other: head as u32, step });
                    }
                }
                if children.len() >= 2 {
                    branchings[head].push((production.id, children));
                }
            }
        }
        Self { grammar, members, down, up, branchings }
    }

    /// Roughly the steps that one call of [`Witnesses::of`] takes.
    pub fn cost(&self) -> usize {
        self.down.iter().map(|edges| edges.len() + BRANCHINGS_KEPT).sum()
    }

    /// `None` unless `var` is expansive and in this component.
    pub fn of(&self, var: Var) -> Option<Witness> {
        let origin = self.members.binary_search(&var).ok()?;
        let (from_origin, to_origin) = (Search::new(&self.down, origin), Search::new(&self.up, origin));
        let mut best: Option<((u32, usize), usize, ProductionId, _)> = None;
        for head in from_origin.order.iter().map(|&head| head as usize) {
            let descent = from_origin.distance[head];
            if best.is_some_and(|((steps, _), ..)| descent > steps) {
                break;
            }
            // Each child is at most one step nearer to the origin than its head.
            let fewest_steps = descent + 2 * to_origin.distance[head].saturating_sub(1);
            if best.is_some_and(|((steps, _), ..)| fewest_steps > steps) {
                continue;
            }
            for (production, children) in
                self.branchings[head].iter().take(if head == origin { usize::MAX } else { BRANCHINGS_KEPT })
            {
                let mut nearest = [(u32::MAX, 0, 0); 2];
                for candidate in children.iter().map(|&(position, child)| (to_origin.distance[child], position, child))
                {
                    if candidate.0 < nearest[0].0 {
                        nearest = [candidate, nearest[0]];
                    } else if candidate.0 < nearest[1].0 {
                        nearest[1] = candidate;
                    }
                }
                let size = (descent + nearest[0].0 + nearest[1].0, self.grammar.production(*production).body.len());
                if best.is_none_or(|(least, ..)| size < least) {
                    best = Some((size, head, *production, nearest));
                }
            }
        }
        let (_, head, branching, mut children) = best?;
        children.sort_by_key(|&(_, position, _)| position);
        let mut descent = from_origin.way_back(&self.up, head);
        descent.reverse();
        let returns = children.map(|(_, position, child)| (position, to_origin.way_back(&self.down, child)));
        Some(Witness { variable: var, descent, branching, returns })
    }
}

impl Search {
    fn new(edges: &[Vec<Edge>], origin: usize) -> Self {
        let (mut distance, mut order) = (vec![u32::MAX; edges.len()], vec![origin as u32; edges.len() + 1]);
        distance[origin] = 0;
        let (mut next, mut found) = (0, 1);
        while found < edges.len() && next < found {
            let node = order[next] as usize;
            let further = distance[node] + 1;
            // This runs twice for each expansive variable on each keystroke, and a branch here would be unpredictable.
            for edge in &edges[node] {
                let known = &mut distance[edge.other as usize];
                order[found] = edge.other;
                found += usize::from(*known == u32::MAX);
                *known = further.min(*known);
            }
            next += 1;
        }
        order.truncate(found);
        Self { distance, order }
    }

    /// The steps from `node` to the origin, along the reverses of the edges that were searched.
    fn way_back(&self, reversed: &[Vec<Edge>], node: usize) -> Vec<Step> {
        let nearer =
            |node: usize| reversed[node].iter().find(|edge| self.distance[edge.other as usize] < self.distance[node]);
        std::iter::successors(nearer(node), |edge| nearer(edge.other as usize)).map(|edge| edge.step).collect()
    }
}
