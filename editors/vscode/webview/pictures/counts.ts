// The counts in a corner of a Parikh image over at most two letters.

import type { ParikhImage, Term } from "../../src/protocol";

/**
 * `counts[y][x]` is the count, stopped at k, of the vector with x of `letters[0]` and y of `letters[1]`;
 * undefined if an unfinished image does not say. `letters` must include the image's alphabet.
 */
export function countsOf(
  image: ParikhImage,
  letters: string[],
  columns: number,
  rows: number,
): (number | undefined)[][] {
  const cells = new Array<number>(columns * rows).fill(0);
  const add = (cell: number, count: number) => (cells[cell] = Math.min(image.k, (cells[cell] ?? 0) + count));
  const place = placeIn(image, letters);

  if ("terms" in image) {
    for (const term of image.terms) for (const cell of cellsOf(term, place, columns, rows)) add(cell, term.weight);
  } else {
    for (const { vector, trees } of image.counts) {
      const [x, y] = place(vector);
      if (x < columns && y < rows) add(y * columns + x, trees === "inf" ? Infinity : Number(trees));
    }
  }
  const longest = "terms" in image ? Infinity : (image.upToLength ?? -1);
  return Array.from({ length: rows }, (_, y) =>
    Array.from({ length: columns }, (_, x) => (x + y <= longest ? cells[y * columns + x] : undefined)),
  );
}

type Place = (vector: number[]) => [x: number, y: number];

/** Where a vector over the image's alphabet lies when `letters` are the axes. */
export function placeIn({ alphabet }: ParikhImage, letters: string[]): Place {
  const [across = -1, up = -1] = letters.map((letter) => alphabet.indexOf(letter));
  return (vector) => [vector[across] ?? 0, vector[up] ?? 0];
}

/** A term is a set: a vector that its periods reach in two ways is in it once. */
function cellsOf({ base, periods }: Term, place: Place, columns: number, rows: number): Set<number> {
  const cells = new Set<number>();
  const reach = (x: number, y: number) => x < columns && y < rows && cells.add(y * columns + x);
  const steps = periods.map(place);
  reach(...place(base));
  for (const cell of cells) for (const [dx, dy] of steps) reach((cell % columns) + dx, Math.floor(cell / columns) + dy);
  return cells;
}
