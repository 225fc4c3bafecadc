use cfg_lsp_tests::{Folder, run};
use expect_test::expect;
use serde_json::json;

#[test]
fn people_get_excerpts() {
    let outcome = run("check -", "S -> 'é' Nuon\nS -> S S\nNoun -> 'n\n");
    assert_eq!(outcome.status, 1);
    expect![[r#"
        error[undefined]: `Nuon` has no rule; did you mean `Noun`?
         --> <stdin>:1:10
          |
        1 | S -> 'é' Nuon
          |          ^^^^

        error[syntax]: expected a quote to close the `'` before the end of the line
         --> <stdin>:3:9
          |
        3 | Noun -> 'n
          |         ^^

        Checked 1 file: 2 errors, 0 warnings.
    "#]]
    .assert_eq(&outcome.stdout);
}

#[test]
fn json_counts_lines_and_characters_from_one() {
    let found = &run("check - --format json", "# 😀\r\nS -> '😀' T").json()[0];
    let keys = ["file", "line", "column", "severity", "code"].map(|key| found[key].clone());
    assert_eq!(keys, [json!("<stdin>"), json!(2), json!(10), json!("error"), json!("undefined")]);
}

#[test]
fn github_annotations_are_escaped() {
    let folder = Folder::with(&[("a,b.cfg", b"S -> '5%' | '5%'")]);
    expect![[r#"
        ::warning file=a%2Cb.cfg,line=1,col=13,title=duplicate::`S → '5%25'` is already on line 1; it counts once
    "#]]
    .assert_eq(&folder.run("check a,b.cfg --format github").stdout);
}

#[test]
fn the_status_follows_severities_and_limits() {
    let status = |flags: &str, text: &str| run(&format!("check -{flags}"), text).status;
    assert_eq!([status("", "S -> S S | 'a'"), status(" --deny-warnings", "S -> S S | 'a'")], [0, 0]);
    assert_eq!([status("", "S -> 'a' | 'a'"), status(" --deny-warnings", "S -> 'a' | 'a'")], [0, 1]);
    let pair = "S -> A A\nA -> 'a'";
    assert_eq!(
        [" --max-dimension 1", " --max-dimension 0", " --max-index 2", " --max-index 1"].map(|flag| status(flag, pair)),
        [0, 1, 0, 1]
    );
}

#[test]
fn a_folder_is_searched_for_grammars_but_a_named_file_must_be_one() {
    let folder = Folder::with(&[
        ("setup.cfg", b"[a]\nb = c"),
        ("deep/g.cfg", b"S -> S S | 'a'"),
        (".hidden/g.cfg", b"S -> T"),
        ("notes.txt", b"S -> T"),
    ]);
    let found = folder.run("check . --format json");
    assert_eq!((found.status, found.json().as_array().unwrap().len()), (0, 1));
    let named = folder.run("check setup.cfg --format json");
    assert_eq!((named.status, &named.json()[0]["code"]), (1, &json!("not-a-grammar")));
}

#[test]
fn in_a_folder_only_a_grammar_must_be_decodable() {
    let folder = Folder::with(&[("a/setup.cfg", b"[a]\nb = \xc3\xa9 \xff"), ("b/g.cfg", b"S -> '\xc3\xa9' | '\xff'")]);
    assert_eq!(["check a", "fmt a", "check b", "check a/setup.cfg"].map(|line| folder.run(line).status), [0, 0, 2, 2]);
}

#[test]
fn a_missing_file_does_not_stop_the_others() {
    let outcome = Folder::with(&[("g.cfg", b"S -> S S | 'a'")]).run("check gone.cfg g.cfg --format json");
    assert_eq!((outcome.status, &outcome.json()[0]["code"]), (2, &json!("expansive")));
    assert!(outcome.stderr.starts_with("error: gone.cfg: "));
}

#[test]
fn a_guessed_encoding_is_noted() {
    let found = &run("check - --format json", b"S -> 'caf\xe9'").json()[0];
    assert_eq!(found["message"], "the file is not UTF-8, so it is read as Windows-1252, in which this is `é`");
}
