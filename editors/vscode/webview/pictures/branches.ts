// The server's trees as linked branches, and where two of them differ.

import type { Tree, TreeNode } from "../../src/protocol";

export interface Branch {
  /** An `open` variable was left unexpanded; `empty` is the body of an empty production. */
  kind: "terminal" | "variable" | "open" | "empty" | "omitted";
  label: string;
  dimension?: number;
  children: Branch[];
}

/** The root first, and parents before their children. */
export function branchesOf({ nodes }: Tree): Branch[] {
  const branches: Branch[] = [];
  for (const node of nodes) {
    const kind = kindOf(node);
    const children = node.children.flatMap((child) => branches[child] ?? []);
    if (kind === "variable" && children.length === 0) children.push({ kind: "empty", label: "ε", children: [] });
    branches.push({ kind, label: node.label, dimension: node.dimension, children });
  }
  return branches.reverse();
}

function kindOf({ terminal, label, children, dimension }: TreeNode): Branch["kind"] {
  if (terminal) return "terminal";
  if (children.length > 0 || dimension !== undefined) return "variable";
  return label === "…" ? "omitted" : "open";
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
