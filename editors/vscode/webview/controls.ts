// The tabs and the controls under them. They are built once, so typing in one is never interrupted.

import type { Choices, Kind, ParikhPicture, Projection } from "../src/panel/messages";
import { button, byId, host, html, send } from "./dom";
import { terminalPiece } from "./pictures/terms";

const TABS: [Kind, name: string, hint: string][] = [
  ["railroad", "Railroad", "The rules of the variable at the cursor"],
  ["graph", "Graph", "Which variables use which"],
  ["witness", "Witness", "Why the variable at the cursor is expansive or unbounded"],
  ["parse", "Word", "The derivation tree of a word or a text"],
  ["ambiguous", "Ambiguity", "A word with two trees, or a proof that there is none"],
  ["parikh", "Parikh", "The Parikh image mod k"],
  ["table", "Table", "FIRST, FOLLOW and the parser's table, with its conflicts"],
  ["compare", "Compare", "The words that an edit gained or lost"],
];
/** No terminal is empty, so this value of an axis can stand for the length. */
const LENGTH = "";

let choices: Choices | undefined;

const tabs = TABS.map(([kind, name, title]) =>
  button(name, () => choose({ kind }), { role: "tab", title, "data-kind": kind }),
);
const readAs = select({ word: "Word", text: "Text" }, "Read as");
const word = html("textarea", { rows: 1, spellcheck: "false", "aria-label": "Word" });
const numbers = {
  limit: numberInput("limit", { min: 1, max: 60, required: "" }),
  maxLength: numberInput("maxLength", { min: 0, max: 999, placeholder: "any" }),
  k: numberInput("k", { min: 1, max: 99, required: "" }),
};
const projection = select({ all: "every terminal", axes: "two terminals", length: "length" });
const axes = [select({}, "Terminal across"), select({}, "Terminal up")] as const;
const parser = select({ ll1: "LL(1)", lr0: "LR(0)", slr1: "SLR(1)", lalr1: "LALR(1)", lr1: "LR(1)" });
const against = select({ saved: "the saved file", commit: "the last commit", file: "another file" });
const otherFile = button("Choose…", () => send({ type: "chooseFile" }));
const fromCursor = html("input", { type: "checkbox" });
const asTerminals = html("input", { type: "checkbox" });
const secondAxis = html("span", {}, "× ", axes[1]);
const axesField = html("span", { class: "field" }, "Grid", axes[0], secondAxis);

const on =
  (...kinds: Kind[]) =>
  ({ kind }: Choices) =>
    kinds.includes(kind);
const fields: [HTMLElement, isShown: (choices: Choices) => boolean][] = [
  [html("label", {}, "Variables shown", numbers.limit), on("graph")],
  [html("span", { class: "wide" }, readAs, word), on("parse")],
  [html("label", {}, "Longest word", numbers.maxLength), on("ambiguous")],
  [html("label", {}, "k", numbers.k), on("parikh")],
  [html("label", {}, "Count", projection), on("parikh")],
  [axesField, (now) => now.kind === "parikh" && now.projection !== "length" && axes[0].length > 1],
  [html("label", {}, "Parser", parser), on("table")],
  [html("label", {}, "With", against), on("compare")],
  [otherFile, (now) => now.kind === "compare" && now.against === "file"],
  [
    html("label", { title: "Start from the variable at the cursor" }, fromCursor, "From the cursor"),
    on("parse", "ambiguous", "parikh", "table"),
  ],
  [html("label", {}, asTerminals, "Undefined names are terminals"), (now) => now.undefined !== undefined],
];

word.addEventListener("input", () => choose({ word: word.value }));
readAs.addEventListener("change", () => choose({ readAs: readAs.value as Choices["readAs"] }));
projection.addEventListener("change", () => choose({ projection: projection.value as Projection }));
parser.addEventListener("change", () => choose({ parser: parser.value }));
asTerminals.addEventListener("change", () => choose({ undefined: undefined }));
against.addEventListener("change", () => {
  if (against.value === "file") send({ type: "chooseFile" });
  else choose({ against: against.value as Choices["against"] });
});
fromCursor.addEventListener("change", () => {
  if (choices) choose({ fromCursor: { ...choices.fromCursor, [choices.kind]: fromCursor.checked } });
});
for (const [axis, other] of [axes, [axes[1], axes[0]]] as const) {
  axis.addEventListener("change", () => {
    // Choosing the other axis's terminal swaps the two.
    if (other.value === axis.value) other.value = axis.dataset.last ?? LENGTH;
    const values = axes.map(({ value }) => value);
    choose({ axes: values[0] === LENGTH ? [] : values.filter((value) => value !== LENGTH) });
  });
}

export function showChoices(current: Choices): void {
  if (!choices) {
    byId("tabs").append(...tabs);
    byId("controls").append(...fields.map(([field]) => field));
  }
  choices = current;
  host.setState(current);
  for (const tab of tabs) tab.setAttribute("aria-selected", String(tab.dataset.kind === current.kind));
  showFields();
  setValue(word, current.word);
  word.placeholder = current.readAs === "word" ? "terminals with spaces between them" : "characters, as they stand";
  for (const name of ["limit", "maxLength", "k"] as const) setValue(numbers[name], String(current[name] ?? ""));
  readAs.value = current.readAs;
  projection.value = current.projection ?? "all";
  against.value = current.against;
  fromCursor.checked = current.fromCursor[current.kind] ?? true;
  asTerminals.checked = true;
}

/** Shows the axes that were used, which the server picks until the user does. */
export function showProjection(picture: ParikhPicture): void {
  axes.forEach((axis, index) => {
    const none = html("option", { value: LENGTH }, index === 0 ? "length" : "nothing");
    axis.replaceChildren(none, ...picture.terminals.map((value) => html("option", { value }, terminalPiece(value)[1])));
    axis.value = axis.dataset.last = picture.axes[index] ?? LENGTH;
  });
  secondAxis.hidden = picture.axes.length === 0;
  showFields();
}

/** Shows the parser that was used, which the file names until the user does. */
export function showParser(name: string): void {
  parser.value = name;
}

function showFields(): void {
  for (const [field, isShown] of fields) field.hidden = !(choices && isShown(choices));
}

function choose(changed: Partial<Choices>): void {
  const forget = (Object.keys(changed) as (keyof Choices)[]).filter((key) => changed[key] === undefined);
  send({ type: "choose", choices: changed, forget });
}

function select(options: Record<string, string>, name?: string): HTMLSelectElement {
  const items = Object.entries(options).map(([value, text]) => html("option", { value }, text));
  return html("select", { "aria-label": name }, ...items);
}

function numberInput(name: keyof Choices, attributes: Record<string, string | number>): HTMLInputElement {
  const input = html("input", { type: "number", ...attributes });
  input.addEventListener("input", () => {
    if (input.reportValidity()) choose({ [name]: input.value ? input.valueAsNumber : undefined });
  });
  return input;
}

/** The echo of a keystroke must not undo the keystrokes after it. */
function setValue(input: HTMLInputElement | HTMLTextAreaElement, value: string): void {
  if (!document.hasFocus() || document.activeElement !== input) input.value = value;
}
