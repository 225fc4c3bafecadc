// The grammar that the Compare tab holds a document against: its saved file, its last commit, or another file.

import { execFile } from "node:child_process";
import { realpath } from "node:fs/promises";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { withoutIcons } from "../errors";
import { isGrammar } from "../grammars";
import { pick, pickFile } from "../inputs";
import { folderOf } from "../results";
import { onPath } from "../server/search";
import type { Choices } from "./messages";

const GIT_TIMEOUT_MS = 20_000;

type Against = Pick<Choices, "against" | "files">;

/** As `compare` takes it. The name tells the format. */
export interface Other {
  otherName: string;
  otherLabel: string;
  otherText: string;
}

export async function askAgainst(document: vscode.TextDocument, filesOnly: boolean): Promise<Partial<Against>> {
  const versions = [
    { label: "The last commit", description: "Git's HEAD", against: "commit" as const },
    { label: "The saved file", against: "saved" as const },
  ];
  const open = vscode.workspace.textDocuments
    .filter((each) => each !== document && isGrammar(each))
    .map(({ uri }) => ({ label: withoutIcons(vscode.workspace.asRelativePath(uri)), description: "Open", uri }));
  const items = [...(filesOnly ? [] : versions), ...open, { label: "Another file…", uri: undefined }];
  const title = `Compare ${nameOf(document.uri)}`;
  const item = await pick(title, "With what?", items);
  if ("against" in item) return { against: item.against };
  const uri = item.uri ?? (await pickFile(`${title} with`, folderOf(document)));
  return { against: "file", files: [uri.toString(), document.uri.toString()] };
}

export async function readOther(document: vscode.TextDocument, { against, files }: Against): Promise<Other> {
  if (against === "file") {
    // When the cursor goes into the other file, the two change sides.
    const uri = files.find((each) => each !== document.uri.toString());
    if (!uri) throw new Error("Choose another file to compare with.");
    const other = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    return { otherName: other.uri.fsPath, otherLabel: nameOf(other.uri), otherText: other.getText() };
  }
  if (document.isUntitled) throw new Error("This grammar has not been saved yet. Compare it with another file.");
  const bytes = await (against === "saved" ? vscode.workspace.fs.readFile(document.uri) : committed(document.uri));
  const otherLabel = against === "saved" ? "the saved file" : "the last commit";
  return { otherName: document.uri.fsPath, otherLabel, otherText: decode(bytes, document) };
}

async function committed({ fsPath }: vscode.Uri): Promise<Uint8Array> {
  if (!vscode.workspace.isTrusted) throw new Error("Git is run only in a trusted workspace.");
  const git = onPath("git");
  if (!git) throw new Error("Comparing with a commit needs git, which is not on PATH.");
  const { dir, base } = path.parse(await realpath(fsPath));
  // Unlike `git show`, this runs no filter that the repository configures.
  const args = ["-C", dir, "cat-file", "blob", `HEAD:./${base}`];
  try {
    return (await promisify(execFile)(git, args, { encoding: "buffer", maxBuffer: Infinity, timeout: GIT_TIMEOUT_MS }))
      .stdout;
  } catch (error) {
    const reason = String((error as { stderr?: Buffer }).stderr ?? error).replace(/^fatal: |\n.*/gs, "");
    throw new Error(`Git has no last commit of this file: ${reason}`, { cause: error });
  }
}

/** As the editor decodes the document, or its terminals would seem to have changed. */
function decode(bytes: Uint8Array, document: vscode.TextDocument): string {
  // Older versions of VS Code do not say which encoding a document has.
  const { encoding = "utf8" } = document as { encoding?: string };
  const label = encoding.replace(/bom$/, "").replace(/^(utf|windows|iso8859|koi8|euc)(?=\w)/, "$1-");
  return new TextDecoder(label === "shiftjis" ? "sjis" : label).decode(bytes);
}

function nameOf(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}
