import { curveBumpY, line } from "d3-shape";
import type { Graph, GraphNode } from "../../src/protocol";
import { svg } from "../dom";
import { layOut, type Placed, type Point } from "./layers";
import { type Box, box, boxSize, caption, column, type Drawing, key, legend, SMALLEST_FIT } from "./shapes";

/** Layout takes seconds on a dense graph, and nobody can follow its arrows. */
const MOST_EDGES = 120;

const curve = line().curve(curveBumpY);

export function drawGraph({ nodes, edges, focus }: Graph, room: number): Drawing {
  const isNear = (ends: number[]) => ends.some((end) => nodes[end]?.name === focus);
  const drawn = edges.length <= MOST_EDGES ? edges : edges.filter(isNear);
  const arrows = drawn.filter(([from, to]) => from !== to);
  const sizes = nodes.map((node) => ({ ...boxSize(boxOf(node, focus)), component: node.component }));
  const { width, height, boxes, frames, routes } = layOut(sizes, arrows, room / SMALLEST_FIT);

  const element = svg("g", { class: "graph" }, ...frames.map(frame));
  routes.forEach((points, index) => element.append(arrow(points, isNear(arrows[index] ?? []))));
  nodes.forEach((node, index) => {
    const place = boxes[index];
    if (!place) return;
    if (drawn.some(([from, to]) => from === index && to === index)) element.append(loop(place, isNear([index])));
    element.append(box(boxOf(node, focus), place.x, place.y));
  });

  const keys = [key("non-terminal", "greatest dimension", "1")];
  if (nodes.some((node) => node.expansive)) keys.push(key("non-terminal expansive", "expansive"));
  if (nodes.some((node) => !node.productive)) keys.push(key("non-terminal open", "derives no word"));
  if (frames.length) keys.push(key("component", "component: its variables reach each other"));
  if (drawn !== edges)
    keys.push(caption(`${edges.length - drawn.length} arrows between other variables are left out.`));
  return column([legend(keys, room), { element, width, height }], 12);
}

function boxOf({ name, expansive, productive, dimension }: GraphNode, focus: string): Box {
  let fact = `has dimension at most ${dimension ?? 0}`;
  if (dimension === null) fact = expansive ? "is expansive" : "is unbounded, since it reaches an expansive variable";
  if (!productive) fact = "derives no word";
  const classes = [expansive && "expansive", !productive && "open", name === focus && "focus"];
  const badge = productive ? String(dimension ?? "∞") : undefined;
  return { name, terminal: false, classes, badge, tooltip: `${name} ${fact}`, narrow: true };
}

function frame({ x, y, width, height }: Placed): SVGElement {
  return svg("g", { class: "component" }, svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 10 }));
}

export function arrow(points: Point[], near: boolean): SVGElement {
  const [[, start] = [0, 0], [x, y] = [0, 0]] = [points[0], points.at(-1)];
  return edge(curve(points) ?? "", `translate(${x} ${y}) rotate(${y > start ? 90 : -90})`, near);
}

export function loop({ x, y, width }: Placed, near: boolean): SVGElement {
  const right = x + width / 2;
  return edge(`M${right} ${y - 6}h5a6 6 0 0 1 0 12h-5`, `translate(${right} ${y + 6}) rotate(180)`, near);
}

function edge(d: string, tip: string, near: boolean): SVGElement {
  const head = svg("polygon", { points: "0,0 -6,3 -6,-3", transform: tip });
  return svg("g", { class: near ? "edge near" : "edge" }, svg("path", { d }), head);
}
