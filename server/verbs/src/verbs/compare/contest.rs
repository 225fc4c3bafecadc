//! One comparison under way, and what its findings mean for the files.

use cfg_lsp_algebra::proofs::same_vectors;
use cfg_lsp_grammar::compare::{self, Findings, Options};
use cfg_lsp_grammar::{Budget, Grammar, Stop, Term, reachable};
use cfg_lsp_syntax::Source;

use super::other::Other;
use super::{AcceptedBy, Compare, Comparison, Difference, Mismatch, Sides, Terminals, Verdict};
use crate::Tree;
use crate::asking::{Input, fidelity, spelling};
use crate::show::display;
use crate::trial::Claim;

pub(super) struct Contest {
    /// What people call the left and the right grammar.
    pub(super) names: [String; 2],
    pub(super) grammars: [Grammar; 2],
    pub(super) counts: bool,
    comparison: compare::Comparison,
    has_begun: bool,
    notes: Vec<String>,
    /// Notes that matter only where no difference is found.
    left_out: Vec<String>,
    /// Whether a proof about the grammars that were read is one about the files.
    trusts_proofs: bool,
}

impl Contest {
    pub(super) fn new(options: &Compare, input: Input<'_>, other: Other, both_ways: bool) -> Result<Self, Stop> {
        let mut names =
            [options.label.as_deref().or(input.name).unwrap_or("the first grammar").to_string(), other.name];
        if names[0] == names[1] {
            names = ["the first grammar".into(), "the other grammar".into()];
        }
        let (grammars, sources) = ([input.grammar.clone(), other.grammar], [input.source, Some(&other.source)]);
        let mut how = Options::default();
        (how.counts, how.both_ways) = (options.counts, both_ways);
        how.same_vectors = Some(same_vectors);
        let comparison = compare::Comparison::new(&grammars[0], &grammars[1], how, input.budget)?;
        let mut notes: Vec<String> = (0..2).filter_map(|side| fidelity::doubt(sources[side]?, &names[side])).collect();
        // What was widened is widened alike in a copy of the text.
        let is_copy = input.source.is_some_and(|own| {
            own.rope == other.source.rope
                && own.grammar.start() == other.source.grammar.start()
                && grammars[0].start() == grammars[1].start()
                && !sources.into_iter().flatten().any(fidelity::lacks_rules)
        });
        let trusts_proofs = notes.is_empty() || is_copy;
        notes.extend(undefined(&grammars[1], &names[1]));
        if grammars[0].describes_characters() != grammars[1].describes_characters() {
            notes
                .push("one grammar describes characters, so the other's tokens are joined with nothing between".into());
        }
        let left_out = left_out(sources.into_iter().flatten());
        Ok(Self {
            names,
            grammars,
            counts: options.counts,
            comparison,
            has_begun: false,
            notes,
            left_out,
            trusts_proofs,
        })
    }

    /// Whether more work would change nothing.
    pub(super) fn is_settled(&self) -> bool {
        self.has_begun && self.comparison.is_settled()
    }

