mod drawing;

use cfg_lsp_grammar::{Grammar, Operator, Symbol, Var};

use crate::asking::{Declaration, Failure, Input, Question, Report};

/// In one choice or sequence. With more, or more symbols in all, a diagram no longer fits a screen.
const MOST_ITEMS: usize = 40;
const MOST_SYMBOLS: usize = 400;
/// A construct nested deeper than this is shown as its text.
const MOST_NESTING: usize = 16;

/// Draw the railroad diagram of a variable's rules
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Railroad {}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Diagram {
    pub variable: String,
    pub diagram: Track,
}

/// The empty word is a sequence of nothing.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Track {
    Terminal { name: String },
    Variable { name: String },
    Sequence { items: Vec<Track> },
    Choice { items: Vec<Track> },
    Optional { item: Box<Track> },
    Star { item: Box<Track> },
    Plus { item: Box<Track> },
    Omitted { count: usize },
}

impl Question for Railroad {
    const DECLARATION: Declaration = Declaration::new("railroad", "Show the Railroad Diagram").at_cursor().tolerant();
    type Answer = Diagram;

    fn answer(&self, input: Input<'_>) -> Result<Report<Diagram>, Failure> {
        let (grammar, name) = (input.grammar, input.start_name());
        if !grammar.is_defined(grammar.start()) {
            return Err(Failure::Invalid(format!("`{name}` has no rule to draw")));
        }
        let bodies = grammar.productions_of(grammar.start()).map(|production| production.body).collect();
        let diagram = Layer { grammar, room: MOST_SYMBOLS }.choice(bodies, 0);
        let text = format!("{name}\n\n{}", drawing::draw(&diagram));
        Ok(Report::new(format!("Railroad diagram of {name}"), text, Diagram { variable: name.into(), diagram }))
    }
}

/// Lays tracks until it has no room for more symbols.
struct Layer<'g> {
    grammar: &'g Grammar,
    room: usize,
}

impl<'g> Layer<'g> {
    fn choice(&mut self, bodies: Vec<&'g [Symbol]>, depth: usize) -> Track {
        let items = self.as_many_as_fit(&bodies, |layer, body| layer.sequence(body, depth));
        <[_; 1]>::try_from(items).map_or_else(|items| Track::Choice { items }, |[only]| only)
    }

    fn sequence(&mut self, body: &'g [Symbol], depth: usize) -> Track {
        let items = self.as_many_as_fit(body, |layer, symbol| layer.symbol(symbol, depth));
        <[_; 1]>::try_from(items).map_or_else(|items| Track::Sequence { items }, |[only]| only)
    }

    fn as_many_as_fit<T: Copy>(&mut self, all: &[T], lay: impl Fn(&mut Self, T) -> Track) -> Vec<Track> {
        let mut items = Vec::new();
        while items.len() < all.len().min(MOST_ITEMS) && self.room > 0 {
            items.push(lay(self, all[items.len()]));
        }
        let count = all.len() - items.len();
        items.extend((count > 0).then_some(Track::Omitted { count }));
        items
    }

    fn symbol(&mut self, symbol: Symbol, depth: usize) -> Track {
        self.room -= 1;
        match symbol {
            Symbol::Term(term) => Track::Terminal { name: self.grammar.terminal_name(term).into() },
            Symbol::Var(var) => match self.grammar.helper(var).filter(|_| depth < MOST_NESTING) {
                Some(helper) => self.construct(var, helper.operator, depth + 1),
                None => Track::Variable { name: self.grammar.name(var).into() },
            },
        }
    }

    /// Recovers the alternatives inside an EBNF construct from its helper's productions.
    fn construct(&mut self, helper: Var, operator: Operator, depth: usize) -> Track {
        let bodies = self.grammar.productions_of(helper).map(|production| production.body);
        let inside = operator.inside(helper, bodies);
        if inside.is_empty() {
            return Track::Sequence { items: Vec::new() };
        }
        let item = Box::new(self.choice(inside, depth));
        match operator {
            Operator::Group => *item,
            Operator::Optional => Track::Optional { item },
            Operator::Star => Track::Star { item },
            Operator::Plus => Track::Plus { item },
        }
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::{Budget, Builder, Helper};
    use expect_test::expect;
    use serde_json::json;

    use super::*;
    use crate::Verb;

    fn run(grammar: &Grammar) -> Report {
        Railroad {}.run(Input::new(grammar, &Budget::default())).unwrap()
    }

    #[test]
    fn alternatives() {
        let report = run(&cfg_lsp_testkit::grammar("S -> '(' S ')' S | 'a' | ε"));
        expect![[r#"
            S

            ▶──┬─ '(' ── S ── ')' ── S ─┬──▶
               ├─ 'a' ──────────────────┤
               ╰────────────────────────╯
            {"variable":"S","diagram":{"kind":"choice","items":[{"kind":"sequence","items":[{"kind":"terminal","name":"("},{"kind":"variable","name":"S"},{"kind":"terminal","name":")"},{"kind":"variable","name":"S"}]},{"kind":"terminal","name":"a"},{"kind":"sequence","items":[]}]}}"#]].assert_eq(&format!("{}{}", report.text, report.data));
    }

    #[test]
    fn helpers_become_their_constructs() {
        let mut builder = Builder::default();
        let owner = builder.new_variable("S");
        let [a, b] = ["a", "b"].map(|name| Symbol::Term(builder.new_terminal(name)));
        let [star, plus, optional] = [Operator::Star, Operator::Plus, Operator::Optional]
            .map(|operator| builder.new_helper("", Helper { owner, operator }));
        let [s, p, o] = [star, plus, optional].map(Symbol::Var);
        let productions: [(Var, &[Symbol]); 8] = [
            (owner, &[s, p]),
            (star, &[]),
            (star, &[a, s]),
            (star, &[b, o, s]),
            (plus, &[b]),
            (plus, &[b, p]),
            (optional, &[]),
            (optional, &[a]),
        ];
        for (head, body) in productions {
            builder.add(head, body, None);
        }
        expect![[r#"
            S

            ▶──┬─┬─┬─ 'a' ────────────┬─┬─┬──┬─ 'b' ─┬──▶
               │ │ ╰─ 'b' ──┬─ 'a' ─┬─╯ │ │  ╰───←───╯
               │ │          ╰───────╯   │ │
               │ ╰───────────←──────────╯ │
               ╰──────────────────────────╯
        "#]]
        .assert_eq(&run(&builder.finish(owner)).text);
    }

    #[test]
    fn a_lexicon_is_cut() {
        let words: Vec<String> = (0..1000).map(|number| format!("'w{number}'")).collect();
        let report = run(&cfg_lsp_testkit::grammar(&format!("N -> {}", words.join(" | "))));
        assert_eq!(report.data["diagram"]["items"][MOST_ITEMS], json!({ "kind": "omitted", "count": 960 }));
        assert!(report.text.contains("960 more"));
    }
}
