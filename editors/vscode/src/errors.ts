/** An error's message as a sentence. The server's messages start in lower case and have no full stop. */
export function describe(error: unknown): string {
  const message = (error instanceof Error ? error.message : String(error)).trim();
  const capitalised = message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(capitalised) ? capitalised : `${capitalised}.`;
}

/** An error as the text of a notification. */
export function notice(error: unknown): string {
  return withoutLinks(describe(error));
}

/** Notifications turn `[text](command:…)` into a link, and messages quote the user's grammar. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

/** A quick pick or a code lens would draw `$(name)` as an icon. */
export function withoutIcons(label: string): string {
  return label.replaceAll("$(", "\\$(");
}
