use cfg_lsp_tests::{Client, range};
use serde_json::{Value, json};

use crate::{URI, opened};

fn conflicts(client: &mut Client, version: usize) -> Vec<Value> {
    client.diagnostics(URI, version).into_iter().filter(|found| found["code"] == "conflict").collect()
}

#[test]
fn conflicts_follow_the_other_diagnostics_and_go_with_their_cause() {
    // Too many productions for the check to run with each keystroke.
    let keywords: String = (0..200).map(|number| format!("S -> 'key{number}'\n")).collect();
    let text = format!("# cfg-lsp: parser=lalr1\nS -> 'if' S\nS -> 'if' S 'else' S\n{keywords}");
    let mut client = opened(json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}}}), &text);
    assert_eq!(conflicts(&mut client, 1), [] as [Value; 0]);
    let [finding, echo] = &conflicts(&mut client, 1)[..] else { panic!("a finding and its echo") };
    assert_eq!((&finding["range"], &finding["severity"]), (&range((1, 5), (1, 11)), &json!(2)));
    assert_eq!(finding["relatedInformation"][0]["location"]["range"], echo["range"]);
    assert_eq!(echo["relatedInformation"][0]["location"]["range"], finding["range"]);

    client.change(URI, 2, range((1, 11), (1, 11)), " 'end'");
    assert_eq!(conflicts(&mut client, 2), [] as [Value; 0]);
    assert_eq!(client.command("conflicts", json!({"uri": URI, "present": false}))["result"]["data"]["total"], 0);
}
