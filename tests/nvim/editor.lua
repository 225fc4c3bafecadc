-- A Neovim of its own for a test, with fresh XDG folders, driven by keys as a person would.

local SCRATCH = assert(vim.env.SCRATCH, "run this through tests/nvim/run")
local PATIENCE_MS = 30000

---@class Editor
---@field home string
---@field plugin string Where the plugin is installed
---@field channel integer
local Editor = { binary = SCRATCH .. "/cfg-lsp" }
Editor.__index = Editor

---@class Editor.Options
---@field files? table<string, string> By path in the working folder
---@field args? string[]
---@field init? string The user's init.lua
---@field server? false Leave the server off PATH
---@field compiler? true Put the C compiler on PATH
---@field plugin? false|"copy" No plugin, or a copy that the test may change
---@field home? string That of an earlier editor

---@type Editor[]
local running = {}
local homes, questions = 0, 0

---What the editors replied, by question.
---@type table<integer, [boolean, any]>
Answers = {}

---@param path string
---@param text string
function Editor.write(path, text)
  vim.fn.mkdir(vim.fs.dirname(path), "p")
  local file = assert(io.open(path, "wb"))
  file:write(text)
  file:close()
end

---@param options Editor.Options
---@return string home
local function furnish(options)
  homes = homes + 1
  local home = ("%s/home %d"):format(SCRATCH, homes)
  local packages = home .. "/data/nvim/site/pack/tests/start"
  for _, folder in ipairs({ packages, home .. "/bin", home .. "/work" }) do
    vim.fn.mkdir(folder, "p")
  end
  if options.plugin == "copy" then
    assert(vim.system({ "cp", "-R", SCRATCH .. "/repository", packages .. "/cfg-lsp" }):wait().code == 0)
  elseif options.plugin ~= false then
    assert(vim.uv.fs_symlink(SCRATCH .. "/repository", packages .. "/cfg-lsp"))
  end
  if options.server ~= false then
    assert(vim.uv.fs_symlink(Editor.binary, home .. "/bin/cfg-lsp"))
  end
  return home
end

---@param options Editor.Options
---@return Editor
function Editor.start(options)
  local home = options.home or furnish(options)
  for name, text in pairs(options.files or {}) do
    Editor.write(home .. "/work/" .. name, text)
  end
  -- Root has no modelines by default.
  Editor.write(home .. "/config/nvim/init.lua", "vim.o.modeline = true\n" .. (options.init or ""))
  local env =
    { HOME = home, LANG = "C.UTF-8", PATH = home .. "/bin" .. (options.compiler and ":" .. vim.env.PATH or "") }
  for _, kind in ipairs({ "config", "data", "state", "cache" }) do
    env[("XDG_%s_HOME"):format(kind:upper())] = home .. "/" .. kind
  end
  local command = { vim.v.progpath, "--embed", "--headless", "-n", unpack(options.args or {}) }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = home .. "/work", env = env, clear_env = true })
  local plugin = home .. "/data/nvim/site/pack/tests/start/cfg-lsp"
  local editor = setmetatable({ home = home, plugin = plugin, channel = channel }, Editor)
  table.insert(running, editor)
  editor:expect("vim.v.vim_did_enter", 1)
  return editor
end

---Opens `g.cfg`, and waits until the server has it.
---@param text string
---@param options? Editor.Options
---@return Editor
function Editor.with_grammar(text, options)
  local editor =
    Editor.start(vim.tbl_extend("error", { files = { ["g.cfg"] = text }, args = { "g.cfg" } }, options or {}))
  editor:expect_server()
  return editor
end

function Editor.stop_all()
  for _, editor in ipairs(running) do
    vim.fn.jobstop(editor.channel)
    vim.fn.jobwait({ editor.channel }, PATIENCE_MS)
  end
  running = {}
end

---@return string
function Editor.describe_all()
  local descriptions = vim.tbl_map(function(editor)
    local _, description = pcall(function()
      return ("Screen:\n%s\nMessages:\n%s"):format(editor:screen(), editor:messages())
    end)
    return description
  end, running)
  return table.concat(descriptions, "\n")
end

function Editor.expect_no_lua_errors()
  for _, editor in ipairs(running) do
    local messages = editor:messages()
    assert(not (messages:find("E%d+:") or messages:find("stack traceback")), "Neovim showed an error")
  end
end

