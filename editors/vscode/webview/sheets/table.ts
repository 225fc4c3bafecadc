// The Table tab: nullable, FIRST and FOLLOW, the parser's table, and its automaton.

import type { ParserTable } from "../../src/protocol";
import { html } from "../dom";
import { drawAutomaton, lookaheads, MOST_STATES } from "../pictures/automaton";
import { label, linkTo, textWidth } from "../pictures/shapes";
import { actionsOf } from "./actions";
import { type Figure, frame, heading, leftOut, remark, variable } from "./figure";

const MOST_LISTED = 200;
/** Side by side, each of the two sets should have room for this many terminals on a line. */
const TERMINALS_ON_A_LINE = 2;

export function showTable(table: ParserTable, room: number): Figure {
  const { automaton, parser } = table;
  const above = [...setsOf(table, room), heading("Table"), ...actionsOf(table, room), ...productionsOf(table)];
  if (parser === "ll1") return { above };
  if (!automaton || automaton.states.length > MOST_STATES) {
    return { above: [...above, remark(`The automaton is drawn if it has at most ${MOST_STATES} states.`)] };
  }
  return { above: [...above, heading("Automaton")], drawing: drawAutomaton(automaton, room) };
}

function setsOf({ variables }: ParserTable, room: number): HTMLElement[] {
  const listed = variables.slice(0, MOST_LISTED);
  const widest = (names: string[]) => Math.max(0, ...[...new Set(names)].map((name) => textWidth(`${label(name)} `)));
  const setWidth = TERMINALS_ON_A_LINE * widest(listed.flatMap(({ first }) => first));
  const fits = widest(listed.map(({ name }) => name)) + textWidth("Nullable") + 2 * setWidth <= room;
  return [(fits ? sideBySide : stacked)(listed), ...leftOut(variables.length - listed.length, "variable")];
}

function sideBySide(variables: ParserTable["variables"]): HTMLElement {
  const rows = variables.map(({ name, nullable, first, follow }) => {
    const sets = [first, follow].map((set) => html("td", { class: "set" }, lookaheads(set)));
    return html("tr", {}, html("th", {}, variable(name)), html("td", {}, nullable ? "yes" : "no"), ...sets);
  });
  const head = ["", "Nullable", "FIRST", "FOLLOW"].map((title) => html("th", {}, title));
  return frame("sets", head, rows);
}

function stacked(variables: ParserTable["variables"]): HTMLElement {
  const rows = variables.flatMap(({ name, nullable, first, follow }) => [
    html("tr", {}, html("td", { colspan: 2 }, variable(name), nullable ? " is nullable" : "")),
    html("tr", {}, html("th", {}, "FIRST"), html("td", { class: "set" }, lookaheads(first))),
    html("tr", {}, html("th", {}, "FOLLOW"), html("td", { class: "set" }, lookaheads(follow))),
  ]);
  return frame("sets", [], rows);
}

function productionsOf({ productions }: ParserTable): HTMLElement[] {
  const items = productions
    .slice(0, MOST_LISTED)
    .map(({ number, head, text }) => html("li", { value: number }, html("span", linkTo(head), text)));
  return [html("ol", { class: "formula" }, ...items), ...leftOut(productions.length - items.length, "production")];
}
