//! Guesses at which variables of the two sides have the same language. A wrong guess costs time, and nothing else.

use rustc_hash::FxHashMap;

use super::pair::Pair;
use crate::words::glimpse::Glimpses;
use crate::{Symbol, Var};

/// Every two members of a class are proved equal, and a larger class is mostly variables that differ in longer words.
const LARGEST_CLASS: usize = 6;

/// Variables in classes. Each class is known by its first member.
#[derive(Clone)]
pub(super) struct Classes {
    /// For each variable.
    pub(super) first: Vec<Var>,
    /// For the first member of each class.
    members: Vec<Vec<Var>>,
    used: [Vec<bool>; 2],
}

impl Classes {
    /// Puts together the starts, then the `namesakes`, then other variables that look alike.
    pub(super) fn guess(pair: &Pair, namesakes: &[[Var; 2]], glimpses: Option<&Glimpses<'_>>) -> Self {
        let first: Vec<Var> = pair.grammar.variables().collect();
        let mut classes = Self { members: first.iter().map(|&var| vec![var]).collect(), first, used: pair.used() };
        let look = |var: Var| glimpses.map(|glimpses| glimpses.of_symbol(Symbol::Var(var)));
        classes.unite(&pair.starts);
        for both in namesakes {
            if both.iter().all(|&var| classes.members(var).len() == 1) && look(both[0]) == look(both[1]) {
                classes.unite(both);
            }
        }
        if glimpses.is_some() {
            let mut alike: FxHashMap<_, Vec<Var>> = FxHashMap::default();
            for var in pair.grammar.variables().filter(|var| classes.used.iter().any(|used| used[var.index()])) {
                if namesakes.is_empty() || !classes.is_matched(var) {
                    alike.entry(look(var)).or_default().push(var);
                }
            }
            for group in alike.values().filter(|group| group.len() <= LARGEST_CLASS) {
                if classes.is_on_both_sides(group) {
                    classes.unite(group);
                }
            }
        }
        classes
    }

    fn unite(&mut self, vars: &[Var]) {
        let mut members = Vec::new();
        for var in vars {
            members.append(&mut self.members[self.first[var.index()].index()]);
        }
        let first = members[0];
        members.iter().for_each(|member| self.first[member.index()] = first);
        self.members[first.index()] = members;
    }

    /// Makes each member of the class of `var` a class of its own.
    pub(super) fn dissolve(&mut self, var: Var) {
        for member in self.members(var).to_vec() {
            self.first[member.index()] = member;
            self.members[member.index()] = vec![member];
        }
    }

    pub(super) fn members(&self, var: Var) -> &[Var] {
        &self.members[self.first[var.index()].index()]
    }

    pub(super) fn is_used_by(&self, side: usize, var: Var) -> bool {
        self.used[side][var.index()]
    }

    /// Whether both sides use the class of `var`.
    pub(super) fn is_matched(&self, var: Var) -> bool {
        self.is_on_both_sides(self.members(var))
    }

    fn is_on_both_sides(&self, vars: &[Var]) -> bool {
        self.used.iter().all(|used| vars.iter().any(|var| used[var.index()]))
    }
}

/// The different variables of the `merged` pair that stand for two of one name, given what stands for each.
pub(super) fn namesakes(pair: &Pair, merged: &[Var]) -> Vec<[Var; 2]> {
    let (grammar, used) = (&pair.grammar, pair.used());
    let of_side = |side: usize| {
        let used = &used[side];
        grammar.variables().filter(move |var| used[var.index()])
    };
    let on_the_left: FxHashMap<&str, Var> = of_side(0).map(|var| (grammar.name(var), var)).collect();
    let both = of_side(1).filter_map(|var| Some([*on_the_left.get(grammar.name(var))?, var]));
    both.map(|both| both.map(|var| merged[var.index()])).filter(|both| both[0] != both[1]).collect()
}
