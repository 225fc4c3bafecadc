-- Finds or builds the tree-sitter parser. Until there is one, the syntax file highlights.

local M = {}

local LANGUAGE = "cfgrammar"
local SOURCES = require("cfg-lsp.program").checkout .. "/server/tree-sitter/src"
local FOLDER = vim.fn.stdpath("data") .. "/cfg-lsp"

---@class cfg-lsp.ParserStatus
---@field state "untried"|"building"|"ready"|"failed"
---@field detail? string The library's path, or why there is none
M.status = { state = "untried" }

---Named after its sources, so that a change to them leads to a new build.
---@return string
local function library_path()
  local system = vim.uv.os_uname()
  local parts = { system.sysname, system.machine }
  local names = vim.iter(vim.fs.dir(SOURCES, { depth = 2 })):map(function(name)
    return name:match(".*%.[ch]$")
  end)
  for _, name in ipairs(vim.fn.sort(names:totable())) do
    local file = assert(io.open(SOURCES .. "/" .. name, "rb"))
    table.insert(parts, file:read("*a"))
    file:close()
  end
  return ("%s/%s-%s.so"):format(FOLDER, LANGUAGE, vim.fn.sha256(table.concat(parts)):sub(1, 16))
end

---@return string[]?
local function compiler()
  for _, candidate in ipairs({ vim.env.CC or "", "cc", "gcc", "clang", "cl" }) do
    local command = vim.split(candidate, "%s+", { trimempty = true })
    if command[1] and vim.fn.executable(command[1]) == 1 then
      return command
    end
  end
end

---@param command string[] The compiler
---@param output string
---@return string[]
local function with_arguments(command, output)
  local sources = { SOURCES .. "/parser.c", SOURCES .. "/scanner.c" }
  local name = vim.fs.basename(command[1]):lower():gsub("%.exe$", "")
  local flags = { "-shared", "-O2", "-std=c11", "-I" .. SOURCES, "-o", output }
  if name == "cl" or name == "clang-cl" then
    flags = { "/nologo", "/LD", "/O2", "/std:c11", "/utf-8", "/I" .. SOURCES, "/Fe" .. output }
  elseif vim.fn.has("win32") == 0 then
    -- Clang for Windows refuses this flag.
    table.insert(flags, 1, "-fPIC")
  end
  return vim.iter({ command, sources, flags }):flatten():totable()
end

---@param path string
---@return boolean
local function load(path)
  local loaded, problem = pcall(function()
    assert(vim.treesitter.language.add(LANGUAGE, { path = path }))
    assert(vim.treesitter.query.get(LANGUAGE, "highlights"), "the queries are not on 'runtimepath'")
  end)
  M.status = loaded and { state = "ready", detail = path } or { state = "failed", detail = problem }
  return loaded
end

---Removes older builds, and those that were left unfinished when Neovim quit.
---@param path string
local function remove_all_but(path)
  for name in vim.fs.dir(FOLDER) do
    if name:match("^" .. LANGUAGE .. "%-%x+%.so") and name ~= vim.fs.basename(path) then
      os.remove(FOLDER .. "/" .. name)
    end
  end
end

---@param path string
local function build(path)
  -- Another Neovim may be building it too, and none may load half a file.
  local partial = ("%s.%d.part"):format(path, vim.uv.os_getpid())
  local command = with_arguments(assert(compiler(), "there is no C compiler: cc, gcc, clang, cl or $CC"), partial)
  -- `cl` leaves its object files where it runs.
  local scratch = vim.fn.tempname()
  ---@param result vim.SystemCompleted
  local function on_exit(result)
    if result.code == 0 and result.signal == 0 then
      vim.uv.fs_rename(partial, path)
    end
    os.remove(partial)
    vim.fn.delete(scratch, "rf")
    if not vim.uv.fs_stat(path) then
      local complaint = vim.trim(result.stderr .. result.stdout)
      M.status = { state = "failed", detail = ("%s failed: %s"):format(command[1], complaint) }
    elseif load(path) then
      remove_all_but(path)
      for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
        if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == LANGUAGE then
          vim.treesitter.start(buffer, LANGUAGE)
        end
      end
    end
  end
  vim.fn.mkdir(FOLDER, "p")
  vim.fn.mkdir(scratch, "p")
  vim.system(command, { cwd = scratch }, vim.schedule_wrap(on_exit))
  M.status = { state = "building" }
end

---Loads the parser, or begins to build it. Only the first call does anything.
---@return nil
function M.prepare()
  if M.status.state ~= "untried" then
    return
  end
  local installed = vim.api.nvim_get_runtime_file("parser/" .. LANGUAGE .. ".*", false)[1]
  local succeeded, problem = pcall(function()
    local path = installed or library_path()
    if not (vim.uv.fs_stat(path) and load(path)) and not installed then
      build(path)
    end
  end)
  if not succeeded then
    M.status = { state = "failed", detail = (tostring(problem):gsub("^.-%.lua:%d+: ", "")) }
  end
end

---@param buffer integer
function M.highlight(buffer)
  M.prepare()
  if M.status.state == "ready" then
    vim.treesitter.start(buffer, LANGUAGE)
  end
end

return M
