//! A proof of equivalence rule by rule, in which variables that are taken to be equal stand as one letter.
//!
//! Take a set of classes of variables. Suppose that for any two members A and B of one class, every tree of A has a top
//! part, of one production or more, whose leaves B derives too if each variable among them may be exchanged for another of
//! its class. Then by induction on the height of trees, every word of a member is a word of its whole class.
//!
//! To show only that one side's words are among the other's, A need only range over the variables of that side.
//!
//! So an edit to a large grammar is a question about the few rules that it touches.

use rustc_hash::{FxHashMap, FxHashSet};

use super::matching::Classes;
use super::pair::{Pair, letter, lettered_variable, renamed, with_letters};
use crate::effort::attempt;
use crate::regular::exact_languages;
use crate::words::Parser;
use crate::{Budget, Components, Grammar, Stop, Symbol, Var};

/// Inlining a variable that a body holds twice takes two expansions. Each more multiplies the tries by a body's length.
const MOST_EXPANSIONS: usize = 2;
/// A variable that stands alone, or that only one side has, is expanded with no guessing. That never ends if it is
/// recursive, but must pass through all levels of a language's expressions.
const MOST_FORCED_EXPANSIONS: usize = 24;
/// How often more variables are opened before two are given up as not shown equal.
const MOST_OPENINGS: usize = 4;

type Form = Vec<Symbol>;
/// The first members of the classes that a step of the proof rests on.
type Premises = FxHashSet<Var>;

/// Whether the words of each of the `sides` are proved to be words of the other.
///
/// Each try at two variables whose rules differ may take `steps`.
pub(super) fn proves(
    pair: &Pair,
    sides: &[usize],
    classes: Classes,
    steps: u64,
    budget: &Budget,
) -> Result<bool, Stop> {
    let grammar = &pair.grammar;
    let mut proof = Induction { grammar, components: Components::of(grammar), sides, classes, steps };
    let mut proved: FxHashMap<Var, Premises> = FxHashMap::default();
    'afresh: while proof.classes.members(pair.starts[0]).contains(&pair.starts[1]) {
        let (mut seen, mut pending) = (Premises::default(), vec![proof.classes.first[pair.starts[0].index()]]);
        while let Some(class) = pending.pop() {
            budget.tick()?;
            if !seen.insert(class) {
                continue;
            }
            if !proved.contains_key(&class) {
                let Some(premises) = proof.of_class(class, budget)? else {
                    proof.classes.dissolve(class);
                    budget.spend(proved.len() as u64 / 4)?;
                    proved.retain(|_, premises| !premises.contains(&class));
                    continue 'afresh;
                };
                proved.insert(class, premises);
            }
            pending.extend(&proved[&class]);
        }
        return Ok(true);
    }
    Ok(false)
}

struct Induction<'a> {
    grammar: &'a Grammar,
    components: Components,
    sides: &'a [usize],
    classes: Classes,
    steps: u64,
}

