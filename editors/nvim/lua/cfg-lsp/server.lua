-- The language server's life: starting, settings, crashes and restarts.

local formats = require("cfg-lsp.formats")
local messages = require("cfg-lsp.messages")
local program = require("cfg-lsp.program")

local M = {}

local NAME = "cfg-lsp"
local SIGTERM = 15
local START_MS = 3000

M.NOT_RUNNING = "the server is not running. Run :Cfg restart."

local told_missing = false

---@return vim.lsp.Client[]
function M.clients()
  return vim.lsp.get_clients({ name = NAME, _uninitialized = true })
end

---Called for every buffer that gets a file type. Neovim starts no server until `on_root` is called.
---@param buffer integer
---@param on_root fun(root?: string)
function M.root_dir(buffer, on_root)
  if not formats.is_grammar(buffer) then
    for _, client in ipairs(vim.lsp.get_clients({ name = NAME, bufnr = buffer, _uninitialized = true })) do
      vim.lsp.buf_detach_client(buffer, client.id)
    end
    return
  end
  local _, problem = program.find()
  if not problem then
    on_root(vim.fs.root(buffer, ".git"))
  elseif not told_missing then
    told_missing = true
    messages.warn(problem)
  end
end

---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
function M.spawn(dispatchers)
  ---@param code integer
  ---@param signal integer
  local function on_exit(code, signal)
    if code ~= 0 or (signal ~= 0 and signal ~= SIGTERM) then
      local cause = signal ~= 0 and "signal " .. signal or "status " .. code
      messages.error(("the server crashed (%s). Run :Cfg restart, or see :Cfg log."):format(cause))
    end
    -- Told of the failure, Neovim would add a second message, with no remedy.
    dispatchers.on_exit(0, 0)
  end
  return vim.lsp.rpc.start({ (assert(program.find())) }, vim.tbl_extend("force", dispatchers, { on_exit = on_exit }))
end

---The buffer's client, waited for if it is still starting.
---@param buffer integer
---@return vim.lsp.Client? client
---@return string? problem
function M.client(buffer)
  ---@return vim.lsp.Client?
  local function attached()
    return vim.iter(vim.lsp.get_clients({ name = NAME, bufnr = buffer })):find(function(client)
      return not client:is_stopped()
    end)
  end
  if not formats.is_grammar(buffer) then
    return nil, "this buffer holds no grammar. If it does, :set filetype=cfgrammar"
  elseif not attached() then
    local _, problem = program.find()
    if problem or not vim.wait(START_MS, attached, 10) then
      return nil, problem or M.NOT_RUNNING
    end
  end
  return attached()
end

---Any running server, or else a new one.
---@param options vim.lsp.start.Opts
---@return integer? client_id
local function start(options)
  local config = vim.deepcopy(vim.lsp.config[NAME])
  config.root_dir = nil
  ---@param client vim.lsp.Client
  ---@return boolean
  function options.reuse_client(client)
    return client.name == NAME and not client:is_stopped()
  end
  return vim.lsp.start(config, options)
end

---A client for what needs no grammar: the list of verbs, or a Datalog program.
---@return vim.lsp.Client? client
---@return string? problem
function M.any_client()
  local _, problem = program.find()
  local client = not problem and vim.lsp.get_client_by_id(start({ attach = false }) or 0)
  if client and vim.wait(START_MS, function()
    return client.initialized
  end, 10) then
    return client
  end
  return nil, problem or M.NOT_RUNNING
end

---`vim.lsp.enable` passes over buffers that are not files.
---@param buffer integer
function M.attach_scratch(buffer)
  start({ bufnr = buffer })
end

---@return nil
function M.stop()
  for _, client in ipairs(M.clients()) do
    client:stop(true)
  end
  vim.wait(START_MS, function()
    return #M.clients() == 0
  end, 10)
end

---@return nil
function M.restart()
  told_missing = false
  M.stop()
  vim.lsp.enable(NAME)
  for _, buffer in ipairs(program.find() and vim.api.nvim_list_bufs() or {}) do
    if formats.is_grammar(buffer) and vim.b[buffer].cfg_lsp_source then
      M.attach_scratch(buffer)
    end
  end
end

---@param settings table<string, any> Merged into those given before
---@param path? string Another program
function M.configure(settings, path)
  if next(settings) then
    vim.lsp.config(NAME, { settings = { [NAME] = settings } })
    for _, client in ipairs(M.clients()) do
      client.settings = vim.deepcopy(vim.lsp.config[NAME].settings)
      if client.initialized then
        client:notify("workspace/didChangeConfiguration", { settings = client.settings })
        require("cfg-lsp.annotations").renew_hints(client)
      end
    end
  end
  if path and path ~= program.chosen then
    program.chosen = path
    M.restart()
  end
end

return M
