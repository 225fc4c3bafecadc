// What the canvas holds: text that wraps with the panel, around at most one drawing that zooms.

import { html } from "../dom";
import type { Drawing } from "../pictures/shapes";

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
