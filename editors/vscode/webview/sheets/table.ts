// The Table tab: nullable, FIRST and FOLLOW, the parser's table, and its automaton.

import type { Cell, ParserTable } from "../../src/protocol";
import { html } from "../dom";
import { drawAutomaton, lookaheads, MOST_STATES } from "../pictures/automaton";
import { label, linkTo } from "../pictures/shapes";
import { counted, type Figure, heading, remark } from "./figure";

/** The page is built anew at each edit, and more cells than this would make it lag. */
const MOST_CELLS = 6000;
const MOST_LISTED = 200;

export function showTable(table: ParserTable, room: number): Figure {
  const { automaton, parser } = table;
  const above = [...setsOf(table), heading("Table"), ...actionsOf(table), ...productionsOf(table)];
  if (parser === "ll1") return { above };
  if (!automaton || automaton.states.length > MOST_STATES) {
    return { above: [...above, remark(`The automaton is drawn if it has at most ${MOST_STATES} states.`)] };
  }
  return { above: [...above, heading("Automaton")], drawing: drawAutomaton(automaton, room) };
}

function setsOf({ variables }: ParserTable): HTMLElement[] {
  const rows = variables.slice(0, MOST_LISTED).map(({ name, nullable, first, follow }) => {
    const sets = [first, follow].map((set) => html("td", { class: "set" }, lookaheads(set)));
    return html("tr", {}, html("th", {}, variable(name)), html("td", {}, nullable ? "yes" : "no"), ...sets);
  });
  const head = ["", "Nullable", "FIRST", "FOLLOW"].map((title) => html("th", {}, title));
  return [frame("sets", head, rows), ...leftOut(variables.length - rows.length, "variable")];
}

function actionsOf({ parser, columns, rows, rowsLeftOut, productions }: ParserTable): HTMLElement[] {
  const isPredictive = parser === "ll1";
  const hasConflict = (row: { cells: Cell[] }) => row.cells.some((cell) => cell.conflict);
  const most = Math.max(1, Math.floor(MOST_CELLS / columns.length));
  const kept = new Set([...rows.filter(hasConflict), ...rows.filter((row) => !hasConflict(row))].slice(0, most));
  const used = new Set([...kept].flatMap((row) => row.cells.map((cell) => cell.column)));
  const shown = [...columns.entries()].filter(([index]) => used.has(index));

  const meaning = (action: string) => {
    const number = Number(action.replace(/^[sr]/, ""));
    if (action === "acc" || action === "err") return action === "acc" ? "accept" : "an error, by precedence";
    if (action.startsWith("s")) return `shift, and go to state ${number}`;
    const production = productions.find((each) => each.number === number)?.text ?? `production ${number}`;
    if (action.startsWith("r")) return `reduce by ${production}`;
    return isPredictive ? production : `go to state ${number}`;
  };
  const entry = (cell: Cell | undefined) => {
    if (!cell) return html("td");
    const { actions, conflict, overruled = [] } = cell;
    const title = [...actions.map(meaning), ...overruled.map((each) => `overruled: ${meaning(each)}`)].join("\n");
    const struck = overruled.flatMap((action) => [" ", html("s", {}, action)]);
    return html("td", { class: conflict ? "conflict" : undefined, title }, actions.join("/"), ...struck);
  };
  const body = rows
    .filter((row) => kept.has(row))
    .map(({ name, cells }) => {
      const byColumn = new Map(cells.map((cell) => [cell.column, cell]));
      const head = html(
        "th",
        { class: hasConflict({ cells }) ? "conflict" : undefined },
        isPredictive ? variable(name) : name,
      );
      return html("tr", {}, head, ...shown.map(([index]) => entry(byColumn.get(index))));
    });
  const head = shown.map(([, { name, kind }]) =>
    html("th", { class: kind }, kind === "variable" ? variable(name) : lookaheads([kind === "end" ? null : name])),
  );
  const key = isPredictive
    ? "A number is the production to predict. $ is the end of the input."
    : "s4 shifts to state 4, r2 reduces by production 2, and $ is the end of the input.";
  return [
    frame("actions", [html("th"), ...head], body),
    remark(key),
    ...leftOut(rows.length - body.length + rowsLeftOut, "row"),
  ];
}

function productionsOf({ productions }: ParserTable): HTMLElement[] {
  const items = productions
    .slice(0, MOST_LISTED)
    .map(({ number, head, text }) => html("li", { value: number }, html("span", linkTo(head), text)));
  return [html("ol", { class: "formula" }, ...items), ...leftOut(productions.length - items.length, "production")];
}

function frame(kind: string, head: HTMLElement[], rows: HTMLElement[]): HTMLElement {
  const table = html("table", { class: kind }, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...rows));
  return html("div", { class: "frame", tabindex: 0 }, table);
}

function variable(name: string): HTMLElement {
  return html("span", { class: "name", ...linkTo(name) }, label(name));
}

function leftOut(count: number, noun: string): HTMLElement[] {
  return count ? [remark(`Left out: ${counted(count, noun)}. “Show Text” has more.`)] : [];
}
