use std::fs;

use cfg_lsp_tests::Folder;
use serde_json::json;

const BISON: &[u8] = b"%token N\n%%\nsum :   sum '+' N   { $$ = $1   + $3; }\n | N ;\n";

#[test]
fn a_folder_is_searched_for_other_formats_only_on_request() {
    let folder = Folder::with(&[
        ("a.cfg", b"S -> 'a'"),
        ("b.ebnf", b"s = 'b' ;"),
        ("c.y", BISON),
        ("sprite.yy", b"{\"id\": 1}"),
    ]);
    assert!(folder.run("check .").stdout.ends_with("Checked 2 files: 0 errors, 0 warnings.\n"));
    assert!(folder.run("check . --all-formats").stdout.ends_with("Checked 3 files: 0 errors, 0 warnings.\n"));
}

#[test]
fn fmt_leaves_another_tools_file_alone_and_says_so() {
    let folder = Folder::with(&[("sum.y", BISON)]);
    let outcome = folder.run("fmt sum.y");
    assert_eq!((outcome.status, fs::read(folder.path("sum.y")).unwrap().as_slice()), (0, BISON));
    assert!(outcome.stderr.contains("sum.y is left as it is"), "{outcome:?}");
}

#[test]
fn an_import_is_found_beside_the_file_and_a_missing_one_is_one_finding() {
    let main = b"%import .terms (atom, sign)\nstart: atom sign atom";
    let folder =
        Folder::with(&[("a/main.lark", main), ("a/terms.lark", b"atom: \"n\"\nsign: \"+\""), ("main.lark", main)]);
    assert_eq!(folder.run("analyze a/main.lark --json").json()["terminals"], json!(["+", "n"]));
    let found = folder.run("check main.lark --format json").json();
    assert_eq!(
        (found.as_array().unwrap().len(), &found[0]["code"], &found[0]["line"]),
        (1, &json!("undefined"), &json!(1))
    );
}

#[test]
fn a_pattern_that_the_shell_passed_on_is_expanded() {
    let folder = Folder::with(&[
        ("a.cfg", b"S -> 'a'"),
        ("b.cfg", b"S -> 'b'"),
        (".c.cfg", b"S -> C"),
        ("d/e.cfg", b"S -> 'e' E"),
    ]);
    assert_eq!(folder.run("check *.cfg").stdout, "Checked 2 files: 0 errors, 0 warnings.\n");
    assert_eq!(folder.run("check *.bnf").status, 2);
}

#[test]
fn github_gets_paths_as_it_spells_them() {
    let folder = Folder::with(&[("d/e.cfg", b"S -> 'e' E")]);
    assert!(folder.run("check . --format github").stdout.starts_with("::error file=d/e.cfg,line=1,"));
}

#[test]
fn a_flag_can_name_a_token_by_its_alias() {
    let folder = Folder::with(&[("g.y", b"%token PLUS \"+\" N\n%%\nsum : sum PLUS N | N ;\n")]);
    let image = |name| folder.run(&format!("parikh g.y -k 1 --json --only {name}")).json();
    assert_eq!(image("+"), image("PLUS"));
    assert_eq!(image("+")["terms"], json!([{"weight": 1, "base": [0], "periods": [[1]]}]));
}
