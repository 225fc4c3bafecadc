// Real VS Code with the packaged extension, a fresh profile and a fresh folder, in a headless browser.

import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import { chromium, type Page } from "playwright-core";
import { eventually, PATIENCE_MS } from "./eventually.ts";

/** Keeps what is not under test from taking the keyboard, the screen or the processor. */
const QUIET_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.accessibilitySupport": "off",
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: false },
  "editor.suggestOnTriggerCharacters": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.colorTheme": "Dark Modern",
  "workbench.editor.enablePreview": false,
  "workbench.editor.useModal": "off",
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
};

export interface Session {
  page: Page;
  folder: string;
  /** What the panel's content security policy has had to block. */
  violations: string[];
  close(): Promise<void>;
}

export function environment(name: string): string {
  return process.env[name] ?? assert.fail(`${name} is not set; start the tests with tests/vscode/run`);
}

export async function launch(
  files: Record<string, string>,
  { askForTrust = false, settings = {} } = {},
): Promise<Session> {
  const home = mkdtempSync(path.join(tmpdir(), "code-"));
  const folder = path.join(home, "grammars");
  const write = (file: string, text: string) => {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
  };
  for (const [name, text] of Object.entries(files)) write(path.join(folder, name), text);
  write(path.join(home, "User", "settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));

  const entry = path.join(environment("CODE_SERVER"), "out", "node", "entry.js");
  const profile = [entry, "--user-data-dir", home, "--extensions-dir", path.join(home, "extensions")];
  // An empty environment: no cfg-lsp on PATH, and none of the variables of a VS Code that runs these tests.
  const env = { HOME: home, TMPDIR: home, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" };
  await promisify(execFile)(process.execPath, [...profile, "--install-extension", environment("VSIX")], { env });

  const options = [
    "--bind-addr=127.0.0.1:0",
    "--auth=none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
  ];
  if (!askForTrust) options.push("--disable-workspace-trust");
  const server = spawn(process.execPath, [...profile, ...options], { env, detached: true });
  const group = server.pid ?? assert.fail("code-server did not start");
  const kill = () => server.exitCode === null && server.signalCode === null && process.kill(-group, "SIGKILL");
  process.once("exit", kill);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(1));

  try {
    let log = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (log += String(chunk)));
    const address = await eventually(() => /listening on (http:\S+)/.exec(log)?.[1] ?? assert.fail(log));
    const browser = await chromium.launch({
      executablePath: environment("CHROMIUM"),
      args: [
        "--disable-background-networking",
        "--disable-gpu",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    const close = async () => {
      await browser.close();
      kill();
    };
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    page.setDefaultTimeout(PATIENCE_MS);
    const violations: string[] = [];
    page.on("console", (message) => {
      const blocked = message.text().includes("Content Security Policy");
      if (blocked && message.location().url.includes("/out/webview.")) violations.push(message.text());
    });
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`, { waitUntil: "commit" });
    return { page, folder, violations, close };
  } catch (error) {
    kill();
    throw error;
  }
}
