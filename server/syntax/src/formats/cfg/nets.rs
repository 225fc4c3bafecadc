//! Looks a reading over for signs that the file is in a notation that nobody has listed.

use cfg_lsp_grammar::Symbol;

use crate::formats::cfg::tokens::{excerpt, is_numeral};
use crate::{Alternative, Assumption, Occurrence, Reading, Source, Span, Spelling};

pub(crate) const MOSTLY_BROKEN: &str = "probably another tool's notation (most rules have an error, and the first is here; \
    with the comment `# cfg-lsp: syntax=error` each is shown)";

pub(crate) fn review(mut source: Source) -> Reading {
    if source.pragmas.is_empty() && is_mostly_broken(&source) {
        return Reading::Unsupported { notation: MOSTLY_BROKEN, span: source.problems[0].span };
    }
    if source.style.is_pinned {
        source.assumptions.clear();
    } else {
        let nets = [
            minus_before_weight,
            same_sign_at_edges,
            sign_between_all,
            lists_of_words,
            optional_parts,
            number_after_each,
        ];
        let suspicion = nets.iter().find_map(|net| net(&source));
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

fn is_terminal(source: &Source, symbol: Symbol, name: &str) -> bool {
    symbol.as_term().is_some_and(|term| source.grammar.terminal_name(term) == name)
}

/// Whether the file has this terminal without quotes. It spares most files a pass over their productions.
fn has_bare(source: &Source, name: &str) -> bool {
    !source.style.quotes_terminals && source.grammar.find_terminal(name).is_some()
}

/// `S -> NP, VP`, or the linguists' `S -> NP + VP`. A few sums are no sign of that.
fn sign_between_all(source: &Source) -> Option<Assumption> {
    [(",", 2), ("+", 3)].into_iter().find_map(|(sign, fewest_bodies)| {
        source.grammar.find_terminal(sign)?;
        let is_sign = |symbol: &Symbol| is_terminal(source, *symbol, sign);
        let bodies = source.grammar.productions().map(|production| production.body);
        let mut bodies = bodies.filter(|body| body.len() > 1);
        let is_list = |body: &[Symbol]| body.iter().skip(1).step_by(2).all(is_sign);
        if !bodies.clone().all(is_list) || bodies.nth(fewest_bodies - 1).is_none() {
            return None;
        }
        let first = source.occurrences.iter().find(|occurrence| is_sign(&occurrence.symbol))?;
        let message = format!("`{sign}` stands between all symbols, but is read as a terminal");
        is_odd(source, first).then(|| suspicion(first.span, message))
    })
}

/// `Noun -> cat, dog` or `Noun -> {cat, dog}`, in a file whose commas stand nowhere else.
fn lists_of_words(source: &Source) -> Option<Assumption> {
    let is_comma = |each: &Occurrence| is_terminal(source, each.symbol, ",");
    let is_word = |each: &Occurrence| each.symbol.as_term().is_some() && !is_odd(source, each);
    let is_list = |symbols: &[Occurrence]| {
        let symbols = match symbols {
            [open, inside @ .., _] if is_terminal(source, open.symbol, "{") => inside,
            all => all,
        };
        symbols.len() > 2 && symbols.chunks(2).all(|pair| is_word(&pair[0]) && pair.get(1).is_none_or(is_comma))
    };
    if !has_bare(source, ",") {
        return None;
    }
    let bodies = source.alternatives.iter().map(|alternative| source.occurrences_in(alternative.span));
    let mut with_commas = bodies.filter(|symbols| symbols.iter().any(is_comma));
    let first = with_commas.clone().flatten().find(|each| is_comma(each))?;
    let message = "`,` is read as a terminal; to list alternatives, write `|`";
    with_commas.all(is_list).then(|| suspicion(first.span, message.into()))
}

/// The linguists' `NP -> (Det) N`: parentheses are the only signs, and hold one variable beside another.
fn optional_parts(source: &Source) -> Option<Assumption> {
    let grammar = &source.grammar;
    let is_word = |name: &str| name.contains(char::is_alphabetic) || matches!(name, "(" | ")" | "." | "?" | "!");
    if !has_bare(source, "(") || !grammar.terminals().all(|term| is_word(grammar.terminal_name(term))) {
        return None;
    }
    let is_option = |part: &&[Occurrence]| {
        is_terminal(source, part[0].symbol, "(")
            && is_terminal(source, part[2].symbol, ")")
            && part[0].span.end() == part[1].span.start()
            // Single capitals are the variables of textbooks, whose parentheses are terminals.
            && part[1].symbol.as_var().is_some_and(|var| grammar.name(var).len() > 1)
    };
    let bodies = source.alternatives.iter().map(|alternative| source.occurrences_in(alternative.span));
    let part = bodies.filter(|symbols| symbols.len() > 3).find_map(|symbols| symbols.windows(3).find(is_option))?;
    let span = part[0].span.cover(part[2].span);
    let text = excerpt(&span.text(&source.rope));
    Some(suspicion(span, format!("The parentheses of `{text}` are read as terminals, not as marking an optional part")))
}

/// `S -> NP VP -0.69`, where the weights are logarithms.
fn minus_before_weight(source: &Source) -> Option<Assumption> {
    source.grammar.find_terminal("-")?;
    let minus = source.alternatives.iter().filter(|each| each.weight.is_some()).find_map(|alternative| {
        let last = source.occurrences_in(alternative.span).last()?;
        let touches_number = source.rope.get_byte(last.span.end()).is_some_and(|next| next.is_ascii_digit());
        (is_odd(source, last) && is_terminal(source, last.symbol, "-") && touches_number).then_some(last.span)
    })?;
    Some(suspicion(minus, "Weights are not negative, so this `-` is read as a terminal".into()))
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
