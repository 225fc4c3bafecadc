//! The actions that run a verb.

use cfg_lsp_grammar::Var;
use cfg_lsp_verbs::{Declaration, VERBS};
use serde_json::{Value, json};

use crate::Analysis;
use crate::action::{Action, Kind};

/// With more terminals than this, the image of all of them is long, so parts of it are offered too.
const MANY_TERMINALS: usize = 8;
/// The least k that tells a vector with one tree from one with several.
const USUAL_MODULUS: u64 = 2;
/// The verbs whose entries depend on the grammar, and those that only feed a picture or need typed input.
const TAILORED: [&str; 14] = [
    "parikh",
    "unfold",
    "witness",
    "words",
    "parse",
    "ambiguous",
    "invariants",
    "series",
    "presburger",
    "infinite",
    "eval",
    "count",
    "graph",
    "railroad",
];

/// Adds the actions about one variable, or about the file if there is no `focus`.
pub(super) struct Questions<'a> {
    analysis: &'a Analysis,
    focus: Option<Var>,
    can_ask: bool,
    actions: &'a mut Vec<Action>,
}

impl<'a> Questions<'a> {
    pub(super) fn new(analysis: &'a Analysis, focus: Option<Var>, can_ask: bool, actions: &'a mut Vec<Action>) -> Self {
        Self { analysis, focus, can_ask, actions }
    }

    fn var(&self) -> Var {
        self.focus.unwrap_or(self.analysis.grammar().start())
    }

    fn add(&mut self, title: &str, kind: Kind, verb: &'static str, mut argument: Value) {
        let mut title = title.to_string();
        if let Some(var) = self.focus {
            argument["variable"] = self.analysis.grammar().name(var).into();
            title += &format!(" for {}", self.analysis.grammar().name(var));
        }
        let asks = argument.get("ask").is_some();
        title.extend(asks.then_some('…'));
        if self.can_ask || !asks {
            self.actions.push(Action::command(title, kind, verb, argument).minor());
        }
    }

    fn parikh(&mut self, title: &str, mut argument: Value) {
        argument["readable"] = true.into();
        self.show(title, "parikh", argument);
    }

    fn show(&mut self, title: &str, verb: &'static str, argument: Value) {
        self.add(title, Kind::Show, verb, argument);
    }

    /// One unfolding and one image, each sure to show something.
    pub(super) fn main(&mut self) {
        let grammar = self.analysis.grammar();
        if let Some(least) = self.dimensions().first() {
            self.unfolding((!self.can_ask).then_some(*least), false);
        } else if grammar.variables().any(|var| !grammar.is_defined(var)) && grammar.is_defined(self.var()) {
            let title = format!("Show Parikh image mod {USUAL_MODULUS}, with undefined names as terminals");
            return self.parikh(&title, json!({"k": USUAL_MODULUS, "undefined": "terminal"}));
        }
        self.image((!self.can_ask).then_some(USUAL_MODULUS));
    }

    /// The k worth offering: the two least that have a tree and some branching, and the least that is exact.
    fn dimensions(&self) -> Vec<u64> {
        let Some((dimension, _)) = self.analysis.bounds(self.var()) else { return Vec::new() };
        let (least, exact) = (dimension.min.max(1), dimension.max.map(|most| most.max(1)));
        let mut ks: Vec<u64> = (least..least + 2).filter(|&k| exact.is_none_or(|exact| k < exact)).collect();
        ks.extend(exact);
        ks
    }

    /// `None` asks for k.
    fn unfolding(&mut self, k: Option<u64>, in_place: bool) {
        let most = self.analysis.bounds(self.var()).and_then(|(dimension, _)| dimension.max);
        let (mut title, mut argument) = match k {
            Some(k) if most.is_some_and(|most| k >= most) => (format!("Unfold to G^≤{k} (exact)"), json!({"k": k})),
            Some(k) => (format!("Unfold to G^≤{k}"), json!({"k": k})),
            None => {
                let ks: Vec<String> = self.dimensions().iter().map(u64::to_string).collect();
                ("Unfold to G^≤k".into(), json!({"ask": ["k"], "suggestions": {"k": ks}}))
            }
        };
        (argument["inPlace"], argument["factorIfLarge"]) = (in_place.into(), true.into());
        title.extend(in_place.then_some(" in place"));
        self.add(&title, if in_place { Kind::Rewrite } else { Kind::Show }, "unfold", argument);
    }

