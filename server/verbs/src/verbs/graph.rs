use std::cmp::Reverse;
use std::fmt::Write;

use cfg_lsp_grammar::{Budget, Facts, Grammar, Maximum, Stop, Var};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

use crate::asking::{Declaration, Failure, Input, Question, Report};
use crate::show::display::{plural, thousands};

/// A picture of more is a tangle.
const DEFAULT_LIMIT: usize = 40;

/// Show which variables use which, by component
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Graph {
    /// Show at most this many variables: of a larger grammar, those nearest to the start [default: 40]
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
}

/// The variables near the start, and which uses which.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Neighbourhood {
    pub focus: String,
    /// The number of variables left out.
    pub omitted: usize,
    pub nodes: Vec<Vertex>,
    /// From a node to one that it uses, by their places.
    pub edges: Vec<[usize; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Vertex {
    pub name: String,
    /// From 0, top down.
    pub component: usize,
    pub expansive: bool,
    pub productive: bool,
    /// The greatest, if there is one.
    pub dimension: Option<u64>,
}

struct Node {
    var: Var,
    /// Numbered from 0, top down, among the components shown.
    component: usize,
    /// Places in the list of nodes.
    uses: Vec<usize>,
    uses_omitted: usize,
}

impl Question for Graph {
    const DECLARATION: Declaration = Declaration::new("graph", "Show the Graph of Variables").tolerant();
    type Answer = Neighbourhood;

    fn answer(&self, input: Input<'_>) -> Result<Report<Neighbourhood>, Failure> {
        let (grammar, focus) = (input.grammar, input.start_name());
        let limit = self.limit.unwrap_or(DEFAULT_LIMIT);
        if limit == 0 {
            return Err(Failure::Invalid("the limit must be at least 1".into()));
        }
        let named: Vec<Var> = grammar.variables().filter(|&var| grammar.helper(var).is_none()).collect();
        let total = named.len();
        let shown = if total <= limit { named } else { neighbourhood(grammar, limit, input.budget)? };
        let facts = Facts::new(grammar);
        let nodes = nodes(grammar, &facts, shown, input.budget)?;
        let omitted = total - nodes.len();
        let heading = match omitted {
            0 => plural(total, "variable"),
            _ => format!("The {} of {} variables nearest to {focus}", thousands(nodes.len()), thousands(total)),
        };
        let text = format!(
            "{heading}, from the top down. Those in one bracket lead back to each other.\n\n{}",
            table(grammar, &facts, &nodes)
        );
        let edges = nodes.iter().enumerate().flat_map(|(from, node)| node.uses.iter().map(move |&to| [from, to]));
        let vertices = nodes.iter().map(|node| describe(grammar, &facts, node)).collect();
        let data = Neighbourhood { focus: focus.into(), omitted, nodes: vertices, edges: edges.collect() };
        Ok(Report::new(format!("Variables around {focus}"), text, data))
    }
}

/// The named variables that `step` leads to from `var`, directly or through helpers, each once.
fn through_helpers<I: Iterator<Item = Var>>(
    grammar: &Grammar,
    var: Var,
    budget: &Budget,
    step: impl Fn(Var) -> I,
) -> Result<Vec<Var>, Stop> {
    let (mut named, mut pending, mut seen) = (Vec::new(), vec![var], FxHashSet::default());
    while let Some(from) = pending.pop() {
        for to in step(from) {
            budget.tick()?;
            if seen.insert(to) {
                if grammar.helper(to).is_some() { &mut pending } else { &mut named }.push(to);
            }
        }
    }
    Ok(named)
}

fn used_by(grammar: &Grammar, var: Var, budget: &Budget) -> Result<Vec<Var>, Stop> {
    through_helpers(grammar, var, budget, |head| grammar.productions_of(head).flat_map(|p| p.children()))
}

/// Breadth first from the start, taking what a variable uses and what uses it in turns.
fn neighbourhood(grammar: &Grammar, limit: usize, budget: &Budget) -> Result<Vec<Var>, Stop> {
    let mut shown = vec![grammar.start()];
    let mut seen = FxHashSet::from_iter([grammar.start()]);
    let mut next = 0;
    while let Some(&var) = shown.get(next).filter(|_| shown.len() < limit) {
        let below = used_by(grammar, var, budget)?;
        let above = through_helpers(grammar, var, budget, |child| grammar.uses_of(child).map(|p| p.head))?;
        let in_turns = (0..below.len().max(above.len())).flat_map(|turn| [below.get(turn), above.get(turn)]);
        shown.extend(in_turns.flatten().filter(|&&neighbour| seen.insert(neighbour)));
        next += 1;
    }
    shown.truncate(limit);
    Ok(shown)
}

fn nodes(grammar: &Grammar, facts: &Facts, mut shown: Vec<Var>, budget: &Budget) -> Result<Vec<Node>, Stop> {
    let components = facts.components();
    shown.sort_by_key(|&var| (Reverse(components.number(var)), var));
    let place: FxHashMap<Var, usize> = shown.iter().copied().zip(0..).collect();
    let mut nodes = Vec::new();
    for (component, members) in shown.chunk_by(|&a, &b| components.together(a, b)).enumerate() {
        for &var in members {
            let used = used_by(grammar, var, budget)?;
            let uses: Vec<usize> = used.iter().filter_map(|child| place.get(child).copied()).collect();
            nodes.push(Node { var, component, uses_omitted: used.len() - uses.len(), uses });
        }
    }
    Ok(nodes)
}

fn describe(grammar: &Grammar, facts: &Facts, node: &Node) -> Vertex {
    Vertex {
        name: grammar.name(node.var).into(),
        component: node.component,
        expansive: facts.is_expansive(node.var),
        productive: facts.is_productive(node.var),
        dimension: facts.max_dimension(node.var).and_then(Maximum::value),
    }
}

fn table(grammar: &Grammar, facts: &Facts, nodes: &[Node]) -> String {
    const WIDEST_NAME: usize = 40;
    let name = |node: &Node| grammar.name(node.var);
    let width = nodes.iter().map(|node| name(node).width()).max().unwrap_or(0).min(WIDEST_NAME);
    let mut text = String::new();
    for members in nodes.chunk_by(|a, b| a.component == b.component) {
        for (place, node) in members.iter().enumerate() {
            let bracket = match (place == 0, place + 1 == members.len()) {
                (true, true) => ' ',
                (true, false) => '┌',
                (false, false) => '│',
                (false, true) => '└',
            };
            let kind = match facts.max_dimension(node.var).map(Maximum::value) {
                None if grammar.is_defined(node.var) => "unproductive".into(),
                None => "undefined".into(),
                Some(None) if facts.is_expansive(node.var) => "expansive".into(),
                Some(None) => "unbounded".into(),
                Some(Some(dimension)) => format!("dimension {dimension}"),
            };
            let mut uses: Vec<String> = node.uses.iter().map(|&used| name(&nodes[used]).into()).collect();
            uses.extend((node.uses_omitted > 0).then(|| format!("{} not shown", thousands(node.uses_omitted))));
            let uses = if uses.is_empty() { String::new() } else { format!("uses {}", uses.join(", ")) };
            let padding = " ".repeat(width.saturating_sub(name(node).width()));
            let _ = writeln!(text, "{}", format!("{bracket} {}{padding}  {kind:<12}  {uses}", name(node)).trim_end());
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::{Builder, Helper, Operator, Symbol};
    use expect_test::expect;
    use serde_json::json;

    use super::*;
    use crate::Verb;

    const GRAMMAR: &str = "S -> E ';' | U\nE -> E '+' T | T\nT -> '(' E ')' | N\nN -> D N | D\nD -> '0'";

    fn run(grammar: &Grammar, limit: Option<usize>) -> Report {
        Graph { limit }.run(Input::new(grammar, &Budget::default())).unwrap()
    }

    #[test]
    fn a_whole_grammar() {
        expect![[r#"
            6 variables, from the top down. Those in one bracket lead back to each other.

              S  unbounded     uses E, U
            ┌ E  expansive     uses E, T
            └ T  expansive     uses E, N
              U  undefined
              N  dimension 1   uses D, N
              D  dimension 0
        "#]]
        .assert_eq(&run(&cfg_lsp_testkit::grammar(GRAMMAR), None).text);
    }

    #[test]
    fn a_neighbourhood() {
        let grammar = cfg_lsp_testkit::grammar(GRAMMAR);
        let report = run(&grammar.with_start(grammar.find_variable("N").unwrap()), Some(3));
        expect![[r#"
            The 3 of 6 variables nearest to N, from the top down. Those in one bracket lead back to each other.

              T  expansive     uses N, 1 not shown
              N  dimension 1   uses D, N
              D  dimension 0
            {"focus":"N","omitted":3,"nodes":[{"name":"T","component":0,"expansive":true,"productive":true,"dimension":null},{"name":"N","component":1,"expansive":false,"productive":true,"dimension":1},{"name":"D","component":2,"expansive":false,"productive":true,"dimension":0}],"edges":[[0,1],[1,2],[1,1]]}"#]].assert_eq(&format!("{}{}", report.text, report.data));
    }

    #[test]
    fn helpers_are_folded_into_their_owners() {
        let mut builder = Builder::default();
        let (list, item) = (builder.new_variable("list"), builder.new_variable("item"));
        let star = builder.new_helper("item*", Helper { owner: list, operator: Operator::Star });
        builder.add(list, &[Symbol::Var(star)], None);
        builder.add(star, &[], None);
        builder.add(star, &[Symbol::Var(item), Symbol::Var(star)], None);
        builder.add(item, &[], None);
        let data = run(&builder.finish(list), None).data;
        assert_eq!((data["nodes"].as_array().unwrap().len(), &data["edges"]), (2, &json!([[0, 1]])));
    }
}
