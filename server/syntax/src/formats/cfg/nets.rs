//! Looks a reading over for signs that the file is in a notation that nobody has listed.

use cfg_lsp_grammar::Symbol;

use crate::formats::cfg::tokens::{excerpt, is_numeral};
use crate::{Alternative, Assumption, Occurrence, Reading, Source, Span, Spelling};

const MOSTLY_BROKEN: &str = "probably another tool's notation (most rules have an error, and the first is here; \
    with the comment `# cfg-lsp: syntax=error` each is shown)";

pub(crate) fn review(mut source: Source) -> Reading {
    if source.pragmas.is_empty() && is_mostly_broken(&source) {
        return Reading::Unsupported { notation: MOSTLY_BROKEN, span: source.problems[0].span };
    }
    if source.style.is_pinned {
        source.assumptions.clear();
    } else {
        let suspicion =
            same_sign_at_edges(&source).or_else(|| commas_between_all(&source)).or_else(|| number_after_each(&source));
        source.assumptions.extend(suspicion);
        source.assumptions.sort_by_key(|assumption| assumption.span);
    }
    Reading::Grammar(Box::new(source))
}

/// A few slips get an error each, even in a short file, so the fewer the broken rules, the larger their share must be.
fn is_mostly_broken(source: &Source) -> bool {
    if source.problems.is_empty() {
        return false;
    }
    let broken = source.rules.iter().filter(|rule| rule.is_broken).count() + source.strays.len();
    let all = source.rules.len() + source.strays.len();
    (broken >= 4 && broken * 4 >= all * 3) || (broken >= 6 && broken * 2 > all)
}

/// Whether it is a bare terminal made of signs, and no bracket.
fn is_odd(source: &Source, occurrence: &Occurrence) -> bool {
    let is_sign = |c: char| !c.is_alphanumeric() && !"()[]{}".contains(c);
    matches!(occurrence.spelling, Spelling::Bare | Spelling::Compact)
        && occurrence.symbol.as_term().is_some_and(|term| source.grammar.terminal_name(term).chars().all(is_sign))
}

/// A sign that opens each rule may be part of the arrow, and one that ends each may be a terminator.
fn same_sign_at_edges(source: &Source) -> Option<Assumption> {
    let at_edge = |alternative: &Alternative, is_first: bool| {
        let symbols = source.occurrences_in(alternative.span);
        if is_first { symbols.first() } else { symbols.last() }.filter(|symbol| is_odd(source, symbol))
    };
    [(true, "opens", "the arrow"), (false, "ends", "its end")].into_iter().find_map(|(is_first, verb, part)| {
        let of_rule = |rule: &crate::Rule| if is_first { rule.alternatives.start } else { rule.alternatives.end - 1 };
        let edges: Vec<usize> = match &source.rules[..] {
            [only] => only.alternatives.clone().collect(),
            // Most files fail at their first rule.
            [first, ..] if at_edge(&source.alternatives[of_rule(first)], is_first).is_none() => return None,
            rules => rules.iter().map(of_rule).collect(),
        };
        let mut signs = edges.iter().map(|&at| at_edge(&source.alternatives[at], is_first));
        let first = signs.next()??;
        (edges.len() >= 2 && signs.all(|sign| sign.is_some_and(|sign| sign.symbol == first.symbol))).then(|| {
            let sign = excerpt(&first.span.text(&source.rope));
            suspicion(
                first.span,
                format!("`{sign}` {verb} every rule, but is read as a terminal, not as part of {part}"),
            )
        })
    })
}

/// `S -> NP, VP`
fn commas_between_all(source: &Source) -> Option<Assumption> {
    let grammar = &source.grammar;
    let is_comma = |symbol: &Symbol| symbol.as_term().is_some_and(|term| grammar.terminal_name(term) == ",");
    let mut bodies = grammar.productions().map(|production| production.body).filter(|body| body.len() > 1);
    let is_list = |body: &[Symbol]| body.iter().skip(1).step_by(2).all(is_comma);
    if !bodies.clone().all(is_list) || bodies.nth(1).is_none() {
        return None;
    }
    let first = source.occurrences.iter().find(|occurrence| is_comma(&occurrence.symbol))?;
    let message = "`,` stands between all symbols, but is read as a terminal";
    is_odd(source, first).then(|| suspicion(first.span, message.into()))
}

/// `S -> NP VP 1` or `S -> NP VP [40%]`, where no decimal point gives the weights away.
fn number_after_each(source: &Source) -> Option<Assumption> {
    const FEWEST_RULES: usize = 3;
    let last_number = |alternative: &Alternative| {
        let symbols = source.occurrences_in(alternative.span);
        let is_trim = |each: &&Occurrence| matches!(&*each.span.text(&source.rope), "%" | "]" | ")");
        let last = symbols.iter().skip(1).rev().take(3).find(|each| !is_trim(each))?;
        let is_bare = last.spelling == Spelling::Bare && last.symbol.as_term().is_some();
        (is_bare && is_numeral(&last.span.text(&source.rope))).then_some(last.span)
    };
    let first = last_number(&source.alternatives[0])?;
    // With bars it is more likely a grammar of numerals, such as `N -> N 0 | N 1`, unless they are percentages.
    let is_percentage = source.rope.get_byte(first.end()) == Some(b'%');
    let is_likely =
        is_percentage || (source.rules.len() >= FEWEST_RULES && source.alternatives.len() == source.rules.len());
    let message = "A number ends every alternative, but is read as a terminal; for a weight, write it like `[1]`";
    (is_likely && source.alternatives.iter().all(|each| last_number(each).is_some()))
        .then(|| suspicion(first, message.into()))
}

fn suspicion(span: Span, message: String) -> Assumption {
    Assumption { span, message, instead: None }
}
