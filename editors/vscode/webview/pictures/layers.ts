// Places the graph's boxes in rows with dagre, and routes its arrows between the rows.

import * as dagre from "@dagrejs/dagre";

export type Point = [x: number, y: number];
export type Edge = [from: number, to: number];

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are its centre. */
export type Placed = Size & { x: number; y: number };

export interface Layers extends Size {
  boxes: Placed[];
  /** One for each component with several boxes. */
  frames: Placed[];
  /** One for each edge. An edge runs straight up or down at each of its points. */
  routes: Point[][];
}

const GAP = 16;
const ROW_GAP = 34;
const MOST_TRIES = 4;
const MOST_BOXES_TO_REFLOW = 30;

/** The panel is tall and narrow, so a row that overflows `room` sends some of its boxes to the rows below. */
export function layOut(boxes: (Size & { component: number })[], edges: Edge[], room: number, rowGap = ROW_GAP): Layers {
  const spacers: Edge[] = [];
  let latest = attempt(boxes, edges, spacers, rowGap);
  let best = latest;
  for (let tries = 1; tries < MOST_TRIES && best.width > room && boxes.length <= MOST_BOXES_TO_REFLOW; tries++) {
    spacers.push(...rowBreaks(latest.boxes, room * 0.7));
    latest = attempt(boxes, edges, spacers, rowGap);
    if (latest.width < best.width) best = latest;
  }
  return best;
}

/** Unseen edges that put the overflow of each row below its first box. */
function rowBreaks(boxes: Placed[], room: number): Edge[] {
  const breaks: Edge[] = [];
  let [y, used, first, above] = [NaN, 0, 0, -1];
  for (const [index, box] of [...boxes.entries()].sort(([, one], [, other]) => one.y - other.y || one.x - other.x)) {
    if (box.y !== y) [y, used, first, above] = [box.y, 0, index, -1];
    else if (used + box.width > room) [used, first, above] = [0, index, first];
    if (above >= 0) breaks.push([above, index]);
    used += box.width + GAP;
  }
  return breaks;
}

function attempt(sizes: (Size & { component: number })[], edges: Edge[], spacers: Edge[], rowGap: number): Layers {
  const graph = new dagre.Graph<dagre.GraphLabel, dagre.NodeLabel, dagre.EdgeLabel>({ compound: true });
  graph.setGraph({ nodesep: GAP, edgesep: 7, ranksep: rowGap, marginx: 4, marginy: 10 });
  const frames = new Set<string>();
  sizes.forEach(({ width, height, component }, index) => {
    graph.setNode(String(index), { width, height });
    if (sizes.filter((other) => other.component === component).length === 1) return;
    frames.add(`frame ${component}`);
    graph.setNode(`frame ${component}`, { width: 0, height: 0 }).setParent(String(index), `frame ${component}`);
  });
  for (const [from, to] of [...spacers, ...edges]) graph.setEdge(String(from), String(to), {});
  dagre.layout(graph);

  const placed = (id: number | string): Placed => ({ x: 0, y: 0, ...graph.node(String(id)) });
  const boxes = sizes.map((_, index) => placed(index));
  const { width = 0, height = 0 } = graph.graph();
  const routes = edges.map(([from, to]) =>
    route(placed(from), placed(to), graph.edge(String(from), String(to)).points?.slice(1, -1) ?? [], boxes),
  );
  return { width, height, boxes, frames: [...frames].map(placed), routes };
}

/** dagre's own lines cut across a box's neighbours. These turn only in the gaps between rows. */
function route(from: Placed, to: Placed, bends: dagre.Point[], boxes: Placed[]): Point[] {
  const down = to.y > from.y ? 1 : -1;
  const reach = (y: number) => (down * Math.max(0, ...boxes.filter((box) => box.y === y).map((box) => box.height))) / 2;
  // Arrows fan out along a box's side, each towards where it is going.
  const port = (box: Placed, { x }: dagre.Point) => box.x + Math.tanh((x - box.x) / box.width) * (box.width / 2 - 6);
  const [start, end] = [port(from, bends[0] ?? to), port(to, bends.at(-1) ?? from)];
  const passes = bends.filter(({ y }) => reach(y) !== 0);
  return [
    [start, from.y + (down * from.height) / 2],
    [start, from.y + reach(from.y)],
    ...passes.flatMap(({ x, y }): Point[] => [
      [x, y - reach(y)],
      [x, y + reach(y)],
    ]),
    [end, to.y - reach(to.y) - down * 6],
    [end, to.y - (down * to.height) / 2],
  ];
}
