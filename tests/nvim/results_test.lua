local Editor = require("editor")

local SUM = "E -> E '+' T | T\nT -> 'n'\n"
local SENTENCES = [[
S -> NP VP
NP -> Det N | NP PP
VP -> V NP | VP PP
PP -> P NP
Det -> 'the' | 'a' | 'every'
N -> 'owl' | 'lamp' | 'hill' | 'moth'
V -> 'saw' | 'drew' | 'lit'
P -> 'with' | 'near' | 'on'
]]

---@param editor Editor
---@param line string
local function expect_line(editor, line)
  editor:expect(("vim.list_contains(vim.fn.getbufline(1, 1, '$'), %q)"):format(line), true)
end

return {
  {
    "a name in a factored image leads to its form, and then to its rule",
    function()
      local editor = Editor.with_grammar(SENTENCES)
      editor:command("Cfg parikh 2")
      editor:expect_in("screen", "Enter: follow a name")
      editor:type([[/= .*\zs\<lt>Det\><CR><CR>]])
      editor:expect("vim.fn.getline('.'):match('^%s*(%S+)%s+=')", "Det")
      editor:type("<CR>")
      editor:expect("{ vim.fn.bufname(), vim.fn.line('.') }", { "g.cfg", 5 })
    end,
  },
  {
    "an image that undefined names leave empty offers to read them as terminals",
    function()
      local editor = Editor.with_grammar("S -> 'a' S | Noun\n")
      editor:command("Cfg parikh 1")
      editor:expect_in("screen", "u: read undefined names as terminals")
      editor:type("u")
      editor:expect("vim.fn.bufname()", "cfg-lsp://2/parikh")
      editor:expect_in("text", "Noun")
    end,
  },
  {
    "a tried word or text is kept as a claim with one key",
    function()
      local editor = Editor.with_grammar(SUM)
      editor:command("Cfg parse n +")
      editor:expect_in("screen", "c: keep as a claim")
      editor:type("c")
      expect_line(editor, "# cfg-lsp: rejects n +")
      editor:command("Cfg parse --text n+n")
      editor:expect_in("text", "Accepted")
    end,
  },
  {
    "unsaved text is compared with the saved file, the last commit and another buffer",
    function()
      local editor = Editor.with_grammar(SUM)
      local git = "git init -q && git add g.cfg && git -c user.name=t -c user.email=t@example.org commit -qm first"
      editor:mock("git", 'exec git "$@"')
      editor:command("Cfg compare --commit")
      editor:expect_in("messages", "git has no last commit of this file")
      assert(vim.system({ "sh", "-c", git }, { cwd = editor.home .. "/work" }):wait().code == 0)

      editor:type("GA | 'x'<Esc>:write<CR>A | 'y'<Esc>")
      editor:command("Cfg compare --saved")
      editor:expect_in("text", "the saved file")
      editor:type("c")
      expect_line(editor, "# cfg-lsp: accepts y")
      editor:choose("The last commit", ":Cfg compare<CR>")
      editor:expect_in("text", "the last commit")
      editor:expect_in("text", "x")

      editor:lua([[vim.fn.bufload(vim.fn.bufadd("new.cfg")); vim.fn.setbufline("new.cfg", 1, "E -> 'n' | 'unsaved'")]])
      editor:command("Cfg compare new.cfg")
      editor:expect_in("text", "unsaved")
      editor:command("Cfg compare gone.cfg")
      editor:expect_in("messages", "there is no file")
    end,
  },
  {
    "several files are compared at once",
    function()
      local editor = Editor.with_grammar(SUM)
      Editor.write(editor.home .. "/work/same.cfg", SUM)
      Editor.write(editor.home .. "/work/too few.cfg", "E -> 'n'\n")
      editor:command('Cfg compare same.cfg "too few.cfg"')
      editor:expect_in("text", "2 files: 1 equivalent, 1 different")
    end,
  },
  {
    "a formula wraps, and a wide table does not",
    function()
      local editor = Editor.with_grammar(SENTENCES)
      editor:command("Cfg parikh 2")
      editor:expect("{ vim.fn.bufname(), vim.wo.wrap }", { "cfg-lsp://1/parikh", true })
      editor:command("set columns=50")
      editor:command("Cfg table")
      editor:expect("{ vim.fn.bufname(), vim.wo.wrap }", { "cfg-lsp://2/table", false })
    end,
  },
  {
    "a converted grammar opens in its own format, and can be asked about",
    function()
      local editor = Editor.with_grammar(SUM)
      editor:choose("yacc", ":Cfg convert<CR>")
      editor:expect(
        "{ vim.fn.bufname(), vim.bo.filetype, vim.bo.modifiable }",
        { "cfg-lsp://1/convert.y", "yacc", true }
      )
      editor:expect_in("text", "%%")
      editor:command("Cfg compare g.cfg")
      editor:expect_in("text", "equivalent")
    end,
  },
  {
    "a conflict is marked in a .y file, and a fix mends it",
    function()
      local editor = Editor.start({ files = { ["g.y"] = "%expect 0\n%%\ne: e '+' e | 'n';\n" }, args = { "g.y" } })
      editor:expect_codes("conflict", "expansive")
      editor:choose("Declare", "G0f+gra")
      editor:expect_codes("expansive")
      editor:expect_in("text", "%left '+'")
    end,
  },
}
