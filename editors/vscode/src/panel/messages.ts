// What the extension and the panel's page say to each other.

import type { Offer } from "../offers";
import type { Comparison, Graph, ParikhImage, ParikhView, ParserTable, Track, Tree } from "../protocol";

export type Kind = "railroad" | "graph" | "witness" | "parse" | "ambiguous" | "parikh" | "table" | "compare";
export type Projection = "all" | "axes" | "length";

/** The state of the panel's controls. */
export interface Choices {
  kind: Kind;
  /** For the pictures that can be about the whole grammar: whether to start from the variable at the cursor. */
  fromCursor: Partial<Record<Kind, boolean>>;
  limit: number;
  word: string;
  readAs: "word" | "text";
  k: number;
  against: "saved" | "commit" | "file";
  /** The URIs of the other file, and of the grammar that it was chosen for. */
  files: string[];
  undefined?: "terminal";
  /** Left out, these suit the grammar. */
  maxLength?: number;
  parser?: string;
  projection?: Projection;
  /** None stands for the length. */
  axes?: string[];
}

export interface ParikhPicture {
  kind: "parikh";
  projection: Projection;
  /** The terminals on offer, and the one or two along the grid's sides; none for the length. */
  terminals: string[];
  axes: string[];
  view: ParikhView;
  /** The image over the axes alone, or over length. */
  grid: ParikhImage;
}

export interface ComparisonPicture {
  kind: "comparison";
  comparison: Comparison;
  otherLabel: string;
  /** Whether the other grammar is an earlier version of this one. */
  isEdit: boolean;
}

export type Picture =
  | { kind: "railroad"; diagram: Track }
  | { kind: "graph"; graph: Graph }
  | { kind: "trees"; trees: Tree[] }
  | { kind: "table"; table: ParserTable }
  | ComparisonPicture
  | ParikhPicture;

export interface Answer {
  title: string;
  note: string;
  /** What the picture leaves out, if it is not the whole answer. */
  warning?: string;
  offers?: Offer[];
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
  /** JSON drops an undefined value, so the choices to forget are listed. */
  | { type: "choose"; choices: Partial<Choices>; forget: (keyof Choices)[] }
  | { type: "chooseFile" }
  | { type: "take"; offer: Offer }
  | { type: "reveal"; variable: string }
  | { type: "showText" }
  | { type: "export"; svg: string };
