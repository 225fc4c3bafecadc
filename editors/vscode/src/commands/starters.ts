// "New Grammar": an untitled copy of one of the examples in the package.

import * as vscode from "vscode";
import { pick } from "../inputs";
import { LANGUAGE } from "../protocol";

const STARTERS = [
  { file: "arithmetic", label: "Arithmetic", description: "An ambiguous grammar, with conflicts to mend" },
  { file: "sentences", label: "Sentences", description: "A probabilistic grammar in NLTK's notation" },
  { file: "brackets", label: "Brackets", description: "A textbook grammar, with claims that are checked as you type" },
  { file: "settings", label: "Settings", description: "EBNF, with repetition and options" },
  { file: undefined, label: "Empty", description: "" },
];

/** The walkthrough names its example, and the palette asks. */
export async function newGrammar(context: vscode.ExtensionContext, name?: unknown): Promise<void> {
  const { file } =
    STARTERS.find(({ label }) => label === name) ?? (await pick("New Grammar", "Start from an example", STARTERS));
  const bytes =
    file && (await vscode.workspace.fs.readFile(vscode.Uri.joinPath(context.extensionUri, "starters", `${file}.cfg`)));
  const content = bytes ? Buffer.from(bytes).toString() : "";
  const document = await vscode.workspace.openTextDocument({ language: LANGUAGE, content });
  await vscode.window.showTextDocument(document, name === undefined ? undefined : vscode.ViewColumn.Beside);
}
