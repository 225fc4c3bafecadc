// The next steps that a result offers, as buttons in the panel and as links above a report.

import type { Claim, Comparison, Data, ParikhView, Result } from "./protocol";

/** A longer word would push the other offers out of view. */
const LONGEST_WORD = 40;

export type Offer = { label: string } & ({ claim: Claim } | { undefined: "terminal" });

export function offersOf(verb: string, { data }: Result): Offer[] {
  if (verb === "parse") {
    const { claim } = data as Data["parse"];
    return claim ? [keeping(claim)] : [];
  }
  if (verb === "compare") return (data as Comparison).differences.flatMap(({ claim }) => (claim ? keeping(claim) : []));
  if (verb === "parikh" && (data as ParikhView).undefined?.length) {
    return [{ label: "Read undefined names as terminals", undefined: "terminal" }];
  }
  return [];
}

function keeping(claim: Claim): Offer {
  const characters = Array.from(claim.word);
  const word = characters.length > LONGEST_WORD ? `${characters.slice(0, LONGEST_WORD).join("")}…` : claim.word;
  return { label: `Keep as a claim: ${claim.kind} ${word}`, claim };
}
