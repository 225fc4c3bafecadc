// The server's commands, as docs/protocol.md describes them.

export const LANGUAGE = "cfgrammar";
export const SECTION = "cfg-lsp";

export interface Position {
  line: number;
  character: number;
}

/** What a command is about. */
export interface Target {
  uri: string;
  variable?: string;
  position?: Position;
}

export interface Options {
  k?: number;
  factored?: boolean;
  inPlace?: boolean;
  only?: string[];
  length?: boolean;
  word?: string;
  vector?: string;
  count?: number | string;
  limit?: number;
  maxLength?: number;
  maxDimension?: number;
  semiring?: string;
  values?: string[];
}

export interface Result<Data = unknown> {
  title: string;
  text: string;
  language: "plaintext" | "cfgrammar" | "smt2";
  data: Data;
  stopped: boolean;
  /** What the result leaves out. It is also the first paragraph of `text`. */
  caveat?: string;
}

export interface Location {
  variable: string;
  range: { start: Position; end: Position };
}

export interface TreeNode {
  label: string;
  terminal: boolean;
  children: number[];
  dimension?: number;
}

/** Children come before their parent, so the root is last. */
export interface Tree {
  root: number;
  nodes: TreeNode[];
}

export interface GraphNode {
  name: string;
  component: number;
  expansive: boolean;
  productive: boolean;
  dimension: number | null;
}

export interface Graph {
  focus: string;
  omitted: number;
  nodes: GraphNode[];
  edges: [number, number][];
}

export type Track =
  | { kind: "terminal" | "variable"; name: string }
  | { kind: "sequence" | "choice"; items: Track[] }
  | { kind: "optional" | "star" | "plus"; item: Track }
  | { kind: "omitted"; count: number };

/** The set of `base` plus any multiples of the periods. Each of its vectors counts `weight` times. */
export interface Term {
  weight: number;
  base: number[];
  periods: number[][];
}

/** The whole image, or the counts of short vectors if the budget ran out. */
export type ParikhImage = { k: number; alphabet: string[] } & (
  { terms: Term[] } | { upToLength: number | null; counts: { vector: number[]; trees: number | string }[] }
);

/** The `data` of each verb, as far as this client reads it. */
export interface Data {
  analyze: { start: string; terminals: string[] };
  unfold: unknown;
  parikh: ParikhImage;
  count: unknown;
  series: unknown;
  presburger: unknown;
  invariants: unknown;
  infinite: unknown;
  words: { words: string[][] };
  parse: { accepted: boolean; trees: number | string; derivations: Tree[] };
  ambiguous: { word: string[] | null; trees: number | string | null; derivations: Tree[] };
  witness: { variable: string; derivations: Tree[] };
  eval: unknown;
  graph: Graph;
  railroad: { variable: string; diagram: Track };
}

export type Verb = keyof Data;
