// What each tab's data is fetched with.

import type * as vscode from "vscode";
import type { Data, DataOf, Options, Result } from "../protocol";
import type { Answer, Choices } from "./messages";

export interface Request {
  run: <V extends keyof Data>(verb: V, options?: Options) => Promise<Result<DataOf<V>>>;
  choices: Choices;
  document: vscode.TextDocument;
  /** The one asked about, else the start. */
  variable: string;
}

export interface Fetched {
  answer: Answer;
  /** The same answer as text. */
  result: Result;
  /** The options that gave it, if it offers to ask again. */
  options?: Options;
}

export type Source = (request: Request) => Promise<Fetched>;
