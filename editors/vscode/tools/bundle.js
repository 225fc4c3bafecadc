// Bundles the extension and the panel's page. Run on its own, it writes out/, for `code --extensionDevelopmentPath`.

import { build } from "esbuild";
import * as path from "node:path";
import process from "node:process";

export const source = path.dirname(import.meta.dirname);

/** Returns the files that went in, relative to the extension's source. */
export async function bundle(outdir) {
  const common = { absWorkingDir: source, outdir, bundle: true, minify: true, metafile: true, legalComments: "none" };
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: ["src/extension.ts"],
      outExtension: { ".js": ".cjs" },
      platform: "node",
      target: "node20",
      external: ["vscode"],
    }),
    build({ ...common, entryPoints: { webview: "webview/main.ts" }, platform: "browser", target: "chrome122" }),
  ]);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

if (process.argv[1] === import.meta.filename) await bundle("out");
