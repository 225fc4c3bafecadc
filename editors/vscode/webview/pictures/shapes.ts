// The parts that all pictures share: measured text, boxes, legends, and stacking.

import { svg } from "../dom";

/** A drawing whose top left corner is at the origin. */
export interface Drawing {
  element: SVGElement;
  width: number;
  height: number;
}

/** A picture shrinks to the panel's width only while its text stays legible; then it scrolls. */
export const SMALLEST_FIT = 0.75;
export const BOX_HEIGHT = 24;
const LINE_HEIGHT = 14;
const SHORT_LINE = 14;
/** These match `svg text` and `svg .small` in pictures.css. */
const FONTS = {
  symbol: ["13px", "--vscode-editor-font-family"],
  small: ["11px", "--vscode-font-family"],
} as const;
const LONGEST_LABEL = 44;

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text: string, font: keyof typeof FONTS = "symbol"): number {
  if (!ruler) return text.length * 8;
  const [size, family] = FONTS[font];
  ruler.font = `${size} ${document.documentElement.style.getPropertyValue(family) || "monospace"}`;
  return Math.ceil(ruler.measureText(text).width);
}

/** A name cut to a readable length, with stand-ins for spaces at its ends and for control characters. */
export function label(name: string): string {
  const characters = Array.from(name.replace(/^ | $/g, "␣").replace(/\p{Cc}/gu, controlPicture));
  return characters.length > LONGEST_LABEL
    ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…`
    : characters.join("");
}

function controlPicture(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x20 ? String.fromCharCode(0x2400 + code) : "�";
}

/** The attributes that make a shape lead to a variable's rule. */
export function linkTo(variable: string) {
  return { "data-variable": variable, role: "link", tabindex: 0, "aria-label": `Go to the rule of ${variable}` };
}

export function boxSize({ name, badge, narrow }: Pick<Box, "name" | "badge" | "narrow">) {
  const lines = narrow ? shortLines(label(name)) : [label(name)];
  const width = Math.max(BOX_HEIGHT, ...lines.map((line) => textWidth(line) + 16));
  return {
    lines,
    width: width + (badge === undefined ? 0 : badgeWidth(badge)),
    height: BOX_HEIGHT + (lines.length - 1) * LINE_HEIGHT,
  };
}

/** Breaks `class_body` or `ClassBody` between its words. */
function shortLines(text: string): string[] {
  const lines = [];
  let line = "";
  for (const word of text.split(/(?<=[-_ ])|(?<=\p{Ll})(?=\p{Lu})/u)) {
    if (line && line.length + word.length > SHORT_LINE) {
      lines.push(line);
      line = "";
    }
    line += word;
  }
  return [...lines, line];
}

function badgeWidth(badge: string): number {
  return Math.max(16, textWidth(badge, "small") + 8);
}

export interface Box {
  name: string;
  terminal: boolean;
  classes?: (string | false)[];
  /** A few characters at the right end, such as a dimension. */
  badge?: string;
  tooltip?: string;
  /** Whether a long name takes several lines. */
  narrow?: boolean;
}

/** A symbol in a box centred on (x, y): round for a terminal, square and clickable for a variable. */
export function box(symbol: Box, x: number, y: number): SVGElement {
  const { name, terminal, classes = [], badge, tooltip = name } = symbol;
  const { lines, width, height } = boxSize(symbol);
  const [left, top] = [x - width / 2, y - height / 2];
  const room = badge === undefined ? 0 : badgeWidth(badge);
  const shape = { x: left, y: top, width, height, rx: terminal ? BOX_HEIGHT / 2 : 4 };
  const group = svg(
    "g",
    {
      class: [terminal ? "terminal" : "non-terminal", ...classes].filter(Boolean).join(" "),
      ...(terminal ? {} : linkTo(name)),
    },
    svg("title", {}, tooltip),
    svg("rect", shape),
    ...lines.map((line, index) => svg("text", { x: x - room / 2, y: top + 16.5 + index * LINE_HEIGHT }, line)),
  );
  if (badge !== undefined) {
    const start = left + width - room - 4;
    group.append(
      svg("rect", { class: "badge", x: start, y: y - 8, width: room, height: 16, rx: 8 }),
      svg("text", { class: "badge small", x: start + room / 2, y: y + 4 }, badge),
    );
  }
  return group;
}

export function caption(text: string): Drawing {
  const element = svg("text", { class: "small start", y: 11 }, text);
  return { element, width: textWidth(text, "small"), height: 14 };
}

/** A sample of a shape, by its class, and what it means. */
export function key(sample: string, meaning: string, inside = ""): Drawing {
  const swatch = svg(
    "g",
    { class: `key ${sample}` },
    svg("rect", { class: inside ? "badge" : undefined, width: 16, height: 14, rx: inside ? 7 : 3 }),
    svg("text", { class: "badge small", x: 8, y: 11 }, inside),
  );
  return flow([{ element: swatch, width: 16, height: 14 }, caption(meaning)], Infinity, 6);
}

/** Drawings from left to right, starting a new row where `room` would be passed. */
export function flow(parts: Drawing[], room: number, gap: number, rowGap = gap): Drawing {
  const element = svg("g");
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const part of parts) {
    if (x > 0 && x + part.width > room) [x, y] = [0, height + rowGap];
    element.append(svg("g", { transform: `translate(${x} ${y})` }, part.element));
    width = Math.max(width, x + part.width);
    height = Math.max(height, y + part.height);
    x += part.width + gap;
  }
  return { element, width, height };
}

export function column(parts: Drawing[], gap: number): Drawing {
  return flow(parts, 0, gap);
}

export function legend(keys: Drawing[], room: number): Drawing {
  const drawing = flow(keys, room, 16, 6);
  drawing.element.classList.add("legend");
  return drawing;
}
