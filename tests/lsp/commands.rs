use cfg_lsp_tests::{Client, at, range, run};
use serde_json::{Value, json};
use url::Url;

use crate::{CATALAN, URI, menu, opened, plain};

#[test]
fn a_command_gives_what_the_command_line_gives() {
    let mut client = plain(CATALAN);
    let cases = [
        ("parikh", json!({"k": 3}), "-k 3"),
        ("unfold", json!({"k": 1, "factored": true}), "-k 1 --factored"),
        ("count", json!({"vector": "a=5", "maxDimension": 1}), "--vector a=5 --max-dimension 1"),
        ("series", json!({"k": 1}), "-k 1"),
        ("presburger", json!({"count": 2}), "--count 2"),
        ("ambiguous", json!({"maxLength": 4}), "--max-length 4"),
        ("eval", json!({"semiring": "tropical", "values": ["a=2"]}), "--semiring tropical --value a=2"),
        ("invariants", json!({"variable": "S"}), "--start S"),
    ];
    for (verb, mut argument, flags) in cases {
        (argument["uri"], argument["present"]) = (URI.into(), false.into());
        let result = &client.command(verb, argument)["result"];
        assert_eq!(result["text"], run(&format!("{verb} - {flags}"), CATALAN).stdout, "{verb}");
        assert_eq!(result["data"], run(&format!("{verb} - {flags} --json"), CATALAN).json(), "{verb}");
    }
}

/// Runs the action with this title, in the menu or behind its last entry.
fn run_action(client: &mut Client, title: &str) {
    let mut offered = menu(client, json!({}));
    let mut more = offered.last().unwrap()["arguments"][0].clone();
    more["present"] = false.into();
    let rest = client.command("more", more)["result"].take();
    offered.extend(rest.as_array().unwrap().iter().map(|action| action["command"].clone()));
    let command = offered.iter().find(|action| action["title"] == title).unwrap_or_else(|| panic!("{offered:?}"));
    client
        .request("workspace/executeCommand", json!({"command": command["command"], "arguments": command["arguments"]}));
}

