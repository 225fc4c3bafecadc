// Asks the server for each picture's data, and says in a sentence what it shows.

import type { CancellationToken } from "vscode";
import type { Data, Options, Result, Target, Tree, Verb } from "../protocol";
import type { Server } from "../server/server";
import type { Answer, Choices, Kind, Picture } from "./messages";

type Run = <V extends Verb>(verb: V, options?: Options) => Promise<Result<Data[V]>>;
/** `result` is the same answer as text. */
type Fetched = { answer: Answer; result: Result };
type Source = (run: Run, choices: Choices, variable: string) => Promise<Fetched>;

/** Past this many terminals the full image is slow and too long to read, so a projection is offered first. */
const SMALL_ALPHABET = 6;
const WORDS_FOR_AXES = 12;

export async function fetchAnswer(server: Server, target: Target, choices: Choices, token: CancellationToken) {
  const variable = target.variable ?? (await server.locate(target, token))?.variable ?? "the start";
  return SOURCES[choices.kind](
    (verb, options) => server.run(verb, { ...target, ...options }, token),
    choices,
    variable,
  );
}

const SOURCES: Record<Kind, Source> = {
  async railroad(run) {
    const result = await run("railroad");
    const { variable, diagram } = result.data;
    const note = "Each track is an alternative. Click a variable to go to its rule.";
    return { result, answer: { title: `Rules of ${variable}`, note, picture: { kind: "railroad", diagram } } };
  },

  async graph(run, { limit }) {
    const result = await run("graph", { limit });
    const graph = result.data;
    const title = graph.omitted ? `Variables near ${graph.focus}` : "All variables";
    const omitted = graph.omitted ? ` ${plural(graph.omitted, "more variable")} not shown.` : "";
    const note = `An arrow leads to each variable that a rule uses.${omitted}`;
    return { result, answer: { title, note, picture: { kind: "graph", graph } } };
  },

  async witness(run, _, variable) {
    const result = await run("witness");
    return withTrees(result, `Witness for ${variable}`, firstLine(result));
  },

  async parse(run, { word }, variable) {
    const result = await run("parse", { word });
    const title = `${word.trim() || "The empty word"}, from ${variable}`;
    if (word.trim() || result.data.accepted) return withTrees(result, title, firstLine(result));
    const note = "Type a word above, with spaces between its terminals.";
    return { result, answer: { title: `A word of ${variable}`, note, picture: result.text } };
  },

  async ambiguous(run, { maxLength }, variable) {
    const result = await run("ambiguous", { maxLength });
    const { word, trees } = result.data;
    const count = trees === "inf" ? "infinitely many" : String(trees);
    const note = `A shortest ambiguous word, with ${count} trees:  ${word?.join(" ") || "ε"}`;
    return withTrees(result, `Ambiguity of ${variable}`, note);
  },

  async parikh(run, choices, variable) {
    const { k } = choices;
    const { terminals } = (await run("analyze")).data;
    const projection = choices.projection ?? (terminals.length <= SMALL_ALPHABET ? "all" : "axes");
    const axes = await axesOf(run, choices.axes ?? [], terminals);
    const overAxes = { k, only: axes };
    const result = await run("parikh", { all: { k }, axes: overAxes, length: { k, length: true } }[projection]);
    const flat = result.data.alphabet.length <= 2;
    const grid = flat ? result : await run("parikh", overAxes);

    const notes = [`How many trees have each number of terminals. A count of ${k} means “${k} or more”.`];
    if (result.stopped || grid.stopped) notes.push("The time or memory ran out: only exact counts are shown.");
    if (result.stopped && projection === "all") notes.push("A projection is quicker.");
    const picture: Picture = { kind: "parikh", projection, terminals, axes, formula: result.data, grid: grid.data };
    return { result, answer: { title: `Parikh image of ${variable} mod ${k}`, note: notes.join(" "), picture } };
  },
};

/** The chosen terminals that still exist, made up to two with ones that the variable is seen to use. */
async function axesOf(run: Run, chosen: string[], terminals: string[]): Promise<string[]> {
  const axes = new Set(chosen.filter((terminal) => terminals.includes(terminal)));
  if (axes.size < 2 && terminals.length > 2) {
    const { words } = (await run("words", { limit: WORDS_FOR_AXES })).data;
    words.flat().forEach((terminal) => axes.add(terminal));
  }
  return [...new Set([...axes, ...terminals])].slice(0, 2);
}

/** `note` describes the trees, if there are any. */
function withTrees(result: Result<{ derivations: Tree[] }>, title: string, note: string): Fetched {
  const trees = result.data.derivations;
  if (trees.length === 0) return { result, answer: { title, note: "", picture: result.text } };
  return { result, answer: { title, note, picture: { kind: "trees", trees } } };
}

function firstLine({ text }: Result): string {
  return text.split("\n", 1)[0] ?? "";
}

function plural(count: number, noun: string): string {
  return count === 1 ? `1 ${noun} is` : `${count.toLocaleString("en")} ${noun}s are`;
}
