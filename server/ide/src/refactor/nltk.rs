//! Converts a file to the notation that NLTK itself reads, keeping its order, its blank lines and its comments.

use cfg_lsp_grammar::transform::Factor;
use cfg_lsp_grammar::{Budget, Builder, Grammar, Production, Symbol, Var};
use cfg_lsp_syntax::{Notation, Role, Rule, Source, Span, print};
use rustc_hash::FxHashSet;

use super::Meaning;
use super::write::layout::{code, flattened, joined};
use super::write::{self, Numbers, Patch, Quotes};
use crate::lines::Lines;
use crate::verbs::Failure;
use crate::{Edit, display};

/// How many rules and comments are looked at for signs that NLTK would not read the file. The menu is
/// built at each move of the cursor, and a foreign notation shows at once.
const SAMPLE: usize = 200;

/// Whether the start of the file, or the rule `here`, shows that NLTK would not read it as we do.
pub(super) fn applies(source: &Source, here: Option<&Rule>) -> bool {
    let is_foreign_comment =
        |comment: &Span| source.rope.byte(comment.start()) != b'#' || source.indent(comment.start()).is_none();
    let is_foreign_rule = |rule: &Rule| {
        let mut alternatives = source.alternatives[rule.alternatives.clone()].iter().take(SAMPLE);
        let first_line = source.rope.line(source.rope.byte_to_line(rule.span.start()));
        let is_continued =
            || first_line.chars_at(first_line.len_chars()).reversed().find(|c| !c.is_whitespace()) == Some('\\');
        rule.arrow.text(&source.rope) != "->"
            || rule.head_span.end() == rule.arrow.start()
            || rule.terminator.is_some()
            || source.grammar.name(rule.head).ends_with('\'')
            || (!source.is_one_line(rule.span) && !is_continued())
            || alternatives.any(|each| {
                let is_empty = each.production.is_some_and(|id| source.grammar.production(id).body.is_empty());
                let is_plain = |c: char| c.is_ascii_digit() || "[.]".contains(c);
                (is_empty && !each.span.is_empty() && Some(each.span) != each.weight)
                    || each.weight.is_some_and(|weight| !weight.text(&source.rope).chars().all(is_plain))
            })
    };
    // With no terminal to quote, a file of NLTK's is taken for a textbook's.
    (source.style.notation != Notation::Nltk
        && (source.grammar.terminal_count() > 0 || source.style.notation != Notation::Textbook))
        || source.style.line_end == "\r"
        || source.comments.iter().take(SAMPLE).any(is_foreign_comment)
        || source.rules.iter().take(SAMPLE).chain(here).any(is_foreign_rule)
}

pub(super) fn convert(source: &Source, budget: &Budget) -> Result<Vec<Edit>, Failure> {
    check(source)?;
    write::check_length(source.rules.iter().map(|rule| rule.head_span.range().len() * rule.alternatives.len()).sum())?;
    let converter = Converter {
        source,
        grammar: renamed(&source.grammar, budget)?,
        constructs: constructs(source),
        quotes: Quotes::of(source),
    };
    let (meant, patch) = (Meaning::within(&converter.grammar, budget)?, converter.patch(budget)?);
    for is_pinned in [false, true] {
        let mut patch = patch.clone();
        if is_pinned {
            patch.overwrite(Span::empty(0), format!("# cfg-lsp: notation=nltk{}", source.style.line_end));
        }
        let mut edits = patch.finish_within(budget)?;
        // NLTK ends lines at LF alone.
        if source.style.line_end == "\r" {
            let text = Edit::apply_within(&source.rope, &edits, budget)?.replace("\r\n", "\n").replace('\r', "\n");
            edits = vec![Edit::new(Span::new(0, source.rope.len_bytes()), text)];
        }
        if let Some(reread) = write::reread(source, &edits, budget)?
            && Meaning::within(&reread.grammar, budget)? == meant
        {
            return Ok(edits);
        }
    }
    Err(Failure::Invalid("the converted file would be read differently; mend any syntax errors first".into()))
}

/// Refuses what NLTK has no way to say.
fn check(source: &Source) -> Result<(), Failure> {
    let grammar = &source.grammar;
    let mut terminals = grammar.terminals().map(|term| grammar.terminal_name(term));
    if let Some(name) = terminals.find(|name| name.contains('\'') && name.contains('"')) {
        return Err(Failure::Invalid(format!("NLTK cannot read the terminal `{name}`, which has both kinds of quote")));
    }
    let damaged = FxHashSet::from_iter(&source.damaged);
    if let Some((var, sum)) = print::unnormalised(grammar).find(|(var, _)| !damaged.contains(var)) {
        let remedy =
            if grammar.helper(var).is_some() { "expand the EBNF and weigh its alternatives" } else { "normalise them" };
        return Err(Failure::Invalid(format!(
            "NLTK needs the weights of `{}` to sum to 1, not {}; {remedy} first",
            grammar.name(var),
            display::probability(sum)
        )));
    }
    Ok(())
}

/// The grammar under the same numbers, with names and weights that NLTK reads.
fn renamed(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Failure> {
    let (mut builder, numbers, is_weighted) = (Builder::default(), Numbers::nltk(), grammar.is_weighted());
    for name in print::nltk_names(grammar) {
        builder.new_variable(name);
    }
    for term in grammar.terminals() {
        builder.new_terminal(grammar.terminal_name(term));
    }
    for production in grammar.productions() {
        budget.spend(8)?;
        let weight = is_weighted.then(|| numbers.writable(&Factor::of(production.weight)).value().into());
        builder.add(production.head, production.body, weight);
    }
    Ok(builder.finish(grammar.start()))
}

/// The EBNF constructs by where they start.
fn constructs(source: &Source) -> Vec<(usize, Var)> {
    let helpers = source.grammar.variables().filter(|&var| source.grammar.helper(var).is_some());
    let mut constructs: Vec<_> = helpers.map(|var| (source.definition(var).start(), var)).collect();
    constructs.sort();
    constructs
}

struct Converter<'a> {
    source: &'a Source,
    grammar: Grammar,
    constructs: Vec<(usize, Var)>,
    quotes: Quotes,
}