impl Induction<'_> {
    fn of_class(&self, class: Var, budget: &Budget) -> Result<Option<Premises>, Stop> {
        let (members, mut premises) = (self.classes.members(class), Premises::default());
        for (at, &first) in members.iter().enumerate() {
            for &second in &members[..at] {
                let both = [first, second];
                let mut found = attempt(budget, self.steps, |budget| self.by_rewriting(both, budget))?.flatten();
                if found.is_none() {
                    found = attempt(budget, self.steps, |budget| self.by_automata(both, budget))?.flatten();
                }
                let Some(found) = found else { return Ok(None) };
                premises.extend(found);
            }
        }
        Ok(Some(premises))
    }

    /// Shows that each variable derives the bodies of the other, or all that they become after a few expansions.
    fn by_rewriting(&self, both: [Var; 2], budget: &Budget) -> Result<Option<Premises>, Stop> {
        let in_classes = |body: &[Symbol]| renamed(body, &self.classes.first);
        let mut premises = Premises::default();
        let is_asked = |&[from, _]: &[Var; 2]| self.sides.iter().any(|&side| self.classes.is_used_by(side, from));
        for [from, to] in [both, [both[1], both[0]]].into_iter().filter(is_asked) {
            let given: FxHashSet<Form> = self.grammar.productions_of(to).map(|each| in_classes(each.body)).collect();
            let mut parser = None;
            for production in self.grammar.productions_of(from) {
                budget.tick()?;
                let form = in_classes(production.body);
                if given.contains(&form) {
                    premises.extend(form.iter().filter_map(|symbol| symbol.as_var()));
                    continue;
                }
                let parser = match &mut parser {
                    Some(parser) => parser,
                    None => parser.insert(Parser::new(&self.sentential(to, budget)?, budget)?),
                };
                let allowance = (MOST_EXPANSIONS, MOST_FORCED_EXPANSIONS);
                match self.cover(production.body, allowance, parser, budget)? {
                    Some(found) => premises.extend(found),
                    None => return Ok(None),
                }
            }
        }
        Ok(Some(premises))
    }

    /// The grammar of the sentential forms of `start`, with the letter of its class for each variable.
    fn sentential(&self, start: Var, budget: &Budget) -> Result<Grammar, Stop> {
        budget.spend((self.grammar.production_count() + self.grammar.variable_count()) as u64)?;
        let mut builder = with_letters(self.grammar);
        for production in self.grammar.productions() {
            builder.add(production.head, production.body, None);
        }
        for var in self.grammar.variables() {
            builder.add(var, &[self.letter(var)], None);
        }
        Ok(builder.finish(start))
    }

    fn letter(&self, var: Var) -> Symbol {
        Symbol::Term(letter(self.grammar, self.classes.first[var.index()]))
    }

    /// Whether the parser accepts the form, or all that it becomes within an allowance of free and forced expansions.
    fn cover(
        &self,
        form: &[Symbol],
        (free, forced): (usize, usize),
        parser: &mut Parser,
        budget: &Budget,
    ) -> Result<Option<Premises>, Stop> {
        let places = form.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.as_var()?)));
        let word = form.iter().filter_map(|&symbol| symbol.as_var().map_or(symbol, |var| self.letter(var)).as_term());
        if parser.accepts(&word.collect::<Vec<_>>(), budget)? {
            return Ok(Some(places.map(|(_, var)| self.classes.first[var.index()]).collect()));
        }
        let is_forced = |&(_, var): &(usize, Var)| form.len() == 1 || !self.classes.is_matched(var);
        let (choices, allowance): (Vec<_>, _) = match places.clone().find(is_forced) {
            Some(place) if forced > 0 => (vec![place], (free, forced - 1)),
            None if free > 0 => (places.collect(), (free - 1, forced)),
            _ => return Ok(None),
        };
        'choices: for (at, var) in choices {
            let mut premises = Premises::default();
            for production in self.grammar.productions_of(var) {
                budget.tick()?;
                let expanded = [&form[..at], production.body, &form[at + 1..]].concat();
                let Some(found) = self.cover(&expanded, allowance, parser, budget)? else { continue 'choices };
                premises.extend(found);
            }
            return Ok(Some(premises));
        }
        Ok(None)
    }

    /// Shows that the top parts of both variables' trees make the same regular language over terminals and letters.
    fn by_automata(&self, both: [Var; 2], budget: &Budget) -> Result<Option<Premises>, Stop> {
        let mut opened = Premises::default();
        for _ in 0..MOST_OPENINGS {
            let Some(languages) = exact_languages(&self.top_parts(both, &opened, budget)?, budget)? else { break };
            let [first, second] = both.map(|var| &languages[var.index()]);
            let [in_first, in_second]: [Premises; 2] = [first, second]
                .map(|dfa| dfa.terminals().filter_map(|term| lettered_variable(self.grammar, term)).collect());
            if first == second {
                return Ok(Some(in_first));
            }
            // Recursion may be written in another way on each side, and what one side lacks may have been inlined.
            let before = opened.len();
            opened.insert(self.classes.first[both[0].index()]);
            opened.extend(in_first.symmetric_difference(&in_second));
            if opened.len() == before {
                opened.extend(in_first);
            }
            if opened.len() == before {
                break;
            }
        }
        Ok(None)
    }

    /// The rules below two variables, down to the matched variables that are not `opened`, which become letters.
    ///
    /// A recursive one between two terminals, as in `( E )`, stays a letter: opening it would give no regular language.
    fn top_parts(&self, both: [Var; 2], opened: &Premises, budget: &Budget) -> Result<Grammar, Stop> {
        budget.spend(self.grammar.variable_count() as u64)?;
        let (mut builder, mut seen, mut pending) = (with_letters(self.grammar), FxHashSet::default(), both.to_vec());
        while let Some(head) = pending.pop() {
            if !seen.insert(head) {
                continue;
            }
            for production in self.grammar.productions_of(head) {
                budget.tick()?;
                let is_terminal = |symbol: &Symbol| symbol.as_term().is_some();
                let inside = production.body.iter().position(is_terminal).unwrap_or(0)
                    ..production.body.iter().rposition(is_terminal).unwrap_or(0);
                let mut body = production.body.to_vec();
                for (at, symbol) in body.iter_mut().enumerate() {
                    let Symbol::Var(var) = *symbol else { continue };
                    let is_nested = inside.contains(&at) && self.components.together(var, head);
                    match self.classes.is_matched(var) {
                        true if is_nested || !opened.contains(&self.classes.first[var.index()]) => {
                            *symbol = self.letter(var);
                        }
                        _ => pending.push(var),
                    }
                }
                builder.add(head, &body, None);
            }
        }
        Ok(builder.finish(both[0]))
    }
}
