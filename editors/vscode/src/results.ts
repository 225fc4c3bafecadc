// Shows a verb's result in a new document beside the grammar.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { withoutIcons } from "./errors";
import { columnBeside, type Focus } from "./focus";
import { LANGUAGE, type Result } from "./protocol";

const SCHEME = "cfg-lsp-result";
/** The language of reports whose lines wrap. */
const PROSE = "cfgrammar-report";
const FOLLOW_LINK = `${LANGUAGE}.followLink`;

/** A next step, shown above a report. */
export interface Link {
  label: string;
  run(): unknown;
}

export class Results {
  private readonly reports = new Map<string, { text: string; links: Link[] }>();
  private shown = 0;

  constructor(
    context: vscode.ExtensionContext,
    private readonly focus: Focus,
  ) {
    const lens = (link: Link) =>
      new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
        title: withoutIcons(link.label),
        command: FOLLOW_LINK,
        arguments: [link],
      });
    context.subscriptions.push(
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
        provideTextDocumentContent: (uri) =>
          this.reports.get(uri.query)?.text ?? "This result is gone. Run its action again.\n",
      }),
      vscode.languages.registerCodeLensProvider(
        { scheme: SCHEME },
        { provideCodeLenses: ({ uri }) => this.reports.get(uri.query)?.links.map(lens) },
      ),
      vscode.commands.registerCommand(FOLLOW_LINK, (link: Link) => link.run()),
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
        if (uri.scheme === SCHEME && isClosed) this.reports.delete(uri.query);
      }),
    );
  }

  /** A grammar is there to be edited. A report is read-only, so that closing it asks no question. */
  async show(result: Pick<Result, "title" | "text" | "language" | "suffix">, links: Link[] = []): Promise<void> {
    const { title, text, language, suffix } = result;
    const { editor } = this.focus;
    let document;
    if (suffix) document = await openUnsaved(editor?.document, suffix, text);
    else if (language === LANGUAGE) document = await vscode.workspace.openTextDocument({ language, content: text });
    else document = await this.openReport(title, language === "smt2" ? "smt2" : "txt", text, links);
    const viewColumn = columnBeside(editor);
    await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true, preview: false });
  }

  private async openReport(title: string, suffix: string, text: string, links: Link[]) {
    const query = String(++this.shown);
    this.reports.set(query, { text, links });
    const name = `/${title.replace(/[\\/]/g, "∕")}.${suffix}`;
    const document = await vscode.workspace.openTextDocument(vscode.Uri.from({ scheme: SCHEME, path: name, query }));
    return suffix === "txt" && !isWide(text) ? vscode.languages.setTextDocumentLanguage(document, PROSE) : document;
  }
}

/** Whether it has a drawing or a table that wrapping, in half a window, would tear apart. */
function isWide(text: string): boolean {
  return text
    .split("\n")
    .some((line) => line.length > 70 && (line.includes("─") || line.trim().split(/ {2,}/).length > 2));
}

/** The folder of a document that has one, else the workspace's. */
export function folderOf(document: vscode.TextDocument | undefined): vscode.Uri | undefined {
  return document && !document.isUntitled
    ? vscode.Uri.joinPath(document.uri, "..")
    : vscode.workspace.workspaceFolders?.[0]?.uri;
}

/** Only a suffix tells another tool's format, so the document gets a name beside `source` that no file has. */
async function openUnsaved(source: vscode.TextDocument | undefined, suffix: string, text: string) {
  const folder = folderOf(source) ?? vscode.Uri.file(homedir());
  const stem = source ? path.posix.parse(source.uri.path).name : "grammar";
  for (let copy = 1; ; copy++) {
    const file = vscode.Uri.joinPath(folder, `${stem}${copy > 1 ? `-${copy}` : ""}.${suffix}`);
    if (existsSync(file.fsPath) || vscode.workspace.textDocuments.some(({ uri }) => uri.path === file.path)) continue;
    const document = await vscode.workspace.openTextDocument(file.with({ scheme: "untitled" }));
    const edit = new vscode.WorkspaceEdit();
    edit.insert(document.uri, new vscode.Position(0, 0), text);
    await vscode.workspace.applyEdit(edit);
    return document;
  }
}
