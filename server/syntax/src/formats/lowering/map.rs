//! Draws the source map, once the grammar has all its symbols.

use cfg_lsp_grammar::{Symbol, Term, Var};
use ropey::Rope;

use super::state::Lowering;
use super::table::Identity;
use super::units::Loaded;
use crate::formats::shared::{Conventions, Definition, Node, Remark, Terminal};
use crate::source::context::Imported;
use crate::text::first_line_end;
use crate::{Context, Edits, Notation, Note, Occurrence, Role, Source, Span, Spelling, Style};

pub(super) fn finish(definition: &Definition, mut lowering: Lowering<'_>, start: Var, mut loaded: Loaded) -> Source {
    let (text, outline) = (&*lowering.units[0].text, &lowering.units[0].outline);
    let occurrences = lowering.occurrences();
    lowering.excuse(&occurrences, &loaded);
    for (identity, &term) in &lowering.terminals {
        let level = lowering.table.tokens.get(identity).and_then(|facts| facts.level);
        lowering.precedence.terminals.extend(level.map(|level| (term, level)));
    }
    let mut problems = [&outline.problems[..], &loaded.problems, &lowering.problems].concat();
    problems.sort_by_key(|problem| problem.span);
    problems.dedup();
    let mut notes = gather(&mut lowering.notes);
    notes.append(&mut loaded.missing_tokens);
    notes.sort_by_key(|note| note.span);
    let Conventions { comment, declares_precedence, .. } = outline.conventions;
    let has_fixed_start = outline.conventions.start.is_some_and(|name| lowering.table.rules.contains_key(name));
    let context = Context {
        title: Some(definition.title),
        edits: Edits { rewrites_rules: false, declares_precedence, lays_out: false, comment },
        implied_parser: outline.conventions.implied_parser,
        has_open_start: outline.conventions.has_open_start && !has_fixed_start,
        code: outline.code.clone(),
        notes,
        missing_imports: loaded.missing_rules,
        borrowed: lowering.borrowed(),
        precedence_of_repeats: std::mem::take(&mut lowering.precedence_of_repeats),
        imported: lowering.imported(),
        aliases: lowering.aliases(),
        name_check: Some(definition.allows_name),
        file_name: Box::default(),
        imports: loaded.texts,
    };
    lowering.put_rules_in_order();
    let rope = Rope::from_str(text);
    let style = Style {
        notation: Notation::Ebnf,
        is_pinned: true,
        arrow: outline.rules.first().map_or(":", |rule| &text[rule.arrow.range()]).into(),
        terminator: outline.rules.first().and_then(|rule| text[rule.terminator?.range()].chars().next()),
        quotes_terminals: true,
        brackets_variables: false,
        line_end: first_line_end(&rope),
    };
    Source {
        rope,
        grammar: lowering.builder.finish(start),
        style,
        rules: lowering.rules,
        alternatives: lowering.alternatives,
        occurrences,
        comments: outline.comments.clone(),
        directives: outline.directives.clone(),
        strays: outline.strays.clone(),
        pragmas: outline.pragmas.clone(),
        problems,
        assumptions: Vec::new(),
        damaged: lowering.damaged,
        mentioned: lowering.mentioned,
        annotations: Vec::new(),
        precedence: lowering.precedence,
        expected: outline.expected,
        context,
        production_spans: lowering.production_spans,
        definitions: lowering.definitions,
    }
}

/// One note for each message, at its first place.
fn gather(places: &mut Vec<(Span, Remark)>) -> Vec<Note> {
    places.sort_by_key(|&(span, message)| (message, span));
    places.dedup();
    let note = |same: &[(Span, Remark)]| {
        let (span, remark @ (Remark::Exact(message) | Remark::Widened(message))) = same[0];
        let others = match same.len() - 1 {
            0 => String::new(),
            1 => " (and in 1 more place)".into(),
            more => format!(" (and in {more} more places)"),
        };
        Note { span, message: format!("{message}{others}"), is_widening: matches!(remark, Remark::Widened(_)) }
    };
    places.chunk_by(|first, second| first.1 == second.1).map(note).collect()
}

impl<'u> Lowering<'u> {
    /// The symbol of a leaf in the file being read, if the grammar has it.
    fn find(&self, node: &'u Node, span: Span) -> Option<(Symbol, Spelling)> {
        let identity = self.table.identity(&self.units[0], node, span)?;
        if let (Node::Name, Identity::Named(key)) = (node, &identity)
            && let Some(&var) = self.variables.get(key)
        {
            let is_bracketed = self.units[0].written(span).starts_with('<');
            return Some((Symbol::Var(var), if is_bracketed { Spelling::Bracketed } else { Spelling::Bare }));
        }
        let spelling = match node {
            Node::Name if self.table.tokens.contains_key(&identity) => Spelling::Declared,
            Node::Name => Spelling::Capitals,
            Node::Terminal(Terminal::Class(_)) => Spelling::Class,
            Node::Terminal(Terminal::Opaque) => Spelling::Pattern,
            _ => Spelling::Quoted,
        };
        Some((Symbol::Term(*self.terminals.get(&identity)?), spelling))
    }

