use cfg_lsp_tests::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("sums.cfg", b"E -> E '+' E | 'n'\n"),
        ("same.y", b"%%\nsum : sum '+' 'n' | 'n' ;\n"),
        ("fewer.cfg", b"E -> 'n' '+' 'n' | 'n'\n"),
        ("broken.cfg", b"E -> 'n' '+' E\nE -> 'n\nE -> 'm'\n"),
        ("bare.cfg", b"S -> S '+' Name | Name\n"),
        ("bare-too.cfg", b"S -> Name '+' S | Name\n"),
        ("if.ebnf", b"name ::= letters - 'if'\nletters ::= [a-z]+\n"),
        ("do.ebnf", b"name ::= letters - 'do'\nletters ::= [a-z]+\n"),
    ])
}

#[test]
fn the_status_is_the_greatest_that_applies() {
    let folder = folder();
    let cases = [
        ("sums.cfg same.y", 0),
        ("sums.cfg fewer.cfg", 1),
        ("sums.cfg same.y --counts", 1),
        ("sums.cfg broken.cfg", 2),
        ("sums.cfg missing.cfg", 2),
        ("if.ebnf do.ebnf", 3),
        ("sums.cfg same.y sums.cfg", 0),
        ("sums.cfg same.y fewer.cfg", 1),
        ("sums.cfg missing.cfg fewer.cfg", 2),
        ("if.ebnf missing.cfg do.ebnf", 3),
    ];
    for (arguments, status) in cases {
        assert_eq!(folder.run(&format!("compare {arguments}")).status, status, "{arguments}");
    }
}

#[test]
fn flags_on_reading_hold_for_both_files() {
    let folder = folder();
    assert_eq!(
        folder.run("compare bare.cfg bare-too.cfg --undefined terminal --json").json()["proof"],
        "matched-rules"
    );
    assert!(folder.run("compare sums.cfg same.y --start E").stderr.contains("same.y: the grammar has no variable `E`"));
    assert_eq!(folder.run("compare sums.cfg same.y --start E --other-start sum").status, 0);
}