/// A line of the result, and the text that it comes from.
struct Line {
    span: Span,
    /// That of the span's start, once all lines are known.
    number: usize,
    text: String,
    is_comment: bool,
}

impl<'a> Converter<'a> {
    /// Whatever shares a line or a rule is replaced together, with each comment above the line that it was on.
    fn patch(&self, budget: &Budget) -> Result<Patch<'a>, Failure> {
        let source = self.source;
        let mut lines = Vec::new();
        for rule in &source.rules {
            budget.spend(8 * rule.alternatives.len() as u64)?;
            self.rule(rule, &mut lines);
        }
        let line = |span, text, is_comment| Line { span, number: 0, text, is_comment };
        for &span in &source.comments {
            budget.tick()?;
            lines.push(line(span, self.comment(span), true));
        }
        lines.extend(source.directives.iter().map(|&span| line(span, self.directive(span), false)));
        lines.extend(source.strays.iter().map(|&span| line(span, code(source, span), false)));
        for line in &mut lines {
            budget.tick()?;
            line.number = source.rope.byte_to_line(line.span.start());
        }
        lines.sort_by_key(|line| (line.number, !line.is_comment, line.span.start()));

        let (mut patch, mut rest) = (Patch::new(source), &lines[..]);
        while let [first, ..] = rest {
            budget.tick()?;
            let mut span = first.span;
            let mut joins = |line: &&Line| {
                let joins =
                    line.span.start() <= span.end() || source.is_one_line(Span::new(span.end(), line.span.start()));
                span = if joins { span.cover(line.span) } else { span };
                joins
            };
            let together;
            (together, rest) = rest.split_at(rest.iter().take_while(&mut joins).count());
            let texts: Vec<&str> = together.iter().map(|line| &*line.text).filter(|text| !text.is_empty()).collect();
            patch.overwrite(span, texts.join(source.style.line_end));
        }
        Ok(patch)
    }

    /// Each line of the rule becomes a rule of its own, and the rules of its EBNF constructs follow.
    fn rule(&self, rule: &Rule, lines: &mut Vec<Line>) {
        let source = self.source;
        let mut push = |span, text| lines.push(Line { span, number: 0, text, is_comment: false });
        push(rule.span, String::new());
        let alternatives = &source.alternatives[rule.alternatives.clone()];
        for row in alternatives.chunk_by(|a, b| source.is_one_line(Span::new(a.span.end(), b.span.start()))) {
            let texts = row.iter().filter(|each| !each.is_duplicate).map(|each| match each.production {
                Some(id) => self.alternative(self.grammar.production(id)),
                None => flattened(source, each.span),
            });
            push(Span::empty(row[0].span.start()), self.line(rule.head, &texts.collect::<Vec<_>>()));
        }
        let from = self.constructs.partition_point(|&(start, _)| start < rule.span.start());
        for &(_, var) in self.constructs[from..].iter().take_while(|&&(start, _)| start < rule.span.end()) {
            let texts: Vec<String> = self.grammar.productions_of(var).map(|each| self.alternative(each)).collect();
            push(Span::empty(rule.span.end()), self.line(var, &texts));
        }
    }

    fn line(&self, head: Var, alternatives: &[String]) -> String {
        match alternatives {
            [] => String::new(),
            _ => joined(&format!("{} -> ", self.grammar.name(head)), alternatives, " | "),
        }
    }

    fn alternative(&self, production: Production<'_>) -> String {
        let spell = |&symbol: &Symbol| match symbol {
            Symbol::Var(var) => self.grammar.name(var).into(),
            Symbol::Term(term) => self.quotes.round(self.grammar.terminal_name(term)),
        };
        let weight = production.weight.map(|weight| Numbers::nltk().write(&Factor::of(Some(weight))));
        production.body.iter().map(spell).chain(weight).collect::<Vec<_>>().join(" ")
    }

    fn comment(&self, span: Span) -> String {
        let source = self.source;
        let mut text = source.text(span);
        let before = |offset: usize| source.pragmas.partition_point(|pragma| pragma.span.start() < offset);
        for pin in source.pragmas[before(span.start())..before(span.end())]
            .iter()
            .rev()
            .filter(|pragma| pragma.key == "notation")
        {
            text.replace_range(pin.span.start() - span.start()..pin.span.end() - span.start(), "notation=nltk");
        }
        match text.get(..2) {
            Some("//") => format!("#{}", &text[2..]),
            Some("/*" | "(*") => {
                let inside = text[2..text.len() - 2].trim().replace("\r\n", "\n");
                let lines = inside.split(['\r', '\n']).map(|line| format!("# {}", line.trim()).trim_end().to_string());
                lines.collect::<Vec<_>>().join(source.style.line_end)
            }
            _ => text,
        }
    }

    /// NLTK knows only `%start`. The others become comments.
    fn directive(&self, span: Span) -> String {
        let named = self.source.occurrences_in(span).iter().find(|occurrence| occurrence.role == Role::Start);
        match named.and_then(|occurrence| occurrence.symbol.as_var()) {
            Some(var) => format!("%start {}", self.grammar.name(var)),
            None => format!("# {}", flattened(self.source, span)),
        }
    }
}
