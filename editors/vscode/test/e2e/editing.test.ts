import assert from "node:assert/strict";
import { eventually } from "./eventually.ts";
import { inOneWindow } from "./suite.ts";

const GRAMMAR = "Context-Free Grammar";
const LIST = "List -> Item | Item ',' List\nItem -> 'x'\n";

const scenario = inOneWindow({
  "pairs.cfg": "S -> S S | 'a'\n",
  "setup.cfg": "[metadata]\nname = demo\ndescription = text -> speech\n",
  "empty.cfg": "",
  "mine.cfg": LIST,
  "associated.cfg": LIST,
  "renamed.cfg": LIST,
  "inlined.cfg": LIST,
  "typo.cfg": "Sentence -> Subjekt 'runs' | Subject\nSubject -> 'she'\n",
  "sum.y": "%expect 0\n%%\ne: e '+' e | 'n';\n",
  "holes.cfg": "S -> 'a' S | Noun\n",
  "coin.pcfg": "S -> 'h' S [0.5] | 't' [0.5]\n",
  "paths.dl": "edge(a,b).\nedge(b,c).\npath(X,Y) :- edge(X,Y).\npath(X,Z) :- edge(X,Y), path(Y,Z).\n",
});

scenario("an expansive variable gets a diagnostic, a hover and an inlay hint", async (code) => {
  await code.open("pairs.cfg");
  await code.expectLanguage(GRAMMAR);
  await code.editor.locator(".squiggly-info").waitFor();
  await code.expectText(0, /dim/);
  await code.goTo(1, 6);
  await code.hover(/S ⇒ S S.*Dimension/s);
});

scenario("a diagnostic's code opens its section of the manual, rendered", async (code) => {
  await code.open("pairs.cfg");
  await code.editor.locator(".squiggly-info").waitFor();
  await code.goTo(1);
  await code.hover(/is expansive/);
  await code.page.locator(".monaco-hover:visible a.code-link").click();
  const section = code.webview.getByRole("heading", { name: "expansive", exact: true });
  await eventually(async () => assert(await section.evaluate((it) => it.getBoundingClientRect().bottom < innerHeight)));
});

scenario("the unfold action opens G^≤1 beside the file", async (code) => {
  await code.open("pairs.cfg");
  await code.goTo(1);
  await code.codeAction(/Unfold to G\^≤k/);
  await code.answer("greatest dimension", "1");
  await code.expectText(1, /S_eq1 -> .*S_eq0 S_eq0/s);
});

scenario("the Parikh action asks for k and shows the image", async (code) => {
  await code.open("pairs.cfg");
  await code.goTo(1);
  await code.codeAction(/Show Parikh image mod k/);
  await code.answer("k or more", "3");
  await code.expectText(1, /a \+ a² \+ 2·?a³ \+ 3·a⁴ ?a\*/);
});

scenario("the rest of the actions are under More", async (code) => {
  await code.open("pairs.cfg");
  await code.goTo(1);
  await code.codeAction(/^More…/);
  await code.choice("Show the shortest words").click();
  await code.expectText(1, /a a a/);
});

