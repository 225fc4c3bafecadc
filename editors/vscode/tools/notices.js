// The licences of the npm packages and crates that a .vsix contains.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { source } from "./bundle.js";

const RULE = "-".repeat(80);
/** dagre ships with this already bundled, so the bundler never sees its files. */
const INSIDE_DAGRE = "node_modules/@dagrejs/graphlib";

export function notices(bundledFiles, triple) {
  const namesByText = new Map();
  for (const { name, version, license, folder } of [...npmPackages(bundledFiles), ...crates(triple)]) {
    const text = licenceTexts(folder) || `Its package has no licence file, and declares the licence ${license}.`;
    namesByText.set(text, [...(namesByText.get(text) ?? []), `${name} ${version} (${license})`]);
  }
  const opening =
    "This extension and its server contain the software below. The server also contains\n" +
    "the Rust standard library (MIT OR Apache-2.0, copyright The Rust Project Developers).";
  const sections = [...namesByText].map(([text, names]) => `${RULE}\n${names.join("\n")}\n${RULE}\n\n${text}`);
  return `${[opening, ...sections].join("\n\n")}\n`;
}

function npmPackages(files) {
  const { packages } = JSON.parse(readFileSync(path.join(source, "package-lock.json"), "utf8"));
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders.add(INSIDE_DAGRE)].sort().map((folder) => ({
    ...packages[folder],
    name: folder.split("node_modules/").at(-1),
    folder: path.join(source, folder),
  }));
}

function crates(triple) {
  const cargo = (...args) => execFileSync("cargo", args, { cwd: source, encoding: "utf8", maxBuffer: Infinity });
  const shape = ["--edges=normal,no-proc-macro", "--prefix=none", `--target=${triple}`];
  const tree = cargo("tree", "--locked", "--package=cfg-lsp", ...shape);
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  const { packages } = JSON.parse(cargo("metadata", "--locked", "--format-version=1", `--filter-platform=${triple}`));
  return packages
    .filter((crate) => crate.source !== null && linked.has(`${crate.name} v${crate.version}`))
    .map((crate) => ({ ...crate, folder: path.dirname(crate.manifest_path) }));
}

function licenceTexts(folder) {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|copyright|notice|unlicense)/i.test(entry.name))
    .map((entry) => entry.name)
    .sort()
    .map((name) => readFileSync(path.join(folder, name), "utf8").replaceAll("\r\n", "\n").trim())
    .join("\n\n");
}
