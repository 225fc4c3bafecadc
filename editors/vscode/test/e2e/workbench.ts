// What a user does in VS Code. Each step waits for its effect, never for a length of time.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import type { FrameLocator, Locator, Page } from "playwright-core";
import type { Session } from "./code-server.ts";
import { eventually } from "./eventually.ts";

/** For one try of a step that is repeated until it works. */
const BRIEFLY = { timeout: 4000 };

export class Workbench {
  readonly session: Session;
  readonly page: Page;
  /** The editor in the first column, where grammars are opened. */
  readonly editor: Locator;

  constructor(session: Session) {
    this.session = session;
    this.page = session.page;
    this.editor = this.column(0).locator(".editor-instance > .monaco-editor");
  }

  column(index: number): Locator {
    return this.page.locator(".editor-group-container").nth(index);
  }

  /** The page inside the panel or a preview. */
  get webview(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  async open(name: string, { alone = true } = {}): Promise<void> {
    const item = this.page.locator(".explorer-item").getByText(name, { exact: true });
    await item.waitFor();
    // The explorer reuses its rows, so a click can land on a file that has just appeared.
    await eventually(async () => {
      if (alone) await this.closeAll();
      await item.click(BRIEFLY);
      await this.editor.and(this.page.locator(`[data-uri$="/${name}"]`)).waitFor(BRIEFLY);
    });
  }

  async closeAll(): Promise<void> {
    const tabs = this.page.locator(".tabs-container .tab");
    if ((await tabs.count()) === 0) return;
    await this.run("View: Close All Editor Groups");
    await eventually(async () => {
      const discard = this.page.getByRole("button", { name: "Don't Save" });
      if (await discard.isVisible()) await discard.click(BRIEFLY);
      assert.equal(await tabs.count(), 0);
    });
  }

  /** Runs a command from the palette. The palette lists only the commands that existed when it opened. */
  async run(title: string): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.locator(".statusbar").click({ position: { x: 500, y: 10 }, ...BRIEFLY });
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, BRIEFLY);
      await this.choice(title).click(BRIEFLY);
    });
  }

  choice(label: string): Locator {
    return this.page.locator(".quick-input-list .label-name:visible").getByText(label, { exact: true }).first();
  }

  /** Fills in the input box whose message contains `prompt`. */
  async answer(prompt: string, text: string): Promise<void> {
    await this.page.locator(".quick-input-message", { hasText: prompt }).waitFor();
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** Puts the cursor at a line and column, both counted from 1. Keys are lost until the tab hands the focus on. */
  async goTo(line: number, column = 1): Promise<void> {
    await eventually(async () => {
      await this.column(0).locator(".tab.active").click(BRIEFLY);
      await this.editor.and(this.page.locator(".focused")).waitFor(BRIEFLY);
      await this.page.keyboard.press("Control+Home");
      for (let step = 1; step < line; step++) await this.page.keyboard.press("ArrowDown");
      for (let step = 1; step < column; step++) await this.page.keyboard.press("ArrowRight");
      await this.cursor(`Ln ${line}, Col ${column}`).waitFor(BRIEFLY);
    });
  }

  async expectCursor(text: string): Promise<void> {
    await this.cursor(text).waitFor();
  }

  private cursor(text: string): Locator {
    return this.page.locator('[id="status.editor.selection"]', { hasText: text });
  }

  async expectLanguage(name: string): Promise<void> {
    await this.language.getByText(name, { exact: true }).waitFor();
  }

  get language(): Locator {
    return this.page.locator('[id="status.editor.mode"]');
  }

  /** The hover at the cursor, once it matches. */
  async hover(expected: RegExp): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+k");
      await this.page.keyboard.press("Control+i");
      await this.page.locator(".monaco-hover:visible", { hasText: expected }).waitFor(BRIEFLY);
    });
  }

  async codeAction(title: RegExp): Promise<void> {
    const action = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      await action.waitFor(BRIEFLY);
    });
    // The menu ignores the mouse until it has moved.
    await action.hover({ force: true, position: { x: 30, y: 5 } });
    await action.click();
  }

  /** Replaces the workspace's settings. It takes an editor: code-server, as installed here, does not watch files. */
  async configure(settings: object): Promise<void> {
    const text = JSON.stringify(settings);
    await this.run("Preferences: Open Workspace Settings (JSON)");
    const tab = this.page.locator(".tab.active", { hasText: "settings.json" });
    await tab.waitFor();
    await this.editor.and(this.page.locator('[data-uri$="/settings.json"]')).click();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.press("Delete");
    await this.page.keyboard.insertText(text);
    await eventually(async () => {
      await this.page.keyboard.press("Control+s");
      assert.equal(this.read(".vscode/settings.json"), text);
      assert.doesNotMatch((await tab.getAttribute("class")) ?? "", /\bdirty\b/);
    });
    await tab.click({ button: "middle" });
    await tab.waitFor({ state: "detached" });
  }

  notification(text: RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  /** Waits until the lines in view in a column match. */
  async expectText(column: number, expected: RegExp): Promise<void> {
    await eventually(async () => {
      const lines = await this.column(column)
        .locator(".view-lines[role=presentation] > .view-line")
        .evaluateAll((all: HTMLElement[]) =>
          all.sort((one, other) => one.offsetTop - other.offsetTop).map((line) => line.textContent),
        );
      assert.match(lines.join("\n").replaceAll("\u00a0", " "), expected);
    });
  }

  /** Saves the first column's file until its text matches. */
  async expectSaved(name: string, expected: RegExp): Promise<void> {
    await eventually(async () => {
      // A click in the panel takes the keyboard a moment later.
      if (!(await this.editor.and(this.page.locator(".focused")).isVisible()))
        await this.column(0).locator(".tab.active").click(BRIEFLY);
      await this.page.keyboard.press("Control+s");
      assert.match(this.read(name), expected);
    });
  }

  read(name: string): string {
    return readFileSync(path.join(this.session.folder, name), "utf8");
  }
}
