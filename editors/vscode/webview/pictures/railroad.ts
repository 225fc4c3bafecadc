import * as rail from "@prantlf/railroad-diagrams";
import type { Track } from "../../src/protocol";
import { svg } from "../dom";
import { boxSize, type Drawing, label, linkTo, SMALLEST_FIT } from "./shapes";

/** What the diagram's ends, a choice's curves and a wrapped line's bends take from the room. */
const FRAME_WIDTH = 120;
const NARROWEST_LINE = 420;
const SPACE_AROUND_ITEM = 20;

rail.Options.INTERNAL_ALIGNMENT = "left";
rail.Options.VS = 10;

export function drawRailroad(track: Track, room: number): Drawing {
  const diagram = new rail.Diagram(itemOf(track, Math.max(NARROWEST_LINE, room / SMALLEST_FIT - FRAME_WIDTH)))
    .format(2)
    .toSVG();
  return {
    element: svg("g", { class: "railroad" }, ...diagram.children),
    width: Number(diagram.getAttribute("width")),
    height: Number(diagram.getAttribute("height")),
  };
}

function itemOf(track: Track, room: number): rail.Item {
  const inner = (each: Track) => itemOf(each, room);
  switch (track.kind) {
    case "terminal":
      return measured(new rail.Terminal(label(track.name)), track.name, {});
    case "variable":
      return measured(new rail.NonTerminal(label(track.name)), track.name, { ...linkTo(track.name) });
    case "sequence":
      return wrapped(track.items.map(inner), room);
    case "choice":
      return track.items.length ? choice(track.items.map(inner)) : new rail.Comment("no rule");
    case "optional":
      return new rail.Optional(inner(track.item));
    case "star":
      return new rail.ZeroOrMore(inner(track.item));
    case "plus":
      return new rail.OneOrMore(inner(track.item));
    case "omitted":
      return new rail.Comment(`${track.count.toLocaleString("en")} more`);
  }
}

/** The library takes every character to be equally wide, which is wrong for Korean, say. */
function measured(item: rail.Item, name: string, attributes: rail.Item["attrs"]): rail.Item {
  item.width = boxSize({ name }).width;
  Object.assign(item.attrs, attributes);
  return item;
}

/** The library forgets the height of the last alternative, which a wrapped one has. */
function choice(items: rail.Item[]): rail.Item {
  const all = new rail.Choice(0, ...items);
  if (items.length > 1) all.down += items.at(-1)?.height ?? 0;
  return all;
}

function wrapped(items: rail.Item[], room: number): rail.Item {
  const lines: rail.Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    if (used + item.width > room) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1)?.push(item);
    used += item.width + SPACE_AROUND_ITEM;
  }
  const sequences = lines.map((line) => new rail.Sequence(...line));
  return sequences.length > 1 ? new rail.Stack(...sequences) : (sequences[0] ?? new rail.Skip());
}
