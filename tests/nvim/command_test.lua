local Editor = require("editor")

local SUM = "E -> E '+' E | T\nT -> 'n' | '(' E ')'\n"

---@param editor Editor
---@param line string
---@param expected string[]
local function expect_completions(editor, line, expected)
  editor:expect(("vim.fn.getcompletion(%q, 'cmdline')"):format(line), expected)
end

-- A command line, the result's file type, and some of its text.
local EXAMPLES = {
  { "analyze", "text", "2 variables" },
  { "witness", "text", "├─" },
  { "parikh -k 2 --only n --only +", "text", "2 or more" },
  { "count --vector n=4,+=3", "text", "5" },
  { "series 1", "text", "*" },
  { "presburger --count positive", "smt2", "|#n|" },
  { "invariants", "text", "#'(' = #')'" },
  { "words --limit=2 --start T", "text", "( n )" },
  { "parse n + n + n", "text", "2 trees" },
  { "ambiguous --max-length 5", "text", "n + n + n" },
  { "eval tropical --value n=7 --timeout 60", "text", "7" },
  { "graph", "text", "uses" },
  { "railroad T", "text", "'('" },
  { "range #'n' - #'+'", "text", "Greatest" },
  { "conflicts --parser lalr1", "text", "shift/reduce" },
  { "table --parser ll1", "text", "FOLLOW" },
  { "sample --count 1 --length 3 --seed 1", "text", "n" },
  { "compare --saved", "text", "are equivalent" },
  { "transform no-left-recursion", "cfgrammar", "'n'" },
  { "infinite", "cfgrammar", "#" },
  { "unfold -k1 --factored", "cfgrammar", "E_le1" },
}

