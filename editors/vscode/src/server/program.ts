// Finds the cfg-lsp program and runs its command line.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { SECTION } from "../protocol";
import { onPath, programAt } from "./search";

export const PATH_SETTING = `${SECTION}.server.path`;

/** The program's absolute path. If there is none, the error says what to do. */
export function findProgram(extensionPath: string): string {
  const configured = vscode.workspace.isTrusted ? vscode.workspace.getConfiguration().get(PATH_SETTING, "").trim() : "";
  if (configured) {
    const found = path.basename(configured) === configured ? onPath(configured) : resolve(configured);
    if (found) return found;
    throw new Error(
      `The cfg-lsp server was not found at "${configured}". Correct or clear the setting ${PATH_SETTING}.`,
    );
  }
  const found = programAt(path.join(extensionPath, "server", "cfg-lsp")) ?? onPath("cfg-lsp");
  if (found) return found;
  throw new Error(
    "The cfg-lsp server was not found. Install the extension's package for this platform, " +
      `put cfg-lsp on PATH, or set ${PATH_SETTING}.`,
  );
}

function resolve(configured: string): string | undefined {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  return programAt(path.resolve(folder, configured.replace(/^~(?=[\\/])/, homedir)));
}

/** The program's standard output. If it fails, the error holds what it wrote to standard error. */
export function runProgram(program: string, args: string[], input: string, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, { signal, maxBuffer: Infinity }, (error, output, complaint) => {
      if (error) reject(new Error(complaint.trim().replace(/^error: /, "") || error.message));
      else resolve(output);
    });
    // A program that exits without reading closes the pipe; its exit status tells more.
    child.stdin?.on("error", () => undefined).end(input);
  });
}
