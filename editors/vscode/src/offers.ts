// The next steps that a result offers, as buttons in the panel and as links above a report.

import type { Claim, Comparison, Data, Options, ParikhView, Result } from "./protocol";

/** A longer word would push the other offers out of view. */
const LONGEST_WORD = 40;

/** `again` holds the options to add to the same question, and in `ask` the keys of those that the user gives. */
export type Offer = { label: string } & ({ claim: Claim } | { again: Options });

/** The ways to a whole image, where there is only an overview. */
const PROJECTIONS: Offer[] = [
  { label: "Count length alone", again: { length: true, only: undefined } },
  { label: "Count chosen terminals…", again: { length: undefined, ask: ["only"] } },
];

export function offersOf(verb: string, { data }: Result): Offer[] {
  if (verb === "parse") {
    const { claim } = data as Data["parse"];
    return claim ? [keeping(claim)] : [];
  }
  if (verb === "compare") return (data as Comparison).differences.flatMap(({ claim }) => (claim ? keeping(claim) : []));
  return verb === "parikh" ? afterImage(data as Partial<ParikhView>) : [];
}

function afterImage({ undefined: names, omittedForms, overview }: Partial<ParikhView>): Offer[] {
  if (names?.length) return [{ label: "Read undefined names as terminals", again: { undefined: "terminal" } }];
  const offers: Offer[] = overview ? [...PROJECTIONS] : [];
  if (omittedForms) offers.push({ label: "Open all the forms as text", again: { factored: true } });
  return offers;
}

function keeping(claim: Claim): Offer {
  const characters = Array.from(claim.word);
  const word = characters.length > LONGEST_WORD ? `${characters.slice(0, LONGEST_WORD).join("")}…` : claim.word;
  return { label: `Keep as a claim: ${claim.kind} ${word}`, claim };
}
