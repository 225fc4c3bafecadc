import assert from "node:assert/strict";
import { test } from "node:test";
import type { Tree, TreeNode } from "../../src/protocol.ts";
import { branchesOf, differing } from "../../webview/pictures/branches.ts";

const leaf: TreeNode = { label: "a", terminal: true, children: [] };
const variable = (label: string, ...children: number[]): TreeNode => ({
  label,
  terminal: false,
  children,
  dimension: 0,
});
const tree = (...nodes: TreeNode[]): Tree => ({ root: nodes.length - 1, nodes });

test("an empty production differs from a variable left unexpanded, and from a part left out", () => {
  const open = (label: string) => ({ ...variable(label), dimension: undefined });
  const [root] = branchesOf(tree(variable("A"), open("B"), open("…"), variable("S", 0, 1, 2)));
  const kinds = root?.children.map(({ kind, children }) => [kind, ...children.map(({ label }) => label)].join(" "));
  assert.deepEqual(kinds, ["variable ε", "open", "omitted"]);
});

test("only the nodes where two trees part are marked", () => {
  const leaves = [leaf, variable("One", 0), leaf, variable("One", 2), leaf, variable("One", 4)];
  const left = tree(...leaves, variable("Pair", 1, 3), variable("Sum", 6, 5), variable("Top", 7));
  const right = tree(...leaves, variable("Pair", 3, 5), variable("Sum", 1, 6), variable("Top", 7));
  const marked = [...differing([left, right].map(branchesOf))].map(({ label }) => label);
  assert.deepEqual(marked, ["Sum", "Pair", "Sum", "Pair"]);
});
