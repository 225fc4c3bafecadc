local Editor = require("editor")

local CATALAN = "S -> S S | 'a'\n"

---@param editor Editor
---@param message string
local function expect_only_message(editor, message)
  editor:expect_in("messages", message)
  local told = vim.tbl_filter(function(line)
    return line:find("cfg-lsp", 1, true) ~= nil
  end, vim.split(editor:messages(), "\n"))
  assert(#told == 1, vim.inspect(told))
end

return {
  {
    "a missing server gets one message, and :Cfg install mends it",
    function()
      local files = { ["a.cfg"] = CATALAN, ["b.cfg"] = CATALAN }
      local editor = Editor.start({ server = false, plugin = "copy", files = files, args = { "-o", "a.cfg", "b.cfg" } })
      editor:expect("{ vim.bo[1].filetype, vim.bo[2].filetype }", { "cfgrammar", "cfgrammar" })
      expect_only_message(editor, "no server found. Run :Cfg install")
      editor:command("checkhealth cfg-lsp")
      editor:expect_in("text", "ERROR no server found")
      editor:command("tabclose")

      editor:command("Cfg install")
      editor:expect_in("messages", "needs Rust's `cargo`")
      editor:mock("cargo", "echo 'error: rustc is too old' >&2; exit 101")
      editor:command("Cfg install")
      editor:expect_in("messages", "rustc is too old")
      editor:mock("cargo", "exec sleep 600")
      editor:command("Cfg install")
      editor:command("Cfg cancel")
      editor:expect_in("messages", "the build was stopped")
      local build = 'test "$1" = build -a -f Cargo.lock && mkdir -p target/release && cp %s target/release/'
      editor:mock("cargo", build:format(vim.fn.shellescape(Editor.binary)))
      editor:command("Cfg install")
      editor:expect_codes("expansive")
      editor:expect("#vim.lsp.get_clients({ bufnr = 2 })", 1)
    end,
  },
  {
    "on Windows the running server is stopped while it is rebuilt",
    function()
      local init = [[
        local has = vim.fn.has
        vim.fn.has = function(feature) return feature == "win32" and vim.g.windows or has(feature) end]]
      local editor = Editor.start({ server = false, plugin = "copy", init = init, files = { ["g.cfg"] = CATALAN } })
      -- The build is on PATH too, under another spelling.
      local built = editor.plugin .. "/target/release/cfg-lsp"
      vim.fn.mkdir(vim.fs.dirname(built), "p")
      assert(vim.uv.fs_link(Editor.binary, built) and vim.uv.fs_symlink(built, editor.home .. "/bin/cfg-lsp"))
      editor:command("edit g.cfg")
      editor:expect_server()
      editor:mock("cargo", "until test -f ~/go; do sleep 0.02; done")
      editor:lua([[vim.g.windows = 1; vim.cmd("Cfg install"); vim.g.windows = nil]])
      editor:expect("#vim.lsp.get_clients()", 0)
      Editor.write(editor.home .. "/go", "")
      editor:expect_server()
      assert(not editor:expect_in("messages", "the server is built"):find("comes first"))
    end,
  },
  {
    "the server option is used, and a wrong one is named",
    function()
      local init = [[require("cfg-lsp").setup({ server = "~/nowhere" })]]
      local editor = Editor.start({ init = init, files = { ["g.cfg"] = CATALAN }, args = { "g.cfg" } })
      expect_only_message(editor, "the server `~/nowhere` is no program")
      assert(vim.uv.fs_symlink(Editor.binary, editor.home .. "/my server; $x"))
      editor:command([[lua require("cfg-lsp").setup({ server = "~/my server; $x" })]])
      editor:expect_codes("expansive")
    end,
  },
  {
    "a crash gets one message, and :Cfg restart mends it",
    function()
      local editor = Editor.start({ files = { ["g.cfg"] = CATALAN } })
      editor:mock("cfg-lsp", ('test $# = 0 && echo $$ > ~/pid; exec %s "$@"'):format(vim.fn.shellescape(Editor.binary)))
      editor:command("edit g.cfg")
      editor:expect_codes("expansive")
      editor:command("Cfg unfold 1")
      editor:expect_in("screen", "dim 0–1")
      vim.uv.kill(tonumber(vim.fn.readfile(editor.home .. "/pid")[1]), "sigkill")
      editor:expect("#vim.lsp.get_clients()", 0)
      expect_only_message(editor, "crashed (signal 9). Run :Cfg restart")
      for id = 2, 3 do
        editor:command("Cfg restart")
        editor:expect("vim.tbl_map(function(client) return client.id end, vim.lsp.get_clients())", { id })
        editor:expect_in("screen", "dim 0–∞")
        editor:expect_in("screen", "dim 0–1")
      end
      expect_only_message(editor, "crashed")
      editor:command("Cfg log")
      editor:expect("vim.fn.expand('%:t')", "lsp.log")
    end,
  },
  {
    "it loads late, by 'runtimepath' and `setup`, as lazy.nvim does it",
    function()
      local editor = Editor.start({ plugin = false, files = { ["g.cfg"] = CATALAN }, args = { "g.cfg" } })
      editor:lua(
        [[
        vim.loader.enable()
        vim.opt.runtimepath:prepend(...)
        vim.cmd.runtime("plugin/cfg-lsp.lua")
        local module = vim.loader.find("*", { all = true, rtp = false, paths = { ... } })[1].modname
        require(module).setup({ maxIndex = 1 })]],
        vim.env.SCRATCH .. "/repository"
      )
      editor:expect_codes("expansive", "index-limit")
    end,
  },
  {
    "vim.lsp.config can set the command and the settings",
    function()
      local init = [[vim.lsp.config("cfg-lsp", { cmd = { %q }, settings = { ["cfg-lsp"] = { maxIndex = 1 } } })]]
      local editor = Editor.with_grammar(CATALAN, { server = false, init = init:format(Editor.binary) })
      editor:expect_codes("expansive", "index-limit")
    end,
  },
  {
    ":help has every verb, and its tags are up to date",
    function()
      local editor = Editor.start({ plugin = "copy" })
      editor:command("help cfg-lsp")
      local help = editor:expect_in("text", "*cfg-lsp.txt*")
      for _, verb in ipairs(editor:lua("return vim.fn.getcompletion('Cfg ', 'cmdline')")) do
        assert(help:find("*:Cfg-" .. verb .. "*", 1, true), verb .. " has no help")
      end
      local folder = editor.plugin .. "/editors/nvim/doc"
      local committed = vim.fn.readfile(folder .. "/tags")
      vim.cmd.helptags(vim.fn.fnameescape(folder))
      assert(vim.deep_equal(committed, vim.fn.readfile(folder .. "/tags")), "run :helptags editors/nvim/doc")
    end,
  },
}
