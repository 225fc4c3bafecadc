// The copy of the manual inside the package, which each diagnostic's code links to.

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { SECTION } from "./protocol";

/** The manifest leaves it out: it is of no use from the palette. */
const EXPLAIN = `${SECTION}.explainDiagnostic`;

export function diagnosticsPage(context: vscode.ExtensionContext): vscode.Uri {
  return vscode.Uri.joinPath(context.extensionUri, "docs", "diagnostics.md");
}

export function registerManual(context: vscode.ExtensionContext): void {
  const explain = (fragment: string) =>
    vscode.commands.executeCommand("markdown.showPreviewToSide", diagnosticsPage(context).with({ fragment }));
  context.subscriptions.push(vscode.commands.registerCommand(EXPLAIN, explain));
}

/** A plain link would open the page's source, at its top. */
export const linkToPreview: Middleware["handleDiagnostics"] = (uri, diagnostics, next) => {
  for (const { code } of diagnostics) {
    if (typeof code !== "object") continue;
    code.target = vscode.Uri.from({ scheme: "command", path: EXPLAIN, query: JSON.stringify([code.target.fragment]) });
  }
  next(uri, diagnostics);
};
