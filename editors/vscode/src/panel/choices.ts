// The panel's controls: how they start, and how a command sets them.

import type { Options, Target } from "../protocol";
import type { Choices } from "./messages";

export const FIRST_CHOICES: Choices = {
  kind: "railroad",
  fromCursor: { parse: false, ambiguous: false, parikh: false, table: false, compare: false },
  limit: 12,
  word: "",
  readAs: "word",
  k: 3,
  against: "saved",
  files: [],
};

/** The keys of an argument that the controls can stand for. */
const CONTROLLED = "uri version variable position undefined word text maxLength k only length readable".split(" ");

/** The choices that ask the same as a command, if there are any. */
export function choicesFor(verb: string, argument: Target & Options, now: Choices): Partial<Choices> | undefined {
  if (Object.entries(argument).some(([key, value]) => value !== undefined && !CONTROLLED.includes(key)))
    return undefined;
  const { variable, word, text, maxLength, k, only, length } = argument;
  const common = { fromCursor: { ...now.fromCursor, [verb]: variable !== undefined }, undefined: argument.undefined };
  if (verb === "witness") return { kind: verb };
  if (verb === "parse")
    return { ...common, kind: verb, word: text ?? word ?? "", readAs: text === undefined ? "word" : "text" };
  if (verb === "ambiguous") return { ...common, kind: verb, maxLength };
  if (verb !== "parikh" || k === undefined || (only && (length || only.length > 2))) return undefined;
  return { ...common, kind: verb, k, axes: only, projection: length ? "length" : only && "axes" };
}
