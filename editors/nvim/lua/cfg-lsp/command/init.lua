-- `:Cfg`

local arguments = require("cfg-lsp.command.arguments")
local formats = require("cfg-lsp.formats")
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
    program.install(server)
  end,
  cancel = function()
    local had_request = requests.cancel()
    if not program.cancel_install() then
      messages.info(had_request and "cancelled" or "nothing is running")
    end
  end,
  log = function()
    vim.cmd.split({ vim.lsp.log.get_filename(), magic = { file = false, bar = false } })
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

---@param client vim.lsp.Client
---@param modifiers? vim.api.keyset.cmd.mods
local function choose_verb(client, modifiers)
  local menu = {
    prompt = "cfg-lsp",
    format_item = function(verb)
      return ("%-12s  %s"):format(verb.name, verb.title)
    end,
  }
  vim.ui.select(verbs.all(client), menu, function(verb)
    if verb then
      M.run(verb.name, modifiers)
    end
  end)
end

---@param line string What follows `:Cfg`
---@param modifiers? vim.api.keyset.cmd.mods
function M.run(line, modifiers)
  local tokens = arguments.split(line)
  local name = (table.remove(tokens, 1) or {}).text
  if M.chores[name] and #tokens > 0 then
    return messages.error(name .. " takes no options")
  elseif M.chores[name] then
    return M.chores[name]()
  end
  local buffer = results.source()
  local client, absence = (formats.is_grammar(buffer) and server.client or server.any_client)(buffer)
  if not client then
    return messages.error(assert(absence))
  elseif not name then
    return choose_verb(client, modifiers)
  end
  local verb = verbs.named(client, name)
  if not verb then
    return messages.error(("there is no verb `%s`; :Cfg alone lists them"):format(name))
  end
  local argument, problem = arguments.read(verb, tokens)
  if problem then
    return messages.error(problem)
  end
  if argument.cursor or verb.atCursor then
    argument.cursor, argument.position = nil, cursor(buffer)
  end
  argument.ask = verbs.missing(verb, argument)
  requests.run(buffer, name, argument, modifiers)
end

return M
