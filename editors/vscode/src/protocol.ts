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

/** A verb's options. Those that this client sets itself are named. */
export interface Options {
  [key: string]: unknown;
  k?: number;
  inPlace?: boolean;
  only?: string[];
  length?: boolean;
  word?: string;
  text?: string;
  limit?: number;
  maxLength?: number;
  parser?: string;
  undefined?: "terminal";
}

export interface Option {
  key: string;
  flag: string;
  help: string;
  kind: "flag" | "number" | "text" | "file";
  many: boolean;
  required: boolean;
  /** If there are any, it takes no others. */
  values: string[];
}

/** An entry of the server's list of verbs. */
export interface Declaration {
  name: string;
  title: string;
  about: string;
  atCursor: boolean;
  prompts: { key: string; text: string; suggestions: string[] }[];
  options: Option[];
}

export interface Result<Data = unknown> {
  title: string;
  text: string;
  language: "plaintext" | "cfgrammar" | "smt2";
  /** Of a grammar in another tool's format. */
  suffix?: string;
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

/** A letter of its alphabet is a terminal in single quotes, or the name of another form. */
export interface Form {
  name: string;
  variable: string;
  alphabet: string[];
  terms: Term[] | null;
  omittedTerms: number;
}

export interface Overview {
  equations: string[];
  inequalities: { smaller: string[]; larger: string }[];
  bounds: { terminal: string; min: number; max: number | null }[];
  byLength: (ParikhImage & { terms: Term[] }) | null;
  severalTrees: { vector: { terminal: string; count: number }[]; trees: number | string }[];
}

/** What `parikh` gives with `readable`. */
export interface ParikhView {
  k: number;
  view: "flat" | "factored" | "overview";
  forms: Form[];
  omittedForms: number;
  overview: Overview | null;
  notes: string[];
  /** The terminals that constrain each other most; null if the length tells more. */
  grid: string[] | null;
  /** The names with no rule, if they make the image empty. */
  undefined?: string[];
}

/** A terminal's name, or null for the end of input. */
export type Lookahead = string | null;

export interface Automaton {
  states: { number: number; conflict: boolean; items: { text: string; kernel: boolean; lookaheads?: Lookahead[] }[] }[];
  edges: { from: number; to: number; label: string }[];
}

export interface Cell {
  column: number;
  actions: string[];
  conflict: boolean;
  /** The actions that precedence took out. */
  overruled?: string[];
}

export interface ParserTable {
  parser: string;
  parserName: string;
  start: string;
  total: number;
  variables: { name: string; nullable: boolean; first: string[]; follow: Lookahead[] }[];
  productions: { number: number; head: string; text: string }[];
  columns: { name: string; kind: "terminal" | "end" | "variable" }[];
  rows: { name: string; cells: Cell[] }[];
  rowsLeftOut: number;
  automaton: Automaton | null;
}

export interface Claim {
  kind: "accepts" | "rejects";
  word: string;
}

/** The document is the left side. */
export interface Difference {
  acceptedBy: "left" | "right" | "both";
  spelled: string;
  shortest: boolean;
  tree: Tree | null;
  claim: Claim | null;
}

export interface Comparison {
  verdict: "equivalent" | "different" | "unknown";
  terminals: { onlyLeft: string[]; onlyRight: string[] };
  notes: string[];
  differences: Difference[];
}

/** The `data` of the verbs that this client draws, as far as it reads it. */
export interface Data {
  analyze: { start: string; terminals: string[] };
  parikh: ParikhImage | ParikhView;
  words: { words: string[][] };
  parse: {
    accepted: boolean;
    trees: number | string;
    derivations: Tree[];
    likeliest?: object | null;
    claim?: Claim | null;
  };
  ambiguous: {
    word: string[] | null;
    trees: number | string | null;
    shortest: boolean;
    precedence: { resolved: boolean } | null;
    derivations: Tree[];
  };
  witness: { variable: string; derivations: Tree[] };
  graph: Graph;
  railroad: { variable: string; diagram: Track };
  table: ParserTable;
  compare: Comparison;
}

export type DataOf<Verb extends string> = Verb extends keyof Data ? Data[Verb] : unknown;
