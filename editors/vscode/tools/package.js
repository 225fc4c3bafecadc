// What scripts/package-vscode runs. It imports no npm package before it has installed them.

import { execFileSync, execSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { hostTarget, isProgramFor, TRIPLES } from "./targets.js";

const USAGE = `Usage: scripts/package-vscode [--target TARGET] [FOLDER]

Writes a .vsix into FOLDER (dist/ by default) and prints its path.
The server inside is $CFG_LSP_BINARY, or else a release build made now.
TARGET is this platform by default, or one of:
  ${Object.keys(TRIPLES).join(" ")}
`;
const OWN_FILES = ["package.json", "README.md", "language-configuration.json", "syntaxes", "starters", "walkthrough"];
/** Standard output is for the package's path alone. */
const TO_STDERR = ["ignore", 2, 2];

const source = path.dirname(import.meta.dirname);
const root = path.join(source, "..", "..");
const VSCE = path.join(source, "node_modules", "@vscode", "vsce", "vsce");

function buildServer(target) {
  const args = ["build", "--release", "--locked", "--bin=cfg-lsp", "--message-format=json-render-diagnostics"];
  if (target !== hostTarget()) args.push(`--target=${TRIPLES[target]}`);
  const options = { cwd: root, encoding: "utf8", maxBuffer: Infinity, stdio: ["ignore", "pipe", 2] };
  const messages = execFileSync("cargo", args, options).trim().split("\n");
  return messages.map((line) => JSON.parse(line)).findLast((message) => message.executable).executable;
}

function installPackages() {
  const changedAt = (file) => fs.statSync(path.join(source, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // Npm writes its own copy of the lock file when an install is complete.
  if (changedAt("node_modules/.package-lock.json") > changedAt("package-lock.json") && fs.existsSync(VSCE)) return;
  // On Windows npm is a batch file, which takes a shell.
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", {
    cwd: source,
    stdio: TO_STDERR,
  });
}

async function assemble(stage, server, target) {
  const [{ bundle }, { notices }] = await Promise.all([import("./bundle.js"), import("./notices.js")]);
  for (const file of [...OWN_FILES, "../../LICENSE", "../../docs"]) {
    fs.cpSync(path.join(source, file), path.join(stage, path.basename(file)), { recursive: true });
  }
  const program = path.join(stage, "server", target.startsWith("win32") ? "cfg-lsp.exe" : "cfg-lsp");
  fs.cpSync(server, program, { dereference: true });
  fs.chmodSync(program, 0o755);
  const bundled = await bundle(path.join(stage, "out"));
  fs.writeFileSync(path.join(stage, "THIRD-PARTY-NOTICES.txt"), notices(bundled, TRIPLES[target]));
}

async function main() {
  const options = { target: { type: "string", default: hostTarget() }, help: { type: "boolean", short: "h" } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const { target } = values;
  if (values.help) return process.stdout.write(USAGE);
  if (positionals.length > 1) throw new Error(`there can be only one folder\n\n${USAGE}`);
  if (!Object.hasOwn(TRIPLES, target)) throw new Error(`there is no target \`${target}\`\n\n${USAGE}`);

  const server = process.env.CFG_LSP_BINARY || buildServer(target);
  if (!fs.statSync(server, { throwIfNoEntry: false })?.isFile()) throw new Error(`there is no program at ${server}`);
  if (!isProgramFor(target, server)) throw new Error(`${server} is no program for ${target}`);
  installPackages();

  const { name, version } = JSON.parse(fs.readFileSync(path.join(source, "package.json"), "utf8"));
  const vsix = path.resolve(positionals[0] ?? path.join(root, "dist"), `${name}-${version}-${target}.vsix`);
  // The package is put together elsewhere, so that no copy of the server is left among the sources to go stale.
  const stage = fs.mkdtempSync(path.join(tmpdir(), "cfg-lsp-vsix-"));
  try {
    await assemble(stage, server, target);
    fs.mkdirSync(path.dirname(vsix), { recursive: true });
    const flags = ["--no-dependencies", "--allow-missing-repository", "--target", target, "--out", vsix];
    execFileSync(process.execPath, [VSCE, "package", ...flags], { cwd: stage, stdio: TO_STDERR });
    process.stdout.write(`${vsix}\n`);
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

await main().catch((error) => {
  // Cargo is needed even with a ready-made server: it lists the crates for the licence notices.
  const lacksCargo = error.code === "ENOENT" && error.path === "cargo";
  process.stderr.write(`package-vscode: ${lacksCargo ? "cargo is needed, and is not on PATH" : error.message}\n`);
  process.exitCode = 1;
});
