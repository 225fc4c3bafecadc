import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { eventually } from "./eventually.ts";
import { inOneWindow } from "./suite.ts";
import type { Workbench } from "./workbench.ts";

/** Rules that use one another so densely that their image is too long to read. */
const TANGLE = Array.from({ length: 8 }, (_, rule) => {
  const after = (step: number) => `V${(rule + step) % 8}`;
  return `V${rule} -> ${after(1)} ${after(2)} "a${rule}" | ${after(3)} "b${rule}" ${after(5)} | "c${rule}"\n`;
});

const scenario = inOneWindow({
  "tangle.cfg": `S -> "if" V0 "else" | "if" V1 | "do" V0 "done"\n${TANGLE.join("")}`,
  "page.cfg": [
    "Page -> '<script>' Sum '</script>' | Tags",
    "Sum -> Sum '+' Sum | 'n'",
    "Tags -> '<img src=x>' | '<img src=x>' Tags",
    "",
  ].join("\n"),
  "pairs.cfg": "S -> S S | 'a' | 'b'\n",
  "sentences.cfg": [
    "S -> NP VP",
    "NP -> Det N | NP PP",
    "VP -> V NP | VP PP",
    "PP -> P NP",
    "Det -> 'the' | 'a' | 'every'",
    "N -> 'owl' | 'lamp' | 'hill' | '<b>'",
    "V -> 'saw' | 'drew' | 'lit'",
    "P -> 'with' | 'near' | 'on'",
    "",
  ].join("\n"),
});

function panelOf({ webview: frame }: Workbench) {
  /** The picture, only while it is marked as current. */
  const picture = frame.locator("body[data-state=ready] #canvas");
  return {
    frame,
    picture,
    tab: (name: string) => frame.getByRole("tab", { name }).click(),
    expect: (selector: string, texts: string[]) =>
      eventually(async () => assert.deepEqual(await picture.locator(selector).allTextContents(), texts)),
  };
}

async function openWithPanel(code: Workbench, name: string) {
  await code.open(name);
  await code.run("Grammar: Draw the Railroad Diagram");
  const panel = panelOf(code);
  await panel.picture.locator("svg").waitFor();
  return panel;
}

scenario("the railroad diagram shows markup as text, and a click goes to the rule", async (code) => {
  const panel = await openWithPanel(code, "page.cfg");
  await panel.expect(".terminal text", ["<script>", "</script>"]);
  await panel.picture.locator("[data-variable=Tags]").click();
  await code.expectCursor("Ln 3,");
  await panel.expect(".terminal text", ["<img src=x>", "<img src=x>"]);
  assert.equal(await panel.frame.locator("body script").count(), 1);
  assert.equal(await panel.frame.locator("img").count(), 0);
});

scenario("the picture follows the cursor and edits, and says what a broken rule costs it", async (code) => {
  const panel = panelOf(code);
  await code.goTo(2);
  await panel.expect(".terminal text", ["+", "n"]);
  await code.page.keyboard.press("End");
  await code.page.keyboard.insertText(" | 'm");
  await panel.frame.locator("body[data-state=ready] #warning", { hasText: /left out.*line 2/ }).waitFor();
  await code.page.keyboard.insertText("'");
  await panel.expect(".terminal text", ["+", "n", "m"]);
});

scenario("the graph marks expansive variables and gives dimensions", async (code) => {
  const panel = panelOf(code);
  await panel.tab("Graph");
  await panel.expect(".graph .expansive text", ["Sum", "∞"]);
  await panel.expect(".graph [data-variable=Tags] text", ["Tags", "0"]);
  assert.equal(await panel.picture.locator(".edge").count(), 4);
  await panel.picture.locator("[data-variable=Page]").click();
  await code.expectCursor("Ln 1,");
  await panel.expect(".focus text", ["Page", "∞"]);
});

scenario("the witness is a tree, or the panel says why there is none", async (code) => {
  const panel = panelOf(code);
  await panel.tab("Witness");
  await code.goTo(2);
  await panel.expect(".tree .open text", ["Sum", "Sum"]);
  await code.goTo(3);
  await panel.picture.locator("pre", { hasText: "Tags" }).waitFor();
});

