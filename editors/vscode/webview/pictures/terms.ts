// A term of a Parikh image, such as 2·a³ (a b)*, as pieces of text to be styled.

import type { Form, Term } from "../../src/protocol";
import { label } from "./shapes";

/** A `name` stands for the form called `form`. */
export type Piece = [style: "letter" | "name" | "raised" | "weight" | "sign", text: string, form?: string];

const PLAIN_NAME = /^\p{L}[\p{L}\p{N}_]*$/u;

/** Quotes are left out where no sign of a formula or name of a form could be taken for the terminal. */
export function terminalPiece(terminal: string, forms?: ReadonlySet<string>): Piece {
  const isPlain = PLAIN_NAME.test(terminal) && !forms?.has(terminal);
  const quote = isPlain ? "" : terminal.includes("'") ? '"' : "'";
  return ["letter", quote + label(terminal) + quote];
}

/** The number of a terminal in a word, as in `#else` or `#'('`. */
export function countOf(terminal: string): string {
  return `#${terminalPiece(terminal)[1]}`;
}

/** The server quotes the terminals of an equation as the file does. This spells them as `countOf` does. */
export function respelled(equation: string): string {
  return equation.replace(/#(['"])((?:\\.|.)*?)\1/g, (count, _, name: string) =>
    PLAIN_NAME.test(name) ? countOf(name) : count,
  );
}

export function lettersOf({ alphabet }: Pick<Form, "alphabet">, forms?: ReadonlySet<string>): Piece[] {
  return alphabet.map((letter) =>
    /^'.*'$/s.test(letter) && !forms?.has(letter)
      ? terminalPiece(letter.slice(1, -1), forms)
      : ["name", label(letter), letter],
  );
}

/** A line may be broken between the factors. */
export function factorsOf({ weight, base, periods }: Term, letters: Piece[]): Piece[][] {
  const stars = periods.map((period): Piece[] => {
    const pieces = monomial(period, letters);
    return pieces.length === 1 ? [...pieces, ["sign", "*"]] : [["sign", "("], ...pieces, ["sign", ")*"]];
  });
  const [first, ...others] = [monomial(base, letters), ...stars].filter((factor) => factor.length > 0);
  if (!first) return [[["weight", String(weight)]]];
  return [weight === 1 ? first : [["weight", `${weight}·`], ...first], ...others];
}

function monomial(vector: number[], letters: Piece[]): Piece[] {
  const pieces: Piece[] = [];
  vector.forEach((exponent, index) => {
    if (exponent === 0) return;
    if (pieces.length) pieces.push(["sign", " "]);
    pieces.push(letters[index] ?? ["letter", "?"]);
    if (exponent > 1) pieces.push(["raised", String(exponent)]);
  });
  return pieces;
}
