// What the canvas holds: text that wraps with the panel, around at most one drawing that zooms.

import { html } from "../dom";
import { type Drawing, label, linkTo } from "../pictures/shapes";

export interface Figure {
  above?: Node[];
  drawing?: Drawing;
  below?: Node[];
}

export function heading(text: string): HTMLElement {
  return html("h2", {}, text);
}

/** The server puts names and flags between backticks. */
export function remark(text: string): HTMLElement {
  const parts = text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html("code", {}, part) : part));
  return html("p", { class: "remark" }, ...parts);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function leftOut(count: number, noun: string): HTMLElement[] {
  return count ? [remark(`Left out: ${counted(count, noun)}. “Show Text” has more.`)] : [];
}

export function variable(name: string): HTMLElement {
  return html("span", { class: "name", ...linkTo(name) }, label(name));
}

/** A table that scrolls by itself. */
export function frame(kind: string, head: HTMLElement[], rows: HTMLElement[]): HTMLElement {
  const table = html("table", { class: kind }, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...rows));
  return html("div", { class: "frame", tabindex: 0 }, table);
}
