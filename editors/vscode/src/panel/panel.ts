// The pictures panel: keeps its page in step with the grammar, the cursor and the controls.

import * as path from "node:path";
import * as vscode from "vscode";
import { describe, notice } from "../errors";
import { columnBeside, cursorOf, type Focus } from "../focus";
import type { Offer } from "../offers";
import { type Options, SECTION, type Target } from "../protocol";
import { folderOf, type Results } from "../results";
import type { Server } from "../server/server";
import { fetchAnswer } from "./answers";
import { choicesFor, FIRST_CHOICES } from "./choices";
import type { Choices, FromPage, Kind, ToPage } from "./messages";
import { askAgainst } from "./other";
import { page } from "./page";
import type { Fetched } from "./source";

const VIEW_TYPE = "cfgrammar.pictures";
/** A held key or a burst of typing makes one request. */
const SETTLE_MS = 120;

export class Panel {
  private view: vscode.WebviewPanel | undefined;
  private choices = FIRST_CHOICES;
  private timer: NodeJS.Timeout | undefined;
  private refreshes = 0;
  /** What the page shows or waits for. */
  private request: { revision: string; variable?: string; cancel: vscode.CancellationTokenSource } | undefined;
  private visited: Target | undefined;
  private shown: (Fetched & { document: vscode.TextDocument; version: number; kind: Kind }) | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly focus: Focus,
    private readonly results: Results,
  ) {
    context.subscriptions.push(
      focus.onDidChange(() => this.follow()),
      server.onDidChange(() => this.redraw()),
      vscode.workspace.onDidSaveTextDocument(() => {
        if (this.choices.kind === "compare") this.redraw();
      }),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (view, choices: Partial<Choices> | undefined) => {
          const fromCursor = { ...this.choices.fromCursor, ...choices?.fromCursor };
          this.choices = { ...this.choices, ...choices, fromCursor };
          this.attach(view);
          return Promise.resolve();
        },
      }),
    );
  }

  show(choices?: Partial<Choices>): void {
    if (this.view) {
      this.view.reveal(undefined, true);
    } else {
      const where = { viewColumn: columnBeside(this.focus.editor), preserveFocus: true };
      this.attach(vscode.window.createWebviewPanel(VIEW_TYPE, "Grammar Pictures", where));
    }
    if (choices) this.choose(choices);
  }

  get isVisible(): boolean {
    return this.view?.visible ?? false;
  }

  /** What shows a verb's result in the panel, if a tab can. */
  drawingOf(verb: string, argument: Target & Options): (() => void) | undefined {
    const choices = choicesFor(verb, argument, this.choices);
    return choices && (() => this.show(choices));
  }

  /** Asks what to compare the grammar with. */
  async compare(filesOnly = false): Promise<void> {
    const { editor } = this.focus;
    if (!editor) throw new Error("Open a grammar first.");
    this.show({ kind: "compare", ...(await askAgainst(editor.document, filesOnly)) });
  }

  private attach(view: vscode.WebviewPanel): void {
    this.view?.dispose();
    this.view = view;
    const assets = vscode.Uri.joinPath(this.context.extensionUri, "out");
    view.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    view.webview.html = page(view.webview, assets);
    view.webview.onDidReceiveMessage((message: FromPage) => {
      this.receive(message).catch((error: unknown) => {
        if (!(error instanceof vscode.CancellationError)) void vscode.window.showErrorMessage(notice(error));
      });
    });
    // A hidden page is thrown away, and says "ready" when it is back.
    view.onDidChangeViewState(() => {
      if (!view.visible) this.abandon();
    });
    view.onDidDispose(() => {
      this.view = undefined;
      this.abandon();
    });
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.type) {
      case "ready":
        this.shown = undefined;
        this.choose({});
        return;
      case "choose":
        this.choose({ ...message.choices, ...Object.fromEntries(message.forget.map((key) => [key, undefined])) });
        return;
      case "chooseFile":
        // Whatever the answer, the controls must show what is compared.
        return this.compare(true).finally(() => this.post({ type: "choices", choices: this.choices }));
      case "take":
        return this.take(message.offer);
      case "reveal":
        return this.reveal(message.variable);
      case "showText":
        return this.shown && this.results.show(this.shown.result);
      case "export":
        return this.export(message.svg);
    }
  }

  private async take(offer: Offer): Promise<void> {
    if (!this.shown) return;
    const { document, kind, options } = this.shown;
    if ("claim" in offer) await this.server.claim(document.uri.toString(), offer.claim);
    else await vscode.commands.executeCommand(`${SECTION}.${kind}`, { ...options, ...offer.again });
  }

  private choose(choices: Partial<Choices>): void {
    this.choices = { ...this.choices, ...choices };
    this.post({ type: "choices", choices: this.choices });
    this.redraw();
  }

  private redraw(): void {
    this.abandon();
    this.follow();
  }

  private abandon(): void {
    clearTimeout(this.timer);
    this.refreshes++;
    this.request?.cancel.cancel();
    this.request = undefined;
  }

  /** An edit outdates the picture at once; a move of the cursor, only if it turns out to reach another variable. */
  private follow(): void {
    if (!this.view?.visible) return;
    const { editor } = this.focus;
    if (!editor) {
      this.abandon();
      this.post({ type: "failed", reason: "Open a grammar to see its pictures.", keep: false });
      return;
    }
    if (this.request?.revision !== revisionOf(editor)) {
      this.abandon();
      this.post({ type: "working" });
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(editor), SETTLE_MS);
  }

  private async refresh(editor: vscode.TextEditor): Promise<void> {
    const refresh = ++this.refreshes;
    const variable = await this.variableFor(editor);
    if (refresh !== this.refreshes || (this.request && this.request.variable === variable)) return;

    this.request?.cancel.cancel();
    const cancel = new vscode.CancellationTokenSource();
    this.request = { revision: revisionOf(editor), variable, cancel };
    this.post({ type: "working" });
    await this.draw(editor.document, variable, cancel.token);
  }

  /** Between rules it is the variable last visited. If this fails, so does the picture's request, which says why. */
  private async variableFor(editor: vscode.TextEditor): Promise<string | undefined> {
    if (this.choices.fromCursor[this.choices.kind] === false) return undefined;
    const locate = (target: Target) => this.server.locate(target).catch(() => null);
    const cursor = cursorOf(editor);
    const location = (await locate(cursor)) ?? (this.visited?.uri === cursor.uri ? await locate(this.visited) : null);
    this.visited = { uri: cursor.uri, variable: location?.variable };
    return location?.variable;
  }

  private async draw(
    document: vscode.TextDocument,
    variable: string | undefined,
    token: vscode.CancellationToken,
  ): Promise<void> {
    const { version } = document;
    const { kind } = this.choices;
    try {
      const report = (progress: string) => {
        if (!token.isCancellationRequested) this.post({ type: "working", progress });
      };
      const fetched = await fetchAnswer(this.server, { document, variable }, this.choices, {
        token,
        report,
      });
      if (token.isCancellationRequested) return;
      this.shown = { ...fetched, document, version, kind };
      this.post({ type: "answer", file: path.posix.basename(document.uri.path), answer: fetched.answer });
    } catch (error) {
      if (token.isCancellationRequested) return;
      const keep = this.shown?.document === document && this.shown.kind === kind && this.shown.version !== version;
      this.post({ type: "failed", reason: describe(error), keep });
    }
  }

  private async reveal(variable: string): Promise<void> {
    const { editor } = this.focus;
    if (!editor) return;
    const location = await this.server.locate({ uri: editor.document.uri.toString(), variable });
    if (!location) return void vscode.window.setStatusBarMessage(`${variable} has no rule`, 4000);
    const { start, end } = location.range;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    await vscode.window.showTextDocument(editor.document, { viewColumn: editor.viewColumn, selection });
  }

  private async export(svg: string): Promise<void> {
    if (!this.shown) return;
    const { document, kind } = this.shown;
    const folder = folderOf(document);
    const name = `${path.posix.parse(document.uri.path).name}-${kind}.svg`;
    const defaultUri = folder && vscode.Uri.joinPath(folder, name);
    const uri = await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } });
    if (uri) await vscode.workspace.fs.writeFile(uri, Buffer.from(svg));
  }

  private post(message: ToPage): void {
    void this.view?.webview.postMessage(message);
  }
}

function revisionOf({ document }: vscode.TextEditor): string {
  return `${document.version} ${document.uri.toString()}`;
}
