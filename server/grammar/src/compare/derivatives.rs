//! A proof of equivalence by reading both grammars from the left, after Korenjak and Hopcroft, and Olshansky and Pnueli.
//!
//! A goal says that two sums of forms have the same words. To *expand* it is to check the empty word, and to ask for each
//! terminal that what may follow it is the same. To *divide* it is to ask for smaller goals from which it follows by union
//! and concatenation. If all goals end up expanded or divided, they all hold, by induction on the length of words.
//!
//! Glimpses only choose how to divide. The proof does not rest on them.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::pair::Pair;
use crate::words::glimpse::{Glimpse, Glimpses};
use crate::{Budget, Components, Grammar, Minima, Stop, Symbol, Term, nullable};

/// Where the method succeeds, goals stay about as large as the rules. Past this many symbols they only grow.
const LARGEST_SUM: usize = 2000;

type Form = Vec<Symbol>;
/// Sorted, without repeats.
type Sum = Vec<Form>;
type Goal = [Sum; 2];

fn sum(forms: impl IntoIterator<Item = Form>) -> Sum {
    let mut sum: Sum = forms.into_iter().collect();
    sum.sort_unstable();
    sum.dedup();
    sum
}

fn size(sum: &Sum) -> usize {
    sum.iter().map(|form| 1 + form.len()).sum()
}

/// The forms by their first symbol, or with `at_end` by their last, each without it. The empty form is under `None`.
fn grouped(forms: &Sum, at_end: bool) -> BTreeMap<Option<Symbol>, Sum> {
    let mut groups: BTreeMap<_, Sum> = BTreeMap::new();
    for form in forms {
        let (symbol, rest) = if at_end { form.split_last() } else { form.split_first() }.unzip();
        groups.entry(symbol.copied()).or_default().push(rest.unwrap_or_default().to_vec());
    }
    groups.values_mut().for_each(|group| group.sort_unstable());
    groups
}

/// Whether the starts are proved equal. Never, if a variable is left-recursive.
pub(super) fn proves(pair: &Pair, lengths: usize, budget: &Budget) -> Result<bool, Stop> {
    let (grammar, nullable) = (&pair.grammar, nullable(&pair.grammar));
    let Some(after) = derivatives_of_variables(grammar, &nullable, budget)? else { return Ok(false) };
    let minima = Minima::length(grammar);
    Glimpses::with(grammar, lengths, budget, |glimpses| {
        let mut prover = Prover { grammar, nullable, after, minima, glimpses, seen: FxHashMap::default(), budget };
        let starts = pair.starts.map(|start| vec![vec![Symbol::Var(start)]]);
        Ok(prover.proves(starts.clone())? || prover.proves([starts[1].clone(), starts[0].clone()])?)
    })
}

/// What may follow each first terminal.
type Derivatives = BTreeMap<Term, Sum>;

fn vanishes(symbol: Symbol, nullable: &[bool]) -> bool {
    symbol.as_var().is_some_and(|var| nullable[var.index()])
}

/// The part of a form that its first terminal can come from.
fn leading<'f>(form: &'f [Symbol], nullable: &[bool]) -> &'f [Symbol] {
    form.iter().position(|&symbol| !vanishes(symbol, nullable)).map_or(form, |last| &form[..=last])
}

fn derivatives<'f>(
    forms: impl Iterator<Item = &'f [Symbol]>,
    after: &[Derivatives],
    nullable: &[bool],
    budget: &Budget,
) -> Result<Derivatives, Stop> {
    let mut found = Derivatives::new();
    for form in forms {
        for (at, &symbol) in leading(form, nullable).iter().enumerate() {
            let rest = &form[at + 1..];
            match symbol {
                Symbol::Term(term) => found.entry(term).or_default().push(rest.to_vec()),
                Symbol::Var(var) => {
                    for (&term, begun) in &after[var.index()] {
                        budget.spend(size(begun) as u64)?;
                        found.entry(term).or_default().extend(begun.iter().map(|begun| [begun, rest].concat()));
                    }
                }
            }
        }
    }
    found.values_mut().for_each(|forms| *forms = sum(std::mem::take(forms)));
    if found.values().any(|forms| size(forms) > LARGEST_SUM) { Err(Stop::Size) } else { Ok(found) }
}

/// `None` if a variable is left-recursive.
fn derivatives_of_variables(
    grammar: &Grammar,
    nullable: &[bool],
    budget: &Budget,
) -> Result<Option<Vec<Derivatives>>, Stop> {
    let corners = Components::by_edges(grammar, |each| leading(each.body, nullable).iter().filter_map(|s| s.as_var()));
    let mut after = vec![Derivatives::new(); grammar.variable_count()];
    for &var in corners.iter().flatten() {
        if corners.is_recursive(var) {
            return Ok(None);
        }
        after[var.index()] = derivatives(grammar.productions_of(var).map(|each| each.body), &after, nullable, budget)?;
    }
    Ok(Some(after))
}

struct Prover<'a, 'g> {
    grammar: &'a Grammar,
    nullable: Vec<bool>,
    after: Vec<Derivatives>,
    minima: Minima,
    glimpses: &'a mut Glimpses<'g>,
    seen: FxHashMap<Form, Glimpse>,
    budget: &'a Budget,
}

impl Prover<'_, '_> {
    fn proves(&mut self, goal: Goal) -> Result<bool, Stop> {
        match self.search(goal) {
            Err(Stop::Size) => Ok(false),
            outcome => outcome,
        }
    }