    pub(super) fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.has_begun = true;
        if self.comparison.is_settled() { Ok(()) } else { self.comparison.advance(budget) }
    }

    pub(super) fn progress(&self) -> String {
        match self.findings().agree_below() {
            0 => "comparing".into(),
            below => format!("the same words up to length {}; trying proofs and longer words", below - 1),
        }
    }

    pub(super) fn findings(&self) -> Findings {
        let mut findings = self.comparison.findings();
        findings.subset = findings.subset.filter(|_| self.trusts_proofs);
        findings
    }

    /// The grammar whose terminals the words found are made of.
    pub(super) fn plain(&self, side: usize) -> &Grammar {
        &self.comparison.plain_grammars()[side]
    }

    /// For each side, the terminals that only its words hold, sorted.
    pub(super) fn own_terminals(&self) -> [Vec<Term>; 2] {
        let used = [0, 1].map(|side| {
            let (useful, mut used) = (self.plain(side).reduced(), vec![false; self.plain(side).terminal_count()]);
            useful.productions().flat_map(|each| each.terminals()).for_each(|term| used[term.index()] = true);
            used
        });
        let own = |side: usize, term: &Term| used[side][term.index()] && !used[1 - side][term.index()];
        [0, 1].map(|side| self.plain(side).alphabet().into_iter().filter(|term| own(side, term)).collect())
    }

    pub(super) fn answer(&self) -> Comparison {
        let findings = self.findings();
        let differences: Vec<Difference> = findings.differences.iter().map(|found| self.difference(found)).collect();
        let is_proved =
            self.trusts_proofs && findings.proof.is_some() && (!self.counts || findings.count_proof.is_some());
        let verdict = match differences.first() {
            Some(_) => Verdict::Different,
            None if is_proved => Verdict::Equivalent,
            None => Verdict::Unknown,
        };
        let first = differences.first();
        let [only_left, only_right] = self.own_terminals().map(|terminals| names(self.plain(0), &terminals));
        Comparison {
            verdict,
            word: first.map(|first| first.word.clone()),
            accepted_by: first.map(|first| first.accepted_by),
            shortest: !self.counts && first.is_some_and(|first| first.word.len() <= findings.agree_below()),
            up_to_length: findings.agree_below().checked_sub(1).filter(|_| !is_proved),
            proof: findings.proof.filter(|_| is_proved).map(compare::Proof::key),
            count_proof: findings.count_proof.filter(|_| is_proved).map(compare::CountProof::key),
            subset: findings.subset.map(|side| [AcceptedBy::Left, AcceptedBy::Right][side]),
            terminals: Terminals { only_left, only_right },
            differences,
            notes: self
                .notes
                .iter()
                .chain(self.left_out.iter().filter(|_| verdict != Verdict::Different))
                .cloned()
                .collect(),
        }
    }

    fn difference(&self, found: &compare::Difference) -> Difference {
        let (accepted_by, accepting) = match found.accepted_by {
            compare::AcceptedBy::Left => (AcceptedBy::Left, 0),
            compare::AcceptedBy::Right => (AcceptedBy::Right, 1),
            compare::AcceptedBy::Both => (AcceptedBy::Both, 0),
        };
        let (other, plain) = (&found.parses[1 - accepting], self.plain(accepting));
        let failure = (accepted_by != AcceptedBy::Both).then(|| {
            let mut expected = names(&self.grammars[1 - accepting], &other.expected);
            expected.extend(other.expected_characters.iter().map(char::to_string));
            Mismatch { position: other.viable, expected, can_end: other.can_end }
        });
        let [left, right] = found.parses.each_ref().map(|parse| spelling::number(&parse.trees));
        Difference {
            accepted_by,
            word: names(plain, &found.word),
            spelled: display::word(plain, &found.word),
            shortest: found.is_shortest,
            tree: found.parses[accepting].derivations.first().map(|tree| Tree::new(&self.grammars[accepting], tree)),
            failure,
            trees: Sides { left, right },
            claim: Claim::new(&self.grammars[0], &spelling::names(plain, &found.word), accepting == 0)
                .filter(|_| plain.describes_characters() == self.grammars[0].describes_characters()),
        }
    }
}

fn names(grammar: &Grammar, word: &[Term]) -> Vec<String> {
    word.iter().map(|&term| grammar.terminal_name(term).into()).collect()
}

/// The command line warns of the first grammar's undefined variables, and an editor marks them.
fn undefined(grammar: &Grammar, name: &str) -> Option<String> {
    let reached = reachable(grammar, [grammar.start()]);
    let vars: Vec<_> = grammar.variables().filter(|&var| reached[var.index()] && !grammar.is_defined(var)).collect();
    (!vars.is_empty())
        .then(|| format!("{name} has no rule for {}, so no word comes of it", display::some_of(grammar, &vars)))
}

/// What decides which texts a file's own tool takes, but is no part of the words that are compared.
fn left_out<'s>(mut sources: impl Iterator<Item = &'s Source> + Clone) -> Vec<String> {
    let has_lexer =
        sources.clone().any(|source| source.context.title.is_some() && !source.grammar.describes_characters());
    let has_precedence = sources.any(|source| !source.precedence.is_empty());
    let notes = [
        has_lexer.then_some("tokens are compared by name, and not by what they match"),
        has_precedence.then_some("precedence declarations are left out of the comparison"),
    ];
    notes.into_iter().flatten().map(String::from).collect()
}
