// The platforms that a .vsix can be for, by VS Code's names.

import { readFileSync } from "node:fs";
import process from "node:process";

/** Microsoft's linker runs only on Windows; elsewhere MinGW does its job. */
const WINDOWS_ABI = process.platform === "win32" ? "msvc" : "gnu";

/** Rust's name for each. */
export const TRIPLES = {
  "win32-x64": `x86_64-pc-windows-${WINDOWS_ABI}`,
  "win32-arm64": "aarch64-pc-windows-msvc",
  "linux-x64": "x86_64-unknown-linux-gnu",
  "linux-arm64": "aarch64-unknown-linux-gnu",
  "linux-armhf": "armv7-unknown-linux-gnueabihf",
  "alpine-x64": "x86_64-unknown-linux-musl",
  "alpine-arm64": "aarch64-unknown-linux-musl",
  "darwin-x64": "x86_64-apple-darwin",
  "darwin-arm64": "aarch64-apple-darwin",
};

/** How each system's programs start: PE, ELF, and Mach-O for one or several processors. */
const MAGIC = { win32: /^4d5a/, linux: /^7f454c46/, alpine: /^7f454c46/, darwin: /^(cffaedfe|cafebabe)/ };

export function hostTarget() {
  const isMusl = process.platform === "linux" && !process.report.getReport().header.glibcVersionRuntime;
  return `${isMusl ? "alpine" : process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

/** Whether a file is a program for the target's system. The processor is not checked. */
export function isProgramFor(target, file) {
  return MAGIC[target.split("-")[0]].test(readFileSync(file).toString("hex", 0, 4));
}
