//! Joins the parts of a file into its grammar and source map, numbering symbols and productions in the order of the text.

use cfg_lsp_grammar::{Symbol, Var};

use super::numbering::{Numbering, Placed};
use super::part::Part;
use super::productions::Productions;
use super::symbols::spelling_of_name;
use super::{Setting, style};
use crate::formats::cfg::names::Names;
use crate::formats::cfg::tokens::{Kind, Token};
use crate::{Assumption, Context, Note, Occurrence, Problem, Role, Rule, Source, Span, Spelling, threads};

/// Copying fewer occurrences takes less time than waking a thread.
const OCCURRENCES_FOR_A_THREAD: usize = 40_000;

/// Each part comes with how far its text has moved since it was lowered. `None` if there is no rule.
///
/// Comments and pragmas are left to the caller.
pub(crate) fn link<'p>(
    parts: impl Iterator<Item = (&'p Part, isize)>,
    setting: Setting<'_>,
    names: &Names,
) -> Option<Source> {
    let (Numbering { mut builder, variables, terminals, may_repeat, definitions, .. }, parts) =
        Numbering::of(parts, names);
    let starts: Vec<(Var, Span)> =
        gather(&parts, |part| &part.starts, |at, &(var, span)| (at.variable(var), at.span(span)));
    let first_head = parts.iter().find_map(|placed| Some(placed.variable(placed.part.rules.first()?.head)))?;
    // The last `%start` holds, as it does for NLTK.
    let start = starts.last().map_or(first_head, |&(var, _)| var);

    let total = |count: fn(&Part) -> usize| parts.iter().map(|placed| count(placed.part)).sum::<usize>();
    let mut rules = Vec::with_capacity(total(|part| part.rules.len()));
    let mut occurrences = Vec::with_capacity(total(|part| part.occurrences.len() + part.declared.len()));
    let build = || (Productions::of(&parts, &mut builder, &may_repeat), builder.finish(start));
    let is_large = occurrences.capacity() >= OCCURRENCES_FOR_A_THREAD;
    let (productions, grammar) = threads::join(is_large, build, || copy_map(&parts, &mut rules, &mut occurrences));

    // A declared terminal that no rule uses is not in the alphabet.
    let declaration = |token: Token, variable: Option<Var>, bare: Spelling| {
        let symbol = variable.map(Symbol::Var).or_else(|| terminals.get(token.name).map(Symbol::Term))?;
        let spelling = if token.kind == Kind::Quoted { Spelling::Quoted } else { bare };
        Some(Occurrence { span: token.span, symbol, role: Role::Declaration, spelling })
    };
    let declared = gather(
        &parts,
        |part| &part.declared,
        |at, token| declaration(token.moved_by(at.shift), None, Spelling::Declared),
    );
    if !declared.is_empty() {
        occurrences.extend(declared.into_iter().flatten());
        occurrences.sort_by_key(|occurrence| occurrence.span);
    }
    let annotated = gather(
        &parts,
        |part| &part.annotated,
        |at, &(token, is_variable)| {
            declaration(
                token.moved_by(at.shift),
                variables.get(token.name).filter(|_| is_variable),
                spelling_of_name(token),
            )
        },
    );
    let mentioned = gather(&parts, |part| &part.mentioned, |_, &name| variables.get(name));
    let mut source = Source {
        rope: setting.rope.clone(),
        grammar,
        style: style::of(setting, parts.iter().any(|placed| placed.part.uses_ebnf), names),
        rules,
        alternatives: productions.alternatives,
        occurrences,
        comments: Vec::new(),
        directives: gather(&parts, |part| &part.directives, |at, &span| at.span(span)),
        strays: gather(&parts, |part| &part.strays, |at, &span| at.span(span)),
        pragmas: Vec::new(),
        problems: gather(
            &parts,
            |part| &part.problems,
            |at, each| Problem { span: at.span(each.span), ..each.clone() },
        ),
        assumptions: first_of_each_guess(&parts),
        damaged: gather(&parts, |part| &part.damaged, |at, &var| at.variable(var)),
        mentioned: mentioned.into_iter().flatten().collect(),
        annotations: annotated.into_iter().flatten().collect(),
        precedence: productions.levels.resolve(|name| terminals.get(name)),
        expected: productions.levels.expected,
        context: Context::default(),
        production_spans: productions.spans,
        definitions,
    };
    if let [.., (_, overruled), (_, last)] = starts[..] {
        let line = setting.rope.byte_to_line(last.start()) + 1;
        let message = format!("The start is named again on line {line}, and the last one holds");
        source.context.notes.push(Note { span: overruled, message, is_widening: false });
    }
    productions.refused.iter().for_each(|&span| break_copy(&mut source, span));
    source.problems.sort_by_key(|problem| problem.span.start());
    source.mentioned.sort_unstable();
    source.mentioned.dedup();
    Some(source)
}

/// One of the parts' lists, joined.
fn gather<T, U>(parts: &[Placed<'_>], list: fn(&Part) -> &Vec<T>, place: impl Fn(&Placed<'_>, &T) -> U) -> Vec<U> {
    let place = &place;
    parts.iter().flat_map(|placed| list(placed.part).iter().map(move |item| place(placed, item))).collect()
}

/// The two longest lists.
fn copy_map(parts: &[Placed<'_>], rules: &mut Vec<Rule>, occurrences: &mut Vec<Occurrence>) {
    let mut first = 0;
    for placed in parts {
        rules.extend(placed.part.rules.iter().map(|rule| Rule {
            head: placed.variable(rule.head),
            span: placed.span(rule.span),
            head_span: placed.span(rule.head_span),
            arrow: placed.span(rule.arrow),
            alternatives: first + rule.alternatives.start..first + rule.alternatives.end,
            terminator: rule.terminator.map(|span| placed.span(span)),
            is_broken: rule.is_broken,
        }));
        occurrences.extend(placed.part.occurrences.iter().map(|occurrence| Occurrence {
            span: placed.span(occurrence.span),
            symbol: placed.symbol(occurrence.symbol),
            ..*occurrence
        }));
        first += placed.part.alternatives.len();
    }
}

fn first_of_each_guess(parts: &[Placed<'_>]) -> Vec<Assumption> {
    let (mut seen, mut assumptions) = (Vec::new(), Vec::new());
    for placed in parts {
        for (guess, assumption) in &placed.part.guesses {
            if !seen.contains(guess) {
                seen.push(*guess);
                assumptions.push(Assumption { span: placed.span(assumption.span), ..assumption.clone() });
            }
        }
    }
    assumptions
}

/// Marks a copy that was one too many as broken.
fn break_copy(source: &mut Source, span: Span) {
    let message = "expected no further copy of this alternative; the exact sum of its weights is past 300 digits";
    source.problems.push(Problem { span, message: message.into() });
    let rule = source.rules.partition_point(|rule| rule.span.start() <= span.start()) - 1;
    if !std::mem::replace(&mut source.rules[rule].is_broken, true) {
        source.damaged.push(source.rules[rule].head);
    }
    let first = source.occurrences.partition_point(|each| each.span.start() < span.start());
    for occurrence in source.occurrences[first..].iter_mut().take_while(|each| span.contains(each.span)) {
        occurrence.role = Role::Broken;
        source.mentioned.extend(occurrence.symbol.as_var());
    }
}
