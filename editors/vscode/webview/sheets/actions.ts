// A parser's table: a matrix as in a textbook, or a list of each row's entries where that would be too wide.

import type { Cell, ParserTable } from "../../src/protocol";
import { html } from "../dom";
import { lookaheads } from "../pictures/automaton";
import { label, textWidth } from "../pictures/shapes";
import { frame, leftOut, remark, variable } from "./figure";

type Row = ParserTable["rows"][number];
type Column = ParserTable["columns"][number];

/** The page is built anew at each edit, and more cells than this would make it lag. */
const MOST_CELLS = 6000;
/** A matrix is sparse, so of one that is wider than this many panels the part in view is often empty. */
const MOST_PANELS = 3;
/** As in sheets.css. */
const CELL_PADDING = 16;

export function actionsOf(table: ParserTable, room: number): HTMLElement[] {
  const { parser, columns, rows, rowsLeftOut } = table;
  const width = columns.reduce((sum, { name }) => sum + textWidth(label(name)) + CELL_PADDING, 0);
  const isMatrix = width <= MOST_PANELS * room;
  const kept = conflictsFirst(rows, (row) => (isMatrix ? columns.length : row.cells.length));
  const key = [
    parser === "ll1"
      ? "A number is the production to predict. $ is the end of the input."
      : "s4 shifts to state 4, r2 reduces by production 2, and $ is the end of the input.",
  ];
  if (kept.some(({ cells }) => cells.some(({ overruled }) => overruled?.length)))
    key.push("What is struck out lost by precedence.");
  if (!isMatrix && rows.some(hasConflict)) key.push("Rows with a conflict come first.");
  return [
    isMatrix ? matrix(table, new Set(kept)) : list(table, kept),
    remark(key.join(" ")),
    ...leftOut(rows.length - kept.length + rowsLeftOut, "row"),
  ];
}

/** As many rows as the page can take, and at least one. */
function conflictsFirst(rows: Row[], cellsOf: (row: Row) => number): Row[] {
  let cells = 0;
  const ordered = [...rows.filter(hasConflict), ...rows.filter((row) => !hasConflict(row))];
  return ordered.filter((row, index) => (cells += cellsOf(row)) <= MOST_CELLS || index === 0);
}

function matrix(table: ParserTable, kept: Set<Row>): HTMLElement {
  const rows = table.rows.filter((row) => kept.has(row));
  const used = new Set(rows.flatMap((row) => row.cells.map((cell) => cell.column)));
  const shown = [...table.columns.entries()].filter(([index]) => used.has(index));
  const body = rows.map((row) => {
    const byColumn = new Map(row.cells.map((cell) => [cell.column, entry("td", cell, table)]));
    return html("tr", {}, headOf(row, table), ...shown.map(([index]) => byColumn.get(index) ?? html("td")));
  });
  const head = shown.map(([, column]) => html("th", {}, symbol(column)));
  return frame("actions", [html("th"), ...head], body);
}

function list(table: ParserTable, rows: Row[]): HTMLElement {
  const body = rows.map((row) => {
    const alike = new Map<string, { cell: Cell; columns: Column[] }>();
    for (const cell of [...row.cells].sort((one, other) => Number(other.conflict) - Number(one.conflict))) {
      const actions = JSON.stringify([cell.actions, cell.overruled]);
      const group = alike.get(actions) ?? { cell, columns: [] };
      group.columns.push(...table.columns.slice(cell.column, cell.column + 1));
      alike.set(actions, group);
    }
    const groups = [...alike.values()].map(({ cell, columns }) =>
      html(
        "span",
        { class: "term" },
        entry("b", cell, table),
        " on",
        ...columns.flatMap((each) => [" ", symbol(each)]),
      ),
    );
    return html("tr", {}, headOf(row, table), html("td", { class: "set" }, ...groups));
  });
  return frame(table.parser === "ll1" ? "entries named" : "entries", [], body);
}

function hasConflict({ cells }: Row): boolean {
  return cells.some((cell) => cell.conflict);
}

function headOf(row: Row, { parser }: ParserTable): HTMLElement {
  const name = parser === "ll1" ? variable(row.name) : row.name;
  return html("th", { class: hasConflict(row) ? "conflict" : undefined }, name);
}

function symbol({ name, kind }: Column): HTMLElement {
  if (kind === "variable") return variable(name);
  return kind === "end" ? html("span", {}, "$") : html("span", { class: "letter" }, lookaheads([name]));
}

function entry(tag: "td" | "b", { actions, conflict, overruled = [] }: Cell, table: ParserTable): HTMLElement {
  const title = [
    ...actions.map((action) => meaning(action, table)),
    ...overruled.map((action) => `overruled: ${meaning(action, table)}`),
  ].join("\n");
  const struck = overruled.flatMap((action) => [" ", html("s", {}, action)]);
  return html(tag, { class: conflict ? "conflict" : undefined, title }, actions.join("/"), ...struck);
}

function meaning(action: string, { parser, productions }: ParserTable): string {
  const number = Number(action.replace(/^[sr]/, ""));
  if (action === "acc" || action === "err") return action === "acc" ? "accept" : "an error, by precedence";
  if (action.startsWith("s")) return `shift, and go to state ${number}`;
  if (parser !== "ll1" && !action.startsWith("r")) return `go to state ${number}`;
  const production = productions.find((each) => each.number === number)?.text ?? `production ${number}`;
  return parser === "ll1" ? production : `reduce by ${production}`;
}
