import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(readFileSync(new URL(import.meta.resolve("vscode-oniguruma/release/onig.wasm"))));
const source = readFileSync(new URL("../../syntaxes/cfgrammar.tmLanguage.json", import.meta.url), "utf8");
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: () => Promise.resolve(textmate.parseRawGrammar(source, "grammar.json")),
}).loadGrammar("source.cfgrammar");

/** The pieces of `line` whose innermost scope starts with `scope`. */
function pieces(line: string, scope: string): string[] {
  assert(grammar);
  const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
  return tokens
    .filter(({ scopes }) => scopes.at(-1)?.startsWith(scope))
    .map((t) => line.slice(t.startIndex, t.endIndex));
}

const CASES: Record<string, [line: string, ...expected: string[]][]> = {
  string: [
    [`S -> 'a' "b" ‘c’ “d”`, "'a'", '"b"', "‘c’", "“d”"],
    ["E' -> + T E' | T' E''"],
    ["E'->+TE'|T'E'"],
    ["A -> B'|C'"],
    ["E' -> '+' T E' | '-' T E'", "'+'", "'-'"],
    ["S -> SP'.' X'|' 'is''it'", "'.'", "'|'", "'is'", "'it'"],
    [String.raw`S -> '\'' '\' 'a' '\\'`, String.raw`'\''`, String.raw`'\'`, "'a'", String.raw`'\\'`],
    [`S -> '#' "'" '//'`, "'#'", `"'"`, "'//'"],
    ["S -> 'unclosed B"],
    ["digit ::= [0-9] [ sign ]", "[0-9]"],
  ],
  "entity.name": [
    ["NP-SBJ->Det N", "NP-SBJ"],
    ["S/NP --> VP^S", "S/NP"],
    ["<if statement> ::= <a> = <b>", "<if statement>"],
    ["문장 → 명사", "문장"],
    ["E' −> T", "E'"],
    ["a : b ; c = d", "a", "c"],
    ["  | a = b"],
  ],
  "keyword.control.arrow": [
    ["S --> a : b = c", "-->"],
    ["  : b ;", ":"],
  ],
  "keyword.control.directive": [
    ["% start S", "% start"],
    ["%token a b", "%token"],
  ],
  "constant.numeric": [
    ["S -> A [0.5] | B [2.5e-1] | C [1/6] | D (0.5) | ( E )", "[0.5]", "[2.5e-1]", "[1/6]", "(0.5)"],
  ],
  "constant.language": [
    [String.raw`S -> ε | '' | %empty | Epsilon | <empty> | \e`, "ε", "''", "%empty", "Epsilon", "<empty>", "\\e"],
    ["S -> lambda x | επί | steps"],
  ],
  comment: [
    ["S -> 'a' # it's a note", "# it's a note"],
    ["S -> A// note", "// note"],
  ],
};

for (const [scope, cases] of Object.entries(CASES)) {
  test(`highlighting finds each ${scope} and no more`, () => {
    for (const [line, ...expected] of cases) assert.deepEqual(pieces(line, scope), expected, line);
  });
}
