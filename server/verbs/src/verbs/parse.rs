use cfg_lsp_grammar::words::{self, TreeCount};
use cfg_lsp_grammar::{Grammar, Term};
use cfg_lsp_syntax::print::quote;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::asking::spelling::{self, Piece, Speller};
use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};
use crate::show::{display, trees};

/// Try a word: whether it is accepted, where it fails, and its trees
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Parse {
    /// Terminals with spaces between them; quote one that holds a space. Empty for the empty word
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) word: String,
}

impl Question for Parse {
    const DECLARATION: Declaration = Declaration::new("parse", "Try a Word")
        .asking(&[Prompt::new("word", "A word, with spaces between its terminals", &[])])
        .tolerant();
    type Answer = serde_json::Value;

    fn answer(&self, input: Input<'_>) -> Result<Report, Failure> {
        let (grammar, start) = (input.grammar, input.start_name());
        let title = format!("A word tried on {start}");
        let pieces = Speller::new(grammar).read_word(&self.word);
        let known: Vec<Term> = pieces.iter().map_while(|piece| piece.ok()).collect();
        let parse = words::parse(grammar, &known, input.budget)?;
        if parse.trees.is_zero() || known.len() < pieces.len() {
            let expected = spelling::names(grammar, &parse.expected);
            let data = json!({
                "accepted": false,
                "trees": spelling::number(&TreeCount::Exactly(0u8.into())),
                "derivations": [],
                "failure": { "position": parse.viable, "expected": expected, "canEnd": parse.can_end },
            });
            return Ok(Report::new(title, rejection(input, &pieces, &parse), data));
        }
        let text = format!("Accepted: {start} derives this word by {}.\n", spelling::trees(&parse.trees));
        let data = json!({
            "accepted": true,
            "trees": spelling::number(&parse.trees),
            "derivations": derivations(grammar, &parse),
        });
        Ok(Report::new(title, text + &drawings(grammar, &parse), data))
    }
}

pub(super) fn derivations(grammar: &Grammar, parse: &words::Parse) -> Value {
    parse.derivations.iter().map(|tree| trees::json(grammar, tree)).collect()
}

/// The word's one or two trees, with their measures and the place where they part.
pub(super) fn drawings(grammar: &Grammar, parse: &words::Parse) -> String {
    let show = |id| display::production(grammar, grammar.production(id));
    let (mut text, labels) = match parse.parting {
        None => (String::new(), &["Its tree"][..]),
        Some([first, second]) => {
            let text = match first == second {
                true => format!("The trees below divide the terminals differently under  {}\n", show(first)),
                false => format!(
                    "The trees below part where\n  tree 1 uses  {}\n  tree 2 uses  {}\n",
                    show(first),
                    show(second)
                ),
            };
            (text, &["Tree 1", "Tree 2"][..])
        }
    };
    for (label, tree) in labels.iter().zip(&parse.derivations) {
        text += &format!("\n{label} has dimension {} and least index {}:\n\n", tree.dimension(), tree.least_index());
        text += &trees::text(grammar, tree);
    }
    text
}

fn rejection(input: Input<'_>, pieces: &[Piece<'_>], parse: &words::Parse) -> String {
    const MOST_EXPECTED: usize = 20;
    let (grammar, start) = (input.grammar, input.start_name());
    if parse.expected.is_empty() && !parse.can_end {
        return format!("Not accepted: {start} derives no word at all.");
    }
    let place = display::thousands(parse.viable + 1);
    let reason = match pieces.get(parse.viable) {
        None if pieces.is_empty() => format!("{start} does not derive the empty word."),
        None => "the word ends too early.".into(),
        Some(&Ok(term)) => format!("it fails at terminal {place}, {}.", quote(grammar.terminal_name(term))),
        Some(&Err(name)) => {
            let unknown = input.terminal(name).err().map(|failure| failure.to_string()).unwrap_or_default();
            format!("it fails at terminal {place}, since {unknown}{}", if unknown.ends_with('?') { "" } else { "." })
        }
    };
    let listed = parse.expected.iter().take(MOST_EXPECTED);
    let mut options: Vec<String> = listed.map(|&term| quote(grammar.terminal_name(term))).collect();
    if parse.expected.len() > MOST_EXPECTED {
        options.push(display::plural(parse.expected.len() - MOST_EXPECTED, "other terminal"));
    }
    options.extend(parse.can_end.then(|| "the end of the word".into()));
    let last = options.pop().unwrap_or_default();
    let options = if options.is_empty() { last } else { format!("{} or {last}", options.join(", ")) };
    format!("Not accepted: {reason}\n{}\nWhat can come there: {options}.", excerpt(grammar, pieces, parse.viable))
}

