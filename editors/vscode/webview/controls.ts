// The tabs and the controls under them. They are built once, so typing in one is never interrupted.

import type { Choices, Kind, ParikhPicture, Projection } from "../src/panel/messages";
import { button, byId, host, html, send } from "./dom";
import { label } from "./pictures/shapes";

const TABS: [Kind, name: string, hint: string][] = [
  ["railroad", "Railroad", "The rules of the variable at the cursor"],
  ["graph", "Graph", "Which variables use which"],
  ["witness", "Witness", "Why the variable at the cursor is expansive or unbounded"],
  ["parse", "Word", "The derivation tree of a word"],
  ["ambiguous", "Ambiguity", "A shortest word with two trees"],
  ["parikh", "Parikh", "The Parikh image mod k"],
];
const PROJECTIONS: [Projection, string][] = [
  ["all", "every terminal"],
  ["axes", "two terminals"],
  ["length", "length"],
];

let choices: Choices | undefined;

const tabs = TABS.map(([kind, name, title]) =>
  button(name, () => choose({ kind }), { role: "tab", title, "data-kind": kind }),
);
const word = html("input", { type: "text", spellcheck: "false", placeholder: "terminals with spaces between them" });
const numbers = {
  limit: numberInput("limit", 1, 60),
  maxLength: numberInput("maxLength", 0, 999),
  k: numberInput("k", 1, 99),
};
const projection = html("select", {}, ...PROJECTIONS.map(([value, name]) => html("option", { value }, name)));
const axes = [
  html("select", { "aria-label": "Terminal across" }),
  html("select", { "aria-label": "Terminal up" }),
] as const;
const fromCursor = html("input", { type: "checkbox" });
const axesField = html("span", { class: "field" }, "Grid", axes[0], "×", axes[1]);
const fields: [HTMLElement, Kind[]][] = [
  [html("label", {}, "Variables shown", numbers.limit), ["graph"]],
  [html("label", { class: "wide" }, "Word", word), ["parse"]],
  [html("label", {}, "Longest word", numbers.maxLength), ["ambiguous"]],
  [html("label", {}, "k", numbers.k), ["parikh"]],
  [html("label", {}, "Count", projection), ["parikh"]],
  [axesField, ["parikh"]],
  [
    html("label", { title: "Start from the variable at the cursor" }, fromCursor, "From the cursor"),
    ["parse", "ambiguous", "parikh"],
  ],
];

word.addEventListener("input", () => choose({ word: word.value }));
projection.addEventListener("change", () => choose({ projection: projection.value as Projection }));
fromCursor.addEventListener("change", () => {
  if (choices) choose({ fromCursor: { ...choices.fromCursor, [choices.kind]: fromCursor.checked } });
});
for (const [axis, other] of [axes, [axes[1], axes[0]]] as const) {
  axis.addEventListener("change", () => {
    // Choosing the other axis's terminal swaps the two.
    if (other.value === axis.value) other.value = axis.dataset.last ?? "";
    choose({ axes: axes.map(({ value }) => value) });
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
  for (const [field, kinds] of fields) field.hidden = !kinds.includes(current.kind);
  setValue(word, current.word);
  for (const name of ["limit", "maxLength", "k"] as const) setValue(numbers[name], String(current[name]));
  if (current.projection) projection.value = current.projection;
  axesField.hidden ||= projection.value === "length" || axes[0].length < 2;
  fromCursor.checked = current.fromCursor[current.kind] ?? true;
}

/** Shows the projection and axes that were used, which the extension picks until the user does. */
export function showProjection(picture: ParikhPicture): void {
  projection.value = picture.projection;
  axes.forEach((axis, index) => {
    axis.replaceChildren(...picture.terminals.map((value) => html("option", { value }, label(value))));
    axis.value = axis.dataset.last = picture.axes[index] ?? "";
  });
  axesField.hidden = picture.projection === "length" || picture.terminals.length < 2;
}

function choose(changed: Partial<Choices>): void {
  send({ type: "choose", choices: changed });
}

function numberInput(name: keyof Choices, min: number, max: number): HTMLInputElement {
  const input = html("input", { type: "number", min, max, required: "" });
  input.addEventListener("input", () => {
    if (input.reportValidity()) choose({ [name]: input.valueAsNumber });
  });
  return input;
}

/** The echo of a keystroke must not undo the keystrokes after it. */
function setValue(input: HTMLInputElement, value: string): void {
  if (!document.hasFocus() || document.activeElement !== input) input.value = value;
}