#[test]
fn a_result_is_shown_by_the_best_standard_means() {
    let mut client = opened(json!({"window": {"showDocument": {"support": true}}}), CATALAN);
    run_action(&mut client, "Show Parikh image mod 3");
    let path =
        Url::parse(client.received("window/showDocument")["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().contains("a + a² + 2a³ + 3·a⁴a*"));
    client.send(json!({"method": "exit"}));
    client.exit_status();
    assert!(!path.exists());

    let mut client =
        opened(json!({"workspace": {"applyEdit": true, "workspaceEdit": {"resourceOperations": ["create"]}}}), CATALAN);
    run_action(&mut client, "Unfold to G^≤1");
    let changes = &client.received("workspace/applyEdit")["edit"]["documentChanges"];
    assert_eq!(
        (&changes[0]["kind"], &changes[1]["edits"][0]["newText"]),
        (&json!("create"), &json!(run("unfold - -k 1", CATALAN).stdout))
    );

    let mut client = plain(CATALAN);
    run_action(&mut client, "Unfold to G^≤1");
    assert!(client.received("window/showMessage")["message"].as_str().unwrap().contains("S_le1 -> S_eq0"));
}

#[test]
fn unfolding_in_place_is_one_versioned_edit() {
    let mut client =
        opened(json!({"workspace": {"applyEdit": true, "workspaceEdit": {"documentChanges": true}}}), CATALAN);
    run_action(&mut client, "Unfold to G^≤1 in place");
    let change = &client.expect("workspace/applyEdit")["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"], json!({"uri": URI, "version": 1}));
    assert!(change["edits"].to_string().contains("S_eq0 S_eq0"));
}

#[test]
fn an_edit_is_withheld_if_the_text_changes_while_it_is_worked_out() {
    let rules: String = (0..20_000).map(|n| format!("V{n} -> 'a' V{} 'b' | 'c'\n", (n + 1) % 20_000)).collect();
    for (verb, mut argument) in
        [("refactor", json!({"refactor": "chomsky"})), ("unfold", json!({"k": 1, "inPlace": true}))]
    {
        let mut client = plain(&rules);
        (argument["uri"], argument["timeout"]) = (URI.into(), 1_000.into());
        let id = client
            .begin("workspace/executeCommand", json!({"command": format!("cfg-lsp.{verb}"), "arguments": [argument]}));
        client.change(URI, 2, range((0, 0), (0, 0)), "# typed\n");
        let first = client.wait(|message| {
            message["method"] == "workspace/applyEdit" || (message["id"] == id && message["method"].is_null())
        });
        assert_eq!(first["error"]["message"], "the file changed while the edit was being worked out; ask for it again");
    }
}

#[test]
fn long_work_shows_progress_blocks_nothing_and_can_be_cancelled_both_ways() {
    let mut client = opened(json!({"window": {"workDoneProgress": true}}), CATALAN);
    let params = json!({"command": "cfg-lsp.count", "arguments": [{"uri": URI, "vector": "a=50000", "timeout": 1000}]});
    for by_token in [false, true] {
        let id = client.begin("workspace/executeCommand", params.clone());
        let token = client.wait(|message| message["params"]["value"]["kind"] == "begin")["params"]["token"].take();
        assert!(client.request("textDocument/hover", at(URI, 0, 0)).is_object());
        match by_token {
            true => client.notify("window/workDoneProgress/cancel", json!({"token": token})),
            false => client.notify("$/cancelRequest", json!({"id": id})),
        }
        let first = client.wait(|message| {
            message["params"]["value"]["kind"] == "end" || (message["id"] == id && message["method"].is_null())
        });
        assert_eq!(first["params"]["token"], token, "the progress ends before the response");
        assert_eq!(client.reply(id)["error"]["code"], -32800);
    }
}

#[test]
fn syntax_errors_stop_exact_figures_but_not_exploring() {
    let mut client = plain("S -> 'a' | 'b\n");
    assert_eq!(
        client.command("parikh", json!({"uri": URI, "k": 1}))["error"]["message"],
        "mend the syntax error on line 1 first"
    );
    let words = &client.command("words", json!({"uri": URI, "present": false}))["result"];
    assert_eq!(words["data"]["words"], json!([["a"]]));
    let caveat = "Alternatives with syntax errors are left out; the first is on line 1.";
    assert_eq!(
        (words["caveat"].as_str(), words["text"].as_str().unwrap().lines().next()),
        (Some(caveat), Some(caveat))
    );
}

#[test]
fn a_bad_argument_is_named() {
    let mut client = plain(CATALAN);
    let mut message = |verb: &str, argument: Value| client.command(verb, argument)["error"]["message"].take();
    assert_eq!(message("unfold", json!({"uri": URI})), "in the command's argument: missing field `k`");
    assert_eq!(
        message("words", json!({"uri": URI, "variable": "s"})),
        "the grammar has no variable `s`; did you mean `S`?"
    );
    assert_eq!(
        message("words", json!({"uri": "untitled:other"})),
        "untitled:other is not open, or its format is turned off"
    );
    assert_eq!(
        message("refactor", json!({"uri": URI, "version": 0})),
        "the file has changed since this was offered; ask for it again"
    );
    assert_eq!(message("nothing", json!({})), "there is no command `cfg-lsp.nothing`");
}

#[test]
fn a_datalog_document_can_be_grounded() {
    let result = &plain("p(a).\nq(X) :- p(X).")
        .command("from-datalog", json!({"uri": URI, "query": "q(a)", "present": false}))["result"];
    assert_eq!((&result["language"], &result["data"]["derivable"]), (&json!("cfgrammar"), &json!(true)));
}

#[test]
fn undefined_names_can_be_read_as_terminals() {
    let text = "S -> Det 'cat'\n";
    let argument = json!({"uri": URI, "undefined": "terminal", "present": false});
    let words = json!([["Det", "cat"]]);
    assert_eq!(plain(text).command("words", argument)["result"]["data"]["words"], words);
    assert_eq!(run("words - --undefined terminal --json", text).json()["words"], words);
    assert_eq!(run("check - --undefined terminal --format json", text).json(), json!([]));
}

#[test]
fn the_verbs_are_listed_with_their_prompts_and_options() {
    let client = plain(CATALAN);
    let verbs = client.server["capabilities"]["experimental"]["verbs"].as_array().unwrap();
    let unfold = verbs.iter().find(|verb| verb["name"] == "unfold").unwrap();
    assert_eq!(unfold["prompts"][0]["key"], "k");
    assert!(unfold["about"].as_str().unwrap().starts_with("Write G^≤k"));
    let options: Vec<String> = unfold["options"]
        .as_array()
        .unwrap()
        .iter()
        .map(|option| format!("{} {} {}", option["key"], option["flag"], option["kind"]).replace('"', ""))
        .collect();
    assert_eq!(options, ["k -k number", "factored --factored flag", "factorIfLarge --factor-if-large flag"]);
}
