// Runs verbs for the palette, the menu and the server's code actions.

import * as vscode from "vscode";
import { contributes } from "../../package.json";
import { notice, withoutIcons, withoutLinks } from "../errors";
import { cursorOf, type Focus } from "../focus";
import { input, pick, pickOrPress } from "../inputs";
import { showManual } from "../manual";
import { offersOf } from "../offers";
import type { Panel } from "../panel/panel";
import { type Declaration, LANGUAGE, type Options, SECTION, type Target } from "../protocol";
import type { Link, Results } from "../results";
import type { Server, Task } from "../server/server";
import { ask, type Asking, chooseOptions, followUp, usualKeys } from "./questions";
import { newGrammar } from "./starters";

type Argument = Target & Options & { ask?: string[]; suggestions?: Asking["suggestions"]; present?: boolean };

/** The verbs whose result is nothing but a tab of the panel. */
const PICTURES = ["graph", "railroad", "table"] as const;
/** The verbs for which the palette does not offer the variable at the cursor. */
const OF_THE_WHOLE_FILE = ["conflicts", "convert", "transform"];
const WITH_OPTIONS = { iconPath: new vscode.ThemeIcon("gear"), tooltip: "Run with options…" };

export class Commands {
  private readonly lastAnswers = new Map<string, Options>();

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly focus: Focus,
    private readonly results: Results,
    private readonly panel: Panel,
  ) {
    const own: Record<string, ((...args: unknown[]) => unknown) | undefined> = {
      showActions: () => this.showMenu(),
      showPictures: () => panel.show(),
      countVector: () => this.runFromPalette("count", ["vector"]),
      fromDatalog: () => this.fromDatalog(),
      newGrammar: (name) => newGrammar(context, name),
      showManual: () => showManual(context),
      restartServer: () => server.restart(),
      showLog: () => server.log.show(),
    };
    // Any other command of the manifest is the verb of that name.
    for (const { command } of contributes.commands) {
      const id = command.slice(`${LANGUAGE}.`.length);
      const run = own[id] ?? (() => this.runFromPalette(id));
      const handler = (...args: unknown[]) => reportingErrors(() => run(...args));
      context.subscriptions.push(vscode.commands.registerCommand(command, handler));
    }
  }

  /** Takes over one of the server's commands, unless its caller wants the result or it shows none. */
  async intercept(command: string, argument: Argument | undefined, next: () => unknown): Promise<unknown> {
    if (!argument || argument.present === false) return next();
    const name = command.slice(`${SECTION}.`.length);
    if (name === "summary") return reportingErrors(() => this.showMenuFor(argument.uri));
    if (name === "more") return reportingErrors(() => this.showMore(argument));
    const verb = (await this.server.verbs()).find((each) => each.name === name);
    if (!verb) return next();
    return reportingErrors(async () => (await this.showInPanel(name)) || this.askAndRun(verb, argument, false));
  }

  /** A click on a code lens does not always give its editor the keyboard. */
  private async showMenuFor(uri: string): Promise<void> {
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
    if (editor) await vscode.window.showTextDocument(editor.document, editor.viewColumn);
    await this.showMenu();
  }

  private async showMenu(): Promise<void> {
    const verbs = (await this.server.verbs()).map((verb) => ({
      verb,
      label: usualKeys(verb).length && !isOnlyDrawn(verb.name) ? `${verb.title}…` : verb.title,
      // What stands before a colon repeats the title.
      description: verb.about.split(": ").slice(1).join(": "),
      buttons: verb.options.length && !isOnlyDrawn(verb.name) ? [WITH_OPTIONS] : [],
    }));
    const pictures = { verb: undefined, label: "Show Pictures", description: "A panel that follows your edits" };
    const [{ verb }, hasOptions] = await pickOrPress("Grammar", "Choose an action", [pictures, ...verbs]);
    if (verb) await this.runFromPalette(verb.name, hasOptions ? await chooseOptions(verb) : undefined);
    else this.panel.show();
  }

  private async showMore(argument: Argument): Promise<void> {
    const document = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === argument.uri);
    const version = document?.version;
    const items = (await this.server.moreActions(argument)).map((action) => ({
      action,
      label: withoutIcons(action.title),
    }));
    const { action } = await pick("More Actions", "Choose an action", items);
    if (document?.version !== version) throw new Error("The file has changed since this was offered. Ask again.");
    await this.server.apply(action);
  }

  private async showInPanel(name: string): Promise<boolean> {
    const kind = PICTURES.find((each) => each === name);
    if (kind) this.panel.show({ kind });
    if (name === "compare") await this.panel.compare();
    return isOnlyDrawn(name);
  }

  /** `keys` are asked for instead of the verb's usual questions. */
  private async runFromPalette(name: string, keys?: string[]): Promise<void> {
    if (await this.showInPanel(name)) return;
    const { editor } = this.focus;
    if (!editor) throw new Error('Open a grammar first, or run "Grammar: New Grammar…".');
    const verb = (await this.server.verbs()).find((each) => each.name === name);
    if (!verb) throw new Error(`This server has no verb "${name}". Update it.`);
    const cursor = cursorOf(editor);
    const target = verb.atCursor ? cursor : await this.startOrCursor(verb, cursor);
    await this.askAndRun(verb, { ...target, ask: keys ?? usualKeys(verb) }, !keys);
  }

  private async startOrCursor({ name, title }: Declaration, cursor: Target): Promise<Target> {
    const { uri } = cursor;
    if (OF_THE_WHOLE_FILE.includes(name)) return { uri };
    const [start, here] = await Promise.all([this.server.startOf(uri), this.server.locate(cursor)]);
    if (!here || here.variable === start) return { uri };
    const { variable } = await pick(title, "From which variable?", [
      { label: withoutIcons(start), description: "The grammar's start", variable: undefined },
      { label: withoutIcons(here.variable), description: "At the cursor", variable: here.variable },
    ]);
    return { uri, variable };
  }

  private async askAndRun(verb: Declaration, argument: Argument, hasFollowUp: boolean): Promise<void> {
    const { ask: keys = [], suggestions = {}, ...given } = argument;
    const last = this.lastAnswers.get(verb.name) ?? {};
    const terminals = async () =>
      (await withProgress(verb.title, (task) => this.server.run("analyze", { uri: given.uri }, task))).data.terminals;
    const asking = { verb, last, suggestions, terminals };
    const answers = { ...(await ask(keys, asking)), ...(hasFollowUp ? await followUp(asking) : {}) };
    this.lastAnswers.set(verb.name, { ...last, ...answers });
    await this.run(verb, { ...given, ...answers });
  }

  /** An open panel takes the results that it can draw, so that none is shown twice. */
  private async run(verb: Declaration, argument: Target & Options): Promise<void> {
    const draw = this.panel.drawingOf(verb.name, argument);
    if (draw && this.panel.isVisible) {
      draw();
      return;
    }
    const request = verb.name === "parikh" ? { ...argument, readable: true } : argument;
    const result = await withProgress(verb.title, (task) => this.server.run(verb.name, request, task));
    if (argument.inPlace) return;
    const links = offersOf(verb.name, result).map((offer): Link => ({
      label: offer.label,
      run: () =>
        reportingErrors(() =>
          "claim" in offer
            ? this.server.claim(argument.uri, offer.claim)
            : this.askAndRun(verb, { ...argument, ...offer.again }, false),
        ),
    }));
    await this.results.show(result, draw ? [{ label: "Show as a picture", run: draw }, ...links] : links);
  }

  private async fromDatalog(): Promise<void> {
    const program = vscode.window.activeTextEditor?.document.getText();
    if (program === undefined) throw new Error("Open a Datalog program first.");
    const title = "Convert a Datalog Program to a Grammar";
    const query = await input(title, "The atom to derive, as in path(a,b)");
    const text = await withProgress(title, ({ token }) => {
      const controller = new AbortController();
      token.onCancellationRequested(() => controller.abort());
      return this.server.runProgram(["from-datalog", "-", `--query=${query}`], program, controller.signal);
    });
    await this.results.show({ title, text, language: LANGUAGE });
  }
}

function isOnlyDrawn(name: string): boolean {
  return [...PICTURES, "compare"].includes(name);
}

function withProgress<T>(title: string, work: (task: Required<Task>) => Promise<T>): Thenable<T> {
  const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (progress, token) =>
    work({ token, report: (message) => progress.report({ message: withoutLinks(message) }) }).finally(() => {
      if (token.isCancellationRequested) throw new vscode.CancellationError();
    }),
  );
}

async function reportingErrors(run: () => unknown): Promise<void> {
  try {
    await run();
  } catch (error) {
    if (!(error instanceof vscode.CancellationError)) void vscode.window.showErrorMessage(notice(error));
  }
}
