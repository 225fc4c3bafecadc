import { setTimeout } from "node:timers/promises";

/** How long a wait may last. It is for a slow, busy machine: a passing test never waits it out. */
export const PATIENCE_MS = 90_000;

/** Repeats `attempt` until it does not throw. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(150);
    }
  }
}
