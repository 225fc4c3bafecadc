// The grammar being worked on. It stays the same while a result or the panel has the keyboard.

import * as vscode from "vscode";
import { isGrammar } from "./grammars";
import type { Target } from "./protocol";

export class Focus {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the grammar, its text or its cursor changes. */
  readonly onDidChange = this.changed.event;
  private current: vscode.TextEditor | undefined;

  constructor(context: vscode.ExtensionContext) {
    const update = () => this.update();
    context.subscriptions.push(
      this.changed,
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.window.onDidChangeVisibleTextEditors(update),
      vscode.window.tabGroups.onDidChangeTabs(update),
      vscode.workspace.onDidOpenTextDocument(update),
      vscode.workspace.onDidChangeConfiguration(update),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === this.current) this.changed.fire();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.current?.document) this.changed.fire();
      }),
    );
    this.update();
  }

  get editor(): vscode.TextEditor | undefined {
    return this.current;
  }

  private update(): void {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const sameFile = visibleTextEditors.find((editor) => editor.document === this.current?.document);
    const editor = [activeTextEditor, sameFile, ...visibleTextEditors, this.current].find(
      (each) => each && isGrammar(each.document) && hasTab(each.document),
    );
    if (editor === this.current) return;
    this.current = editor;
    void vscode.commands.executeCommand("setContext", "cfgrammar.hasGrammar", editor !== undefined);
    this.changed.fire();
  }
}

/** VS Code keeps a document open for a while after its last tab has closed. */
function hasTab(document: vscode.TextDocument): boolean {
  const uris = vscode.window.tabGroups.all
    .flatMap((group) => group.tabs)
    .map(({ input }) => {
      if (input instanceof vscode.TabInputTextDiff) return input.modified;
      return input instanceof vscode.TabInputText ? input.uri : undefined;
    });
  return uris.some((uri) => uri?.toString() === document.uri.toString());
}

export function cursorOf(editor: vscode.TextEditor): Target {
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}

/** The column next to the grammar, whichever column has the keyboard; a new one only if there is no other. */
export function columnBeside(editor: vscode.TextEditor | undefined): vscode.ViewColumn {
  const column: number | undefined = editor?.viewColumn;
  if (column === undefined) return vscode.ViewColumn.Beside;
  const groupAt = (place: number) =>
    vscode.window.tabGroups.all.find(({ viewColumn }: { viewColumn: number }) => viewColumn === place);
  // The walkthrough, which must stay in view, is a tab with no input.
  const isLeftFree = groupAt(column - 1)?.activeTab?.input !== undefined;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- A column's value is its number.
  return isLeftFree && !groupAt(column + 1) ? column - 1 : column + 1;
}
