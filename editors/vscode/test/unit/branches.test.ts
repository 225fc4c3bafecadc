import assert from "node:assert/strict";
import { test } from "node:test";
import type { Tree, TreeNode } from "../../src/protocol.ts";
import { branchesOf, differing, MOST_BRANCHES } from "../../webview/pictures/branches.ts";

const leaf: TreeNode = { label: "a", terminal: true, children: [] };
const variable = (label: string, ...children: number[]): TreeNode => ({
  label,
  terminal: false,
  children,
  dimension: 0,
});
const tree = (...nodes: TreeNode[]): Tree => ({ root: nodes.length - 1, nodes });

test("a tree that sharing makes exponentially large is cut, and says so", () => {
  const branches = branchesOf(tree(leaf, ...Array.from({ length: 200 }, (_, below) => variable("S", below, below))));
  assert(branches.length <= 2 * MOST_BRANCHES);
  assert(branches.some(({ kind }) => kind === "omitted"));
});

test("an empty production differs from a variable left unexpanded", () => {
  const branches = branchesOf(tree(variable("A"), { ...variable("B"), dimension: undefined }, variable("S", 0, 1)));
  const described = branches.map(({ kind, label }) => `${kind} ${label}`);
  assert.deepEqual(described, ["variable S", "variable A", "open B", "empty ε"]);
});

test("only the nodes where two trees part are marked", () => {
  const shared = [leaf, variable("Leaf", 0), variable("Pair", 1, 1)];
  const trees = [variable("Sum", 2, 1), variable("Sum", 1, 2)].map((sum) => tree(...shared, sum, variable("Top", 3)));
  const marked = [...differing(trees.map(branchesOf))].map(({ label }) => label);
  assert.deepEqual(marked, ["Sum", "Pair", "Sum", "Pair"]);
});
