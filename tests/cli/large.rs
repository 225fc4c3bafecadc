//! Inputs that would overflow the stack of anything that recursed on them.

use cfg_lsp_tests::{Folder, run};
use serde_json::json;

const LENGTH: usize = 200_000;

fn chain(last_body: &str) -> String {
    (0..LENGTH).map(|number| format!("V{number} -> 'a' V{}\n", number + 1)).collect::<String>()
        + &format!("V{LENGTH} -> {last_body}\n")
}

#[test]
fn a_long_chain() {
    let text = chain("'b'");
    assert_eq!(run("check - --format json", &text).json(), json!([]));
    assert_eq!(
        run("parikh - -k 2 --json", &text).json()["terms"],
        json!([{"weight": 1, "base": [LENGTH, 1], "periods": []}])
    );
    assert_eq!(run("unfold - -k 1", &text).stdout.lines().filter(|line| line.contains("_eq0 ->")).count(), LENGTH + 1);
}

#[test]
fn one_large_component() {
    let text = chain("V0 V0 | 'b'");
    let found = run("check - --format json", &text).json();
    assert!(found[999]["message"].as_str().unwrap().ends_with("(199,001 more like this are not shown)"));
    assert!(run("analyze - --variable V7", &text).stdout.contains("V7 ⇒⁺ … V7 … V7"));
}

#[test]
fn a_line_of_a_megabyte() {
    let outcome = run("check -", format!("S -> {}| 'a' | T", "S 'a' ".repeat(175_000)));
    assert!(outcome.stdout.ends_with("Checked 1 file: 1 error, 0 warnings.\n"));
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = Folder::with(&[("huge.cfg", b"")]);
    std::fs::File::create(folder.path("huge.cfg")).unwrap().set_len(65 << 20).unwrap();
    let checked = folder.run("check huge.cfg --format json");
    assert_eq!((checked.status, &checked.json()[0]["code"]), (3, &json!("too-large")));
    assert_eq!(folder.run("analyze huge.cfg").stderr, "error: huge.cfg: the file is larger than the limit of 64 MB\n");
}
