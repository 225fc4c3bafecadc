// The copy of the manual inside the package, which each diagnostic's code links to.

import * as vscode from "vscode";

export function diagnosticsPage(context: vscode.ExtensionContext): vscode.Uri {
  // A link to the file would open its source text, and a diagnostic's link may run no command.
  return vscode.Uri.from({ scheme: vscode.env.uriScheme, authority: context.extension.id, path: "/diagnostics" });
}

export function handleLinks(context: vscode.ExtensionContext): void {
  const handleUri = ({ fragment }: vscode.Uri) => showManual(context, "diagnostics.md", fragment);
  context.subscriptions.push(vscode.window.registerUriHandler({ handleUri }));
}

export async function showManual(context: vscode.ExtensionContext, name = "vscode.md", section = ""): Promise<void> {
  const page = vscode.Uri.joinPath(context.extensionUri, "docs", name);
  await vscode.commands.executeCommand("markdown.showPreviewToSide", page.with({ fragment: section }));
}
