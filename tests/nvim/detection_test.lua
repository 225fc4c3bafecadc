local Editor = require("editor")

local RULE = "S -> 'a' S | 'b'\n"

---Opens a grammar and waits for it. Files opened before it have then had their turn.
---@param editor Editor
local function wait_for_verdicts(editor)
  Editor.write(editor.home .. "/work/last.cfg", RULE)
  editor:command("edit last.cfg")
  editor:expect_server()
end

---@param editor Editor
---@param name string
---@param filetype string
local function expect_left_alone(editor, name, filetype)
  local buffer = ("vim.fn.bufnr(%q)"):format(name)
  editor:expect(
    ("{ vim.bo[%s].filetype, #vim.lsp.get_clients({ bufnr = %s }) }"):format(buffer, buffer),
    { filetype, 0 }
  )
end

return {
  {
    "settings files are left alone",
    function()
      local files = {
        ["setup.cfg"] = "[metadata]\nname = demo\n",
        ["game.cfg"] = "[video]\nwidth = 800\nheight = 600\n; menu -> video\n",
      }
      local editor = Editor.start({ files = files, args = { "setup.cfg" } })
      editor:command("edit game.cfg")
      wait_for_verdicts(editor)
      expect_left_alone(editor, "setup.cfg", "dosini")
      expect_left_alone(editor, "game.cfg", "cfg")
      editor:command("buffer game.cfg")
      editor:command("Cfg words")
      editor:expect_in("messages", "holds no grammar")
    end,
  },
  {
    "an empty file becomes a grammar while a rule is typed",
    function()
      local editor = Editor.start({ args = { "new.cfg" } })
      editor:expect("vim.bo.filetype", "cfg")
      editor:type("iS -> S S | 'a'")
      editor:expect("{ vim.bo.filetype, vim.fn.mode() }", { "cfgrammar", "i" })
      editor:type("<Esc>")
      editor:expect_codes("expansive")
      editor:command("write | edit")
      editor:expect("{ vim.bo.filetype, vim.bo.modified }", { "cfgrammar", false })
      editor:expect_codes("expansive")
    end,
  },
  {
    "a file type set by hand stays",
    function()
      local files = { ["modeline.cfg"] = RULE .. "# vim: ft=cfg\n", ["flag.cfg"] = RULE, ["other.cfg"] = RULE }
      local editor = Editor.start({ files = files, args = { "flag.cfg", "-c", "set filetype=cfg" } })
      editor:command("edit modeline.cfg")
      editor:command("edit other.cfg | set filetype=text")
      editor:command("edit typed.cfg")
      editor:command("set filetype=cfg")
      editor:type("i" .. RULE .. "<Esc>")
      editor:command("edit witness.cfg")
      editor:type("i" .. RULE .. "<Esc>")
      editor:expect_server()
      for name, filetype in pairs({ modeline = "cfg", flag = "cfg", typed = "cfg", other = "text" }) do
        expect_left_alone(editor, name .. ".cfg", filetype)
      end
      editor:command("set filetype=cfg")
      editor:expect("#vim.lsp.get_clients({ bufnr = 0 })", 0)
      wait_for_verdicts(editor)
      expect_left_alone(editor, "witness.cfg", "cfg")
    end,
  },
  {
    ".pcfg and .cfga are grammars, unless the user says otherwise",
    function()
      local editor = Editor.start({ args = { "-o", "a.pcfg", "b.cfga" } })
      editor:expect("{ vim.bo[1].filetype, vim.bo[2].filetype }", { "cfgrammar", "cfgrammar" })
      editor = Editor.start({ args = { "a.pcfg" }, init = [[vim.filetype.add({ extension = { pcfg = "text" } })]] })
      editor:expect("vim.bo.filetype", "text")
    end,
  },
  {
    "other tools' grammars are served, keep their file type, and can be turned off",
    function()
      local files = {
        ["a.y"] = "%%\ns: s s | 'a';\n",
        ["b.lark"] = 'start: start start | "a"\n',
        ["c.g4"] = "grammar c;\ns: s s | 'a';\n",
        ["d.gbnf"] = 'root ::= "a" root root | "b"\n',
        ["e.abnf"] = 's = s s / "a"\n',
        ["f.ebnf"] = 's = s, s | "a";\n',
      }
      local editor = Editor.start({ files = files, init = "vim.cmd('autocmd BufRead *.gbnf setfiletype llama')" })
      for name, filetype in
        vim.spairs({
          ["a.y"] = "yacc",
          ["b.lark"] = "lark",
          ["c.g4"] = "antlr4",
          ["d.gbnf"] = "llama",
          ["e.abnf"] = "abnf",
          ["f.ebnf"] = "ebnf",
        })
      do
        editor:command("edit " .. name)
        local is_read = "vim.iter(vim.diagnostic.get(0)):any(function(each) return each.code == 'expansive' end)"
        editor:expect(("{ vim.fn.bufname(), vim.bo.filetype, %s }"):format(is_read), { name, filetype, true })
      end
      editor:command([[lua require("cfg-lsp").setup({ formats = { bison = false } })]])
      expect_left_alone(editor, "a.y", "yacc")
      editor:expect_server()
      editor:command("buffer a.y")
      editor:command([[lua require("cfg-lsp").setup({ formats = { bison = true, yak = false } })]])
      editor:expect_server()
      editor:expect_in("messages", "there is no format `yak`")
    end,
  },
  {
    "a Latin-1 file with an awkward name is read",
    function()
      local name = "a %b #c $(d) 'é'|.cfg"
      local editor = Editor.start({ files = { [name] = "S -> 'caf\233' S S | 'b'\n" }, args = { name } })
      editor:expect_codes("expansive")
      editor:command("Cfg words")
      editor:expect_in("text", "café b b")
    end,
  },
}