    fn occurrences(&self) -> Vec<Occurrence> {
        let (unit, mut all) = (&self.units[0], Vec::new());
        let mut add = |node: &'u Node, span: Span, role: Role| {
            all.extend(self.find(node, span).map(|(symbol, spelling)| Occurrence { span, symbol, role, spelling }));
        };
        for token in &unit.outline.declared {
            add(&token.symbol.node, token.symbol.span, Role::Declaration);
            token.alias.iter().for_each(|alias| add(&alias.node, alias.span, Role::Annotation));
        }
        for rule in &unit.outline.rules {
            let is_parameter = |span| rule.parameters.iter().any(|&name| unit.written(name) == unit.written(span));
            add(&Node::Name, rule.head, Role::Head);
            for item in rule.items() {
                item.for_each_leaf(&mut |node, span| {
                    if !is_parameter(span) {
                        add(node, span, Role::Body);
                    }
                });
            }
            for token in rule.alternatives.iter().filter_map(|alternative| alternative.precedence.as_ref()) {
                add(&token.node, token.span, Role::Annotation);
            }
        }
        unit.outline.starts.iter().for_each(|&name| add(&Node::Name, name, Role::Start));
        unit.outline.annotations.iter().for_each(|leaf| add(&leaf.node, leaf.span, Role::Annotation));
        unit.outline.broken.iter().for_each(|leaf| add(&leaf.node, leaf.span, Role::Broken));
        all.sort_by_key(|occurrence| occurrence.span);
        all.dedup_by_key(|occurrence| occurrence.span);
        all
    }

    /// Keeps one fault from being reported again as undefined or unreachable variables.
    fn excuse(&mut self, occurrences: &[Occurrence], loaded: &Loaded) {
        let (unit, variables) = (&self.units[0], &self.variables);
        let find = |&name: &Span| variables.get(&unit.key(name)).copied();
        self.damaged.extend(unit.outline.damaged.iter().filter_map(find));
        self.damaged.extend(loaded.excused.iter().filter_map(|key| variables.get(key.as_str())));
        self.mentioned.extend(unit.outline.entries.iter().chain(&unit.outline.starts).filter_map(find));
        let broken = occurrences.iter().filter(|occurrence| occurrence.role == Role::Broken);
        self.mentioned.extend(broken.filter_map(|occurrence| occurrence.symbol.as_var()));
        for (key, &var) in variables {
            let home = self.table.rules.get(key).map(|rules| rules[0].0);
            self.damaged.extend((home.is_none() && loaded.excuses_all).then_some(var));
            self.mentioned.extend((home.is_some_and(|home| home > 0) || loaded.excuses_all).then_some(var));
        }
        for list in [&mut self.damaged, &mut self.mentioned] {
            list.sort_unstable();
            list.dedup();
        }
    }

    fn borrowed(&self) -> Vec<Symbol> {
        let has_imports = !self.units[0].outline.imports.is_empty();
        let variables = self
            .variables
            .iter()
            .filter(|&(key, _)| self.table.rules.get(key).is_some_and(|rules| rules.iter().any(|&(unit, _)| unit > 0)));
        let terminals = self.terminals.iter().filter(|&(identity, _)| {
            matches!(identity, Identity::Named(_))
                && self.table.tokens.get(identity).map_or(has_imports, |facts| !matches!(facts.home, Some((0, _))))
        });
        let mut symbols: Vec<Symbol> =
            variables.map(|(_, &var)| Symbol::Var(var)).chain(terminals.map(|(_, &term)| Symbol::Term(term))).collect();
        symbols.sort_unstable();
        symbols
    }

    fn imported(&self) -> Vec<Imported> {
        let variables = self.variables.iter().filter_map(|(key, var)| {
            let &(unit, rule) = self.table.rules.get(key)?.iter().find(|&&(unit, _)| unit > 0)?;
            Some((&*self.variable_names[var.index()], false, unit, rule.head))
        });
        let terminals = self.terminals.iter().filter_map(|(identity, term)| {
            let (unit, span) = self.table.tokens.get(identity)?.home?;
            Some((&*self.terminal_names[term.index()], true, unit, span))
        });
        let imported = |(name, is_terminal, unit, span): (&str, _, usize, _)| {
            let path = &self.units[unit].path;
            (!path.is_empty()).then(|| Imported { name: name.into(), is_terminal, path: path.clone(), span })
        };
        variables.chain(terminals).filter_map(imported).collect()
    }

    fn aliases(&self) -> Vec<(Term, Box<str>)> {
        let mut aliases = Vec::new();
        for (identity, &term) in &self.terminals {
            let alias = self.table.tokens.get(identity).and_then(|facts| facts.alias).map(String::from);
            let own = match identity {
                Identity::Named(name) => Some(name.to_string()),
                Identity::Character(c) => Some(c.escape_debug().collect()),
                _ => None,
            };
            let others = own.into_iter().chain(alias).filter(|name| *name != self.terminal_names[term.index()]);
            aliases.extend(others.map(|name| (term, name.into())));
        }
        aliases.sort_unstable();
        aliases
    }

    /// The rules of templates were lowered last.
    fn put_rules_in_order(&mut self) {
        if self.rules.is_sorted_by_key(|rule| rule.span) {
            return;
        }
        self.rules.sort_by_key(|rule| rule.span);
        let unordered = std::mem::take(&mut self.alternatives);
        for rule in &mut self.rules {
            let first = self.alternatives.len();
            self.alternatives.extend_from_slice(&unordered[rule.alternatives.clone()]);
            rule.alternatives = first..self.alternatives.len();
        }
    }
}
