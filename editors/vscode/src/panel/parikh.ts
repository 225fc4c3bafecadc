// The Parikh tab's data: the server's most readable view, and a grid of counts beside it.

import type { Options, ParikhImage, ParikhView, Result } from "../protocol";
import type { Source } from "./source";

/** The view is the answer, and does not wait long for its grid. An unfinished grid still has exact counts. */
const SECONDS_FOR_GRID = 2;

export const parikh: Source = async ({ run, choices, variable }) => {
  const { k, projection = "all" } = choices;
  const { terminals } = (await run("analyze")).data;
  const viewOf = async (options: Options) =>
    (await run("parikh", { k, readable: true, ...options })) as Result<ParikhView>;

  let result = projection === "axes" ? undefined : await viewOf({ length: projection === "length" });
  let axes = choices.axes?.filter((terminal) => terminals.includes(terminal));
  if (axes?.length !== choices.axes?.length) axes = undefined;
  if (projection === "length") axes = [];
  else if (projection === "axes" && !axes?.length) axes = (await viewOf({})).data.grid ?? terminals.slice(0, 2);
  axes ??= result?.data.grid ?? [];
  result ??= await viewOf({ only: axes });

  const view = result.data;
  const counted = axes.length ? { only: axes } : { length: true };
  const grid =
    (axes.length ? undefined : view.overview?.byLength) ??
    ((await run("parikh", { k, ...counted, timeout: SECONDS_FOR_GRID })).data as ParikhImage);
  const isEmpty = view.forms[0]?.terms?.length === 0;
  const factored = view.view === "flat" || view.overview ? "" : " Click a name for its form and its rule.";
  const answer = {
    title: `Parikh image of ${variable} mod ${k}`,
    note: isEmpty ? "" : `Trees by how many terminals they yield. ${k} means “${k} or more”.${factored}`,
    picture: isEmpty ? result.text : { kind: "parikh" as const, projection, terminals, axes, view, grid },
  };
  return { result, answer, options: { k, ...(projection === "all" ? {} : counted) } };
};
