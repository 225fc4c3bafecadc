// The area that holds the picture: drawing, zooming, and clicks on variables.

import type { Picture } from "../src/panel/messages";
import { byId, html, send, svg } from "./dom";
import { drawGraph } from "./pictures/graph";
import { drawRailroad } from "./pictures/railroad";
import { type Drawing, SMALLEST_FIT } from "./pictures/shapes";
import { drawTrees } from "./pictures/trees";
import { showComparison } from "./sheets/comparison";
import type { Figure } from "./sheets/figure";
import { showParikh } from "./sheets/parikh";
import { showTable } from "./sheets/table";

const PADDING = 14;
const SCROLLBAR = 14;

const canvas = byId("canvas");
let shown: Picture | undefined;
let drawn: { element: SVGSVGElement; width: number; height: number } | undefined;
let scale = 1;
let chosenScale: number | undefined;

/** `subject` tells a new version of the same picture, which keeps its zoom and place, from another picture. */
export function showPicture(picture: Picture, subject: string): void {
  const { above = [], drawing, below = [] } = figureOf(picture, canvas.offsetWidth - 2 * PADDING - SCROLLBAR);
  const isNew = subject !== canvas.dataset.subject;
  if (isNew) chosenScale = undefined;
  canvas.dataset.subject = subject;
  [shown, drawn] = [picture, drawing && padded(drawing)];
  if (drawn)
    setScale(chosenScale ?? Math.max(SMALLEST_FIT, Math.min(1, (canvas.offsetWidth - SCROLLBAR) / drawn.width)));
  const sheet = (nodes: Node[]) => (nodes.length ? [html("div", { class: "sheet" }, ...nodes)] : []);
  canvas.replaceChildren(...sheet(above), ...(drawn ? [drawn.element] : []), ...sheet(below));
  if (!isNew) return;
  canvas.scrollTo(0, 0);
  const middle = above.length ? null : canvas.querySelector(".focus, .tree > .non-terminal");
  middle?.scrollIntoView({ block: "nearest", inline: "center" });
}

function padded(drawing: Drawing) {
  const [width, height] = [Math.ceil(drawing.width) + 2 * PADDING, Math.ceil(drawing.height) + 2 * PADDING];
  const element = svg("svg", { viewBox: `${-PADDING} ${-PADDING} ${width} ${height}` }, drawing.element);
  return { element, width, height };
}

export function showText(text: string): void {
  clearPicture();
  canvas.append(html("pre", {}, text));
}

export function clearPicture(): void {
  shown = drawn = undefined;
  delete canvas.dataset.subject;
  canvas.replaceChildren();
}

export function hasPicture(): boolean {
  return shown !== undefined;
}

export function currentDrawing(): SVGSVGElement | undefined {
  return drawn?.element;
}

export function zoom(factor: number): void {
  const [x, y] = [canvas.scrollLeft + canvas.clientWidth / 2, canvas.scrollTop + canvas.clientHeight / 2];
  const before = scale;
  setScale((chosenScale = Math.min(4, Math.max(0.05, scale * factor))));
  canvas.scrollTo((x * scale) / before - canvas.clientWidth / 2, (y * scale) / before - canvas.clientHeight / 2);
}

export function fit(): void {
  if (drawn) zoom(Math.min(canvas.offsetWidth / drawn.width, canvas.offsetHeight / drawn.height, 2) / scale / 1.01);
  drawn?.element.scrollIntoView({ block: "nearest" });
}

function figureOf(picture: Picture, room: number): Figure {
  switch (picture.kind) {
    case "railroad":
      return { drawing: drawRailroad(picture.diagram, room) };
    case "graph":
      return { drawing: drawGraph(picture.graph, room) };
    case "trees":
      return { drawing: drawTrees(picture.trees, room) };
    case "parikh":
      return showParikh(picture, room);
    case "table":
      return showTable(picture.table, room);
    case "comparison":
      return showComparison(picture, room);
  }
}

function setScale(to: number): void {
  scale = to;
  drawn?.element.setAttribute("width", String(drawn.width * scale));
  drawn?.element.setAttribute("height", String(drawn.height * scale));
}

function reveal({ target }: Event): void {
  const variable = target instanceof Element && target.closest("[data-variable]")?.getAttribute("data-variable");
  if (variable) send({ type: "reveal", variable });
}

canvas.addEventListener("scroll", () => canvas.style.setProperty("--scrolled", `${canvas.scrollLeft / scale}px`));
canvas.addEventListener("click", reveal);
canvas.addEventListener("keydown", (event) => {
  if (event.key === "Enter") reveal(event);
});

let resizing: number | undefined;
window.addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => shown && showPicture(shown, canvas.dataset.subject ?? ""), 150);
});