    /// Dividing and balancing make the first sum smaller, or give goals that are expanded next, so no goal rests on itself.
    fn search(&mut self, goal: Goal) -> Result<bool, Stop> {
        let mut expanded: FxHashSet<Goal> = FxHashSet::default();
        // With whether it may be balanced.
        let mut goals = VecDeque::from([(goal, true)]);
        while let Some((goal, may_balance)) = goals.pop_front() {
            self.budget.spend((size(&goal[0]) + size(&goal[1])) as u64)?;
            if goal[0] == goal[1] || expanded.contains(&goal) {
                continue;
            }
            if !self.seems_true(&goal)? {
                return Ok(false);
            }
            if let Some(parts) = self.divide(&goal)? {
                goals.extend(parts.into_iter().map(|part| (part, may_balance)));
            } else if may_balance && let Some([heads, tails]) = self.balance(&goal)? {
                goals.extend(heads.into_iter().map(|part| (part, false)));
                goals.extend(tails.into_iter().map(|part| (part, true)));
            } else {
                let has_empty = |sum: &Sum| sum.iter().any(|form| form.iter().all(|&s| vanishes(s, &self.nullable)));
                let (first, second) = (self.derivatives(&goal[0])?, self.derivatives(&goal[1])?);
                if has_empty(&goal[0]) != has_empty(&goal[1]) || !first.keys().eq(second.keys()) {
                    return Ok(false);
                }
                goals.extend(first.into_values().zip(second.into_values()).map(|rests| (rests.into(), true)));
                expanded.insert(goal);
            }
        }
        Ok(true)
    }

    fn derivatives(&self, forms: &Sum) -> Result<Derivatives, Stop> {
        derivatives(forms.iter().map(Vec::as_slice), &self.after, &self.nullable, self.budget)
    }

    fn glimpse_of_form(&mut self, form: &Form) -> Result<Glimpse, Stop> {
        self.budget.tick()?;
        if !self.seen.contains_key(form) {
            self.seen.insert(form.clone(), self.glimpses.of_form(form)?);
        }
        Ok(self.seen[form].clone())
    }

    fn glimpse(&mut self, forms: &Sum) -> Result<Glimpse, Stop> {
        let parts = forms.iter().map(|form| self.glimpse_of_form(form)).collect::<Result<Vec<_>, _>>()?;
        self.glimpses.of_union(&parts)
    }

    fn seems_true(&mut self, goal: &Goal) -> Result<bool, Stop> {
        Ok(self.glimpse(&goal[0])? == self.glimpse(&goal[1])?)
    }

    fn all_seem_true(&mut self, goals: &[Goal]) -> Result<bool, Stop> {
        goals.iter().try_fold(true, |so_far, goal| Ok(so_far && self.seems_true(goal)?))
    }

    /// Smaller goals that seem true and imply this one.
    fn divide(&mut self, goal: &Goal) -> Result<Option<Vec<Goal>>, Stop> {
        for at_end in [true, false] {
            let [first, second] = goal.each_ref().map(|forms| grouped(forms, at_end));
            let parts: Vec<Goal> = match (first.keys().next(), second.keys().next()) {
                _ if first.keys().eq(second.keys()) => {
                    first.into_values().zip(second.into_values()).map(Goal::from).collect()
                }
                (Some(&Some(one)), Some(&Some(other))) if first.len() == 1 && second.len() == 1 => {
                    let rests = first.into_values().zip(second.into_values()).map(Goal::from);
                    rests.chain([[one, other].map(|symbol| vec![vec![symbol]])]).collect()
                }
                _ => continue,
            };
            if parts.iter().all(|part| size(&part[0]) < size(&goal[0])) && self.all_seem_true(&parts)? {
                return Ok(Some(parts));
            }
        }
        let own = [0, 1].map(|side| {
            let is_own = |form: &&Form| goal[1 - side].binary_search(form).is_err();
            goal[side].iter().filter(is_own).cloned().collect::<Sum>()
        });
        Ok((own[0].len() < goal[0].len() && self.seems_true(&own)?).then(|| vec![own]))
    }

    /// Replaces what follows each first symbol of the first sum by forms of the second, so that both end alike.
    ///
    /// If `A α` equals `β`, then `α` is among what remains of `β` after a word of `A`. Gives the parts into which the
    /// changed goal divides, and the goals that justify each replacement.
    fn balance(&mut self, [first, second]: &Goal) -> Result<Option<[Vec<Goal>; 2]>, Stop> {
        let (mut balanced, mut tails) = (Vec::new(), Vec::new());
        for (head, tail) in grouped(first, false) {
            let word: Vec<Term> = match head {
                None => {
                    balanced.push(Form::new());
                    continue;
                }
                Some(Symbol::Term(term)) => vec![term],
                Some(Symbol::Var(var)) => self.minima.shortest_word(self.grammar, var).collect(),
            };
            let mut remains = second.clone();
            for term in word {
                remains = self.derivatives(&remains)?.remove(&term).unwrap_or_default();
            }
            let (wanted, mut fitting) = (self.glimpse(&tail)?, Sum::new());
            // Where the head can go on, or vanish, the tail is further along in the forms that remain.
            for form in remains {
                for from in 0..=form.len().min(leading(&form, &self.nullable).len()) {
                    let (skipped, suffix) = form.split_at(from);
                    let glimpse = self.glimpse_of_form(&suffix.to_vec())?;
                    if skipped.iter().all(|&s| vanishes(s, &self.nullable))
                        && self.glimpses.includes(&wanted, &glimpse)?
                    {
                        fitting.push(suffix.to_vec());
                        break;
                    }
                }
            }
            let mut replacement = [tail, sum(fitting)];
            if !self.seems_true(&replacement)? {
                replacement[1] = replacement[0].clone();
            }
            balanced.extend(replacement[1].iter().map(|form| head.iter().chain(form).copied().collect()));
            tails.push(replacement);
        }
        Ok(self.divide(&[sum(balanced), second.clone()])?.map(|heads| [heads, tails]))
    }
}
