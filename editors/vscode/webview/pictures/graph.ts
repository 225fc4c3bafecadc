import * as dagre from "@dagrejs/dagre";
import { curveBasis, line } from "d3-shape";
import type { Graph, GraphNode } from "../../src/protocol";
import { svg } from "../dom";
import { box, BOX_HEIGHT, boxWidth, caption, column, type Drawing, key, legend } from "./shapes";

/** Layout takes seconds on a dense graph, and nobody can follow its arrows. */
const MOST_EDGES = 120;

const curve = line<dagre.Point>(
  (point) => point.x,
  (point) => point.y,
).curve(curveBasis);

type Layout = dagre.Graph<dagre.GraphLabel, dagre.NodeLabel, dagre.EdgeLabel>;

export function drawGraph(graph: Graph, room: number): Drawing {
  const edges = edgesToDraw(graph);
  const layout = fittingLayout(graph.nodes, edges, room);
  const frames = layout.nodes().filter((id) => layout.children(id).length > 0);
  const element = svg(
    "g",
    { class: "graph" },
    ...frames.map((id) => frame(layout.node(id))),
    ...edges.map(([from, to]) => {
      const near = [from, to].some((end) => graph.nodes[end]?.name === graph.focus);
      const points = from === to ? loop(layout.node(String(from))) : layout.edge(String(from), String(to)).points;
      return arrow(points ?? [], near);
    }),
    ...graph.nodes.map((node, index) => variable(node, layout.node(String(index)), node.name === graph.focus)),
  );

  const keys = [key("non-terminal", "greatest dimension", "1")];
  if (graph.nodes.some((node) => node.expansive)) keys.push(key("non-terminal expansive", "expansive"));
  if (graph.nodes.some((node) => !node.productive)) keys.push(key("non-terminal open", "derives no word"));
  if (frames.length) keys.push(key("component", "component: its variables reach each other"));
  const hidden = graph.edges.length - edges.length;
  if (hidden) keys.push(caption(`${hidden} arrows between other variables are left out.`));
  const { width = 0, height = 0 } = layout.graph();
  return column([legend(keys, room), { element, width, height }], 16);
}

function edgesToDraw({ edges, nodes, focus }: Graph): Graph["edges"] {
  return edges.length <= MOST_EDGES ? edges : edges.filter((edge) => edge.some((end) => nodes[end]?.name === focus));
}

/** Top down, unless long names make that too wide and left to right is narrower. */
function fittingLayout(nodes: GraphNode[], edges: Graph["edges"], room: number): Layout {
  const widthOf = (layout: Layout) => layout.graph().width ?? 0;
  const down = layOut(nodes, edges, { rankdir: "TB", nodesep: 26, ranksep: 26 });
  if (widthOf(down) <= room) return down;
  const across = layOut(nodes, edges, { rankdir: "LR", nodesep: 20, ranksep: 30 });
  return widthOf(across) < widthOf(down) ? across : down;
}

/** Nodes go by their positions, since a variable may be named `constructor`. */
function layOut(nodes: GraphNode[], edges: Graph["edges"], spacing: dagre.GraphLabel): Layout {
  const layout: Layout = new dagre.Graph({ compound: true });
  layout.setGraph({ ...spacing, edgesep: 12, marginx: 12, marginy: 10 });
  nodes.forEach((node, index) => {
    layout.setNode(String(index), { width: boxWidth(node.name, badgeOf(node)), height: BOX_HEIGHT });
    if (nodes.some((other) => other !== node && other.component === node.component)) {
      layout.setNode(`component ${node.component}`, { width: 0, height: 0 });
      layout.setParent(String(index), `component ${node.component}`);
    }
  });
  for (const [from, to] of edges) if (from !== to) layout.setEdge(String(from), String(to), {});
  dagre.layout(layout);
  return layout;
}

function badgeOf({ productive, dimension }: GraphNode): string | undefined {
  return productive ? String(dimension ?? "∞") : undefined;
}

function variable(node: GraphNode, { x = 0, y = 0 }: dagre.NodeLabel, focused: boolean): SVGElement {
  const { name, expansive, productive, dimension } = node;
  let fact = `has dimension at most ${dimension ?? 0}`;
  if (dimension === null) fact = expansive ? "is expansive" : "is unbounded, since it reaches an expansive variable";
  if (!productive) fact = "derives no word";
  const classes = [expansive && "expansive", !productive && "open", focused && "focus"];
  return box({ name, terminal: false, classes, badge: badgeOf(node), tooltip: `${name} ${fact}` }, x, y);
}

function frame({ x = 0, y = 0, width, height }: dagre.NodeLabel): SVGElement {
  return svg("g", { class: "component" }, svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 10 }));
}

/** Round the top right corner, where few other arrows end. */
function loop({ x = 0, y = 0, width }: dagre.NodeLabel): dagre.Point[] {
  const [right, top] = [x + width / 2, y - BOX_HEIGHT / 2];
  return [
    { x: right, y: top + 7 },
    { x: right + 13, y: top + 4 },
    { x: right + 9, y: top - 12 },
    { x: right - 9, y: top - 14 },
    { x: right - 10, y: top },
  ];
}

function arrow(points: dagre.Point[], near: boolean): SVGElement {
  const [before, tip] = points.slice(-2);
  const group = svg("g", { class: near ? "edge near" : "edge" }, svg("path", { d: curve(points) ?? "" }));
  if (before && tip) {
    const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
    group.append(
      svg("polygon", { points: "0,0 -7,3 -7,-3", transform: `translate(${tip.x} ${tip.y}) rotate(${angle})` }),
    );
  }
  return group;
}