scenario("an image that undefined names leave empty offers to read them as terminals", async (code) => {
  await code.open("holes.cfg");
  await code.run("Grammar: Show Parikh Image mod k…");
  await code.answer("k or more", "1");
  await code.choice("Every terminal").click();
  await code.column(1).getByText("Read undefined names as terminals").click();
  await code.expectText(1, /Noun.*a'?\*/);
});

scenario("the code lens opens the menu of actions", async (code) => {
  await code.open("pairs.cfg");
  await code.editor.locator(".codelens-decoration a").first().click();
  await code.choice("Count the Trees of a Word…").click();
  await code.answer("A word", "a a a a a a");
  await code.expectText(1, /\b42\b/);
});

scenario("the server's refusal is shown", async (code) => {
  await code.open("pairs.cfg");
  await code.run("Grammar: Count the Trees of a Parikh Vector…");
  await code.answer("How often", "z=1");
  await code.notification(/no terminal `z`/).waitFor();
});

scenario("unfolding in place is one edit", async (code) => {
  await code.open("pairs.cfg");
  await code.run("Grammar: Unfold to G^≤k…");
  await code.answer("greatest dimension", "1");
  await code.choice("In place").click();
  await code.expectText(0, /S_le1/);
  await code.goTo(1);
  await code.page.keyboard.press("Control+z");
  await code.expectSaved("pairs.cfg", /^S -> S S \| 'a'\n$/);
});

scenario("settings apply without a restart", async (code) => {
  await code.open("pairs.cfg");
  await code.editor.locator(".squiggly-info").waitFor();
  await code.configure({ "cfg-lsp.severity": { expansive: "error" }, "cfg-lsp.codeLens": false });
  await code.editor.locator(".squiggly-error").waitFor();
  await code.editor.locator(".codelens-decoration a").waitFor({ state: "detached" });
  await code.configure({ "files.associations": { "associated.cfg": "ini" } });
  await code.editor.locator(".squiggly-info").waitFor();
});

scenario("setup.cfg, and files whose language the user chose, are left alone", async (code) => {
  await code.open("setup.cfg");
  await code.open("associated.cfg", { alone: false });
  await code.open("mine.cfg", { alone: false });
  await code.expectLanguage(GRAMMAR);
  await code.language.click();
  await code.page.locator(".quick-input-box input").fill("Plain Text");
  await code.choice("Plain Text").click();
  await code.expectLanguage("Plain Text");
  await code.goTo(3);
  await code.page.keyboard.type("More -> 'y'");

  // Once a file edited later has switched, the three before it have had their turn.
  await code.open("empty.cfg", { alone: false });
  await code.expectLanguage("Properties");
  await code.goTo(1);
  await code.page.keyboard.type("S -> a S b | c");
  await code.expectLanguage(GRAMMAR);
  for (const [name, language] of [
    ["setup.cfg", "Properties"],
    ["associated.cfg", "Ini"],
    ["mine.cfg", "Plain Text"],
  ] as const) {
    await code.open(name, { alone: false });
    await code.expectLanguage(language);
  }
});

scenario("a .pcfg file is a grammar", async (code) => {
  await code.open("coin.pcfg");
  await code.run("Grammar: Evaluate over a Semiring…");
  await code.choice("viterbi").click();
  await code.answer("A terminal's value", "t=0.5");
  await code.answer("at most this dimension", "");
  await code.expectText(1, /0\.25|1\/4/);
});

scenario("a word of a weighted grammar is drawn with its probability", async (code) => {
  await code.open("coin.pcfg");
  await code.run("Grammar: Show Pictures");
  await code.webview.getByRole("tab", { name: "Word" }).click();
  await code.webview.getByLabel("Word", { exact: true }).fill("h t");
  await code.webview.getByText("Its probability is 0.25").waitFor();
});

scenario("rename", async (code) => {
  await code.open("renamed.cfg");
  await code.expectText(0, /dim/);
  await code.goTo(2, 2);
  await code.page.keyboard.press("F2");
  await code.page.locator(".rename-input:focus").fill("Element");
  await code.page.keyboard.press("Enter");
  await code.expectSaved("renamed.cfg", /^List -> Element \| Element ',' List\nElement -> 'x'\n$/);
});

scenario("a quick fix takes the suggested name", async (code) => {
  await code.open("typo.cfg");
  const problem = code.editor.locator(".squiggly-error, .squiggly-warning");
  await problem.first().waitFor();
  await code.goTo(1, 15);
  await code.codeAction(/\bSubject\b/);
  await code.expectSaved("typo.cfg", /^Sentence -> Subject 'runs'/);
  await eventually(async () => assert.equal(await problem.count(), 0));
});

scenario("a refactor inlines a variable", async (code) => {
  await code.open("inlined.cfg");
  await code.goTo(2, 2);
  await code.codeAction(/Inline `Item`/);
  await code.expectSaved("inlined.cfg", /^List -> 'x' \| 'x' ',' List\n$/);
});

scenario("a .y file keeps its language, its conflict is mended, and a setting turns the format off", async (code) => {
  await code.open("sum.y");
  await code.editor.locator(".squiggly-warning").waitFor();
  await code.expectLanguage("Plain Text");
  await code.goTo(3, 6);
  await code.codeAction(/Declare .* left-associative|Declare the usual/);
  await code.expectSaved("sum.y", /%left '\+'/);
  await code.editor.locator(".squiggly-warning").waitFor({ state: "detached" });
  await code.editor.locator(".squiggly-info").waitFor();
  await code.configure({ "cfg-lsp.formats": { bison: false } });
  await code.editor.locator(".squiggly-info").waitFor({ state: "detached" });
});

scenario("a new grammar is converted into a document of another format", async (code) => {
  await code.closeAll();
  await code.run("Grammar: New Grammar…");
  await code.choice("Arithmetic").click();
  await code.editor.locator(".squiggly-warning").first().waitFor();
  await code.run("Grammar: Convert for Another Tool…");
  await code.choice("lark").click();
  await code
    .column(1)
    .locator(".tab.active", { hasText: /\.lark/ })
    .waitFor();
  await code.expectText(1, /"\+".*dim 0/s);
});

scenario("the walkthrough opens its example, and stays in view beside the example's table", async (code) => {
  await code.closeAll();
  await code.run("Welcome: Open Walkthrough...");
  await code.choice("Get Started with Grammars").click();
  await code.webview.getByText("A rule has a variable").waitFor();
  await code.page.getByText("Open an Example").click();
  await code.column(1).locator(".squiggly-warning").first().waitFor();
  await code.page.getByText("Find and mend a conflict").click();
  await code.page.getByText("Show the Parser's Table").click();
  await code.column(2).locator(".tab.active", { hasText: "Grammar Pictures" }).waitFor();
  assert(await code.page.getByText("Count the trees", { exact: true }).isVisible());
});

scenario("the range of a count is asked for and shown", async (code) => {
  await code.open("pairs.cfg");
  await code.run("Grammar: Show the Range of a Count…");
  await code.answer("A sum of counts", "#a - 1");
  await code.expectText(1, /Least +0, in +a\n +Greatest +no bound/);
});

scenario("a Datalog program becomes a grammar", async (code) => {
  await code.open("paths.dl");
  await code.run("Grammar: Convert a Datalog Program to a Grammar…");
  await code.answer("The atom", "path(a,c)");
  await code.expectText(1, /'edge\(b,c\)'/);
});