/// The terminals around `position`, with a mark under that one.
fn excerpt(grammar: &Grammar, pieces: &[Piece<'_>], position: usize) -> String {
    const AROUND: usize = 8;
    if pieces.is_empty() {
        return String::new();
    }
    let name = |piece: &Piece<'_>| format!("{} ", piece.map_or_else(|name| name, |term| grammar.terminal_name(term)));
    let mut before = String::from(if position > AROUND { "… " } else { "" });
    before.extend(pieces[position.saturating_sub(AROUND)..position].iter().map(name));
    let mut after: String = pieces[position..].iter().take(AROUND).map(name).collect();
    after += if pieces.len() > position + AROUND { "…" } else { "" };
    let mark = "^".repeat(pieces.get(position).map_or(0, |piece| name(piece).width() - 1).max(1));
    format!("\n  {}\n  {}{mark}\n", format!("{before}{after}").trim_end(), " ".repeat(before.width()))
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;
    use expect_test::expect;

    use super::*;
    use crate::Verb;

    fn run(grammar: &str, word: &str) -> Report {
        Parse { word: word.into() }.run(Input::new(&cfg_lsp_testkit::grammar(grammar), &Budget::default())).unwrap()
    }

    const SUMS: &str = "E -> E '+' E | '(' E ')' | 'n'";

    #[test]
    fn one_tree() {
        expect![[r#"
            Accepted: E derives this word by 1 tree.

            Its tree has dimension 1 and least index 2:

            E  (dim 1)
            ├─ '('
            ├─ E  (dim 1)
            │  ├─ E → 'n'  (dim 0)
            │  ├─ '+'
            │  └─ E → 'n'  (dim 0)
            └─ ')'
        "#]]
        .assert_eq(&run(SUMS, "(n+n)").text);
    }

    #[test]
    fn many_trees() {
        let report = run(SUMS, "n + n + n");
        expect![[r#"
            Accepted: E derives this word by 2 trees.
            The trees below divide the terminals differently under  E → E '+' E

            Tree 1 has dimension 1 and least index 2:

            E  (dim 1)
            ├─ E  (dim 1)
            │  ├─ E → 'n'  (dim 0)
            │  ├─ '+'
            │  └─ E → 'n'  (dim 0)
            ├─ '+'
            └─ E → 'n'  (dim 0)

            Tree 2 has dimension 1 and least index 2:

            E  (dim 1)
            ├─ E → 'n'  (dim 0)
            ├─ '+'
            └─ E  (dim 1)
               ├─ E → 'n'  (dim 0)
               ├─ '+'
               └─ E → 'n'  (dim 0)
        "#]]
        .assert_eq(&report.text);
        assert_eq!((&report.data["accepted"], &report.data["trees"]), (&json!(true), &json!("2")));
    }

    #[test]
    fn failures() {
        let texts = ["n + ) n", "n n", "( n", "n + x", ""].map(|word| run(SUMS, word).text);
        expect![[r#"
            Not accepted: it fails at terminal 3, ')'.

              n + ) n
                  ^

            What can come there: '(' or 'n'.

            Not accepted: it fails at terminal 2, 'n'.

              n n
                ^

            What can come there: '+' or the end of the word.

            Not accepted: the word ends too early.

              ( n
                  ^

            What can come there: ')' or '+'.

            Not accepted: it fails at terminal 3, since the grammar has no terminal `x`.

              n + x
                  ^

            What can come there: '(' or 'n'.

            Not accepted: E does not derive the empty word.

            What can come there: '(' or 'n'.
        "#]]
        .assert_eq(&texts.join("\n"));
        expect![[
            r#"{"accepted":false,"trees":"0","derivations":[],"failure":{"position":1,"expected":["+"],"canEnd":true}}"#
        ]]
        .assert_eq(&run(SUMS, "n x").data.to_string());
        assert_eq!(run("S -> 'a' S", "a").text, "Not accepted: S derives no word at all.\n");
    }
}
