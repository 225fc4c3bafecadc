-- `:Cfg`

local arguments = require("cfg-lsp.command.arguments")
local messages = require("cfg-lsp.messages")
local program = require("cfg-lsp.program")
local requests = require("cfg-lsp.command.requests")
local results = require("cfg-lsp.command.results")
local server = require("cfg-lsp.server")
local verbs = require("cfg-lsp.command.verbs")

local M = {}

---The verbs that are not about a grammar.
---@type table<string, fun()>
M.chores = {
  restart = server.restart,
  install = function()
    program.install(server.restart)
  end,
  cancel = function()
    local had_request = requests.cancel()
    if not program.cancel_install() then
      messages.info(had_request and "cancelled" or "nothing is running")
    end
  end,
  log = function()
    vim.cmd.split({ vim.lsp.get_log_path(), magic = { file = false, bar = false } })
    vim.cmd("$")
  end,
}

---@param buffer integer
---@return lsp.Position?
local function cursor(buffer)
  local window = buffer == vim.api.nvim_get_current_buf() and 0 or vim.fn.bufwinid(buffer)
  local client = server.client(buffer)
  return client and window >= 0 and vim.lsp.util.make_position_params(window, client.offset_encoding).position or nil
end

---@param modifiers? vim.api.keyset.cmd.mods
local function choose_verb(modifiers)
  local menu = {
    prompt = "cfg-lsp",
    format_item = function(name)
      return ("%-12s  %s"):format(name, verbs.all[name].summary)
    end,
  }
  vim.ui.select(vim.fn.sort(vim.tbl_keys(verbs.all)), menu, function(name)
    if name then
      M.run(name, modifiers)
    end
  end)
end

---@param line string What follows `:Cfg`
---@param modifiers? vim.api.keyset.cmd.mods
function M.run(line, modifiers)
  local tokens = arguments.split(line)
  if #tokens == 0 then
    return choose_verb(modifiers)
  end
  local name = table.remove(tokens, 1).text
  local verb = verbs.all[name]
  if M.chores[name] and #tokens > 0 then
    return messages.error(name .. " takes no options")
  elseif M.chores[name] then
    return M.chores[name]()
  elseif not verb then
    return messages.error(("there is no verb `%s`; :Cfg alone lists them"):format(name))
  end
  local argument, problem = arguments.read(name, tokens)
  if problem then
    return messages.error(problem)
  end
  local buffer = results.source()
  if argument.cursor or verb.at_cursor then
    argument.cursor, argument.position = nil, cursor(buffer)
  end
  ---@param key string
  ---@return boolean
  local function is_given(key)
    return argument[key] ~= nil
  end
  if verb.needs and not vim.iter(verb.needs):any(is_given) then
    argument.ask = { verb.needs[1] }
  end
  requests.run(buffer, name, argument, modifiers)
end

return M
