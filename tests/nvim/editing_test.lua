local Editor = require("editor")

local CATALAN = "S -> S S | 'a'\n"

return {
  {
    "a diagnostic, a hover, hints and the lens appear, and follow an edit",
    function()
      local editor = Editor.with_grammar(CATALAN)
      editor:expect_codes("expansive")
      editor:expect_in("screen", "S -> S S | 'a' dim 0–∞ · unbounded dimension · 1 expansive")
      editor:type("K")
      editor:expect_in("screen", "Dimension 0 to ∞")
      editor:type("A | Missing<Esc>")
      editor:expect_codes("expansive", "undefined")
      editor:type("ccS -> 'a' S | 'b'<Esc>")
      editor:expect_codes()
      editor:expect_in("screen", "S -> 'a' S | 'b' dim 0, index 1 · dimension ≤ 0, index ≤ 1 · 1 variable")
    end,
  },
  {
    "an expansive variable is coloured, and no other",
    function()
      local editor = Editor.with_grammar("S -> S S | A\nA -> 'a'\n")
      local is_marked = [[vim.iter(vim.inspect_pos(0, 0, %d).semantic_tokens):any(function(token)
        return vim.api.nvim_get_hl(0, { name = token.opts.hl_group }).link == "CfgExpansive"
      end)]]
      editor:expect(is_marked:format(5), true)
      editor:expect(is_marked:format(11), false)
    end,
  },
  {
    "unfolding opens a new grammar that the server reads",
    function()
      local editor = Editor.with_grammar(CATALAN)
      editor:choose("Unfold to G^≤k")
      editor:answer("k,", "1")
      editor:expect_in("text", "S_le1 ->")
      editor:expect("{ vim.bo.filetype, vim.bo.buftype, #vim.api.nvim_list_wins() }", { "cfgrammar", "nofile", 2 })
      editor:expect_in("screen", "dim 0–1")
      editor:command("write unfolded.cfg")
      editor:expect("vim.fn.readfile('unfolded.cfg')", vim.split(editor:text(), "\n", { trimempty = true }))
      editor:type("<C-w>p")
      editor:expect("vim.api.nvim_buf_get_lines(0, 0, -1, true)", { vim.trim(CATALAN) })
    end,
  },
  {
    "unfolding in place asks for k, and is one undo",
    function()
      local editor = Editor.with_grammar(CATALAN)
      editor:choose({ "More", "Unfold to G^≤k in place" })
      editor:answer("k,", "3")
      editor:expect_in("text", "S_eq3")
      editor:expect("#vim.api.nvim_list_wins()", 1)
      editor:type("u")
      editor:expect("{ vim.fn.getline(1, '$'), vim.bo.modified }", { { vim.trim(CATALAN) }, false })
    end,
  },
  {
    "an edit does not land on text that was typed after it was asked for",
    function()
      local editor = Editor.with_grammar(CATALAN)
      editor:lua([[
        vim.cmd("Cfg unfold 1 --in-place")
        vim.fn.append(0, "# typed")]])
      editor:expect_in("messages", "ask for it again")
      editor:expect("vim.fn.getline(1, '$')", { "# typed", vim.trim(CATALAN) })
    end,
  },
  {
    "the Parikh image is shown, and q closes it",
    function()
      local editor = Editor.with_grammar(CATALAN)
      editor:choose("Show Parikh image mod k")
      editor:answer("k,", "3")
      editor:expect_in("screen", "a + a² + 2a³ + 3·a⁴a*")
      editor:expect("{ vim.bo.buftype, vim.bo.modifiable }", { "nofile", false })
      editor:type("q")
      editor:expect("{ #vim.api.nvim_list_wins(), #vim.api.nvim_list_bufs() }", { 1, 1 })
    end,
  },
  {
    "the lens leads to the actions",
    function()
      local editor = Editor.with_grammar(CATALAN)
      editor:expect("#vim.lsp.codelens.get(0)", 1)
      editor:choose({ "More", "Show the shortest words" }, ":lua vim.lsp.codelens.run()<CR>")
      editor:expect_in("text", "a a a")
      editor:expect_in("screen", "1 variable")
    end,
  },
  {
    "rename, after letters of several bytes",
    function()
      local editor = Editor.with_grammar("S -> 'é𝔸' Noun | Noun\nNoun -> 'n'\n")
      editor:type("$grn")
      editor:answer("New Name", "Thing")
      editor:expect_in("text", "S -> 'é𝔸' Thing | Thing\nThing -> 'n'\n")
    end,
  },
  {
    "a quick fix takes the suggested name",
    function()
      local editor = Editor.with_grammar("S -> Noun | 'x' Nuon\nNoun -> 'n'\n")
      editor:expect_codes("undefined")
      editor:choose("Change to `Noun`", "$gra")
      editor:expect_in("text", "S -> Noun | 'x' Noun\n")
      editor:expect_codes()
    end,
  },
  {
    "a refactor is applied, and is one undo",
    function()
      local text = "S -> A 'x' # kept\nA -> 'a' | 'b'\n"
      local editor = Editor.with_grammar(text)
      editor:choose("Inline", "0fAgra")
      editor:expect_in("text", "S -> 'a' 'x' | 'b' 'x' # kept\n")
      editor:type("u")
      editor:expect_in("text", text)
    end,
  },
  {
    "an edit at the end of the file leaves no blank line",
    function()
      local editor = Editor.with_grammar("S -> 'a' Rest\n")
      editor:expect_codes("undefined")
      editor:choose("Create a rule", "$gra")
      editor:expect("vim.fn.getline('$'):match('^Rest ')", "Rest ")
    end,
  },
  {
    "the lens is left to a Neovim that keeps it up to date",
    function()
      local init = [[
        vim.lsp.codelens.save, vim.lsp.codelens.display = error, error
        vim.lsp.codelens.enable = function(is_on, filter) vim.g.lens = { is_on, filter.bufnr } end]]
      local editor = Editor.with_grammar(CATALAN, { init = init })
      editor:expect_codes("expansive")
      editor:expect("vim.g.lens", { true, 1 })
    end,
  },
  {
    "formatting, and commenting with gcc",
    function()
      local editor = Editor.with_grammar("S->'a'|'b'   S\n")
      editor:command("lua vim.lsp.buf.format({ timeout_ms = 30000 })")
      editor:expect_in("text", "S -> 'a' | 'b' S\n")
      editor:type("gcc")
      editor:expect_in("text", "# S -> 'a' | 'b' S\n")
    end,
  },
  {
    "settings apply at the start and with no restart",
    function()
      local editor = Editor.with_grammar(CATALAN, { init = [[require("cfg-lsp").setup({ maxDimension = 1 })]] })
      editor:expect_codes("dimension-limit", "expansive")
      editor:expect_in("screen", "1 variable")
      editor:command([[lua require("cfg-lsp").setup({ severity = { expansive = "off" } })]])
      editor:expect_codes("dimension-limit")
      editor:command([[lua require("cfg-lsp").setup({ maxDimension = vim.NIL })]])
      editor:expect_codes()
      editor:command([[lua require("cfg-lsp").setup({ inlayHints = false, codeLens = false })]])
      editor:expect_in("screen", CATALAN)
      editor:command([[lua require("cfg-lsp").setup({ inlayHints = true })]])
      editor:expect_in("screen", "S -> S S | 'a' dim 0–∞\n")
      editor:expect("vim.lsp.get_clients()[1].id", 1)
      editor:command([[lua require("cfg-lsp").setup({ max_index = 2 })]])
      editor:expect_in("messages", "there is no option `max_index`")
    end,
  },
  {
    "both actions work with no plugin",
    function()
      local editor = Editor.start({ plugin = false, files = { ["g.cfg"] = CATALAN }, args = { "g.cfg" } })
      editor:expect("vim.fn.exists(':Cfg')", 0)
      editor:command([[lua vim.lsp.start({ cmd = { "cfg-lsp" } })]])
      editor:expect_codes("expansive")
      editor:choose("Show Parikh image mod 2")
      editor:expect_in("text", "a + a² + 2·a³a*")
      editor:command("buffer 1")
      editor:choose("Unfold to G^≤1")
      editor:expect_in("text", "S_le1 ->")
    end,
  },
}
