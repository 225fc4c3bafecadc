// The area that holds the picture: drawing, zooming, and clicks on variables.

import type { Picture } from "../src/panel/messages";
import { byId, html, send, svg } from "./dom";
import { drawGraph } from "./pictures/graph";
import { drawParikh } from "./pictures/parikh";
import { drawRailroad } from "./pictures/railroad";
import { type Drawing, SMALLEST_FIT } from "./pictures/shapes";
import { drawTrees } from "./pictures/trees";

const PADDING = 14;
const SCROLLBAR = 14;

const canvas = byId("canvas");
let shown: { picture: Picture; element: SVGSVGElement; width: number; height: number } | undefined;
let scale = 1;
let chosenScale: number | undefined;

/** `subject` tells a new version of the same picture, which keeps its zoom and place, from another picture. */
export function showPicture(picture: Picture, subject: string): void {
  const drawing = draw(picture, canvas.offsetWidth - 2 * PADDING - SCROLLBAR);
  const [width, height] = [Math.ceil(drawing.width) + 2 * PADDING, Math.ceil(drawing.height) + 2 * PADDING];
  const element = svg("svg", { viewBox: `${-PADDING} ${-PADDING} ${width} ${height}` }, drawing.element);
  const isNew = subject !== canvas.dataset.subject;
  if (isNew) chosenScale = undefined;
  canvas.dataset.subject = subject;
  shown = { picture, element, width, height };
  setScale(chosenScale ?? Math.max(SMALLEST_FIT, Math.min(1, (canvas.offsetWidth - SCROLLBAR) / width)));
  canvas.replaceChildren(element);
  if (isNew) {
    canvas.scrollTo(0, 0);
    element.querySelector(".focus, .tree > .non-terminal")?.scrollIntoView({ block: "nearest", inline: "center" });
  }
}

export function showText(text: string): void {
  clearPicture();
  canvas.append(html("pre", {}, text));
}

export function clearPicture(): void {
  shown = undefined;
  delete canvas.dataset.subject;
  canvas.replaceChildren();
}

export function currentPicture(): SVGSVGElement | undefined {
  return shown?.element;
}

export function zoom(factor: number): void {
  const [x, y] = [canvas.scrollLeft + canvas.clientWidth / 2, canvas.scrollTop + canvas.clientHeight / 2];
  const before = scale;
  setScale((chosenScale = Math.min(4, Math.max(0.05, scale * factor))));
  canvas.scrollTo((x * scale) / before - canvas.clientWidth / 2, (y * scale) / before - canvas.clientHeight / 2);
}

export function fit(): void {
  if (shown) zoom(Math.min(canvas.offsetWidth / shown.width, canvas.offsetHeight / shown.height, 2) / scale / 1.01);
}

function draw(picture: Picture, room: number): Drawing {
  switch (picture.kind) {
    case "railroad":
      return drawRailroad(picture.diagram, room);
    case "graph":
      return drawGraph(picture.graph, room);
    case "trees":
      return drawTrees(picture.trees, room);
    case "parikh":
      return drawParikh(picture, room);
  }
}

function setScale(to: number): void {
  scale = to;
  shown?.element.setAttribute("width", String(shown.width * scale));
  shown?.element.setAttribute("height", String(shown.height * scale));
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
  resizing = setTimeout(() => shown && showPicture(shown.picture, canvas.dataset.subject ?? ""), 150);
});
