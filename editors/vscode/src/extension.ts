import type * as vscode from "vscode";
import { Commands } from "./commands/commands";
import { Detection } from "./detection";
import { Focus } from "./focus";
import { announceSuffixes } from "./grammars";
import { handleLinks } from "./manual";
import { Panel } from "./panel/panel";
import { Results } from "./results";
import { Server } from "./server/server";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context, (command, args, next): unknown =>
    commands.intercept(command, args[0] as never, () => next(command, args)),
  );
  const focus = new Focus(context);
  const results = new Results(context, focus);
  const commands: Commands = new Commands(context, server, focus, results, new Panel(context, server, focus, results));
  announceSuffixes(context);
  handleLinks(context);
  new Detection(context, server);
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
