//! The forms of a factored image with their names, as lines and as data.

use cfg_lsp_algebra::parikh::{Form, Letter, Role, WeightedSet};
use cfg_lsp_grammar::{FreshNames, Stop, Symbol, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

use super::Request;
use super::data::NamedForm;
use super::formula::{Notation, shortened};
use super::word_order::{MIDDLE, WordOrder};

/// A sum that has no name in the grammar is written in brackets where it is used, if it is at most this wide.
const WIDEST_BRACKET: usize = 64;
/// A longer name pushes its own `=` out of line, rather than all of them.
const WIDEST_ALIGNED_NAME: usize = 24;
/// The data has a number for each letter in each vector, so a longer sum of words is split there.
const MOST_TERMS_IN_DATA: usize = 100;

/// How much of the forms is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Room {
    pub(super) lines: usize,
    /// For a form that is a plain sum, and for one with stars.
    pub(super) lines_each: [usize; 2],
    pub(super) shows_levels: bool,
}

impl Room {
    pub(super) const ALL: Self = Self { lines: usize::MAX, lines_each: [usize::MAX; 2], shows_levels: true };
}

#[derive(Default)]
pub(super) struct Listing {
    pub(super) lines: Vec<String>,
    /// Empty for [`Room::ALL`].
    pub(super) forms: Vec<NamedForm>,
    pub(super) omitted_forms: usize,
    /// Of the forms that are shown.
    pub(super) omitted_terms: usize,
}

pub(super) struct NamedForms<'a> {
    request: &'a Request<'a>,
    pub(super) forms: Vec<Form>,
    names: Vec<String>,
    namer: Namer,
    order: WordOrder,
}

/// Makes names such as `NP₁` that no symbol of the grammar has.
struct Namer {
    taken: FreshNames,
    last_number: FxHashMap<Var, u64>,
}

impl Namer {
    fn part_of(&mut self, var: Var, name: &str) -> String {
        let subscript = |digit: char| char::from_u32(digit as u32 - '0' as u32 + '₀' as u32);
        loop {
            let number = self.last_number.entry(var).and_modify(|number| *number += 1).or_insert(1);
            // In the data a quote at the start marks a terminal.
            let stem = name.trim_start_matches(['\'', '"']).chars();
            let fresh: String = stem.chain(number.to_string().chars().filter_map(subscript)).collect();
            if self.taken.take(&fresh) {
                return fresh;
            }
        }
    }
}

impl<'a> NamedForms<'a> {
    pub(super) fn new(request: &'a Request<'a>, forms: Vec<Form>) -> Self {
        let grammar = request.grammar;
        let terminals = grammar.terminals().map(|term| grammar.terminal_name(term));
        let taken = grammar.variables().map(|var| grammar.name(var)).chain(terminals).collect();
        let (mut namer, mut given) = (Namer { taken, last_number: FxHashMap::default() }, FxHashSet::default());
        let name = |form: &Form| match grammar.name(form.variable) {
            own if form.role == Role::Whole && !own.starts_with(['\'', '"']) && given.insert(own) => own.into(),
            own => namer.part_of(form.variable, own),
        };
        Self { request, names: forms.iter().map(name).collect(), forms, namer, order: WordOrder::new(grammar) }
    }

    pub(super) fn has_periods(&self) -> bool {
        self.forms.iter().flat_map(|form| form.terms.iter().flatten()).any(|set| !set.periods.is_empty())
    }

    /// The variables whose forms are out of reach.
    pub(super) fn missing(&self) -> Vec<Var> {
        let mut seen = FxHashSet::default();
        let missing = self.forms.iter().filter(|form| form.terms.is_none());
        missing.map(|form| form.variable).filter(|&var| seen.insert(var)).collect()
    }

    /// Every form. A long sum of words becomes a sum of parts.
    pub(super) fn data(mut self) -> Result<Vec<NamedForm>, Stop> {
        let mut all = Vec::new();
        for (place, form) in self.forms.iter().enumerate() {
            let variable = self.request.grammar.name(form.variable);
            let Some(mut terms) = form.terms.clone() else {
                all.push(NamedForm::without_terms(&self.names[place], variable));
                continue;
            };
            let mut letters: Vec<String> = form.letters.iter().map(|&letter| self.data_name(letter)).collect();
            let mut parts = Vec::new();
            while terms.len().min(letters.len()) > MOST_TERMS_IN_DATA {
                let mut names = Vec::new();
                for chunk in terms.chunks(MOST_TERMS_IN_DATA) {
                    self.request.input.budget.spend((chunk.len() * chunk.len()) as u64)?;
                    let name = self.namer.part_of(form.variable, variable);
                    parts.push(NamedForm::new(&name, variable, chunk, |letter| letters[letter].clone()));
                    names.push(name);
                }
                terms = (0..names.len())
                    .map(|at| WeightedSet { weight: 1, base: vec![(at, 1)], periods: vec![] })
                    .collect();
                letters = names;
            }
            self.request.input.budget.spend((terms.len() * letters.len()) as u64)?;
            all.push(NamedForm::new(&self.names[place], variable, &terms, |letter| letters[letter].clone()));
            all.extend(parts.into_iter().rev());
        }
        Ok(all)
    }

    fn data_name(&self, letter: Letter) -> String {
        match letter {
            Letter::Counted(letter) => self.request.alphabet.quoted(letter),
            Letter::Form(place) => self.names[place].clone(),
        }
    }

