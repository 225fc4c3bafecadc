// Runs verbs for the palette, the menu and the server's code actions.

import * as vscode from "vscode";
import { contributes } from "../../package.json";
import { notice, withoutLinks } from "../errors";
import { cursorOf, type Focus } from "../focus";
import type { Panel } from "../panel/panel";
import { LANGUAGE, type Options, SECTION, type Target } from "../protocol";
import type { Results } from "../results";
import type { Server, Task } from "../server/server";
import { type Action, ACTIONS } from "./actions";
import { ask, input, pick, withoutIcons } from "./questions";

type Argument = Target & Options & { ask?: string[]; present?: boolean };

export class Commands {
  private readonly lastAnswers = new Map<Action, Options>();

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly focus: Focus,
    private readonly results: Results,
    private readonly panel: Panel,
  ) {
    const register = (id: string, run: () => unknown) =>
      context.subscriptions.push(vscode.commands.registerCommand(`${LANGUAGE}.${id}`, () => reportingErrors(run)));
    for (const action of ACTIONS) register(action.id, () => this.runFromPalette(action));
    register("showActions", showMenu);
    register("showPictures", () => panel.show());
    register("graph", () => panel.show("graph"));
    register("railroad", () => panel.show("railroad"));
    register("fromDatalog", () => this.fromDatalog());
    register("restartServer", () => server.restart());
    register("showLog", () => server.log.show());
  }

  /** Takes over one of the server's commands, unless its caller wants the result or this client does not know it. */
  intercept(command: string, argument: Argument | undefined): Promise<void> | undefined {
    if (!argument || argument.present === false) return undefined;
    const name = command.slice(`${SECTION}.`.length);
    if (name === "summary") return reportingErrors(() => this.showMenuFor(argument.uri));
    if (name === "graph" || name === "railroad") return reportingErrors(() => this.panel.show(name));
    const action = ACTIONS.find(({ verb }) => verb === name);
    return action && reportingErrors(() => this.run(action, argument));
  }

  /** A click on a code lens does not always give its editor the keyboard. */
  private async showMenuFor(uri: string): Promise<void> {
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
    if (editor) await vscode.window.showTextDocument(editor.document, editor.viewColumn);
    await showMenu();
  }

  private async runFromPalette(action: Action): Promise<void> {
    const { editor } = this.focus;
    if (!editor) throw new Error("Open a grammar first.");
    const cursor = cursorOf(editor);
    const target = action.atCursor ? cursor : await this.startOrCursor(action, cursor);
    await this.run(action, { ...target, ask: action.ask });
  }

  private async startOrCursor(action: Action, cursor: Target): Promise<Target> {
    const { uri } = cursor;
    const [start, here] = await Promise.all([this.server.startOf(uri), this.server.locate(cursor)]);
    if (!here || here.variable === start) return { uri };
    const { variable } = await pick(titleOf(action.id), "From which variable?", [
      { label: withoutIcons(start), description: "The grammar's start", variable: undefined },
      { label: withoutIcons(here.variable), description: "At the cursor", variable: here.variable },
    ]);
    return { uri, variable };
  }

  private async run(action: Action, { ask: keys = [], ...given }: Argument): Promise<void> {
    const { verb } = action;
    const title = titleOf(action.id).replace(/…$/, "");
    const last = this.lastAnswers.get(action) ?? {};
    const terminals = async () =>
      (await withProgress(title, (task) => this.server.run("analyze", { uri: given.uri }, task))).data.terminals;
    const answers = await ask(keys, { verb, title, last, terminals });
    this.lastAnswers.set(action, { ...last, ...answers });

    const argument = { ...given, ...answers };
    const result = await withProgress(title, (task) => this.server.run(verb, argument, task));
    this.panel.adopt(verb, argument);
    if (!argument.inPlace) await this.results.show(result);
  }

  private async fromDatalog(): Promise<void> {
    const program = vscode.window.activeTextEditor?.document.getText();
    if (program === undefined) throw new Error("Open a Datalog program first.");
    const title = titleOf("fromDatalog").replace(/…$/, "");
    const query = await input(title, "The atom to derive, as in path(a,b)");
    const text = await withProgress(title, ({ token }) => {
      const controller = new AbortController();
      token.onCancellationRequested(() => controller.abort());
      return this.server.runProgram(["from-datalog", "-", `--query=${query}`], program, controller.signal);
    });
    await this.results.show({ title, text, language: LANGUAGE });
  }
}

async function showMenu(): Promise<void> {
  const pictures = { id: "showPictures", description: "Railroad diagram, graph, trees and Parikh grid" };
  const items = [pictures, ...ACTIONS].map(({ id, description }) => ({ id, label: titleOf(id), description }));
  const { id } = await pick("Grammar", "Choose an action", items);
  await vscode.commands.executeCommand(`${LANGUAGE}.${id}`);
}

function titleOf(id: string): string {
  return contributes.commands.find(({ command }) => command === `${LANGUAGE}.${id}`)?.title ?? id;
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