scenario("a tried word is drawn with dimensions", async (code) => {
  const panel = panelOf(code);
  await panel.tab("Word");
  await panel.frame.getByLabel("Word", { exact: true }).fill("<script> n + n </script>");
  await panel.expect(".tree text.badge", ["1", "1", "0", "0"]);
  await panel.expect(".tree .terminal text", ["<script>", "</script>", "+", "n", "n"]);
  await panel.picture.locator("[data-variable=Sum]").first().click();
  await code.expectCursor("Ln 2,");
  await panel.frame.getByLabel("Word", { exact: true }).fill("<script> +");
  await panel.picture.locator("pre", { hasText: /Not accepted.*<script> \+/s }).waitFor();
});

scenario("a text is tried too, and a word is kept as a claim with one click", async (code) => {
  const panel = panelOf(code);
  await panel.frame.getByLabel("Read as").selectOption("text");
  await panel.frame.getByLabel("Word", { exact: true }).fill("<script>n</script>");
  await panel.expect(".tree .terminal text", ["<script>", "</script>", "n"]);
  await panel.frame.getByRole("button", { name: "Keep as a claim: accepts" }).click();
  await code.expectText(0, /# cfg-lsp: accepts .*<script>/);
});

scenario("the table marks a conflict, also in the automaton", async (code) => {
  const panel = panelOf(code);
  await panel.tab("Table");
  await panel.picture.locator("td.conflict", { hasText: /^s\d+\/r\d+$/ }).waitFor();
  await panel.picture.locator(".automaton .marked", { hasText: /Sum •/ }).waitFor();
  await panel.frame.getByLabel("Parser").selectOption("ll1");
  await panel.expect("th.conflict", ["Sum", "Tags"]);
  await panel.frame.getByText("marked, in rows Sum, Tags.").waitFor();
});

scenario("an ambiguity is drawn as two trees", async (code) => {
  const panel = panelOf(code);
  await panel.tab("Ambiguity");
  await panel.expect(".tree [data-variable=Page] text", ["Page", "1", "Page", "1"]);
  await panel.expect(".tree .marked text:not(.badge)", ["Sum", "Sum", "Sum", "Sum"]);
});

scenario("a picture is exported as an SVG file that stands alone", async (code) => {
  await panelOf(code).frame.getByRole("button", { name: "Export SVG" }).click();
  const name = code.page.locator(".quick-input-box input");
  await eventually(async () => assert.match(await name.inputValue(), /page-ambiguous\.svg$/));
  const svg = await eventually(async () => {
    if (await name.isVisible()) await name.press("Enter");
    return code.read("page-ambiguous.svg");
  });
  assert.match(svg, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg".*<text [^>]*fill="rgb.*&lt;script&gt;.*<\/svg>\n$/s);
  assert.doesNotMatch(svg, /var\(|class=|<script/);
});

scenario("the Parikh grid has the counts, and follows k and the projection", async (code) => {
  const panel = await openWithPanel(code, "pairs.cfg");
  const expectCell = (title: string) =>
    panel.picture.locator(".cell title").getByText(title, { exact: true }).waitFor({ state: "attached" });
  await panel.tab("Parikh");
  await expectCell("#a = 1, #b = 1: 2 trees");
  await expectCell("#a = 0, #b = 0: no tree");
  await expectCell("#a = 4, #b = 0: 3 or more trees");
  await panel.frame.getByLabel("k", { exact: true }).fill("6");
  await expectCell("#a = 4, #b = 0: 5 trees");
  await panel.frame.getByLabel("Terminal across").selectOption({ label: "length" });
  await expectCell("length = 2: 4 trees");
  await panel.frame.getByLabel("Count").selectOption("length");
  await eventually(async () =>
    assert.match((await panel.picture.locator(".formula").allTextContents()).join(" "), /^2·x.*4·x.*6·x.*\*/),
  );
});

scenario("a picture that an edit has outdated is marked so", async (code) => {
  const { frame } = panelOf(code);
  await code.goTo(2);
  await code.page.keyboard.insertText("S -> 'c");
  await frame.locator("body[data-state=failed] #warning", { hasText: /out of date.*line 2/ }).waitFor();
  assert(await frame.getByRole("button", { name: "Export SVG" }).isDisabled());
  await code.page.keyboard.insertText("'");
  await panelOf(code).picture.locator(".grid").waitFor();
});

scenario("a name in a factored image opens its form and goes to its rule", async (code) => {
  await code.expectSaved("pairs.cfg", /'c'/);
  await code.open("sentences.cfg", { alone: false });
  const panel = panelOf(code);
  await panel.frame.getByLabel("Count").selectOption("all");
  await panel.picture.locator(".term [data-variable=N]").first().click();
  await panel.picture.locator(".form.current", { hasText: /^N = .*'<b>'/ }).waitFor();
  await code.expectCursor("Ln 6,");
});

scenario("the comparison with the last commit follows edits, and its word is kept as a claim", async (code) => {
  const git = (...args: string[]) => execFileSync("git", args, { cwd: code.session.folder, stdio: "ignore" });
  git("init");
  git("add", ".");
  git("-c", "user.name=t", "-c", "user.email=t@example.org", "commit", "-m", "first");
  const panel = panelOf(code);
  await code.run("Grammar: Compare With…");
  await code.choice("The last commit").click();
  await panel.frame.getByText("The same words as the last commit").waitFor();
  await code.goTo(1);
  await code.page.keyboard.press("End");
  await code.page.keyboard.insertText(" | 'hush'");
  await panel.expect(".word.left", ["hush"]);
  await panel.frame.getByRole("button", { name: "Keep as a claim: accepts hush" }).click();
  await code.expectSaved("sentences.cfg", /# cfg-lsp: accepts hush/);
  await panel.frame.getByLabel("With").selectOption("saved");
  await panel.frame.getByText("The same words as the saved file").waitFor();
});

scenario("an overview spells terminals in one way, names no flag, and offers projections", async (code) => {
  await code.goTo(1);
  await code.open("tangle.cfg", { alone: false });
  const { frame, picture } = panelOf(code);
  await frame.getByRole("tab", { name: "Parikh" }).click();
  for (const fact of ["#do = #done", "#else ≤ 1"]) await picture.getByText(fact, { exact: true }).waitFor();
  assert.match(await picture.innerText(), /Left out here/);
  assert.doesNotMatch(await picture.innerText(), /--/);
  await frame.getByRole("button", { name: "Count length alone" }).click();
  await picture.getByText("x stands for any terminal.").waitFor();
  await frame.getByLabel("Count").selectOption("all");
  await frame.getByRole("button", { name: "Count chosen terminals…" }).click();
  await code.page.getByPlaceholder("Tick the terminals").fill("else");
  await code.choice("else").click();
  await code.page.getByRole("button", { name: "OK" }).click();
  await picture.locator(".cell title").getByText("#else = 2: no tree").waitFor({ state: "attached" });
  assert.equal(await frame.getByLabel("Count").inputValue(), "axes");
});

scenario("a table too wide to read becomes a list, with its conflicts first", async (code) => {
  const panel = panelOf(code);
  await code.goTo(10);
  const keywords = Array.from({ length: 20 }, (_, number) => `"a_long_keyword_${number}"`);
  await code.page.keyboard.insertText(`S -> Sum\nSum -> Sum "+" Sum | ${keywords.join(" | ")}\n`);
  await code.expectSaved("tangle.cfg", /Sum/);
  await panel.tab("Table");
  await panel.frame.getByLabel("Parser").selectOption("lalr1");
  await panel.picture.locator(".entries .term", { hasText: /^s\d+\/r\d+ on \+$/ }).waitFor();
  await panel.picture.locator(".entries tbody tr").first().locator("th.conflict").waitFor();
  for (const frame of await panel.picture.locator(".frame").all())
    assert(await frame.evaluate((it) => it.scrollWidth <= it.clientWidth));
});

scenario("with no grammar open, the panel says so", async (code) => {
  for (const name of ["tangle.cfg", "sentences.cfg", "pairs.cfg"]) {
    await code.column(0).locator(".tab:not(.dirty)", { hasText: name }).click({ button: "middle" });
  }
  await panelOf(code).frame.getByText("Open a grammar").waitFor();
});
