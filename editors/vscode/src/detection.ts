// Most `.cfg` files are settings, so the manifest does not claim the suffix: a file's text decides.

import * as vscode from "vscode";
import { LANGUAGE } from "./protocol";
import type { Server } from "./server/server";

const PAUSE_IN_TYPING_MS = 300;
const DETECT_TIMEOUT_MS = 20_000;
/** The files that the user took out of the grammar language, kept so that reopening one does not undo that. */
const DECLINED = "declinedFiles";

export class Detection {
  /** A change of language reopens the same document object; its last language shows that it is no new file. */
  private readonly languages = new WeakMap<vscode.TextDocument, string>();
  private readonly undecided = new WeakSet<vscode.TextDocument>();
  private readonly timers = new WeakMap<vscode.TextDocument, NodeJS.Timeout>();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      vscode.workspace.onDidOpenTextDocument((document) => this.opened(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.edited(document)),
    );
    vscode.workspace.textDocuments.forEach((document) => this.opened(document));
  }

  private opened(document: vscode.TextDocument): void {
    if (!/\.cfg$/i.test(document.uri.path)) return;
    const previous = this.languages.get(document);
    this.languages.set(document, document.languageId);
    this.undecided.delete(document);
    if (isAssociated(document)) return;

    const uri = document.uri.toString();
    const declined = this.context.workspaceState.get<string[]>(DECLINED, []);
    const others = declined.filter((each) => each !== uri);
    if (document.languageId === LANGUAGE) {
      void this.context.workspaceState.update(DECLINED, others);
    } else if (previous === LANGUAGE) {
      void this.context.workspaceState.update(DECLINED, [...others, uri]);
    } else if (previous === undefined && !declined.includes(uri)) {
      this.undecided.add(document);
      void this.examine(document);
    }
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