return {
  {
    "every verb of the server shows its result, all in one window",
    function()
      local editor = Editor.with_grammar(SUM)
      local tried = { "convert" }
      for number, example in ipairs(EXAMPLES) do
        local verb = example[1]:match("%S+")
        table.insert(tried, verb)
        editor:type("<C-w>t")
        editor:command("Cfg " .. example[1])
        editor:expect("{ vim.fn.bufname(), vim.bo.filetype }", { ("cfg-lsp://%d/%s"):format(number, verb), example[2] })
        editor:expect_in("text", example[3])
      end
      editor:expect("#vim.api.nvim_list_wins()", 2)
      for _, verb in ipairs(editor:lua("return vim.lsp.get_clients()[1].server_capabilities.experimental.verbs")) do
        assert(vim.list_contains(tried, verb.name), verb.name .. " has no example")
      end
    end,
  },
  {
    "a verb that the plugin has never heard of is completed, asked for and sent",
    function()
      local editor = Editor.with_grammar(SUM)
      editor:lua([[
        table.insert(vim.lsp.get_clients()[1].server_capabilities.experimental.verbs, {
          name = "novel",
          title = "Do Something New",
          prompts = { { key = "depth", text = "How deep", suggestions = { "4" } } },
          options = { { key = "depth", flag = "--depth", kind = "number", required = true } },
        })]])
      expect_completions(editor, "Cfg nov", { "novel" })
      expect_completions(editor, "Cfg novel --d", { "--depth" })
      editor:choose("novel", ":Cfg<CR>")
      editor:answer("How deep", "5")
      editor:expect_in("messages", "there is no command `cfg-lsp.novel`")
    end,
  },
  {
    "a Datalog program becomes a grammar, with no grammar open before",
    function()
      local program = "edge(a,b). edge(b,c).\npath(X,Y) :- edge(X,Y).\npath(X,Z) :- path(X,Y), edge(Y,Z).\n"
      local editor = Editor.start({ files = { ["p.dl"] = program }, args = { "p.dl" } })
      editor:command("Cfg from-datalog path(a, c)")
      editor:expect_in("text", "'edge(b,c)'")
      editor:command("Cfg words")
      editor:expect("vim.fn.bufname()", "cfg-lsp://2/words")
      editor:expect_in("text", "edge(a,b) edge(b,c)")
      editor:expect("{ #vim.api.nvim_list_bufs(), #vim.lsp.get_clients({ bufnr = 1 }) }", { 3, 0 })
    end,
  },
  {
    "verbs, options, values, variables and terminals are completed",
    function()
      local editor = Editor.with_grammar("Start -> Stem 'new york' | 'no'\nStem -> 'x'\n")
      expect_completions(editor, "Cfg par", { "parikh", "parse" })
      expect_completions(editor, "vertical Cfg re", { "restart" })
      expect_completions(editor, "Cfg analyze --", { "--cursor", "--start", "--timeout", "--undefined" })
      expect_completions(editor, "Cfg unfold -k 2 --i", { "--in-place" })
      expect_completions(editor, "Cfg convert --to l", { "lark" })
      expect_completions(editor, "Cfg compare g", { "g.cfg" })
      expect_completions(editor, "Cfg range #'x", { "#'x'" })
      expect_completions(editor, "Cfg eval --semiring r", { "rational", "real" })
      expect_completions(editor, "Cfg words --start St", { "Start", "Stem" })
      expect_completions(editor, "Cfg parikh --only n", { '"new york"', "no" })
      expect_completions(editor, "Cfg count --vector no=1,x", { "no=1,x=" })
      editor:type(":Cfg pars<Tab> x ne<Tab><CR>")
      editor:expect_in("text", "Accepted")
    end,
  },
  {
    "what is missing is asked for, and Escape sends nothing",
    function()
      local editor = Editor.with_grammar(SUM)
      editor:command("Cfg unfold")
      editor:answer("k,", "<Esc>")
      editor:choose("eval", ":Cfg<CR>")
      editor:answer("Semiring", "rat<Tab>")
      editor:answer("A terminal's value", "n=1/2 +=0 (=0")
      editor:answer("Sum only the trees", "1")
      editor:expect_in("text", "1/2")
      editor:expect("vim.fn.bufname()", "cfg-lsp://1/eval")
    end,
  },
  {
    "the parser is the file's, unless another is given",
    function()
      local editor = Editor.with_grammar("# cfg-lsp: parser=ll1\n" .. SUM)
      editor:command("Cfg conflicts")
      editor:expect_in("text", "The LL(1) parser")
      editor:command("Cfg table slr1")
      editor:expect_in("text", "The SLR(1) table")
    end,
  },
  {
    "an action asks for k and for terminals",
    function()
      local editor = Editor.with_grammar("S -> 'one' S 'two' | 'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h'\n")
      editor:choose({ "More", "Show Parikh image mod k on chosen terminals" })
      editor:answer("k,", "1")
      editor:answer("Count only", "o<Tab> t<Tab>")
      editor:expect("vim.fn.bufname()", "cfg-lsp://1/parikh")
      local text = editor:text()
      assert(text:find("one") and text:find("two") and not text:find("abcdefgh"), text)
    end,
  },
  {
    "the cursor names the variable, also from a result's window",
    function()
      local editor = Editor.with_grammar(SUM)
      editor:type("j")
      editor:command("Cfg railroad")
      editor:expect_in("screen", "Railroad diagram of T")
      editor:command("Cfg parikh 1 --length")
      editor:expect_in("text", "image of E")
      editor:command("vertical Cfg parikh 1 --length --cursor")
      editor:expect_in("text", "image of T")
      editor:expect("vim.api.nvim_win_get_width(0) < vim.o.columns", true)
    end,
  },
  {
    "mistakes are named",
    function()
      local editor = Editor.with_grammar(SUM)
      for line, complaint in pairs({
        ["unfurl"] = "there is no verb `unfurl`",
        ["unfold -k two"] = "-k should be a whole number",
        ["unfold -k 1 2"] = "-k is given twice",
        ["unfold 1 --in-place=no"] = "--in-place takes no value",
        ["words --limit"] = "--limit needs a value",
        ["words --depth 2"] = "words has no option --depth; it has --limit",
        ["words --start Nothing"] = "Nothing",
        ["restart now"] = "restart takes no options",
      }) do
        editor:command("Cfg " .. line)
        editor:expect_in("messages", complaint)
      end
      editor:expect("#vim.api.nvim_list_wins()", 1)
    end,
  },
  {
    "names stay text",
    function()
      local editor = Editor.with_grammar([[<a%{1+1}b> ::= '|' '%' '"' '`x`' "'d" E']] .. "\nE' ::= '#'\n")
      editor:command([[Cfg parse | % " `x` 'd #]])
      editor:expect_in("text", "Accepted")
      editor:expect_in("screen", "A word tried on a%{1+1}b")
      editor:command("Cfg railroad E'")
      editor:expect_in("screen", "Railroad diagram of E'")
      for number, spelling in ipairs({ [[ "'d"]], [[ ''\''d']], [[="'d"]] }) do
        editor:command("Cfg parikh 1 --only" .. spelling)
        editor:expect("vim.fn.bufname()", ("cfg-lsp://%d/parikh"):format(number + 2))
      end
    end,
  },
  {
    "long work shows progress, leaves typing free and can be cancelled",
    function()
      local editor = Editor.with_grammar("S -> 'a' S 'a' | 'b' S 'b' | 'c' S 'c' | 'd'\n")
      editor:lua([[
        local echo = vim.api.nvim_echo
        vim.api.nvim_echo = function(chunks, ...)
          vim.g.echoed = chunks[1][1]
          return echo(chunks, ...)
        end]])
      editor:command("Cfg ambiguous 1000 --timeout 600")
      editor:expect([[vim.g.echoed:match("^cfg%-lsp ambiguous: .*%(:Cfg cancel%)$") ~= nil]], true)
      editor:type("o# typed<Esc>")
      editor:expect_in("text", "# typed")
      editor:command("Cfg cancel")
      editor:expect_in("messages", "cancelled")
      editor:expect("vim.tbl_count(vim.lsp.get_clients()[1].requests)", 0)
      editor:expect("#vim.api.nvim_list_wins()", 1)
    end,
  },
}
