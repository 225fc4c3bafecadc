//! The factored unfolding: a body is read left to right, and a variable for the rest of it remembers what the
//! children still to come must do.

use super::levels::Levels;
use super::{Item, Node, Output, Refusal};
use crate::{Grammar, Production, Symbol, Var, Weight};

/// How many of the remaining children have dimension d. None has more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Condition {
    Any,
    ExactlyOne,
    AtLeastOne,
    AtLeastTwo,
}

impl Condition {
    pub(super) fn label(self) -> &'static str {
        match self {
            Condition::Any => "any",
            Condition::ExactlyOne => "one",
            Condition::AtLeastOne => "some",
            Condition::AtLeastTwo => "two",
        }
    }
}

/// Adds the node's productions, some of which may turn out to be unproductive.
pub(super) fn expand(node: Node, grammar: &Grammar, levels: &Levels, output: &mut Output<'_>) -> Result<(), Refusal> {
    match node {
        Node::AtMost(var, most) => {
            let mut dimensions = levels.dimensions(var, most).rev();
            let choices = [
                dimensions.next().map(|top| Node::Exactly(var, top)),
                dimensions.next().map(|next| Node::AtMost(var, next)),
            ];
            choices.into_iter().flatten().try_for_each(|choice| output.add(node, [Item::Node(choice)], None))
        }
        Node::Exactly(var, dimension) => grammar.productions_of(var).try_for_each(|production| {
            let mut step = Step { head: node, production, from: 0, weight: production.weight, levels, output };
            match (production.children().count(), dimension) {
                (0, 0) => step.output.add_variant(node, production, |_, child| Node::Exactly(child, 0)),
                (0, _) => Ok(()),
                (_, 0) => step.add(Condition::ExactlyOne, 0),
                _ => step
                    .add(Condition::ExactlyOne, dimension)
                    .and_then(|()| step.add(Condition::AtLeastTwo, dimension - 1)),
            }
        }),
        Node::Suffix(id, from, condition, dimension) => {
            Step { head: node, production: grammar.production(id), from, weight: None, levels, output }
                .add(condition, dimension)
        }
    }
}

/// Writes the productions that read one more child of a body.
struct Step<'a, 'o> {
    head: Node,
    production: Production<'a>,
    from: usize,
    weight: Option<&'a Weight>,
    levels: &'a Levels,
    output: &'a mut Output<'o>,
}

impl Step<'_, '_> {
    fn add(&mut self, condition: Condition, dimension: u64) -> Result<(), Refusal> {
        let below = dimension.checked_sub(1);
        // What the rest must do if this child has the dimension.
        let after_exact = match condition {
            Condition::Any => {
                return self.add_choice(|child| Node::AtMost(child, dimension), Some((condition, dimension)), true);
            }
            Condition::ExactlyOne => below.map(|below| (Condition::Any, below)),
            Condition::AtLeastOne => Some((Condition::Any, dimension)),
            Condition::AtLeastTwo => Some((Condition::AtLeastOne, dimension)),
        };
        self.add_choice(|child| Node::Exactly(child, dimension), after_exact, condition != Condition::AtLeastTwo)?;
        below.map_or(Ok(()), |below| {
            self.add_choice(|child| Node::AtMost(child, below), Some((condition, dimension)), false)
        })
    }

    /// `rest` is `None` if no child may follow, and `may_end` tells whether none need.
    fn add_choice(
        &mut self,
        choice: impl Fn(Var) -> Node,
        rest: Option<(Condition, u64)>,
        may_end: bool,
    ) -> Result<(), Refusal> {
        let body = self.production.body;
        let mut children = (self.from..body.len()).filter_map(|at| Some((at, body[at].as_var()?)));
        let Some((at, child)) = children.next() else { return Ok(()) };
        let has_trees = match choice(child) {
            Node::Exactly(_, dimension) => self.levels.has(child, dimension),
            Node::AtMost(_, most) => self.levels.has_below(child, most + 1),
            Node::Suffix(..) => true,
        };
        let kept = |symbols: &[Symbol]| symbols.iter().copied().map(Item::Kept).collect::<Vec<_>>();
        let tail = match (children.next(), rest) {
            (None, _) if may_end && has_trees => kept(&body[at + 1..]),
            (Some(_), Some((condition, dimension))) if has_trees => {
                vec![Item::Node(Node::Suffix(self.production.id, at + 1, condition, dimension))]
            }
            _ => return Ok(()),
        };
        self.output.add(
            self.head,
            [kept(&body[self.from..at]), vec![Item::Node(choice(child))], tail].concat(),
            self.weight,
        )
    }
}
