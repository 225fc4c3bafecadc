// The named forms of a factored Parikh image. A name opens its form, and goes to its rule.

import type { Form, Term } from "../../src/protocol";
import { button, html } from "../dom";
import { label, linkTo } from "../pictures/shapes";
import { factorsOf, lettersOf, type Piece } from "../pictures/terms";
import { counted } from "./figure";

/** About as many as leave the grid in view. */
const FORMS_AT_FIRST = 12;

/** What the user has opened stays open while the grammar is edited. */
const opened = new Set<string>();

export function listForms(forms: Form[]): HTMLElement[] {
  const byName = new Map(forms.map((form) => [form.name, form]));
  const names = new Set(byName.keys());
  const rows = new Map<string, HTMLElement>();
  const more = button("", () => open([...names]), { class: "link" });

  const open = (chosen: string[]) => {
    for (const name of chosen) opened.add(name);
    [...rows].forEach(([name, row], index) => (row.hidden = index >= FORMS_AT_FIRST && !opened.has(name)));
    const closed = [...rows.values()].filter((row) => row.hidden).length;
    more.textContent = `Show ${counted(closed, "more form")}`;
    more.hidden = closed === 0;
  };
  const goTo = (name: string) => {
    open([name]);
    for (const [each, row] of rows) row.classList.toggle("current", each === name);
    rows.get(name)?.scrollIntoView({ block: "nearest" });
  };
  const link = (name: string) => {
    // A name whose form was left out can only be a variable's.
    const attributes = linkTo(byName.get(name)?.variable ?? name);
    const element = html("span", { class: "name", ...attributes }, label(name));
    element.addEventListener("click", () => goTo(name));
    element.addEventListener("keydown", ({ key }) => key === "Enter" && goTo(name));
    return element;
  };

  for (const form of forms) {
    const { name, terms, omittedTerms } = form;
    const sum = terms ? sumOf(terms, lettersOf(form, names), link) : [html("i", {}, "not shown")];
    if (omittedTerms && terms) sum.push(html("i", {}, ` + ${counted(omittedTerms, "more term")}`));
    rows.set(name, html("div", { class: "form formula" }, link(name), " = ", ...sum));
  }
  open([]);
  return [...rows.values(), more];
}

export function sumOf(terms: Term[], letters: Piece[], link?: (name: string) => Node): (Node | string)[] {
  const written = ([style, text, form]: Piece) =>
    form !== undefined && link ? link(form) : html(style === "raised" ? "sup" : "span", { class: style }, text);
  const product = (term: Term) => factorsOf(term, letters).flatMap((factor) => [" ", ...factor.map(written)]);
  if (terms.length === 0) return ["0"];
  return terms.flatMap((term, index) => [
    index ? " " : "",
    html("span", { class: "term" }, index ? "+\u00a0" : "", ...product(term).slice(1)),
  ]);
}
