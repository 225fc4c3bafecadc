//! The actions that name a parser, and so turn on the diagnostics of its conflicts.

use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_syntax::{Role, Span};
use cfg_lsp_verbs::conflicts::target;

use super::{Action, Effect, Kind};
use crate::Analysis;
use crate::refactor::write::Patch;

/// Offered on the start's head, whose hover says which parsers take the grammar.
pub(super) fn naming(analysis: &Analysis, selection: Span) -> Vec<Action> {
    let source = &analysis.source;
    let is_named = source.expected.is_some() || source.pragmas.iter().any(|pragma| pragma.key == "parser");
    let head = source.occurrence_at(selection.start()).filter(|each| matches!(each.role, Role::Head | Role::Start));
    let is_on_start = head.is_some_and(|head| head.symbol.as_var() == Some(source.grammar.start()));
    let Some(first_rule) = source.rules.first().filter(|_| is_on_start && !is_named) else { return Vec::new() };
    let usual = target::implied_parser(source).map_or(vec![Parser::Ll1, Parser::Lalr1], |implied| vec![implied]);
    let action = |parser: Parser| {
        let mut patch = Patch::new(source);
        patch.add_setting(first_rule.span.start(), &format!("parser={}", parser.key()));
        let action = Action::new(format!("Warn of {parser} conflicts"), Kind::Rewrite, Effect::Edits(patch.finish()));
        if usual.contains(&parser) { action } else { action.minor() }
    };
    Parser::ALL.map(action).into()
}

#[cfg(test)]
mod tests {
    use cfg_lsp_syntax::{Origin, Reading};

    use super::*;
    use crate::Edit;

    fn named(name: &str, text: &str, at: &str) -> Vec<String> {
        let analysis = Analysis::new(Reading::of_file(&Origin::named(name), text).into_source().unwrap());
        let offset = text.find(at).unwrap();
        let actions = naming(&analysis, Span::new(offset, offset)).into_iter().filter(|action| !action.is_minor);
        let result = |action: Action| match action.effect {
            Effect::Edits(edits) => Edit::apply(&analysis.source.rope, &edits),
            Effect::Command { .. } => unreachable!(),
        };
        actions.map(result).collect()
    }

    #[test]
    fn the_start_offers_a_comment_in_the_files_own_format_until_it_has_one() {
        let results = named("g.cfg", "S -> A\nA -> 'a'\n", "S");
        assert_eq!(results, ["ll1", "lalr1"].map(|key| format!("# cfg-lsp: parser={key}\nS -> A\nA -> 'a'\n")));
        assert_eq!(named("g.y", "%%\ns : 'a' ;\n", "s"), ["%%\n/* cfg-lsp: parser=lalr1 */\ns : 'a' ;\n"]);
        assert!(
            named("g.cfg", &results[0], "S ->").is_empty() && named("g.cfg", "S -> A\nA -> 'a'\n", "A ->").is_empty()
        );
    }
}
