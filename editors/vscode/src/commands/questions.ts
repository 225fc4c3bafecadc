// Asks the user for a verb's options, as the server declares them.

import { withoutIcons } from "../errors";
import { input, pick, pickFile, pickMany, suggest } from "../inputs";
import type { Declaration, Option, Options } from "../protocol";

export interface Asking {
  verb: Declaration;
  /** The answers given the last time that this verb was run. */
  last: Options;
  /** By key, instead of the declaration's. */
  suggestions: Record<string, string[] | undefined>;
  terminals(): Promise<string[]>;
}

/** What the palette asks after a verb's own prompts: its commonest options, as one choice. */
const FOLLOW_UPS: Record<string, ((asking: Asking) => Promise<Options>) | undefined> = {
  async parikh(asking) {
    const { options } = await pick(asking.verb.title, "What should be counted?", [
      { label: "Every terminal", options: {} },
      { label: "Chosen terminals…", description: "The others are erased", options: undefined },
      { label: "Length alone", options: { length: true } },
    ]);
    return options ?? ask(["only"], asking);
  },

  async unfold({ verb }) {
    const { options } = await pick(verb.title, "Where should the unfolded grammar go?", [
      { label: "Into a new document", options: { factorIfLarge: true } },
      { label: "Into a new document, factored", description: "Smaller, for long rules", options: { factored: true } },
      { label: "In place", description: "One edit, which can be undone", options: { inPlace: true } },
    ]);
    return options;
  },

  eval: (asking) => ask(["values", "maxDimension"], asking),
};

/** What is asked for when a verb is picked from a menu. */
export function usualKeys({ prompts, options }: Declaration): string[] {
  return [...new Set([...prompts, ...options.filter(({ required }) => required)].map(({ key }) => key))];
}

export async function ask(keys: readonly string[], asking: Asking): Promise<Options> {
  const answers: Options = {};
  for (const key of keys) {
    const option = asking.verb.options.find((each) => each.key === key);
    if (!option) throw new Error(`The server needs "${key}". Update the extension to give it.`);
    answers[key] = await (key === "only" ? askTerminals(asking) : askOption(option, asking));
  }
  return answers;
}

export async function followUp(asking: Asking): Promise<Options> {
  return (await FOLLOW_UPS[asking.verb.name]?.(asking)) ?? {};
}

/** The keys of the options that the user wants to give. */
export async function chooseOptions({ title, options, prompts }: Declaration): Promise<string[]> {
  const items = options.map(({ key, flag, help }) => ({
    key,
    label: flag,
    description: withoutIcons(help),
    picked: prompts.some((prompt) => prompt.key === key),
  }));
  const chosen = (await pickMany(title, "Tick the options to give", items)).map(({ key }) => key);
  return options.filter(({ key, required }) => required || chosen.includes(key)).map(({ key }) => key);
}

async function askOption(option: Option, asking: Asking): Promise<unknown> {
  const { key, kind, many, values } = option;
  const { title, prompts } = asking.verb;
  const prompt = prompts.find((each) => each.key === key);
  const text = prompt?.text ?? option.help;
  const isNeeded = option.required || prompt !== undefined;
  const hint = isNeeded ? text : `${text}. May be left empty`;
  const suggestions = asking.suggestions[key] ?? prompt?.suggestions ?? [];
  const last = [asking.last[key] ?? []].flat().map(String).join(" ");

  if (kind === "flag") return true;
  if (kind === "file") {
    const { fsPath } = await pickFile(text);
    return many ? [fsPath] : fsPath;
  }
  if (values.length) {
    const items = [...new Set([...suggestions, ...values])].map((label) => ({ label }));
    return (await pick(title, text, items)).label;
  }
  if (kind === "number") {
    const usual = asking.suggestions[key]?.[0] ?? (last || suggestions[0]);
    const complain = (typed: string) => (typed || isNeeded ? complainOfNumber(typed) : undefined);
    const typed = await input(title, hint, usual, complain);
    return typed.trim() ? Number(typed) : undefined;
  }
  if (many) return (await input(title, hint, last)).match(/(?:'[^']*'|"[^"]*")=\S+|\S+/g) ?? [];
  return suggestions.length ? suggest(title, text, suggestions) : input(title, text, last);
}

async function askTerminals(asking: Asking): Promise<string[]> {
  const items = (await asking.terminals()).map((terminal) => ({
    label: withoutIcons(terminal),
    picked: asking.last.only?.includes(terminal),
    terminal,
  }));
  const chosen = await pickMany(asking.verb.title, "Tick the terminals to count", items);
  if (chosen.length === 0) throw new Error("Tick at least one terminal to count.");
  return chosen.map((item) => item.terminal);
}

function complainOfNumber(text: string): string | undefined {
  if (!/^\d+$/.test(text)) return "Enter a whole number.";
  return text.length > 9 ? "That number is too large." : undefined;
}
