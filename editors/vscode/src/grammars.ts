// Which documents are served. Other tools' grammars go by their suffix, and keep whatever language they have.

import * as vscode from "vscode";
import { LANGUAGE, SECTION } from "./protocol";

export const FORMATS_SETTING = `${SECTION}.formats`;

const SUFFIXES = { bison: ["y", "yy"], lark: ["lark"], antlr: ["g4"], gbnf: ["gbnf"], abnf: ["abnf"], ebnf: ["ebnf"] };
/** Other schemes hold old revisions and previews, whose problems would be listed twice. */
const SCHEMES = ["file", "untitled"];

export function servedSuffixes(): string[] {
  const formats = vscode.workspace.getConfiguration(FORMATS_SETTING);
  return Object.entries(SUFFIXES).flatMap(([format, suffixes]) => (formats.get(format) === false ? [] : suffixes));
}

export function grammars() {
  const filters = [{ language: LANGUAGE }, ...servedSuffixes().map((suffix) => ({ pattern: `**/*.${suffix}` }))];
  return SCHEMES.flatMap((scheme) => filters.map((filter) => ({ ...filter, scheme })));
}

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(grammars(), document) > 0;
}

/** For the manifest's menus. */
export function announceSuffixes(context: vscode.ExtensionContext): void {
  const announce = () => {
    const suffixes = servedSuffixes().map((suffix) => `.${suffix}`);
    void vscode.commands.executeCommand("setContext", "cfgrammar.suffixes", suffixes);
  };
  context.subscriptions.push(vscode.workspace.onDidChangeConfiguration(announce));
  announce();
}
