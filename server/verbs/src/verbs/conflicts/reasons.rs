//! Chooses the conflicts to explain, and shares a fixed amount of work among them.

use cfg_lsp_grammar::parsers::{Cause, Conflict, Explainer, Explanation, Kind, Parser, Table};
use cfg_lsp_grammar::unambiguity::Proof;
use cfg_lsp_grammar::{Budget, Stop};

/// About a millisecond, which finds the two trees of most ambiguities.
const QUICK_EFFORT: u64 = 30_000;
/// More for one conflict would take over 100 MB, and hardly ever finds more.
const MOST_EFFORT: u64 = 6_000_000;
/// Conflicts of one cause are much alike, so a few speak for all.
const SAMPLES_OF_CAUSE: usize = 3;

/// Explains the conflicts at `places`, in that order, with about `allowance` steps of search in all.
///
/// `explanations` has an entry for each conflict, and keeps what was done if the budget runs out.
pub fn explain(
    table: &Table,
    conflicts: &[Conflict],
    places: &[usize],
    allowance: u64,
    explanations: &mut [Option<Explanation>],
    budget: &Budget,
) -> Result<(), Stop> {
    if places.is_empty() {
        return Ok(());
    }
    // A proof about the whole grammar settles all its conflicts. It gets a part of the allowance, as its steps are dearer.
    let proves = |proof: Proof, share: u64| proof.holds(table.grammar(), None, allowance / share, budget);
    // A search from a left recursion never ends, and most grammars that have one are LR(1).
    let is_unambiguous = table.parser() == Parser::Ll1 && proves(Proof::Lr1, 4)?;
    let explainer = Explainer::new(table, budget)?.knowing_unambiguous(is_unambiguous);
    let mut round = |explainer: &Explainer<'_>, places: &[usize], effort: u64| {
        let (mut open, mut is_ambiguous) = (Vec::new(), false);
        for (done, &place) in places.iter().enumerate() {
            budget.progress(|| format!("explaining conflict {} of {}", done + 1, places.len()));
            let Explanation { kind, .. } =
                explanations[place].insert(explainer.explain(&conflicts[place], effort, budget)?);
            open.extend(matches!(kind, Kind::Unknown).then_some(place));
            is_ambiguous |= matches!(kind, Kind::Ambiguity(_));
        }
        Ok::<_, Stop>((open, is_ambiguous))
    };
    let share = |places: &[usize]| allowance / places.len().max(1) as u64;
    let quick = share(places).min(QUICK_EFFORT);
    let (open, is_ambiguous) = round(&explainer, places, quick)?;
    let thorough = share(&open).min(MOST_EFFORT);
    if !open.is_empty() && !is_ambiguous && (proves(Proof::MirroredLr1, 20)? || proves(Proof::RegularSupersets, 20)?) {
        round(&explainer.knowing_unambiguous(true), &open, 0)?;
    } else if thorough > 2 * quick {
        round(&explainer, &open, thorough)?;
    }
    Ok(())
}

/// A few conflicts of the cause's first production, far apart in its list.
pub fn samples(conflicts: &[Conflict], cause: &Cause) -> Vec<usize> {
    let culprit = cause.productions[0];
    let concerns_culprit = |&place: &usize| {
        let Conflict { productions, shifts, .. } = &conflicts[place];
        productions.contains(&culprit) || shifts.iter().any(|item| item.production == Some(culprit))
    };
    let places: Vec<usize> = cause.conflicts.iter().copied().filter(concerns_culprit).collect();
    places.iter().copied().step_by(places.len().div_ceil(SAMPLES_OF_CAUSE).max(1)).collect()
}

/// The explained conflict of a cause that is of the gravest kind, and of those one with a shortest word.
pub fn gravest<'e>(cause: &Cause, explanations: &'e [Option<Explanation>]) -> Option<(usize, &'e Explanation)> {
    let mildness = |explanation: &Explanation| match explanation.kind {
        Kind::Ambiguity(_) => 0,
        Kind::Unknown => 1,
        Kind::Merging => 3,
        _ => 2,
    };
    let length = |explanation: &Explanation| explanation.examples.first().map_or(usize::MAX, |first| first.word.len());
    let explained = cause.conflicts.iter().filter_map(|&place| Some((place, explanations[place].as_ref()?)));
    explained.min_by_key(|(_, explanation)| (mildness(explanation), length(explanation)))
}
