// The Compare tab: the words that only one of two grammars has, with their trees.

import type { ComparisonPicture } from "../../src/panel/messages";
import type { Difference } from "../../src/protocol";
import { html } from "../dom";
import { caption, column, flow, label } from "../pictures/shapes";
import { drawTrees } from "../pictures/trees";
import { counted, type Figure, heading, remark } from "./figure";

const MOST_TERMINALS = 12;

export function showComparison({ comparison, otherLabel, isEdit }: ComparisonPicture, room: number): Figure {
  const { terminals, differences, notes } = comparison;
  const [left, right] = isEdit ? ["gained", "lost"] : ["only in this grammar", `only in ${otherLabel}`];
  const sideOf = ({ acceptedBy }: Difference) => (acceptedBy === "left" ? left : right);
  const listed = (side: string, names: string[]) => {
    const rest = names.length > MOST_TERMINALS ? ` and ${counted(names.length - MOST_TERMINALS, "other")}` : "";
    const some = names.slice(0, MOST_TERMINALS).map((name) => `'${label(name)}'`);
    return names.length ? [remark(`Terminals ${side}: ${some.join(" ")}${rest}`)] : [];
  };
  const words = differences.flatMap((difference) => [
    heading(`${difference.shortest ? "A shortest" : "A"} word ${sideOf(difference)}`),
    html("div", { class: `word formula ${difference.acceptedBy}` }, difference.spelled || "ε"),
  ]);
  const trees = differences.flatMap((difference) =>
    difference.tree
      ? column([caption(`A tree of the word ${sideOf(difference)}`), drawTrees([difference.tree], room, false)], 6)
      : [],
  );
  return {
    above: [...listed(left, terminals.onlyLeft), ...listed(right, terminals.onlyRight), ...words, ...notes.map(remark)],
    drawing: trees.length ? flow(trees, room, 28) : undefined,
  };
}
