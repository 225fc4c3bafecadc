import assert from "node:assert/strict";
import { test } from "node:test";
import { type Edge, layOut, type Placed, type Point } from "../../webview/pictures/layers.ts";
import { seeded } from "./random.ts";

/** Whether the rectangle that two points span reaches into a box. A curve between them stays in that rectangle. */
function touches([x1, y1]: Point, [x2, y2]: Point, { x, y, width, height }: Placed): boolean {
  const overlaps = (one: number, other: number, centre: number, size: number) =>
    Math.min(one, other) < centre + size / 2 - 1 && Math.max(one, other) > centre - size / 2 + 1;
  return overlaps(x1, x2, x, width) && overlaps(y1, y2, y, height);
}

test("no arrow runs through a box", () => {
  const below = seeded(7);
  for (let trial = 0; trial < 25; trial++) {
    const count = 1 + below(12);
    const sizes = Array.from({ length: count }, () => ({
      width: 40 + below(100),
      height: 24 + 14 * below(3),
      component: below(6),
    }));
    const pairs = sizes.flatMap((_, from) => sizes.map((_, to): Edge => [from, to]));
    const edges = pairs.filter(([from, to]) => from !== to && below(6) === 0);
    const { boxes, routes } = layOut(sizes, edges, 500);
    assert.equal(routes.length, edges.length);
    for (const route of routes) {
      assert(route.flat().every(Number.isFinite));
      route.forEach((point, index) => {
        assert(!boxes.some((box) => touches(route[index - 1] ?? point, point, box)), `trial ${trial}`);
      });
    }
  }
});

test("a row that is too wide is broken", () => {
  const sizes = Array.from({ length: 12 }, (_, component) => ({ width: 100, height: 24, component }));
  const edges = sizes.slice(1).map((_, index): Edge => [0, index + 1]);
  assert(layOut(sizes, edges, 700).width < 0.7 * layOut(sizes, edges, Infinity).width);
});
