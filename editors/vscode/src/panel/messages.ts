// What the extension and the panel's page say to each other.

import type { Graph, ParikhImage, Track, Tree } from "../protocol";

export type Kind = "railroad" | "graph" | "witness" | "parse" | "ambiguous" | "parikh";
export type Projection = "all" | "axes" | "length";

/** The state of the panel's controls. */
export interface Choices {
  kind: Kind;
  /** For the pictures that can be about the whole grammar: whether to start from the variable at the cursor. */
  fromCursor: Partial<Record<Kind, boolean>>;
  limit: number;
  word: string;
  maxLength: number;
  k: number;
  /** Left out, these suit the grammar. */
  projection?: Projection;
  axes?: string[];
}

export interface ParikhPicture {
  kind: "parikh";
  projection: Projection;
  /** The terminals on offer, and the one or two along the grid's sides. */
  terminals: string[];
  axes: string[];
  /** Whether the variable may use terminals besides those of the grid. */
  ignoresTerminals: boolean;
  formula: ParikhImage;
  /** The image over the axes alone, or over length. */
  grid: ParikhImage;
}

export type Picture =
  | { kind: "railroad"; diagram: Track }
  | { kind: "graph"; graph: Graph }
  | { kind: "trees"; trees: Tree[] }
  | ParikhPicture;

export interface Answer {
  title: string;
  note: string;
  /** What the picture leaves out, if it is not the whole answer. */
  warning?: string;
  /** If there is nothing to draw, the server's text, which says why. */
  picture: Picture | string;
}

export type ToPage =
  | { type: "choices"; choices: Choices }
  | { type: "working"; progress?: string }
  | { type: "answer"; file: string; answer: Answer }
  /** `keep` leaves the last picture in view, marked as out of date, while an edit is half typed. */
  | { type: "failed"; reason: string; keep: boolean };

export type FromPage =
  | { type: "ready" }
  | { type: "choose"; choices: Partial<Choices> }
  | { type: "reveal"; variable: string }
  | { type: "showText" }
  | { type: "export"; svg: string };