---@param what string
---@param probe fun(): any
---@param accepts fun(value: any): boolean
local function eventually(what, probe, accepts)
  local deadline = vim.uv.hrtime() + PATIENCE_MS * 1e6
  repeat
    local answered, value = pcall(probe)
    if answered and accepts(value) then
      return value
    elseif vim.uv.hrtime() > deadline then
      error(("expected %s, but got %s"):format(what, type(value) == "string" and value or vim.inspect(value)), 3)
    end
    vim.wait(15)
  until false
end

---@param code string Lua, which finds the further arguments in `...`
---@return any
function Editor:lua(code, ...)
  -- A request would wait for ever behind "Press ENTER", so the answer comes as a notification.
  local relay = [[
    local number, code, arguments = ...
    local succeeded, value = pcall(assert(loadstring(code)), unpack(arguments))
    vim.rpcnotify(1, "nvim_exec_lua", "local number, answer = ...; Answers[number] = answer", {
      number, { succeeded, value == nil and vim.NIL or value },
    })]]
  questions = questions + 1
  local number = questions
  vim.rpcnotify(self.channel, "nvim_exec_lua", relay, { number, code, { ... } })
  eventually("an answer", function()
    local is_answered = vim.wait(200, function()
      return Answers[number] ~= nil
    end, 1)
    if not is_answered and vim.rpcrequest(self.channel, "nvim_get_mode").mode:match("^rm?$") then
      self:type("<Esc>")
    end
    return is_answered
  end, function(is_answered)
    return is_answered
  end)
  return select(2, assert(unpack(Answers[number])))
end

---@param keys string As in a mapping
function Editor:type(keys)
  vim.rpcrequest(self.channel, "nvim_input", keys)
end

---@param line string Typed as it is, after a colon
function Editor:command(line)
  self:type(":" .. line:gsub("<", "<lt>") .. "<CR>")
end

---@param expression string Lua
---@param expected any
function Editor:expect(expression, expected)
  eventually(expression .. " to be " .. vim.inspect(expected), function()
    return self:lua("return " .. expression)
  end, function(value)
    return vim.deep_equal(value, expected)
  end)
end

---Waits until a method's result holds some text.
---@param source "screen"|"messages"|"text"
---@param wanted string
---@return string
function Editor:expect_in(source, wanted)
  return eventually(("`%s` in the %s"):format(wanted, source), function()
    return self[source](self)
  end, function(text)
    return text:find(wanted, 1, true) ~= nil
  end)
end

function Editor:expect_server()
  self:expect("#vim.lsp.get_clients({ bufnr = 0 })", 1)
end

---@param ... string The codes of the buffer's diagnostics, in alphabetical order
function Editor:expect_codes(...)
  self:expect("vim.fn.sort(vim.tbl_map(function(each) return each.code end, vim.diagnostic.get(0)))", { ... })
end

---@return string
function Editor:text()
  return self:lua([[return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") .. "\n"]])
end

---@return string
function Editor:messages()
  return self:lua([[return vim.api.nvim_exec2("messages", { output = true }).output]])
end

---@return string
function Editor:screen()
  return self:lua([[
    vim.cmd.redraw()
    local rows = {}
    for row = 1, vim.o.lines do
      for column = 1, vim.o.columns do
        rows[row] = (rows[row] or "") .. vim.fn.screenstring(row, column)
      end
    end
    return (table.concat(rows, "\n"):gsub(" +\n", "\n"))
  ]])
end

---Opens the menu of code actions, or another, and picks the first entry that starts with `title`.
---@param title string|string[] Or one for each of several menus in a row
---@param keys? string
function Editor:choose(title, keys)
  self:lua(
    [[
    local wanted = ...
    vim.ui.select = function(items, menu, on_choice)
      local title = table.remove(wanted, 1)
      local titles = vim.tbl_map(menu.format_item, items)
      local index = vim.iter(ipairs(titles)):find(function(_, each) return vim.startswith(each, title) end)
      on_choice(assert(items[index], table.concat(titles, "\n")), index)
    end]],
    type(title) == "string" and { title } or title
  )
  self:type(keys or "gra")
end

---Waits for a prompt that starts with `question`, and replaces what it offers.
---@param question string
---@param keys string
function Editor:answer(question, keys)
  self:expect(("vim.fn.getcmdprompt():sub(1, %d)"):format(#question), question)
  self:type("<C-u>" .. keys .. "<CR>")
end

---Puts a shell script on the editor's PATH.
---@param name string
---@param script string
function Editor:mock(name, script)
  local path = self.home .. "/bin/" .. name
  os.remove(path)
  Editor.write(path, ("#!/bin/sh\nPATH=%s\n%s\n"):format(vim.fn.shellescape(vim.env.PATH), script))
  assert(vim.uv.fs_chmod(path, tonumber("755", 8)))
end

return Editor
