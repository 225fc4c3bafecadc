//! The conflicts for people.

use cfg_lsp_grammar::parsers::{Cause, Counts, Explanation, Kind, Parser};

use super::{Findings, reasons, target};
use crate::show::conflicts as show;
use crate::show::display::{self, plural, thousands};

/// Of the rules of one conflict, and of the other lines of one cause.
const MOST_RULES_SHOWN: usize = 8;

impl Findings<'_> {
    pub(super) fn text(&self) -> String {
        let mut paragraphs = vec![self.summary()];
        for cause in self.shown_causes() {
            match self.shows_all {
                true => paragraphs.extend(cause.conflicts.iter().map(|&place| self.single(place).join("\n"))),
                false => paragraphs.push(self.cause(cause).join("\n")),
            }
        }
        let mut notes = Vec::new();
        let hidden_causes = self.causes.len() - self.shown_causes().len();
        if hidden_causes > 0 {
            notes.push(format!(
                "{} not shown. `--all` shows each conflict.",
                plural(hidden_causes, "more cause") + if hidden_causes == 1 { " is" } else { " are" }
            ));
        } else if !self.shows_all && self.causes.len() < self.conflicts.len() {
            notes.push("`--all` shows each conflict.".into());
        }
        if !self.is_complete {
            notes.push(format!("Only the first {} are listed.", plural(self.conflicts.len(), "conflict")));
        }
        notes.extend(self.stopped.map(|stop| format!("The search for examples is unfinished, because {stop}.")));
        paragraphs.extend((!notes.is_empty()).then(|| notes.join("\n")));
        paragraphs.join("\n\n")
    }

    fn summary(&self) -> String {
        let (table, grammar, counts) = (self.table, self.table.grammar(), self.table.counts());
        let mut first =
            format!("The {} parser of {} has {}", table.parser(), grammar.name(grammar.start()), show::counted(counts));
        if self.conflicts.len() > 1 && self.is_complete {
            first += &format!(", with {}", plural(self.causes.len(), "cause"));
        }
        let mut lines = vec![first + "."];
        if let Some(expected) = self.source.and_then(|source| source.expected).filter(|_| table.parser() != Parser::Ll1)
        {
            let allowed = target::allowed(expected);
            lines.push(match allowed == counts {
                true => "That is what the file expects.".into(),
                false => format!("The file expects {}.", show::counted(allowed)),
            });
        }
        let recursive = show::heads(grammar, &self.recursions.concat());
        if !recursive.is_empty() {
            let names = show::listed(recursive.iter().map(|&var| grammar.name(var).into()), MOST_RULES_SHOWN);
            let verb = if recursive.len() == 1 { "is" } else { "are" };
            lines.push(format!("{names} {verb} left-recursive; `transform --to no-left-recursion` removes that."));
        }
        lines.extend(target::notes(table));
        lines.join("\n")
    }

    fn cause(&self, cause: &Cause) -> Vec<String> {
        let (grammar, conflicts) = (self.table.grammar(), show::of_cause(self.conflicts, cause));
        let gravest = reasons::gravest(cause, &self.explanations).map(|(place, _)| place);
        let mut lines = self.single(gravest.unwrap_or_else(|| reasons::samples(self.conflicts, cause)[0]));
        if cause.conflicts.len() > 1 {
            let (counts, terminals) = (Counts::of(conflicts.clone()), show::lookaheads(grammar, conflicts));
            lines.push(format!("  In all, this cause has {}, on {terminals}.", show::counted(counts)));
            let mut numbers: Vec<usize> = cause.productions.iter().filter_map(|&id| self.line(id)).collect();
            numbers.sort_unstable();
            numbers.dedup();
            if cause.productions.len() > 2 {
                let most = display::production(grammar, grammar.production(cause.productions[0]));
                let places = match numbers.len() {
                    0 | 1 => String::new(),
                    _ => format!(", on lines {}", show::listed(numbers.iter().map(usize::to_string), MOST_RULES_SHOWN)),
                };
                lines.push(format!(
                    "  It concerns {}{places}, most often {most}",
                    plural(cause.productions.len(), "rule")
                ));
            }
        }
        lines
    }

    fn single(&self, place: usize) -> Vec<String> {
        let (grammar, conflict) = (self.table.grammar(), &self.conflicts[place]);
        let terminal = show::lookaheads(grammar, [conflict]);
        let mut heading = match conflict.state {
            None => format!("Conflict in {} on {terminal}", grammar.name(conflict.variable)),
            Some(state) => {
                let sort = if conflict.shifts.is_empty() { "Reduce" } else { "Shift" };
                let more = (conflict.copies > 1).then(|| format!(" and {} more", thousands(conflict.copies - 1)));
                format!("{sort}/reduce conflict on {terminal}, in state {state}{}", more.unwrap_or_default())
            }
        };
        let explanation = self.explanations[place].as_ref();
        let kind = explanation.map(|known| show::kind(&known.kind, self.table.parser()));
        let recurs = |cycle: &Vec<_>| conflict.productions.iter().any(|id| cycle.binary_search(id).is_ok());
        heading += &match (self.recursions.iter().any(recurs), kind) {
            (true, _) if explanation.is_some_and(|known| matches!(known.kind, Kind::Lookahead)) => {
                ": left recursion, not an ambiguity".into()
            }
            (true, Some(kind)) => format!(": left recursion, and {kind}"),
            (true, None) => ": left recursion".into(),
            (false, kind) => kind.map_or(String::new(), |kind| format!(": {kind}")),
        };

        // The rules of the examples come first, so that they are among those shown.
        let mut items: Vec<_> = show::items(grammar, conflict).collect();
        let examples = explanation.map_or(&[][..], |known| &known.examples);
        items.sort_by_key(|&item| examples.iter().position(|example| example.item == item).unwrap_or(usize::MAX));
        let mut lines = vec![heading];
        for (number, choice) in items.iter().take(MOST_RULES_SHOWN).map(|&item| self.choice(item)).enumerate() {
            let line = choice.line.map_or(String::new(), |line| format!("  (line {line})"));
            lines.push(format!("  {}. {:<7} {}{line}", number + 1, choice.action, choice.item));
        }
        lines.extend(
            (items.len() > MOST_RULES_SHOWN)
                .then(|| format!("  … and {} more", thousands(items.len() - MOST_RULES_SHOWN))),
        );
        lines.extend(explanation.into_iter().flat_map(|known| self.examples(known)));
        lines
    }

    fn examples(&self, explanation: &Explanation) -> Vec<String> {
        let grammar = self.table.grammar();
        // These also reduce on terminals that cannot come next.
        let is_weak = matches!(self.table.parser(), Parser::Lr0 | Parser::Slr1);
        let words = explanation.examples.iter().map(|example| show::example(grammar, example));
        match (&explanation.kind, explanation.examples.len()) {
            (Kind::Ambiguity(fork), _) => {
                let word = words.take(1).map(|word| format!("  This word has two trees:  {word}"));
                let trees = fork.outlines.iter().zip(1..);
                word.chain(trees.map(|(tree, number)| format!("    by {number}:  {}", show::outline(grammar, tree))))
                    .collect()
            }
            (Kind::Lookahead | Kind::Merging, 0) if is_weak => {
                vec!["  No word of the language meets it.".into()]
            }
            (_, 0) => vec!["  The words that meet it are too long to show.".into()],
            (kind, count) => {
                let lines = words.zip(1..).map(|(word, number)| format!("  A word that needs {number}:  {word}"));
                let is_alone = count == 1 && is_weak && matches!(kind, Kind::Lookahead | Kind::Merging);
                lines.chain(is_alone.then(|| "  No word needs another.".into())).collect()
            }
        }
    }
}
