import assert from "node:assert/strict";
import { chmodSync, existsSync } from "node:fs";
import * as path from "node:path";
import { environment } from "./code-server.ts";
import { eventually } from "./eventually.ts";
import { inOneWindow } from "./suite.ts";
import type { Workbench } from "./workbench.ts";

/** The real server, which first notes its process id so that the test can end it. */
const WRAPPER = `#!/bin/sh
[ "$1" = --stdio ] && echo $$ > "$(dirname "$0")/pid"
exec '${environment("CFG_LSP_BINARY")}' "$@"
`;

const scenario = inOneWindow(
  {
    ".vscode/settings.json": JSON.stringify({ "cfg-lsp.server.path": "./wrapper" }),
    wrapper: WRAPPER,
    "pairs.cfg": "S -> S S | 'a'\n",
    "later.cfg": "T -> T T | 'b'\n",
  },
  { askForTrust: true },
);

const inFolder = (code: Workbench, name: string) => path.join(code.session.folder, name);

/** The id of the server that was started after the one with the id `previous`. */
function nextServer(code: Workbench, previous?: number): Promise<number> {
  return eventually(() => {
    const id = Number(code.read("pid"));
    assert(id > 0 && id !== previous);
    return id;
  });
}

/** A mark may be left from an earlier server, but only one that runs can count a new production. */
async function expectAnswers(code: Workbench): Promise<void> {
  const productions = code.read("pairs.cfg").split("->").length + 1;
  await code.goTo(2);
  await code.page.keyboard.insertText(`S -> 't${productions}'\n`);
  await code.expectSaved("pairs.cfg", new RegExp(`t${productions}`));
  await code.editor.locator(".codelens-decoration", { hasText: new RegExp(`${productions}\\sproductions`) }).waitFor();
}

scenario("a workspace's own server runs only once the workspace is trusted", async (code) => {
  chmodSync(inFolder(code, "wrapper"), 0o755);
  await code.open("pairs.cfg");
  await code.editor.locator(".squiggly-info").waitFor();
  assert(!existsSync(inFolder(code, "pid")));

  await code.run("Workspaces: Manage Workspace Trust");
  await code.page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await nextServer(code);
});

scenario("a crashed server is restarted, and after three crashes the user is told what to do", async (code) => {
  await code.open("pairs.cfg");
  let id: number | undefined;
  for (let crash = 0; crash < 3; crash++) {
    id = await nextServer(code, id);
    await expectAnswers(code);
    process.kill(id, "SIGKILL");
    if (crash === 0) await code.notification(/stopped unexpectedly and was restarted/).waitFor();
  }
  await code.notification(/keeps crashing.*Restart the Server/).waitFor();
  await code.editor.locator(".squiggly-info").waitFor({ state: "detached" });
  await code.run("Grammar: Restart the Server");
  await nextServer(code, id);
  await code.editor.locator(".squiggly-info").waitFor();
});

scenario("a missing server gets a message with the remedy, and an arrow still makes a grammar", async (code) => {
  await code.configure({ "cfg-lsp.server.path": "./gone" });
  await code.notification(/not found at ".\/gone".*cfg-lsp\.server\.path/).waitFor();
  await code.open("later.cfg");
  await code.expectLanguage("Context-Free Grammar");
  await code.configure({});
  await code.editor.locator(".squiggly-info").waitFor();
});
