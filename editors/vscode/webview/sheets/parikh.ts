// The Parikh tab: the flat image, the factored one or the overview, and a grid of counts.

import type { ParikhPicture } from "../../src/panel/messages";
import type { Overview } from "../../src/protocol";
import { html } from "../dom";
import { drawFormula } from "../pictures/formula";
import { drawGrid } from "../pictures/grid";
import { caption, column } from "../pictures/shapes";
import { countOf, lettersOf, type Piece, respelled, terminalPiece } from "../pictures/terms";
import { type Figure, heading, remark } from "./figure";
import { listForms, sumOf } from "./forms";

const ANY_TERMINAL: Piece[] = [["letter", "x"]];

export function showParikh({ projection, terminals, axes, view, grid }: ParikhPicture, room: number): Figure {
  const names = axes.length ? axes.map(countOf) : ["length"];
  const parts = [drawGrid(grid, axes.length ? axes : grid.alphabet, names, room)];
  if (projection === "length") parts.push(caption("x stands for any terminal."));
  if (axes.length && terminals.length > axes.length) parts.push(caption("A cell adds up over the other terminals."));
  if (!("terms" in grid)) parts.push(caption("? marks a count that was not reached."));

  const { forms, overview } = view;
  const notes = view.notes.map(withoutFlags).filter(Boolean).map(remark);
  const [first] = forms;
  if (view.view === "flat" && first?.terms && !first.omittedTerms) {
    const formula = drawFormula(first.terms, projection === "length" ? ANY_TERMINAL : lettersOf(first), room);
    return { drawing: column([formula, ...parts], 12), below: notes };
  }
  const drawing = column(parts, 12);
  if (!overview) return { above: [...listForms(forms), ...notes], drawing };
  return { above: notes, drawing, below: [...factsOf(overview, view.k), heading("Forms"), ...listForms(forms)] };
}

function factsOf({ equations, inequalities, bounds, byLength, severalTrees }: Overview, k: number): HTMLElement[] {
  const atMost = inequalities.map(
    ({ smaller, larger }) =>
      `${smaller.map(countOf).join(", ")} ≤ ${countOf(larger)}${smaller.length > 1 ? ", each" : ""}`,
  );
  const ranges = bounds.map(({ terminal, min, max }) => {
    if (max === null) return `${countOf(terminal)} ≥ ${min}`;
    if (min === 0 && max > 0) return `${countOf(terminal)} ≤ ${max}`;
    return min === max ? `${countOf(terminal)} = ${min}` : `${min} ≤ ${countOf(terminal)} ≤ ${max}`;
  });
  const several = severalTrees.map(({ vector, trees }) => {
    const term = { weight: 1, base: vector.map(({ count }) => count), periods: [] };
    const letters = vector.map(({ terminal }) => terminalPiece(terminal));
    const count = trees === "inf" ? "infinitely many" : trees === k ? `${k} or more` : String(trees);
    return [...sumOf([term], letters), html("i", {}, `: ${count} trees`)];
  });
  return [
    ...section(
      "In every word, where # counts a terminal",
      [...equations.map(respelled), ...ranges, ...atMost].map((line) => [line]),
    ),
    ...section("By length, with x for any terminal", byLength ? [sumOf(byLength.terms, ANY_TERMINAL)] : []),
    ...section("Among the shortest vectors with several trees", several),
  ];
}

function section(title: string, lines: (Node | string)[][]): HTMLElement[] {
  return lines.length ? [heading(title), ...lines.map((line) => html("div", { class: "fact formula" }, ...line))] : [];
}

/** The server's advice names flags of the command line. Here the controls and the offers stand for them. */
function withoutFlags(note: string): string {
  return note
    .split(/(?<=\.) /)
    .filter((sentence) => !sentence.includes("`--"))
    .join(" ");
}
