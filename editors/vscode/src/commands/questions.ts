// Asks the user for a verb's options. Escape throws a CancellationError, which ends the command quietly.

import * as vscode from "vscode";
import type { Options, Verb } from "../protocol";

export interface Asking {
  verb: Verb;
  title: string;
  /** The answers given the last time that this verb was run. */
  last: Options;
  terminals(): Promise<string[]>;
}

type Question = (asking: Asking) => Promise<Options>;

const SEMIRINGS = {
  counting: "How many trees there are",
  real: "The sum of the trees' weights: the probability of ending",
  rational: "The same as an exact fraction",
  viterbi: "The weight of the likeliest tree",
  tropical: "The cost of the cheapest tree",
  boolean: "Whether there is a tree",
  collapsed: "How many trees there are, counting up to k",
  fuzzy: "The best tree's weakest weight",
  why: "The sets of terminals that suffice for a tree",
};

/** By the keys that the server lists in `ask`, and two more that the palette uses. */
const QUESTIONS = {
  async k({ verb, title, last }) {
    const [prompt, least] =
      verb === "parikh" ? ["k: counts stop at k, which reads “k or more”", 1] : ["k: the greatest dimension kept", 0];
    return { k: Number(await input(title, prompt, last.k ?? 2, wholeNumber(least))) };
  },

  async word({ title, last }) {
    return { word: await input(title, "Terminals with spaces between them; nothing for the empty word", last.word) };
  },

  async vector({ title, last }) {
    return { vector: await input(title, "How often each terminal occurs, as in a=1,b=2", last.vector) };
  },

  async maxLength({ title, last }) {
    return { maxLength: Number(await input(title, "The longest word to try", last.maxLength ?? 10, wholeNumber(0))) };
  },

  async limit({ title, last }) {
    return { limit: Number(await input(title, "How many to show", last.limit ?? 20, wholeNumber(1))) };
  },

  async count({ title }) {
    const { count } = await pick(title, "Which Parikh vectors should satisfy the formula?", [
      { label: "Those with at least one tree", count: "positive" },
      { label: "Those with exactly j trees…", count: undefined },
      { label: "Those with infinitely many trees", count: "inf" },
    ]);
    return { count: count ?? Number(await input(title, "j: the number of trees", 1, wholeNumber(0))) };
  },

  async only(asking) {
    const items = (await asking.terminals()).map((terminal) => ({
      label: withoutIcons(terminal),
      picked: asking.last.only?.includes(terminal),
      terminal,
    }));
    const options = { title: asking.title, placeHolder: "Tick the terminals to count", canPickMany: true } as const;
    const chosen = answered(await vscode.window.showQuickPick(items, options));
    if (chosen.length === 0) throw new Error("Tick at least one terminal to count.");
    return { only: chosen.map((item) => item.terminal) };
  },

  async semiring({ title, last }) {
    const items = Object.entries(SEMIRINGS).map(([label, description]) => ({ label, description }));
    const { label } = await pick(title, "Semiring", items);
    const semiring = label === "collapsed" ? `collapsed:${await input(title, "k", 2, wholeNumber(1))}` : label;
    const valuesPrompt = "Values of terminals, as in a=1/6 b=0.5; a terminal left out has the semiring's one";
    const values = await input(title, valuesPrompt, last.values?.join(" "));
    const dimensionPrompt = "The greatest dimension of the trees to sum; nothing for all trees";
    const dimension = await input(title, dimensionPrompt, last.maxDimension, (text) => text && wholeNumber(0)(text));
    return {
      semiring,
      values: values.match(/(?:'[^']*'|"[^"]*")=\S+|\S+/g) ?? [],
      maxDimension: dimension ? Number(dimension) : undefined,
    };
  },

  async projection(asking): Promise<Options> {
    const { options } = await pick(asking.title, "What should be counted?", [
      { label: "Every terminal", options: {} },
      { label: "Chosen terminals…", description: "For large alphabets", options: undefined },
      { label: "Length alone", options: { length: true } },
    ]);
    return options ?? QUESTIONS.only(asking);
  },

  async destination({ title }) {
    const { options } = await pick(title, "Where should the unfolded grammar go?", [
      { label: "Into a new document", options: {} },
      { label: "Into a new document, factored", description: "Smaller, for long rules", options: { factored: true } },
      { label: "In place", description: "One edit, which can be undone", options: { inPlace: true } },
    ]);
    return options;
  },
} satisfies Record<string, Question>;

export type Key = keyof typeof QUESTIONS;

export async function ask(keys: readonly string[], asking: Asking): Promise<Options> {
  const answers: Options = {};
  for (const key of keys) {
    if (!Object.hasOwn(QUESTIONS, key)) throw new Error(`The server needs "${key}". Update the extension to give it.`);
    Object.assign(answers, await QUESTIONS[key as Key](asking));
  }
  return answers;
}

export async function pick<T extends vscode.QuickPickItem>(title: string, placeHolder: string, items: T[]): Promise<T> {
  return answered(await vscode.window.showQuickPick(items, { title, placeHolder, matchOnDescription: true }));
}

export async function input(
  title: string,
  prompt: string,
  value: string | number = "",
  complain?: (text: string) => string | undefined,
): Promise<string> {
  const validateInput = (text: string) => complain?.(text.trim());
  return answered(await vscode.window.showInputBox({ title, prompt, value: String(value), validateInput })).trim();
}

function wholeNumber(least: number) {
  return (text: string) => {
    if (!/^\d+$/.test(text) || Number(text) < least) return `Enter a whole number, ${least} or more.`;
    return text.length > 9 ? "That number is too large." : undefined;
  };
}

function answered<T>(answer: T | undefined): T {
  if (answer === undefined) throw new vscode.CancellationError();
  return answer;
}

/** A quick pick would draw `$(name)` as an icon. */
export function withoutIcons(label: string): string {
  return label.replaceAll("$(", "\\$(");
}
