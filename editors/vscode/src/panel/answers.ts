// Asks the server for each picture's data, and says in a sentence what it shows.

import type { Data, Options, Result, Target, Tree, Verb } from "../protocol";
import type { Server, Task } from "../server/server";
import type { Answer, Choices, Kind } from "./messages";

type Run = <V extends Verb>(verb: V, options?: Options) => Promise<Result<Data[V]>>;
/** `result` is the same answer as text. */
type Fetched = { answer: Answer; result: Result };
type Source = (run: Run, choices: Choices, variable: string) => Promise<Fetched>;

/** Past this many terminals the full image is slow and too long to read, so a projection is offered first. */
const SMALL_ALPHABET = 8;
const SAMPLE_WORDS = 12;

export async function fetchAnswer(server: Server, target: Target, choices: Choices, task: Task): Promise<Fetched> {
  let caveat = "";
  const run: Run = async (verb, options) => {
    const result = await server.run(verb, { ...target, ...options }, task);
    caveat = result.caveat ? `${result.caveat}\n\n` : "";
    return { ...result, text: result.text.slice(caveat.length) };
  };
  const variable = target.variable ?? (await server.startOf(target.uri));
  const { answer, result } = await SOURCES[choices.kind](run, choices, variable);
  return { answer: { warning: caveat.trim(), ...answer }, result: { ...result, text: caveat + result.text } };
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
    const omitted = graph.omitted ? ` Left out: ${graph.omitted.toLocaleString("en")} more.` : "";
    const note = `An arrow leads to each variable that a rule uses.${omitted}`;
    return { result, answer: { title, note, picture: { kind: "graph", graph } } };
  },

  async witness(run, _, variable) {
    const result = await run("witness");
    return withTrees(result, `Witness for ${variable}`, result.text.split("\n\n", 1)[0] ?? "");
  },

  async parse(run, { word }, variable) {
    const result = await run("parse", { word });
    const title = `A word tried on ${variable}`;
    if (word.trim() || result.data.accepted) return withTrees(result, title, result.text.split("\n", 1)[0] ?? "");
    const { words } = (await run("words", { limit: SAMPLE_WORDS })).data;
    const note = "Type a word above, with spaces between its terminals.";
    const samples = ["The shortest words are:", ...words.map((each) => `  ${each.join(" ")}`)].join("\n");
    return { result, answer: { title, note, picture: words.length ? samples : result.text } };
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
    const isFlat = projection === "length" || result.data.alphabet.every((terminal) => axes.includes(terminal));
    const grid = isFlat ? result : await run("parikh", overAxes);

    const ignoresTerminals = projection === "axes" ? terminals.length > axes.length : !isFlat;
    const images = { formula: result.data, grid: grid.data };
    const remedy = projection === "all" ? "Count two terminals or length instead" : "Lower k, or raise cfg-lsp.timeout";
    const answer: Answer = {
      title: `Parikh image of ${variable} mod ${k}`,
      note: `Trees by how many terminals they yield. ${k} means “${k} or more”.`,
      warning:
        result.stopped || grid.stopped ? `The image was not finished; the counts shown are exact. ${remedy}.` : "",
      picture: { kind: "parikh", projection, terminals, axes, ignoresTerminals, ...images },
    };
    return { result, answer };
  },
};

/** The chosen terminals that still exist, made up to two with ones that the variable is seen to use. */
async function axesOf(run: Run, chosen: string[], terminals: string[]): Promise<string[]> {
  const axes = new Set(chosen.filter((terminal) => terminals.includes(terminal)));
  if (axes.size < 2 && terminals.length > 2) {
    const { words } = (await run("words", { limit: SAMPLE_WORDS })).data;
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
