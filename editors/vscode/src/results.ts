// Shows a verb's result in a new document beside the grammar.

import * as vscode from "vscode";
import { columnBeside, type Focus } from "./focus";
import { LANGUAGE, type Result } from "./protocol";

const SCHEME = "cfg-lsp-result";

export class Results {
  private readonly texts = new Map<string, string>();
  private shown = 0;

  constructor(
    context: vscode.ExtensionContext,
    private readonly focus: Focus,
  ) {
    context.subscriptions.push(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
        provideTextDocumentContent: (uri) =>
          this.texts.get(uri.query) ?? "This result is gone. Run its action again.\n",
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
        if (uri.scheme === SCHEME && isClosed) this.texts.delete(uri.query);
      }),
    );
  }

  /** A grammar is there to be edited. A report is read-only, so that closing it asks no question. */
  async show({ title, text, language }: Pick<Result, "title" | "text" | "language">): Promise<void> {
    const document = await (language === LANGUAGE
      ? vscode.workspace.openTextDocument({ language, content: text })
      : this.openReport(`${title.replace(/[\\/]/g, "∕")}.${language === "smt2" ? "smt2" : "txt"}`, text));
    const viewColumn = columnBeside(this.focus.editor);
    await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true, preview: false });
  }

  private openReport(name: string, text: string): Thenable<vscode.TextDocument> {
    const query = String(++this.shown);
    this.texts.set(query, text);
    return vscode.workspace.openTextDocument(vscode.Uri.from({ scheme: SCHEME, path: `/${name}`, query }));
  }
}