    pub(super) fn unfoldings(&mut self) {
        let ks = self.dimensions();
        let rewrites = self.analysis.source.context.edits.rewrites_rules;
        for in_place in [false, true].into_iter().filter(|&in_place| !ks.is_empty() && (rewrites || !in_place)) {
            match self.can_ask {
                true => self.unfolding(None, in_place),
                false => ks.iter().for_each(|&k| self.unfolding(Some(k), in_place)),
            }
        }
    }

    fn image(&mut self, k: Option<u64>) {
        match k {
            Some(k) => self.parikh(&format!("Show Parikh image mod {k}"), json!({"k": k})),
            None => self.parikh("Show Parikh image mod k", json!({"ask": ["k"]})),
        }
    }

    pub(super) fn images(&mut self) {
        match self.can_ask {
            true => self.image(None),
            false => (1..=3).for_each(|k| self.image(Some(k))),
        }
        if self.analysis.grammar().terminal_count() > MANY_TERMINALS {
            let title = format!("Show Parikh image mod {USUAL_MODULUS} by length");
            self.parikh(&title, json!({"k": USUAL_MODULUS, "length": true}));
            self.parikh("Show Parikh image mod k on chosen terminals", json!({"ask": ["k", "only"]}));
        }
    }

    pub(super) fn others(&mut self) {
        let (grammar, facts) = (self.analysis.grammar(), &self.analysis.facts);
        if facts.max_dimension(self.var()).is_some_and(|most| most.value().is_none()) {
            self.show("Show why the dimension is unbounded", "witness", json!({}));
        }
        self.show("Show the shortest words", "words", json!({}));
        self.show("Try a word", "parse", json!({"ask": ["word"]}));
        self.show("Look for an ambiguous word", "ambiguous", json!({}));
        self.declared_verbs();
        self.show("Show the linear invariants", "invariants", json!({}));
        if let Some(k) = self.dimensions().first() {
            self.show(&format!("Show the rational expression of G^≤{k}"), "series", json!({"k": k}));
        }
        self.show("Write the Presburger formula of the image", "presburger", json!({"count": "positive"}));
        if grammar.variables().any(|var| facts.is_cyclic(var)) {
            self.show("Write the grammar of the infinitely ambiguous words", "infinite", json!({}));
        }
        if grammar.is_weighted() {
            self.show("Evaluate the weights over the reals", "eval", json!({"semiring": "real"}));
        }
        self.show("Count the trees of each variable", "eval", json!({"semiring": "counting", "ignoreWeights": true}));
        self.show("Evaluate over a semiring", "eval", json!({"ask": ["semiring"]}));
    }

    /// The other verbs, on the whole file. Where nothing can be asked, a verb with one prompt has an entry for each choice.
    fn declared_verbs(&mut self) {
        let mut whole = Questions { focus: None, actions: self.actions, ..*self };
        for entry in VERBS.iter().filter(|entry| !TAILORED.contains(&entry.declaration.name)) {
            let Declaration { name, title, prompts, .. } = entry.declaration;
            let title = sentence_case(title);
            match prompts {
                [] => whole.show(&title, name, json!({})),
                [only] if !whole.can_ask => {
                    for choice in entry.choices(only) {
                        let shown = choice.as_str().map_or_else(|| choice.to_string(), String::from);
                        whole.show(&format!("{title}: {shown}"), name, json!({only.key: choice}));
                    }
                }
                _ => whole.show(&title, name, json!({"ask": prompts.iter().map(|each| each.key).collect::<Vec<_>>()})),
            }
        }
    }
}

/// Titles of commands have capitals, and those of actions do not. Words such as `FIRST` and `LL(1)` keep theirs.
fn sentence_case(title: &str) -> String {
    let is_plain = |word: &str| word.chars().skip(1).all(|c| c.is_lowercase() || matches!(c, '\'' | '’' | ','));
    let recase = |(at, word): (usize, &str)| if at > 0 && is_plain(word) { word.to_lowercase() } else { word.into() };
    title.trim_end_matches('…').split(' ').enumerate().map(recase).collect::<Vec<_>>().join(" ")
}
