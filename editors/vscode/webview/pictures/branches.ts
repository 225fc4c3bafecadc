// Turns the server's trees, whose nodes may be shared, into trees of a size that can be drawn.

import type { Tree } from "../../src/protocol";

export const MOST_BRANCHES = 1200;

export interface Branch {
  /** An `open` variable was left unexpanded; `empty` is the body of an empty production. */
  kind: "terminal" | "variable" | "open" | "empty" | "omitted";
  label: string;
  dimension?: number;
  children: Branch[];
}

/** The root first, and parents before their children. The deepest levels give way if there are too many. */
export function branchesOf({ root, nodes }: Tree): Branch[] {
  const branches: Branch[] = [];
  const waiting: [Branch, number[]][] = [];
  const add = (kind: Branch["kind"], label: string, dimension?: number): Branch => {
    const branch = { kind, label, dimension, children: [] };
    branches.push(branch);
    return branch;
  };
  const visit = (index: number): Branch => {
    const node = nodes[index];
    if (!node) throw new Error(`a tree has no node ${index}`);
    if (node.terminal) return add("terminal", node.label);
    if (node.children.length === 0 && node.dimension === undefined) return add("open", node.label);
    const branch = add("variable", node.label, node.dimension);
    waiting.push([branch, node.children]);
    return branch;
  };

  visit(root);
  for (const [branch, children] of waiting) {
    if (children.length === 0) branch.children = [add("empty", "ε")];
    else if (branches.length + children.length > MOST_BRANCHES) branch.children = [add("omitted", "…")];
    else branch.children = children.map(visit);
  }
  return branches;
}

/** The variables that some other tree does not expand in the same way over the same stretch of the word. */
export function differing(trees: Branch[][]): Set<Branch> {
  if (trees.flat().some((branch) => branch.kind === "omitted")) return new Set();
  const signatures = trees.map(signaturesOf);
  const sets = signatures.map((each) => new Set(each.values()));
  const missing = signatures.flatMap((each) => [...each]).filter(([, text]) => sets.some((set) => !set.has(text)));
  return new Set(missing.map(([branch]) => branch));
}

function signaturesOf(branches: Branch[]): Map<Branch, string> {
  const lengths = new Map<Branch, number>();
  for (const branch of branches.toReversed()) {
    const own = branch.kind === "terminal" ? 1 : 0;
    lengths.set(
      branch,
      branch.children.reduce((sum, child) => sum + (lengths.get(child) ?? 0), own),
    );
  }
  const starts = new Map<Branch, number>();
  const signatures = new Map<Branch, string>();
  for (const branch of branches.filter(({ kind }) => kind === "variable")) {
    let position = starts.get(branch) ?? 0;
    const parts: unknown[] = [branch.label, position];
    for (const child of branch.children) {
      starts.set(child, position);
      position += lengths.get(child) ?? 0;
      parts.push(child.kind, child.label, position);
    }
    signatures.set(branch, JSON.stringify(parts));
  }
  return signatures;
}
