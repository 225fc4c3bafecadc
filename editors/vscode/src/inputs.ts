// VS Code's boxes for asking. Escape throws a CancellationError, which ends the command quietly.

import * as vscode from "vscode";

export async function pick<T extends vscode.QuickPickItem>(title: string, placeHolder: string, items: T[]): Promise<T> {
  return answered(await vscode.window.showQuickPick(items, { title, placeHolder, matchOnDescription: true }));
}

export async function pickMany<T extends vscode.QuickPickItem>(title: string, placeHolder: string, items: T[]) {
  const options = { title, placeHolder, matchOnDescription: true, canPickMany: true } as const;
  return answered(await vscode.window.showQuickPick(items, options));
}

/** An item, and whether its button was pressed instead of the item itself. */
export function pickOrPress<T extends vscode.QuickPickItem>(title: string, placeholder: string, items: T[]) {
  return settle<T, [item: T, isPressed: boolean]>({ title, placeholder, items }, (box, resolve) => {
    box.onDidTriggerItemButton(({ item }) => resolve([item, true]));
    box.onDidAccept(() => box.activeItems[0] && resolve([box.activeItems[0], false]));
  });
}

/** One of the suggestions, or whatever is typed. */
export function suggest(title: string, placeholder: string, suggestions: string[]): Promise<string> {
  const items = suggestions.map((label) => ({ label }));
  return settle<vscode.QuickPickItem, string>({ title, placeholder, items }, (box, resolve) => {
    box.onDidChangeValue((typed) => {
      const isStartOfOne = suggestions.some((each) => each.startsWith(typed.trim()));
      box.items = isStartOfOne ? items : [{ label: typed.trim(), alwaysShow: true }];
    });
    box.onDidAccept(() => resolve(box.activeItems[0]?.label ?? box.value.trim()));
  });
}

export async function input(
  title: string,
  prompt: string,
  value = "",
  complain?: (text: string) => string | undefined,
): Promise<string> {
  const validateInput = (text: string) => complain?.(text.trim());
  return answered(await vscode.window.showInputBox({ title, prompt, value, validateInput }));
}

export async function pickFile(title: string, defaultUri?: vscode.Uri): Promise<vscode.Uri> {
  return answered((await vscode.window.showOpenDialog({ title, defaultUri }))?.[0]);
}

async function settle<T extends vscode.QuickPickItem, R>(
  properties: Pick<vscode.QuickPick<T>, "title" | "placeholder" | "items">,
  listen: (box: vscode.QuickPick<T>, resolve: (answer: R) => void) => void,
): Promise<R> {
  const box = Object.assign(vscode.window.createQuickPick<T>(), properties, { matchOnDescription: true });
  try {
    return await new Promise<R>((resolve, reject) => {
      listen(box, resolve);
      box.onDidHide(() => reject(new vscode.CancellationError()));
      box.show();
    });
  } finally {
    box.dispose();
  }
}

function answered<T>(answer: T | undefined): T {
  if (answer === undefined) throw new vscode.CancellationError();
  return answer;
}
