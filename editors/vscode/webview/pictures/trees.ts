import { hierarchy, type HierarchyPointNode, tree as tidyTree } from "d3-hierarchy";
import type { Tree } from "../../src/protocol";
import { svg } from "../dom";
import { type Branch, branchesOf, differing } from "./branches";
import { box, BOX_HEIGHT, boxSize, caption, column, type Drawing, flow, key, legend, SMALLEST_FIT } from "./shapes";

const ROW_HEIGHT = 44;
const GAP = 10;

export function drawTrees(trees: Tree[], room: number, hasLegend = true): Drawing {
  const all = trees.map(branchesOf);
  const marked = all.length > 1 ? differing(all) : copiesOfRoot(all.flat());
  const drawings = all.map(([root], index) => {
    const drawing = root ? drawTree(root, marked) : caption("No tree");
    return all.length > 1 ? column([caption(`Tree ${index + 1}`), drawing], 6) : drawing;
  });
  const row = flow(drawings, room / SMALLEST_FIT, 28);
  if (!hasLegend) return row;

  const keys = [key("non-terminal", "dimension of the subtree", "1")];
  const has = (kind: Branch["kind"]) => all.some((branches) => branches.some((branch) => branch.kind === kind));
  if (has("open")) keys.push(key("non-terminal open", "not expanded"));
  if (marked.size && all.length > 1) keys.push(key("non-terminal marked", "where the trees differ"));
  if (marked.size && all.length === 1) keys.push(key("non-terminal open marked", "copies of the root"));
  if (has("omitted")) keys.push(caption("… stands for parts too large to draw."));
  return column([legend(keys, room), row], 16);
}

/** What makes a tree a witness. */
function copiesOfRoot(branches: Branch[]): Set<Branch> {
  return new Set(branches.filter(({ kind, label }) => kind === "open" && label === branches[0]?.label));
}

function drawTree(root: Branch, marked: Set<Branch>): Drawing {
  const widthOf = ({ data }: HierarchyPointNode<Branch>) =>
    boxSize({ name: data.label, badge: data.dimension?.toString() }).width;
  const nodes = tidyTree<Branch>()
    .nodeSize([1, ROW_HEIGHT])
    .separation((left, right) => (widthOf(left) + widthOf(right)) / 2 + GAP)(hierarchy(root))
    .descendants();
  const left = Math.min(...nodes.map((node) => node.x - widthOf(node) / 2));
  const right = Math.max(...nodes.map((node) => node.x + widthOf(node) / 2));
  const half = BOX_HEIGHT / 2;
  const links = nodes.map(({ parent, x, y }) => (parent ? `M${parent.x} ${parent.y + half}L${x} ${y - half}` : ""));
  const element = svg(
    "g",
    { class: "tree", transform: `translate(${-left} ${half})` },
    svg("g", { class: "edge" }, svg("path", { d: links.join("") })),
    ...nodes.map((node) => drawNode(node, marked.has(node.data))),
  );
  return { element, width: right - left, height: Math.max(...nodes.map((node) => node.y)) + BOX_HEIGHT };
}

function drawNode({ data: { kind, label, dimension }, x, y }: HierarchyPointNode<Branch>, marked: boolean): SVGElement {
  if (kind === "empty" || kind === "omitted") return svg("text", { class: "faint", x, y: y + 2 }, label);
  const classes = [kind === "open" && "open", marked && "marked"];
  const tooltip = dimension === undefined ? label : `${label}: dimension ${dimension}`;
  return box({ name: label, terminal: kind === "terminal", classes, badge: dimension?.toString(), tooltip }, x, y);
}
