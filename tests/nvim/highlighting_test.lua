local Editor = require("editor")

local LINES = {
  "%start E",
  "E -> T E' 'a#' [0.5] # it's",
  "E' -> '+' T E' | ε",
  [[T -> E'' '\'' SP'.' "x" F'|G' end]],
  "<a b> ::= '\\' <c> /* gone */ 'z'",
}

-- A line, the first character of a piece of it, and that character's syntax group and capture.
local PLACES = {
  { 1, "%start", "Directive", "keyword.directive" },
  { 2, "E ->", "Head", "function" },
  { 2, "->", "Arrow", "operator" },
  { 2, "' 'a", "Word", "variable" },
  { 2, "#'", "String", "string" },
  { 2, "0.5", "Weight", "constant.numeric" },
  { 2, "it's", "Comment", "comment" },
  { 3, "' ->", "Head", "function" },
  { 3, "+", "String", "string" },
  { 3, "T", "Word", "variable" },
  { 3, "|", "Operator", "operator" },
  { 3, "ε", "Empty", "constant.builtin" },
  { 4, "\\", "String", "string" },
  { 4, "SP", "Word", "variable" },
  { 4, ".", "String", "string" },
  { 4, "x", "String", "string" },
  { 4, "G", "Word", "variable" },
  { 4, "end", "Word", "variable" },
  { 5, "b>", "Head", "function" },
  { 5, "<c>", "Word", "variable" },
  { 5, "gone", "Comment", "comment" },
  { 5, "z", "String", "string" },
}

---@param options Editor.Options
---@return Editor
local function open(options)
  options.files, options.args = { ["g.pcfg"] = table.concat(LINES, "\n") }, { "g.pcfg" }
  return Editor.start(options)
end

---@param editor Editor
local function expect_captures(editor)
  editor:expect("vim.b.ts_highlight", true)
  editor:lua("vim.treesitter.get_parser():parse(true)")
  for _, place in ipairs(PLACES) do
    local column = LINES[place[1]]:find(place[2], 1, true)
    local captures = ("vim.treesitter.get_captures_at_pos(0, %d, %d)"):format(place[1] - 1, column - 1)
    editor:expect(("vim.tbl_map(function(each) return each.capture end, %s)"):format(captures), { place[4] })
  end
end

---@param editor Editor
---@return string[]
local function libraries(editor)
  return vim.fn.readdir(editor.home .. "/data/nvim/cfg-lsp")
end

return {
  {
    "the parser is built, kept, rebuilt when its sources change, or found",
    function()
      local editor = open({ compiler = true, plugin = "copy" })
      expect_captures(editor)
      editor:expect("vim.treesitter.query.get('cfgrammar', 'locals').captures[2]", "local.definition")
      local first = libraries(editor)
      assert(#first == 1, vim.inspect(first))
      editor:command("set filetype=text")
      editor:expect("vim.b.ts_highlight", vim.NIL)

      local without_compiler = open({ home = editor.home })
      expect_captures(without_compiler)
      without_compiler:command("checkhealth cfg-lsp")
      local report = without_compiler:expect_in("text", "OK Loaded from")
      assert(report:find("OK cfg%-lsp %d") and not report:find("ERROR") and not report:find("WARNING"), report)

      vim.fn.writefile({ "// changed" }, editor.plugin .. "/server/tree-sitter/src/characters.h", "a")
      expect_captures(open({ home = editor.home, compiler = true }))
      local second = libraries(editor)
      assert(#second == 1 and second[1] ~= first[1], vim.inspect(second))

      local config = editor.home .. "/config/nvim"
      vim.fn.mkdir(config .. "/parser")
      assert(os.rename(editor.home .. "/data/nvim/cfg-lsp/" .. second[1], config .. "/parser/cfgrammar.so"))
      expect_captures(open({ home = editor.home }))
    end,
  },
  {
    "every capture is one of Helix's scopes, and a weight is still a number here",
    function()
      local scopes = "comment constant.builtin constant.numeric function keyword keyword.directive operator "
        .. "punctuation.special string string.regexp variable"
      local editor = open({})
      local query = table.concat(vim.fn.readfile(editor.plugin .. "/queries/cfgrammar/highlights.scm"), "\n")
      for capture in query:gmatch("@([%l.]+)") do
        assert(vim.list_contains(vim.split(scopes, " "), capture), capture)
      end
      editor:expect("vim.api.nvim_get_hl(0, { name = '@constant.numeric.cfgrammar' }).link", "@number.cfgrammar")
    end,
  },
  {
    "with no compiler the syntax file highlights, and a prime opens no string",
    function()
      local editor = open({})
      for _, place in ipairs(PLACES) do
        local column = LINES[place[1]]:find(place[2], 1, true)
        local group = ("vim.fn.synIDattr(vim.fn.synID(%d, %d, 0), 'name')"):format(place[1], column)
        editor:expect(group, "cfgrammar" .. place[3])
      end
      editor:command("checkhealth cfg-lsp")
      editor:expect_in("text", "there is no C compiler")
    end,
  },
  {
    "Microsoft's compiler gets its own flags, and none on Windows gets -fPIC",
    function()
      for compiler, flag in pairs({ cl = "/LD", clang = "-shared" }) do
        local editor = Editor.start({})
        editor:mock(compiler, 'echo "$@"; exit 1')
        editor:lua([[
          local parser, has = require("cfg-lsp.parser"), vim.fn.has
          vim.fn.has = function(feature) return feature == "win32" and 1 or has(feature) end
          parser.prepare()
          vim.fn.has = has]])
        editor:expect("require('cfg-lsp.parser').status.state", "failed")
        local flags = editor:lua("return require('cfg-lsp.parser').status.detail")
        assert(flags:find(flag, 1, true) and not flags:find("fPIC"), flags)
      end
    end,
  },
  {
    "a compiler that fails leaves no half-built parser",
    function()
      local editor = Editor.start({})
      editor:mock("cc", 'for last; do :; done; echo half > "$last"; echo "disk full" >&2; exit 1')
      editor:command("edit g.pcfg")
      editor:expect("vim.b.current_syntax", "cfgrammar")
      editor:command("checkhealth cfg-lsp")
      editor:expect_in("text", "cc failed: disk full")
      assert(#libraries(editor) == 0)
    end,
  },
}
