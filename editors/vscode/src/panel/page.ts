import { randomUUID } from "node:crypto";
import * as vscode from "vscode";

/** The page holds no text of the user's: its script builds all of that as DOM nodes. */
export function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${asset("webview.css")}">
    <title>Grammar Pictures</title>
  </head>
  <body data-state="working">
    <nav id="tabs" role="tablist" aria-label="Picture"></nav>
    <div id="controls"></div>
    <header><h1 id="title"></h1><span id="file"></span></header>
    <p id="note" role="status">Working…</p>
    <p id="warning" role="alert"></p>
    <div id="offers"></div>
    <main id="canvas" tabindex="0" aria-label="Picture"></main>
    <footer id="tools"></footer>
    <script nonce="${nonce}" src="${asset("webview.js")}"></script>
  </body>
</html>`;
}
