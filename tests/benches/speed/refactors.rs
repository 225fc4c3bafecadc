//! How long a refactor of a huge file takes, and how long a cancel can go unnoticed in it.

use std::sync::Mutex;
use std::time::Instant;

use cfg_lsp_grammar::Budget;
use cfg_lsp_ide::{File, refactor};
use cfg_lsp_syntax::Reading;
use serde_json::json;

use crate::{generate, milliseconds};

/// Its Chomsky normal form is close to the limit on size.
const PRODUCTIONS: usize = 250_000;

/// When the budget was looked at, to within 20 ms.
static LOOKS: Mutex<Vec<Instant>> = Mutex::new(Vec::new());

/// A budget asks for the memory in use while it looks for a cancel.
fn note_look() -> usize {
    LOOKS.lock().unwrap().push(Instant::now());
    0
}

pub(crate) fn measure() {
    let text = generate::grammar(PRODUCTIONS).replace(" 'mark1' ", " ") + "Phrase0 -> Phrase0 'more'\nPhrase9 ->\n";
    let file = File::from(Reading::of(&text));
    let analysis = file.analysis().expect("a grammar");
    println!("\nRefactors of {PRODUCTIONS} productions, {} kB", text.len() / 1000);
    for name in ["chomsky", "emptyProductions", "allLeftRecursion", "leftFactor", "merge", "nltk"] {
        let request = serde_json::from_value(json!({"refactor": name})).unwrap();
        let budget = Budget::default().with_memory_limit(usize::MAX, note_look);
        let mut outcome = String::new();
        let total = milliseconds(|| {
            let edits = refactor::apply(analysis, &request, &budget);
            note_look();
            outcome = edits.map_or_else(|failure| failure.to_string(), |edits| format!("{} edits", edits.len()));
        });
        let looks = std::mem::take(&mut *LOOKS.lock().unwrap());
        let longest = looks.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or_default().as_secs_f64() * 1e3;
        println!("  {name:20} {total:8.0} ms   longest without a look {longest:5.0} ms   {outcome}");
    }
}