    /// A name for people, in angle brackets if it could be misread in a formula.
    fn spelling(&self, letter: Letter, room: Room) -> String {
        let is_plain = |name: &str| {
            name.chars().all(|c| c.is_alphanumeric() || "_-/.'′$@^".contains(c))
                && name.contains(char::is_alphabetic)
                && !self.request.alphabet.spells(name)
        };
        let whole = match letter {
            Letter::Counted(letter) => self.request.alphabet.spelling(letter),
            Letter::Form(place) if is_plain(&self.names[place]) => self.names[place].clone(),
            Letter::Form(place) => format!("⟨{}⟩", self.names[place].replace(char::is_control, " ")),
        };
        if room == Room::ALL { whole } else { shortened(&whole) }
    }

    fn notation<'n>(&'n self, form: &'n Form, brackets: &'n [Option<String>], room: Room) -> Notation<'n> {
        let name = move |letter| match form.letters[letter] {
            Letter::Form(place) if let Some(bracket) = &brackets[place] => bracket.clone(),
            letter => self.spelling(letter, room),
        };
        let place = move |letter| match form.letters[letter] {
            Letter::Counted(at) => self.order.place(form.variable, Symbol::Term(self.request.alphabet.kept[at])),
            Letter::Form(at) if self.forms[at].role == Role::Whole => {
                self.order.place(form.variable, Symbol::Var(self.forms[at].variable))
            }
            Letter::Form(_) => MIDDLE,
        };
        Notation::spaced(name).ordered_by(place)
    }

    /// For each form that is written in place, its text.
    fn brackets(&self, room: Room) -> Result<Vec<Option<String>>, Stop> {
        let mut uses = vec![0; self.forms.len()];
        for form in &self.forms {
            let vectors = form.terms.iter().flatten().flat_map(|set| std::iter::once(&set.base).chain(&set.periods));
            for &(letter, _) in vectors.flatten() {
                if let Letter::Form(place) = form.letters[letter] {
                    uses[place] += 1;
                }
            }
        }
        let mut brackets = vec![None; self.forms.len()];
        for (place, form) in self.forms.iter().enumerate().rev().filter(|(_, form)| form.role == Role::Part) {
            self.request.input.budget.spend(16)?;
            // A name saves little over a few characters, however often it is used.
            let width = if uses[place] <= 1 { WIDEST_BRACKET } else { WIDEST_BRACKET / 4 };
            let line =
                form.terms.as_ref().and_then(|terms| self.notation(form, &brackets, room).one_line(terms, width));
            brackets[place] = line.map(|line| format!("({line})"));
        }
        Ok(brackets)
    }

    pub(super) fn listing(&self, room: Room) -> Result<Listing, Stop> {
        let (brackets, mut listing) = (self.brackets(room)?, Listing::default());
        let name = |place| self.spelling(Letter::Form(place), room);
        let named = (0..self.forms.len()).filter(|&place| brackets[place].is_none());
        let named = named.filter(|&place| room.shows_levels || self.forms[place].role != Role::Level).take(room.lines);
        let column = named.map(|place| name(place).width()).filter(|&w| w <= WIDEST_ALIGNED_NAME).max().unwrap_or(0);
        let is_hidden = |letter: &Letter| matches!(*letter, Letter::Form(place) if !room.shows_levels && self.forms[place].role == Role::Level);
        // A part is shown only if a form that is shown names it.
        let mut is_named = vec![false; self.forms.len()];
        for (place, form) in self.forms.iter().enumerate() {
            let has_room = listing.lines.len() < room.lines || brackets[place].is_some();
            if !has_room || !(is_named[place] || form.role == Role::Whole || room == Room::ALL) {
                listing.omitted_forms += 1;
                continue;
            }
            let (own, variable) = (name(place), self.request.grammar.name(form.variable));
            let head = format!("  {own}{} = ", " ".repeat(column.saturating_sub(own.width())));
            let Some(terms) = form.terms.as_ref().filter(|_| !form.letters.iter().any(is_hidden)) else {
                let why = if form.terms.is_none() { "? (out of reach)" } else { "… (known, but too long to read)" };
                listing.lines.push(head + why);
                listing.forms.push(NamedForm::without_terms(&self.names[place], variable));
                continue;
            };
            self.request.input.budget.spend(16 * terms.len().min(room.lines) as u64)?;
            let mut shown = &terms[..];
            if brackets[place].is_none() {
                let most_lines = room.lines_each[usize::from(terms.iter().any(|set| !set.periods.is_empty()))];
                let written = self.notation(form, &brackets, room).lines(&head, terms, most_lines);
                shown = &terms[..written.terms];
                listing.lines.extend(written.lines);
                listing.omitted_terms += terms.len() - shown.len();
            }
            if room != Room::ALL {
                let vectors = shown.iter().flat_map(|set| std::iter::once(&set.base).chain(&set.periods));
                for &(letter, _) in vectors.flatten() {
                    if let Letter::Form(later) = form.letters[letter] {
                        is_named[later] = true;
                    }
                }
                let data = NamedForm::new(&self.names[place], variable, shown, |at| self.data_name(form.letters[at]));
                listing.forms.push(NamedForm { omitted_terms: terms.len() - shown.len(), ..data });
            }
        }
        Ok(listing)
    }
}
