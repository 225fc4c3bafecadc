// The copy of the manual inside the package, which each diagnostic's code links to.

import { readFileSync } from "node:fs";
import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

export function diagnosticsPage(context: vscode.ExtensionContext): vscode.Uri {
  return vscode.Uri.joinPath(context.extensionUri, "docs", "diagnostics.md");
}

/** VS Code follows a link to a line of a file, but not to a section. */
export function linkToLines(page: vscode.Uri): Middleware["handleDiagnostics"] {
  const lines = readFileSync(page.fsPath, "utf8").split(/\r?\n/);
  const links = new Map(lines.map((line, index) => [line, page.with({ fragment: `L${index + 1}` })]));
  return (uri, diagnostics, next) => {
    for (const { code } of diagnostics) {
      if (typeof code === "object") code.target = links.get(`## ${code.value}`) ?? page;
    }
    next(uri, diagnostics);
  };
}
