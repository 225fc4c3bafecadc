// A Parikh image as a sum of terms such as 2·a³ (a b)*, wrapped to the room there is.

import type { ParikhImage, Term } from "../../src/protocol";
import { svg } from "../dom";
import { caption, column, type Drawing, flow, label, textWidth } from "./shapes";

const MOST_TERMS = 24;
/** As `.formula .raised` in pictures.css is to the text around it. */
const RAISED_SCALE = 10 / 13;
const RAISE = 5;

type Piece = [style: "letter" | "raised" | "weight" | "sign", text: string];

export function drawFormula(image: ParikhImage, room: number): Drawing {
  if (!("terms" in image)) return caption("No formula: the image was not finished.");
  if (image.terms.length === 0) return flow([written([["weight", "0"]]), caption("There is no tree.")], room, 10);
  const letters = image.alphabet.map((name) =>
    /^\p{L}[\p{L}\p{N}_]*$/u.test(name) ? label(name) : `'${label(name)}'`,
  );
  const terms = image.terms.slice(0, MOST_TERMS).map((term, index) => {
    const [first = [], ...others] = factorsOf(term, letters);
    return flow([index ? [["sign", "+ "] as Piece, ...first] : first, ...others].map(written), room, 6, 2);
  });
  const formula = flow(terms, room, 8, 2);
  const rest = image.terms.length - terms.length;
  return rest ? column([formula, caption(`… and ${rest} more terms. “Show Text” has them all.`)], 4) : formula;
}

function factorsOf({ weight, base, periods }: Term, letters: string[]): Piece[][] {
  const stars = periods.map((period): Piece[] => {
    const pieces = monomial(period, letters);
    return pieces.length === 1 ? [...pieces, ["sign", "*"]] : [["sign", "("], ...pieces, ["sign", ")*"]];
  });
  const [first, ...others] = [monomial(base, letters), ...stars].filter((factor) => factor.length > 0);
  if (!first) return [[["weight", String(weight)]]];
  return [weight === 1 ? first : [["weight", `${weight}·`], ...first], ...others];
}

function monomial(vector: number[], letters: string[]): Piece[] {
  const pieces: Piece[] = [];
  vector.forEach((exponent, index) => {
    if (exponent === 0) return;
    if (pieces.length) pieces.push(["sign", " "]);
    pieces.push(["letter", letters[index] ?? "?"]);
    if (exponent > 1) pieces.push(["raised", String(exponent)]);
  });
  return pieces;
}

function written(pieces: Piece[]): Drawing {
  const spans = pieces.map(([style, text]) =>
    svg("tspan", { class: style, y: style === "raised" ? 16 - RAISE : 16 }, text),
  );
  const width = pieces.reduce(
    (sum, [style, text]) => sum + textWidth(text) * (style === "raised" ? RAISED_SCALE : 1),
    0,
  );
  return { element: svg("text", { class: "formula start" }, ...spans), width, height: 22 };
}
