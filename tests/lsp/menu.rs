use cfg_lsp_tests::{Client, Folder};
use serde_json::{Value, json};

use crate::{CATALAN, URI, menu, opened};

fn editor(applies_edits: bool, text: &str) -> Client {
    let literals = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
    opened(json!({"textDocument": {"codeAction": literals}, "workspace": {"applyEdit": applies_edits}}), text)
}

/// Picks "More…", and answers the server's question with `answer`.
fn pick_more(client: &mut Client, mut answer: Value) {
    let command = menu(client, json!({})).pop().unwrap()["command"].take();
    let id = client.begin("workspace/executeCommand", command);
    answer["id"] = client.wait(|message| message["method"] == "window/showMessageRequest")["id"].take();
    client.send(answer);
    assert!(client.reply(id)["error"].is_null());
}

#[test]
fn a_client_with_no_plugin_reaches_the_rest_through_a_question() {
    let mut client = editor(true, CATALAN);
    pick_more(&mut client, json!({"result": {"title": "Show the shortest words"}}));
    assert!(client.received("window/showMessage")["message"].as_str().unwrap().contains("a a a"));
    pick_more(&mut client, json!({"result": {"title": "Silence `expansive` in this file"}}));
    assert!(client.received("workspace/applyEdit").to_string().contains("expansive=off"));
}

#[test]
fn the_question_has_plain_edits_just_for_a_client_that_takes_them() {
    for applies_edits in [true, false] {
        let mut client = opened(json!({"workspace": {"applyEdit": applies_edits}}), "S -> Laef\nLeaf -> 'a'\n");
        let argument = json!({"uri": URI, "from": 6, "to": 6});
        client.begin("workspace/executeCommand", json!({"command": "cfg-lsp.more", "arguments": [argument]}));
        let offered = client.expect("window/showMessageRequest")["actions"].to_string();
        assert_eq!(
            ["Change to `Leaf`", "Silence"].map(|title| offered.contains(title)),
            [applies_edits; 2],
            "{offered}"
        );
    }
}

#[test]
fn a_client_that_cannot_be_asked_gets_the_whole_menu() {
    let mut client = editor(true, CATALAN);
    assert!(menu(&mut client, json!({})).len() <= 10);
    pick_more(&mut client, json!({"error": {"code": -32601, "message": "no such method"}}));
    assert!(menu(&mut client, json!({})).iter().any(|action| action["title"] == "Show the shortest words"));
}

#[test]
fn a_kind_lists_all_its_actions_but_nothing_is_run_on_save() {
    let mut client = editor(true, "S -> S 'a' | A\nA -> 'a' | ε\n");
    let mut titles = |context: Value| -> String {
        menu(&mut client, context).iter().map(|action| action["title"].to_string()).collect()
    };
    assert!(titles(json!({"only": ["refactor"]})).contains("Chomsky"));
    assert!(titles(json!({"only": ["source"], "triggerKind": 1})).contains("shortest words"));
    assert_eq!(titles(json!({"only": ["source"], "triggerKind": 2})), "");
}

#[test]
fn a_client_that_takes_no_edits_is_offered_no_command_that_makes_one() {
    let refactors = menu(&mut editor(false, "S -> S 'a' | 'b' 'c' 'd'\n"), json!({"only": ["refactor"]}));
    assert!(!refactors.is_empty() && refactors.iter().all(|action| action["command"].is_null()), "{refactors:?}");
}

#[test]
fn a_declined_refactor_is_a_message_and_no_failed_request() {
    let mut client = editor(true, CATALAN);
    let reply = client.command("refactor", json!({"uri": URI, "refactor": "unitProductions"}));
    assert!(reply["error"].is_null());
    assert!(client.received("window/showMessage")["message"].as_str().unwrap().starts_with("Nothing was changed: "));
}

#[test]
fn a_client_with_no_plugin_can_compare_with_the_saved_file() {
    let folder = Folder::with(&[("a.cfg", b"S -> 'a'\n")]);
    let (mut client, uri) = (Client::new(json!({})), url::Url::from_file_path(folder.path("a.cfg")).unwrap());
    client.open(uri.as_str(), "S -> 'a' | 'a' 'a'\n");
    let rest =
        client.command("more", json!({"uri": uri.as_str(), "from": 0, "to": 0, "present": false}))["result"].take();
    let compare = rest.as_array().unwrap().iter().find(|action| action["title"] == "Compare with the saved file");
    let result = client.request("workspace/executeCommand", compare.unwrap()["command"].clone());
    assert_eq!(result["data"]["word"], json!(["a", "a"]));
}

#[test]
fn a_word_is_kept_as_a_claim_by_one_edit() {
    let mut client = editor(true, CATALAN);
    client.command("claim", json!({"uri": URI, "kind": "accepts", "word": "a a"}));
    assert_eq!(
        client.received("workspace/applyEdit")["edit"]["changes"][URI][0]["newText"],
        "# cfg-lsp: accepts a a\n"
    );
}
