//! Chooses what a person sees: the flat image if it is short, else the factored one, with an overview if that is
//! too long or not all there. The choice depends on steps and not on time, so it is the same on every run.

use cfg_lsp_algebra::parikh::{self, Effort, Role, ShortCounts, WeightedSet};
use cfg_lsp_grammar::Stop;

use super::data::{Image, NamedForm, View, ViewKind};
use super::formula::prose;
use super::listing::{Listing, NamedForms, Room};
use super::overview::{Laws, Summary};
use super::{MOST_LETTERS_WITHOUT_LIMIT, Request, notes, unless_stopped};
use crate::asking::Report;

/// With the title and the notes, this stays within 300 lines.
const MOST_LINES: usize = 250;
const WHOLE: Room = Room { lines: MOST_LINES, lines_each: [MOST_LINES; 2], shows_levels: true };
/// What is left beside an overview. The start of a list of words tells what the rest is like.
const ABRIDGED: Room = Room { lines: 80, lines_each: [3, 16], shows_levels: false };
/// Forms by levels mean little one by one, so more than a few are passed over.
const MOST_LEVELS: usize = 16;
/// Names take some reading too. So a flat image may be a quarter longer, or two lines in any case.
const ALWAYS_SHORT: usize = 160;
/// A flat image that is as short as the factored one takes few steps. With no better view it gets half a second.
const STEPS_FOR_A_SHORT_IMAGE: u64 = 300_000;
const STEPS_FOR_ANY_IMAGE: u64 = 25_000_000;

/// The data names a pair of terminals for a grid only if it is `for_a_panel`.
pub(super) fn report(request: &Request<'_>, for_a_panel: bool) -> Result<Report<Image>, Stop> {
    let Page { text, mut data, stopped, laws } = match choose(request) {
        Ok(page) => page,
        Err(stop) => Page::unfinished(request, stop, &request.short_counts(stop)?),
    };
    if for_a_panel {
        data.grid = laws.map_or_else(|| Laws::find(request), Ok)?.telling_terminals(request);
    }
    Ok(Report { stopped, ..Report::new(request.title(), text, Image::View(Box::new(data))) })
}

fn choose(request: &Request<'_>) -> Result<Page, Stop> {
    let forms = NamedForms::new(request, request.forms(Effort::BRIEF)?);
    let levels = forms.forms.iter().filter(|form| form.role == Role::Level).count();
    let may_fit = levels <= MOST_LEVELS && forms.missing().is_empty();
    let whole = may_fit.then(|| forms.listing(WHOLE)).transpose()?;
    let whole = whole.filter(|all| all.omitted_forms + all.omitted_terms == 0 && all.lines.len() <= MOST_LINES);
    if let Some(whole) = whole {
        let flat = flat_listing(request, Some(STEPS_FOR_A_SHORT_IMAGE).max(steps_for_few_letters(request)))?;
        return Ok(match flat.filter(|(flat, _)| size(flat) <= (size(&whole) * 5 / 4).max(ALWAYS_SHORT)) {
            Some((flat, has_periods)) => Page::whole(request, ViewKind::Flat, flat, has_periods),
            None => Page::whole(request, ViewKind::Factored, whole, forms.has_periods()),
        });
    }
    let flat = flat_listing(request, (!request.input.patient).then_some(STEPS_FOR_ANY_IMAGE))?;
    if let Some((flat, has_periods)) = flat {
        return Ok(Page::whole(request, ViewKind::Flat, flat, has_periods));
    }
    let forms = request.with_patience(forms.forms)?;
    // Patience may have used up the time.
    let budget = &request.input.budget.overtime(super::TIME_FOR_A_VIEW);
    let request = &Request { input: crate::Input { budget, ..request.input }, ..*request };
    Page::abridged(request, &NamedForms::new(request, forms))
}

/// Whoever counts one or two letters wants to see them without names, and that is nearly always within reach.
fn steps_for_few_letters(request: &Request<'_>) -> Option<u64> {
    (request.alphabet.in_use() <= 2).then_some(STEPS_FOR_ANY_IMAGE)
}

fn size(listing: &Listing) -> usize {
    listing.lines.iter().map(|line| line.trim_start().chars().count()).sum()
}

