// Most `.cfg` files are settings, so the manifest does not claim the suffix: a file's text decides.

import * as vscode from "vscode";
import { LANGUAGE } from "./protocol";
import type { Server } from "./server/server";

const PAUSE_IN_TYPING_MS = 300;
const DETECT_TIMEOUT_MS = 20_000;
/** Two events this close together are taken to have one cause. */
const TOGETHER_MS = 1500;
/** The files that the user took out of the grammar language, kept so that reopening one does not undo that. */
const DECLINED = "declinedFiles";

export class Detection {
  /** A change of language reopens the same document object; its last language shows that it is no new file. */
  private readonly languages = new WeakMap<vscode.TextDocument, string>();
  private readonly undecided = new WeakSet<vscode.TextDocument>();
  private readonly timers = new WeakMap<vscode.TextDocument, NodeJS.Timeout>();
  private associationsChangedAt = -Infinity;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      vscode.workspace.onDidOpenTextDocument((document) => this.opened(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.edited(document)),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("files.associations")) this.associationsChangedAt = performance.now();
      }),
    );
    vscode.workspace.textDocuments.forEach((document) => this.opened(document));
  }

  private opened(document: vscode.TextDocument): void {
    if (!/\.cfg$/i.test(document.uri.path)) return;
    const previous = this.languages.get(document);
    this.languages.set(document, document.languageId);
    this.undecided.delete(document);
    if (isAssociated(document)) return;

    if (document.languageId === LANGUAGE) {
      this.setDeclined(document, false);
    } else if (previous === LANGUAGE) {
      this.left(document);
    } else if (previous === undefined && !this.declined.includes(document.uri.toString())) {
      this.consider(document);
    }
  }

  /** A change of `files.associations` makes VS Code reset the language, which looks like the user's choice. */
  private left(document: vscode.TextDocument): void {
    const leftAt = performance.now();
    this.setDeclined(document, true);
    setTimeout(() => {
      if (this.associationsChangedAt < leftAt - TOGETHER_MS) return;
      this.setDeclined(document, false);
      if (!isAssociated(document)) this.consider(document);
    }, TOGETHER_MS);
  }

  private get declined(): string[] {
    return this.context.workspaceState.get<string[]>(DECLINED, []);
  }

  private setDeclined(document: vscode.TextDocument, isDeclined: boolean): void {
    const uri = document.uri.toString();
    const others = this.declined.filter((each) => each !== uri);
    void this.context.workspaceState.update(DECLINED, isDeclined ? [...others, uri] : others);
  }

  private consider(document: vscode.TextDocument): void {
    this.undecided.add(document);
    void this.examine(document);
  }

  private edited(document: vscode.TextDocument): void {
    if (!this.undecided.has(document)) return;
    clearTimeout(this.timers.get(document));
    this.timers.set(
      document,
      setTimeout(() => void this.examine(document), PAUSE_IN_TYPING_MS),
    );
  }

  private async examine(document: vscode.TextDocument): Promise<void> {
    const isGrammar = await this.isGrammar(document.getText());
    if (isGrammar && this.undecided.has(document) && !document.isClosed) {
      await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  }

  private async isGrammar(text: string): Promise<boolean> {
    const verdict = await this.server
      .runProgram(["detect", "-"], text, AbortSignal.timeout(DETECT_TIMEOUT_MS))
      .then((output) => output.trim(), String);
    if (verdict === "grammar" || verdict === "not-a-grammar") return verdict === "grammar";
    // With no server an arrow must do: the switch is what tells the user that the server is missing.
    return /->|→|::=/.test(text);
  }
}

/** Whether the user's `files.associations` gives the file a language. */
function isAssociated(document: vscode.TextDocument): boolean {
  const associations = vscode.workspace.getConfiguration("files", document).get<object>("associations", {});
  return Object.keys(associations).some((glob) =>
    vscode.languages.match({ pattern: glob.includes("/") ? glob : `**/${glob}` }, document),
  );
}
