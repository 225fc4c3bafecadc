// Where a program is on the disk.

import { existsSync, statSync } from "node:fs";
import * as path from "node:path";

/** On Windows a program is named with or without its `.exe`. */
export function programAt(file: string, platform = process.platform): string | undefined {
  const spellings = platform === "win32" ? [`${file}.exe`, file] : [file];
  return spellings.find((each) => existsSync(each) && statSync(each).isFile());
}

/** Relative entries of PATH are skipped: they would run a program from an untrusted folder. */
export function onPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => programAt(path.join(folder, name))).find((file) => file !== undefined);
}
