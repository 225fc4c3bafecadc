// Asks the server for each picture's data, and says in a sentence what it shows.

import type * as vscode from "vscode";
import { offersOf } from "../offers";
import type { Result, Tree } from "../protocol";
import type { Server, Task } from "../server/server";
import type { Choices, Kind } from "./messages";
import { readOther } from "./other";
import { parikh } from "./parikh";
import type { Fetched, Request, Source } from "./source";

const SAMPLE_WORDS = 12;
const MOST_ROWS_NAMED = 5;
/** With no proof and no word a search goes on to the end of its time, and a tab follows each edit. */
const SECONDS_TO_SEARCH = 3;

export async function fetchAnswer(
  server: Server,
  { document, variable }: { document: vscode.TextDocument; variable?: string },
  choices: Choices,
  task: Task,
): Promise<Fetched> {
  const target = { uri: document.uri.toString(), variable, undefined: choices.undefined };
  let caveat = "";
  const run: Request["run"] = async (verb, options) => {
    const result = await server.run(verb, { ...target, ...options }, task);
    caveat = result.caveat ? `${result.caveat}\n\n` : "";
    return { ...result, text: result.text.slice(caveat.length) };
  };
  const request = { run, choices, document, variable: variable ?? (await server.startOf(target.uri)) };
  const { answer, result, options } = await SOURCES[choices.kind](request);
  return {
    answer: { warning: caveat.trim(), offers: offersOf(choices.kind, result), ...answer },
    result: { ...result, text: caveat + result.text },
    options: { ...target, ...options },
  };
}

const SOURCES: Record<Kind, Source> = {
  async railroad({ run }) {
    const result = await run("railroad");
    const { variable, diagram } = result.data;
    const note = "Each track is an alternative. Click a variable to go to its rule.";
    return { result, answer: { title: `Rules of ${variable}`, note, picture: { kind: "railroad", diagram } } };
  },

  async graph({ run, choices: { limit } }) {
    const result = await run("graph", { limit });
    const graph = result.data;
    const title = graph.omitted ? `Variables near ${graph.focus}` : "All variables";
    const omitted = graph.omitted ? ` Left out: ${graph.omitted.toLocaleString("en")} more.` : "";
    const note = `An arrow leads to each variable that a rule uses.${omitted}`;
    return { result, answer: { title, note, picture: { kind: "graph", graph } } };
  },

  async witness({ run, variable }) {
    const result = await run("witness");
    return withTrees(result, `Witness for ${variable}`, firstParagraph(result));
  },

  async parse({ run, choices: { word, readAs }, variable }) {
    const result = await run("parse", { [readAs]: word });
    const title = `A ${readAs} tried on ${variable}`;
    const { accepted, likeliest, derivations } = result.data;
    const order = likeliest && derivations.length > 1 ? " Tree 1 is the likeliest." : "";
    if (word || accepted) return withTrees(result, title, firstParagraph(result) + order);
    const { words } = (await run("words", { limit: SAMPLE_WORDS })).data;
    const note = readAs === "word" ? "Type a word above, with spaces between its terminals." : "Type a text above.";
    const samples = ["The shortest words are:", ...words.map((each) => `  ${each.join(" ")}`)].join("\n");
    return { result, answer: { title, note, offers: [], picture: words.length ? samples : result.text } };
  },

  async ambiguous({ run, choices: { maxLength }, variable }) {
    const result = await run("ambiguous", { maxLength, timeout: SECONDS_TO_SEARCH });
    const { word, trees, shortest, precedence } = result.data;
    const count = trees === "inf" ? "infinitely many" : String(trees);
    const note = `${shortest ? "A shortest" : "An"} ambiguous word, with ${count} trees:  ${word?.join(" ") || "ε"}`;
    const resolved = precedence?.resolved ? "\nThe declared precedence leaves a parser one tree." : "";
    return withTrees(result, `Ambiguity of ${variable}`, note + resolved);
  },

  parikh,

  async table({ run, choices: { parser } }) {
    const result = await run("table", { parser });
    const { parserName, start, total, rows } = result.data;
    const marked = rows.filter(({ cells }) => cells.some(({ conflict }) => conflict)).map(({ name }) => name);
    const where =
      marked.length > MOST_ROWS_NAMED
        ? `${marked.length} rows`
        : `row${marked.length > 1 ? "s" : ""} ${marked.join(", ")}`;
    const note = total
      ? `${total.toLocaleString("en")} ${total === 1 ? "conflict is" : "conflicts are"} marked, in ${where}.`
      : "There is no conflict.";
    const picture = { kind: "table" as const, table: result.data };
    return { result, answer: { title: `${parserName} table of ${start}`, note, picture } };
  },

  async compare({ run, choices, document }) {
    const other = await readOther(document, choices);
    const result = await run("compare", { ...other, label: "this grammar", timeout: SECONDS_TO_SEARCH });
    const { otherLabel } = other;
    const title = {
      equivalent: `The same words as ${otherLabel}`,
      different: `Not the same words as ${otherLabel}`,
      unknown: `No difference from ${otherLabel} was found`,
    }[result.data.verdict];
    const comparison = result.data;
    const isEdit = choices.against !== "file";
    const drawn = { kind: "comparison" as const, comparison, otherLabel, isEdit };
    return { result, answer: { title, note: "", picture: comparison.differences.length ? drawn : result.text } };
  },
};

function firstParagraph({ text }: Result): string {
  return text.split("\n\n", 1)[0] ?? "";
}

/** `note` describes the trees, if there are any. */
function withTrees(result: Result<{ derivations: Tree[] }>, title: string, note: string): Fetched {
  const trees = result.data.derivations;
  if (trees.length === 0) return { result, answer: { title, note: "", picture: result.text } };
  return { result, answer: { title, note, picture: { kind: "trees", trees } } };
}