/// The flat image and whether it has periods, if it is found within the steps and fits on the page.
fn flat_listing(request: &Request<'_>, steps: Option<u64>) -> Result<Option<(Listing, bool)>, Stop> {
    let Request { grammar, alphabet, k, input } = request;
    if alphabet.in_use() > MOST_LETTERS_WITHOUT_LIMIT {
        return Ok(None);
    }
    let budget = input.budget.slice(steps.unwrap_or(u64::MAX));
    let Some(sets) = unless_stopped(parikh::image(grammar, &alphabet.projection(), *k, &budget))? else {
        return Ok(None);
    };
    let listing = as_listing(request, &sets);
    Ok((listing.omitted_terms == 0).then(|| (listing, sets.iter().any(|set| !set.periods.is_empty()))))
}

fn as_listing(request: &Request<'_>, sets: &[WeightedSet]) -> Listing {
    let (written, start) = (request.alphabet.notation().lines("  ", sets, MOST_LINES), request.input.start_name());
    let form = NamedForm::new(start, start, &sets[..written.terms], |letter| request.alphabet.quoted(letter));
    Listing { lines: written.lines, forms: vec![form], omitted_forms: 0, omitted_terms: sets.len() - written.terms }
}

struct Page {
    text: String,
    data: View,
    stopped: Option<Stop>,
    /// If the text needed them.
    laws: Option<Laws>,
}

impl Page {
    fn new(request: &Request<'_>, view: ViewKind, paragraphs: &[String], listing: Listing, notes: Vec<String>) -> Self {
        let Listing { forms, omitted_forms, .. } = listing;
        let undefined =
            notes::undefined_to_blame(request).iter().map(|&var| request.grammar.name(var).into()).collect();
        let k = request.k.get();
        let data = View { k, view, forms, omitted_forms, overview: None, notes, grid: None, undefined };
        Self { text: paragraphs.join("\n\n"), data, stopped: None, laws: None }
    }

    fn whole(request: &Request<'_>, view: ViewKind, listing: Listing, has_periods: bool) -> Self {
        let has_names = view == ViewKind::Factored;
        let title = request.title() + if has_names { ", factored" } else { "" };
        let mut legend = notes::how_to_read(request, has_periods, has_names);
        legend.extend(notes::unfolding(request));
        let is_empty = !request.grammar.is_defined(request.grammar.start());
        let paragraphs = [title, listing.lines.join("\n"), prose(&legend)];
        Self::new(request, view, &paragraphs, listing, Vec::from_iter(is_empty.then(|| notes::why_empty(request))))
    }

    fn abridged(request: &Request<'_>, forms: &NamedForms<'_>) -> Result<Self, Stop> {
        let (listing, mut notes) = (forms.listing(ABRIDGED)?, notes::what_is_missing(request, forms));
        let (view, heading) = match notes.is_empty() {
            true => (ViewKind::Factored, "The first forms"),
            false => (ViewKind::Overview, "The forms that are known"),
        };
        if view == ViewKind::Factored {
            notes.push("The image is known exactly, but is too long to read. These are facts about it.".into());
        }
        notes.extend(notes::what_is_left_out(&listing));
        let summary = Summary::find(request)?;
        let mut paragraphs = vec![format!("{}: an overview", request.title()), prose(&notes)];
        paragraphs.extend(summary.paragraphs(request));
        paragraphs.push(format!("{heading}\n{}", listing.lines.join("\n")));
        paragraphs.push(prose(&notes::how_to_read(request, true, true)));
        let mut page = Self::new(request, view, &paragraphs, listing, notes);
        page.data.overview = Some(summary.data(request));
        Ok(Self { stopped: (view == ViewKind::Overview).then_some(Stop::Steps), laws: Some(summary.laws), ..page })
    }

    /// What is left when the user's time or the memory runs out before any form is known.
    fn unfinished(request: &Request<'_>, stop: Stop, short: &ShortCounts) -> Self {
        let point =
            |(base, weight): &(_, u64)| WeightedSet { weight: *weight, base: Vec::clone(base), periods: vec![] };
        let (points, length) = (Vec::from_iter(short.counts.iter().map(point)), short.up_to_length);
        let remedy = format!("There is no answer because {stop}. To get one, {}.", notes::remedy(request));
        let counts = format!(
            "The exact counts up to length {length}, which say nothing of longer vectors\n{}",
            as_listing(request, &points).lines.join("\n")
        );
        let (notes, start) = (vec![remedy], request.input.start_name());
        let paragraphs = [request.title(), prose(&notes), counts, prose(&notes::how_to_read(request, false, false))];
        let listing = Listing { forms: vec![NamedForm::without_terms(start, start)], ..Listing::default() };
        Self { stopped: Some(stop), ..Self::new(request, ViewKind::Overview, &paragraphs, listing, notes) }
    }
}
