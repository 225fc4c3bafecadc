// Usage: node package.js SERVER FOLDER. Writes this platform's .vsix into FOLDER and prints its path.

import { execFileSync } from "node:child_process";
import { chmod, cp, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import process from "node:process";
import { bundle, source } from "./bundle.js";
import { notices } from "./notices.js";

const [server, folder] = process.argv.slice(2);
const { name, version } = JSON.parse(await readFile(path.join(source, "package.json"), "utf8"));
const isMusl = process.platform === "linux" && !process.report.getReport().header.glibcVersionRuntime;
const target = `${isMusl ? "alpine" : process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`;
const vsix = path.resolve(folder, `${name}-${version}-${target}.vsix`);

// The package is put together elsewhere, so that no copy of the server is left among the sources to go stale.
const stage = await mkdtemp(path.join(tmpdir(), "cfg-lsp-vsix-"));
try {
  const own = ["package.json", "README.md", "language-configuration.json", "syntaxes"];
  for (const file of [...own, "../../LICENSE", "../../docs"]) {
    await cp(path.join(source, file), path.join(stage, path.basename(file)), { recursive: true });
  }
  const program = path.join(stage, "server", process.platform === "win32" ? "cfg-lsp.exe" : "cfg-lsp");
  await cp(server, program, { dereference: true });
  await chmod(program, 0o755);
  await writeFile(path.join(stage, "THIRD-PARTY-NOTICES.txt"), notices(await bundle(path.join(stage, "out"))));

  await mkdir(folder, { recursive: true });
  const vsce = path.join(source, "node_modules", "@vscode", "vsce", "vsce");
  const options = ["--no-dependencies", "--allow-missing-repository", "--target", target, "--out", vsix];
  execFileSync(process.execPath, [vsce, "package", ...options], { cwd: stage, stdio: ["ignore", 2, 2] });
  process.stdout.write(`${vsix}\n`);
} finally {
  await rm(stage, { recursive: true, force: true });
}
