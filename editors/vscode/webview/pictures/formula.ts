// A flat Parikh image as a sum of terms, wrapped to the room there is.

import type { Term } from "../../src/protocol";
import { svg } from "../dom";
import { type Drawing, flow, textWidth } from "./shapes";
import { factorsOf, type Piece } from "./terms";

/** As `.formula .raised` in pictures.css is to the text around it. */
const RAISED_SCALE = 10 / 13;
const RAISE = 5;

export function drawFormula(terms: Term[], letters: Piece[], room: number): Drawing {
  const drawn = terms.map((term, index) => {
    const [first = [], ...others] = factorsOf(term, letters);
    return flow([index ? [["sign", "+ "] as Piece, ...first] : first, ...others].map(written), room, 6, 2);
  });
  return flow(drawn, room, 8, 2);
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
