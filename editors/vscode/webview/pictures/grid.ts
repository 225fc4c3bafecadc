// Draws the counts of a Parikh image over one or two letters.

import type { ParikhImage } from "../../src/protocol";
import { svg } from "../dom";
import { countsOf, placeIn } from "./counts";
import { type Drawing, textWidth } from "./shapes";

const CELL = 26;
const FEWEST_CELLS = 10;
const MOST_CELLS = 32;
/** The room for an axis's numbers and name. */
const MARGIN = 42;

export function drawGrid(image: ParikhImage, letters: string[], [across = "", up]: string[], room: number): Drawing {
  const left = up === undefined ? 0 : MARGIN;
  const columns = Math.max(extent(image, letters, 0), Math.min(up ? 16 : MOST_CELLS, Math.floor((room - left) / CELL)));
  const rows = up === undefined ? 1 : extent(image, letters, 1);
  const [width, bottom] = [left + columns * CELL, rows * CELL];
  const centre = (x: number, y: number) => ({ x: left + (x + 0.5) * CELL, y: bottom - (y + 0.5) * CELL });

  const element = svg("g", { class: "grid" });
  countsOf(image, letters, columns, rows).forEach((row, y) => {
    row.forEach((count, x) => {
      const vector = up === undefined ? `${across} = ${x}` : `${across} = ${x}, ${up} = ${y}`;
      element.append(cell(count, image.k, centre(x, y), vector));
      if (y === 0) element.append(svg("text", { class: "small", x: centre(x, y).x, y: bottom + 13 }, String(x)));
    });
    if (up) element.append(svg("text", { class: "small", x: left - 11, y: centre(0, y).y + 4 }, String(y)));
  });
  element.append(svg("text", { x: (left + width) / 2, y: bottom + 34 }, across));
  if (up) element.append(svg("text", { transform: `translate(11 ${bottom / 2}) rotate(-90)` }, up));
  return { element, width: Math.max(width, textWidth(across)), height: bottom + MARGIN };
}

/** Enough cells along an axis to show where every term starts, if that is not too many. */
function extent(image: ParikhImage, letters: string[], axis: 0 | 1): number {
  const place = placeIn(image, letters);
  const bases = "terms" in image ? image.terms.map((term) => place(term.base)[axis]) : [];
  return Math.min(
    MOST_CELLS,
    bases.reduce((most, base) => Math.max(most, base + 3), FEWEST_CELLS),
  );
}

function cell(count: number | undefined, k: number, { x, y }: { x: number; y: number }, vector: string): SVGElement {
  const side = CELL - 2;
  const shade = count ? 0.1 + (0.42 * count) / k : undefined;
  const [mark, meaning] = wording(count, k);
  return svg(
    "g",
    { class: count ? "cell" : "cell none" },
    svg("title", {}, `${vector}: ${meaning}`),
    svg("rect", { x: x - side / 2, y: y - side / 2, width: side, height: side, rx: 3, "fill-opacity": shade }),
    svg("text", { class: "small", x, y: y + 4 }, mark),
  );
}

function wording(count: number | undefined, k: number): [mark: string, meaning: string] {
  if (count === undefined) return ["?", "not reached"];
  if (count === 0) return ["", "no tree"];
  if (count === k) return [`${k}+`, `${k} or more trees`];
  return [String(count), count === 1 ? "1 tree" : `${count} trees`];
}
