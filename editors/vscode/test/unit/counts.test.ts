import assert from "node:assert/strict";
import { test } from "node:test";
import type { Term } from "../../src/protocol.ts";
import { countsOf } from "../../webview/pictures/counts.ts";
import { seeded } from "./random.ts";

/** Tries every multiple of every period. */
function holds([period, ...others]: number[][], [x = 0, y = 0]: number[]): boolean {
  if (x < 0 || y < 0) return false;
  if (!period) return x === 0 && y === 0;
  const [dx = 0, dy = 0] = period;
  return Array.from({ length: 8 }).some((_, times) => holds(others, [x - times * dx, y - times * dy]));
}

test("the grid agrees with a search for multiples of the periods", () => {
  const below = seeded(1);
  const several = <T>(most: number, make: () => T) => Array.from({ length: below(most + 1) }, make);
  const vector = () => [below(4), below(4)];
  for (let trial = 0; trial < 100; trial++) {
    const k = 1 + below(4);
    const terms = several(4, (): Term => ({ weight: 1 + below(k), base: vector(), periods: several(3, vector) }));
    const expected = Array.from({ length: 5 }, (_, y) =>
      Array.from({ length: 7 }, (_, x) => {
        const holding = terms.filter(({ base: [bx = 0, by = 0], periods }) => holds(periods, [x - bx, y - by]));
        return Math.min(
          k,
          holding.reduce((sum, { weight }) => sum + weight, 0),
        );
      }),
    );
    assert.deepEqual(countsOf({ k, alphabet: ["a", "b"], terms }, ["a", "b"], 7, 5), expected, JSON.stringify(terms));
  }
});

test("the axes may be swapped, or name a terminal that the image lacks", () => {
  const image = { k: 2, alphabet: ["a"], terms: [{ weight: 1, base: [1], periods: [] }] };
  assert.deepEqual(countsOf(image, ["b", "a"], 2, 2).flat(), [0, 0, 1, 0]);
});

test("an unfinished image leaves longer vectors unknown, not zero", () => {
  const counts = [{ vector: [1, 0], trees: "inf" }];
  const image = { k: 3, alphabet: ["a", "b"], upToLength: 1, counts };
  assert.deepEqual(countsOf(image, ["a", "b"], 2, 2).flat(), [0, 3, 0, undefined]);
});
