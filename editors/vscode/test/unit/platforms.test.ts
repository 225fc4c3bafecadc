import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { programAt } from "../../src/server/search.ts";

const folder = mkdtempSync(path.join(tmpdir(), "platforms-"));
const program = path.join(folder, "cfg-lsp.exe");
writeFileSync(program, "MZ");
after(() => rmSync(folder, { recursive: true }));

test("on Windows a program is found with or without its .exe", () => {
  assert.equal(programAt(path.join(folder, "cfg-lsp"), "win32"), program);
  assert.equal(programAt(program, "win32"), program);
  assert.equal(programAt(path.join(folder, "cfg-lsp"), "linux"), undefined);
  assert.equal(programAt(folder, "linux"), undefined);
});

test("packaging needs no shell, and refuses a server for another system", () => {
  const script = path.join(import.meta.dirname, "../../../../scripts/package-vscode");
  const run = (target: string) => {
    const options = { env: { PATH: "", CFG_LSP_BINARY: program }, encoding: "utf8" } as const;
    const { status, stderr } = spawnSync(process.execPath, [script, "--target", target, folder], options);
    return `${String(status)} ${stderr}`;
  };
  assert.match(run("linux-x64"), /^1 .*cfg-lsp\.exe is no program for linux-x64/);
  assert.match(run("amiga"), /^1 .*there is no target `amiga`.*win32-x64/s);
});
