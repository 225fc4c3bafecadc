// The language server's life: started for the first grammar, restarted on request or after a crash.

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import {
  CloseAction,
  type CodeAction,
  CodeActionResolveRequest,
  DidChangeConfigurationNotification,
  ErrorAction,
  ExecuteCommandRequest,
  LanguageClient,
  type Middleware,
  WorkDoneProgress,
} from "vscode-languageclient/node";
import { describe } from "../errors";
import { FORMATS_SETTING, grammars, isGrammar } from "../grammars";
import { diagnosticsPage } from "../manual";
import type { Claim, DataOf, Declaration, Location, Options, Result, Target } from "../protocol";
import { SECTION } from "../protocol";
import { findProgram, PATH_SETTING, runProgram } from "./program";

const CRASHES_BEFORE_GIVING_UP = 3;
const CRASH_MEMORY_MS = 3 * 60_000;
const VERSION_TIMEOUT_MS = 20_000;

/** How a request is cancelled, and where it says how far it is. */
export interface Task {
  token?: vscode.CancellationToken;
  report?: (message: string) => void;
}

export class Server {
  readonly log = vscode.window.createOutputChannel("cfg-lsp", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when answers may differ though no text has changed. */
  readonly onDidChange = this.changed.event;
  private client: Promise<LanguageClient> | undefined;
  private crashes: number[] = [];

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly executeCommand: Middleware["executeCommand"],
  ) {
    const startFor = (document: vscode.TextDocument) => {
      if (isGrammar(document)) void this.start();
    };
    context.subscriptions.push(
      this.log,
      this.changed,
      vscode.workspace.onDidOpenTextDocument(startFor),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.restartIfStarted()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        // A client's choice of files is fixed when it starts.
        if ([PATH_SETTING, FORMATS_SETTING].some((name) => event.affectsConfiguration(name))) this.restartIfStarted();
        else if (event.affectsConfiguration(SECTION)) void this.sendSettings();
        vscode.workspace.textDocuments.forEach(startFor);
      }),
    );
    vscode.workspace.textDocuments.forEach(startFor);
  }

  /** Runs a verb whose result and progress the caller shows. */
  run<V extends string>(verb: V, argument: Target & Options, task: Task) {
    return this.execute<Result<DataOf<V>>>(verb, { ...argument, present: false }, task);
  }

  /** In the order of the menu. */
  async verbs(): Promise<Declaration[]> {
    const { initializeResult } = await this.start();
    const { verbs } = (initializeResult?.capabilities.experimental ?? {}) as { verbs?: Declaration[] };
    if (!verbs) throw new Error(`This server is older than the extension. Update it, or clear ${PATH_SETTING}.`);
    return verbs;
  }

  async claim(uri: string, claim: Claim): Promise<void> {
    await this.execute("claim", { uri, ...claim }, {});
  }

  /** The code actions that the short menu left out. */
  moreActions(argument: object) {
    return this.execute<CodeAction[]>("more", { ...argument, present: false }, {});
  }

  async apply(action: CodeAction): Promise<void> {
    const client = await this.start();
    const isWhole = action.edit !== undefined || action.command !== undefined;
    const { edit, command } = isWhole ? action : await client.sendRequest(CodeActionResolveRequest.type, action);
    if (edit) await vscode.workspace.applyEdit(await client.protocol2CodeConverter.asWorkspaceEdit(edit));
    if (command) await vscode.commands.executeCommand(command.command, ...((command.arguments ?? []) as unknown[]));
  }

  locate(target: Target) {
    return this.execute<Location | null>("locate", target, {});
  }

  /** The smallest answer that names the start is a graph of one variable. */
  async startOf(uri: string): Promise<string> {
    return (await this.run("graph", { uri, limit: 1 }, {})).data.focus;
  }

  /** Runs a verb of the command line on `input`. */
  async runProgram(args: string[], input: string, signal: AbortSignal): Promise<string> {
    return runProgram(findProgram(this.context.extensionPath), args, input, signal);
  }

  restart(): void {
    this.crashes = [];
    this.relaunch();
  }

  async stop(): Promise<void> {
    const client = await this.client?.catch(() => undefined);
    await client?.dispose().catch((error: unknown) => this.log.warn(describe(error)));
  }

  private async execute<R>(name: string, argument: object, { token, report }: Task): Promise<R> {
    const client = await this.start();
    // Given a token, the server opens no progress message of its own.
    const workDoneToken = randomUUID();
    const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (progress) => {
      if (progress.kind === "report" && progress.message) report?.(progress.message);
    });
    try {
      const params = { command: `${SECTION}.${name}`, arguments: [argument], workDoneToken };
      return (await client.sendRequest(ExecuteCommandRequest.type, params, token)) as R;
    } finally {
      listener.dispose();
    }
  }

  private start(): Promise<LanguageClient> {
    return this.client ?? this.become(this.launch());
  }

  private restartIfStarted(): void {
    if (this.client) this.restart();
  }

  private relaunch(): void {
    void this.become(this.stop().then(() => this.launch()));
    this.changed.fire();
  }

  /** A failure is announced once. It stays the answer to every request until the next restart. */
  private become(client: Promise<LanguageClient>): Promise<LanguageClient> {
    this.client = client;
    client.catch((error: unknown) => {
      if (this.client === client) void this.announce(describe(error));
    });
    return client;
  }

  private async launch(): Promise<LanguageClient> {
    const command = findProgram(this.context.extensionPath);
    this.log.info(`Starting ${await versionOf(command)} from ${command}`);
    let giveUpStarting: (() => void) | undefined;
    const closed = new Promise<void>((resolve) => (giveUpStarting = resolve));
    const client = new LanguageClient(
      SECTION,
      "cfg-lsp",
      { command, args: ["--stdio"] },
      {
        documentSelector: grammars(),
        outputChannel: this.log,
        initializationOptions: {
          prompts: true,
          settings: settings(),
          diagnosticsPage: diagnosticsPage(this.context).toString(),
        },
        middleware: { executeCommand: this.executeCommand },
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => {
            giveUpStarting?.();
            // The client must finish its own clean-up before another registers the same commands.
            setTimeout(() => this.recover());
            return { action: CloseAction.DoNotRestart, handled: true };
          },
        },
      },
    );
    // The start of a server that dies meanwhile may never settle, and the next launch waits for this one.
    await Promise.race([client.start(), closed]);
    return client;
  }

  private recover(): void {
    const now = Date.now();
    this.crashes = [...this.crashes.filter((time) => now - time < CRASH_MEMORY_MS), now];
    if (this.crashes.length < CRASHES_BEFORE_GIVING_UP) {
      this.relaunch();
      void vscode.window
        .showWarningMessage("The cfg-lsp server stopped unexpectedly and was restarted.", "Show Log")
        .then((choice) => choice && this.log.show());
    } else {
      const message =
        'The cfg-lsp server keeps crashing. See its log for the cause, then run "Grammar: Restart the Server".';
      void this.become(Promise.reject(new Error(message)));
      this.changed.fire();
    }
  }

  private async announce(message: string): Promise<void> {
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(message, "Restart", "Open Settings", "Show Log");
    if (choice === "Restart") this.restart();
    if (choice === "Open Settings") await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
    if (choice === "Show Log") this.log.show();
  }

  private async sendSettings(): Promise<void> {
    const client = await this.client?.catch(() => undefined);
    await client?.sendNotification(DidChangeConfigurationNotification.type, { settings: { [SECTION]: settings() } });
    this.changed.fire();
  }
}

function settings(): object {
  return { ...vscode.workspace.getConfiguration().get<object>(SECTION), server: undefined, formats: undefined };
}

/** Asking first turns a wrong program, or one for another platform, into one clear message. */
async function versionOf(program: string): Promise<string> {
  const answer = await runProgram(program, ["--version"], "", AbortSignal.timeout(VERSION_TIMEOUT_MS)).catch(describe);
  if (/^cfg-lsp \d/.test(answer)) return answer.trim();
  throw new Error(
    `"${program}" does not run as the cfg-lsp server. Set ${PATH_SETTING} to a build of cfg-lsp for this machine. ` +
      `Asked for its version, it gave: ${answer.split("\n", 1)[0]?.slice(0, 200) || "nothing"}`,
  );
}
