// What each entry of the palette runs. Its title is in the manifest, under `cfgrammar.<id>`.

import type { Verb } from "../protocol";
import type { Key } from "./questions";

export interface Action {
  id: string;
  verb: Verb;
  /** A line of explanation for the menu. */
  description: string;
  ask?: Key[];
  /** Whether it is about the variable at the cursor rather than the grammar. */
  atCursor?: boolean;
}

export const ACTIONS: Action[] = [
  { id: "unfold", verb: "unfold", ask: ["k", "destination"], description: "The trees of dimension at most k" },
  { id: "parikh", verb: "parikh", ask: ["k", "projection"], description: "Trees by how often each terminal occurs" },
  { id: "parse", verb: "parse", ask: ["word"], description: "Accepted or not, and its trees" },
  { id: "words", verb: "words", atCursor: true, description: "Of the variable at the cursor" },
  { id: "ambiguous", verb: "ambiguous", ask: ["maxLength"], description: "A shortest word with two trees" },
  { id: "witness", verb: "witness", atCursor: true, description: "A derivation that branches" },
  { id: "analyze", verb: "analyze", description: "Exact bounds for each variable" },
  { id: "count", verb: "count", ask: ["word"], description: "An exact number, or ∞" },
  { id: "countVector", verb: "count", ask: ["vector"], description: "Over all orders of its terminals" },
  { id: "series", verb: "series", ask: ["k"], description: "With shared parts named" },
  { id: "presburger", verb: "presburger", ask: ["count"], description: "For a solver such as Z3" },
  { id: "invariants", verb: "invariants", description: "Equations that every word satisfies" },
  { id: "infinite", verb: "infinite", description: "The words with infinitely many trees" },
  { id: "eval", verb: "eval", ask: ["semiring"], description: "Probabilities, costs, provenance" },
];
