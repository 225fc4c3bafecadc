-- Finds or builds the `cfg-lsp` program.

local messages = require("cfg-lsp.messages")

local M = {}

---The repository that the plugin was installed from.
M.checkout = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h:h")

---The `server` option.
---@type string?
M.chosen = nil

---@type vim.SystemObj?
local cargo

---@return string? path
---@return string? problem with its remedy
function M.find()
  local command = vim.lsp.config["cfg-lsp"].cmd
  local chosen = type(command) == "table" and command[1] or M.chosen
  for _, name in ipairs(chosen and { chosen } or { "cfg-lsp", M.checkout .. "/target/release/cfg-lsp" }) do
    local path = vim.fn.exepath(vim.startswith(name, "~") and vim.fs.normalize(name) or name)
    if path ~= "" then
      return path
    end
  end
  if chosen then
    return nil, ("the server `%s` is no program. Correct the `server` option."):format(chosen)
  end
  return nil, "no server found. Run :Cfg install, or put cfg-lsp on PATH."
end

---Whether a program is the one that `install` builds. Links, slashes and case give one file many spellings.
---@param path? string
---@return boolean
local function is_own_build(path)
  local own = vim.uv.fs_realpath(vim.fn.exepath(M.checkout .. "/target/release/cfg-lsp"))
  return path ~= nil and own ~= nil and vim.uv.fs_realpath(path) == own
end

---Builds the server in the checkout, in the background.
---@param server { stop: fun(), restart: fun() }
function M.install(server)
  if cargo then
    return messages.info("the server is being built already")
  elseif vim.fn.executable("cargo") == 0 then
    return messages.error("building the server needs Rust's `cargo`; see https://rustup.rs")
  end
  -- Windows lets no one replace a program that is running.
  local is_stopped = vim.fn.has("win32") == 1 and is_own_build(M.find())
  if is_stopped then
    server.stop()
  end
  local log = ""
  ---@param _ string?
  ---@param text string?
  local function on_output(_, text)
    log = log .. (text or "")
    local step = (text or ""):match("([^\n]+)\n$")
    if step then
      vim.schedule_wrap(messages.progress)("cfg-lsp: " .. vim.trim(step))
    end
  end
  ---@param result vim.SystemCompleted
  local function on_exit(result)
    cargo = nil
    messages.progress()
    if result.signal ~= 0 then
      messages.info("the build was stopped")
    elseif result.code ~= 0 then
      local lines = vim.split(vim.trim(log), "\n")
      messages.error("cargo failed:\n" .. table.concat(lines, "\n", math.max(1, #lines - 14)))
    else
      local path, problem = M.find()
      local is_used = is_own_build(path)
      messages.info("the server is built" .. (is_used and "" or ", but " .. (problem or path .. " comes first")))
    end
    if is_stopped or (result.code == 0 and result.signal == 0) then
      server.restart()
    end
  end
  local command = { "cargo", "build", "--release", "--locked", "--package=cfg-lsp", "--target-dir=target" }
  cargo = vim.system(command, { cwd = M.checkout, text = true, stderr = on_output }, vim.schedule_wrap(on_exit))
  messages.progress("cfg-lsp: building the server")
end

---@return boolean was_running
function M.cancel_install()
  if cargo then
    cargo:kill("sigterm")
  end
  return cargo ~= nil
end

return M
