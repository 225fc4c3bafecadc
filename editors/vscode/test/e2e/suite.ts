import assert from "node:assert/strict";
import * as path from "node:path";
import { after, test } from "node:test";
import { environment, launch } from "./code-server.ts";
import { Workbench } from "./workbench.ts";

export type Scenario = (name: string, steps: (code: Workbench) => Promise<void>) => void;

/** Scenarios run in order in one window, since starting VS Code is the slow part. A failure leaves a screenshot. */
export function inOneWindow(...options: Parameters<typeof launch>): Scenario {
  let window: Promise<Workbench> | undefined;
  after(async () => (await window)?.session.close());
  return (name, steps) => {
    test(name, async (context) => {
      const code = await (window ??= launch(...options).then((session) => new Workbench(session)));
      try {
        await steps(code);
        assert.deepEqual(code.session.violations, []);
      } catch (error) {
        const file = path.join(environment("FAILURES"), `${name.replace(/\W+/g, "-")}.png`);
        await code.page.screenshot({ path: file });
        context.diagnostic(`The window at the time: ${file}`);
        // An open box would fail the later scenarios too.
        await code.page.keyboard.press("Escape");
        throw error;
      }
    });
  };
}
