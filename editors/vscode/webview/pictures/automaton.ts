// An LR automaton: each state with its items, and an arrow for each symbol.

import type { Automaton, Lookahead } from "../../src/protocol";
import { svg } from "../dom";
import { arrow, loop } from "./graph";
import { layOut, type Placed } from "./layers";
import { column, type Drawing, key, label, legend, SMALLEST_FIT, textWidth } from "./shapes";

/** With more, nobody can follow the arrows. */
export const MOST_STATES = 40;
const MOST_ITEMS = 8;
const MOST_LOOKAHEADS = 6;
const LINE_HEIGHT = 16;
const PADDING = 8;

type State = Automaton["states"][number];

export function lookaheads(set: Lookahead[]): string {
  return set.map((each) => (each === null ? "$" : /^\$$|\s/.test(each) ? `'${label(each)}'` : label(each))).join(" ");
}

export function drawAutomaton({ states, edges }: Automaton, room: number): Drawing {
  const indices = new Map(states.map(({ number }, index) => [number, index]));
  const indexOf = (number: number) => indices.get(number) ?? 0;
  const arrows = edges.filter(({ from, to }) => from !== to);
  const lines = states.map(linesOf);
  const sizes = lines.map((each, component) => ({
    width: Math.max(...each.map(({ text }) => textWidth(text))) + 2 * PADDING,
    height: each.length * LINE_HEIGHT + PADDING,
    component,
  }));
  const ends = arrows.map(({ from, to }): [number, number] => [indexOf(from), indexOf(to)]);
  const { width, height, boxes, routes } = layOut(sizes, ends, room / SMALLEST_FIT, 46);

  const element = svg("g", { class: "automaton" }, ...routes.map((points) => arrow(points, false)));
  states.forEach((state, index) => {
    const place = boxes[index];
    if (!place) return;
    if (edges.some(({ from, to }) => from === state.number && to === from)) element.append(loop(place, false));
    element.append(drawState(state, lines[index] ?? [], place));
  });
  const keys = [key("non-terminal", "a state, and the symbol that every arrow into it reads")];
  if (states.some(({ conflict }) => conflict)) keys.push(key("non-terminal marked", "conflict"));
  return column([legend(keys, room), { element, width: width + 12, height }], 12);

  function linesOf({ number, items }: State): Line[] {
    const symbol = edges.find(({ to }) => to === number)?.label;
    const written = items.map(({ text, kernel, lookaheads: set = [] }) => {
      // Lookaheads matter only where the item is complete.
      const cut = set.length > MOST_LOOKAHEADS ? " …" : "";
      const after = text.endsWith("•") && set.length ? `  [${lookaheads(set.slice(0, MOST_LOOKAHEADS))}${cut}]` : "";
      return { text: label(text) + after, style: kernel ? "" : "faint" };
    });
    if (written.length > MOST_ITEMS) written.splice(MOST_ITEMS - 1, Infinity, { text: "…", style: "faint" });
    return [
      { text: symbol === undefined ? String(number) : `${number}: on ${label(symbol)}`, style: "number" },
      ...written,
    ];
  }
}

interface Line {
  text: string;
  style: string;
}

function drawState({ conflict, items }: State, lines: Line[], { x, y, width, height }: Placed): SVGElement {
  const [left, top] = [x - width / 2, y - height / 2];
  return svg(
    "g",
    { class: conflict ? "state non-terminal marked" : "state non-terminal" },
    svg("title", {}, items.map(({ text }) => text).join("\n")),
    svg("rect", { x: left, y: top, width, height, rx: 4 }),
    ...lines.map(({ text, style }, index) =>
      svg("text", { class: `start ${style}`, x: left + PADDING, y: top + (index + 1) * LINE_HEIGHT }, text),
    ),
  );
}
