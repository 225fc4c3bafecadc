-- The one way by which `:Cfg` and code actions run a command of the server.

local messages = require("cfg-lsp.messages")
local offers = require("cfg-lsp.command.offers")
local other = require("cfg-lsp.command.other")
local prompts = require("cfg-lsp.command.prompts")
local results = require("cfg-lsp.command.results")
local server = require("cfg-lsp.server")
local verbs = require("cfg-lsp.command.verbs")

local M = {}

local METHOD = "workspace/executeCommand"

local lent = 0

---Opens a copy of a buffer's text on the server, which is otherwise sent only grammars.
---@param client vim.lsp.Client
---@param buffer integer
---@return string uri
local function lend(client, buffer)
  lent = lent + 1
  local uri = "cfg-lsp://program/" .. lent
  local document = { uri = uri, languageId = "datalog", version = 0, text = other.text_of(buffer) }
  client:notify("textDocument/didOpen", { textDocument = document })
  return uri
end

---Runs a command, and shows only its failure.
---@param client vim.lsp.Client
---@param buffer integer
---@param name string
---@param argument cfg-lsp.Argument
---@param on_result fun(result: any) Not called for a command that gives none
function M.send(client, buffer, name, argument, on_result)
  argument = vim.tbl_extend("keep", argument, { uri = vim.uri_from_bufnr(buffer) })
  argument.present = false
  ---@param failure? lsp.ResponseError
  ---@param result any
  local function on_answer(failure, result)
    messages.progress()
    if failure then
      messages.error(failure.message)
    elseif result then
      on_result(result)
    end
  end
  if not client:request(METHOD, { command = "cfg-lsp." .. name, arguments = { argument } }, on_answer, buffer) then
    messages.error(server.NOT_RUNNING)
  end
end

---Asks for the keys in `argument.ask`, runs the command, and shows its result.
---@param buffer integer
---@param name string The verb
---@param argument cfg-lsp.Argument
---@param modifiers? vim.api.keyset.cmd.mods Where the result's window goes
function M.run(buffer, name, argument, modifiers)
  local is_program = name == "from-datalog"
  local client, problem = (is_program and server.any_client or server.client)(buffer)
  if not client then
    return messages.error(assert(problem))
  end
  local keys, window = argument.ask or {}, vim.api.nvim_get_current_win()
  argument.ask = nil
  ---@param result cfg-lsp.Result
  local function show(result)
    local offered = offers.of(name, argument, result, function(...)
      M.run(buffer, ...)
    end)
    results.show(result, { verb = name, source = buffer, window = window, modifiers = modifiers, offers = offered })
  end
  local function send()
    argument.uri = is_program and lend(client, buffer) or nil
    M.send(client, buffer, name, argument, show)
    if is_program then
      -- The request has its own copy of the text, and a cancelled one never calls back.
      client:notify("textDocument/didClose", { textDocument = { uri = argument.uri } })
    end
  end
  if name == "compare" then
    return other.fetch(buffer, argument, send)
  elseif name == "parikh" then
    argument.readable = true
  end
  prompts.ask(buffer, verbs.named(client, name) or { options = {}, prompts = {} }, keys, argument, send)
end

---@param client vim.lsp.Client
---@return integer[] ids
function M.pending(client)
  return vim.tbl_filter(function(id)
    return client.requests[id].method == METHOD and client.requests[id].type == "pending"
  end, vim.tbl_keys(client.requests))
end

---@return boolean was_running
function M.cancel()
  local was_running = false
  for _, client in ipairs(server.clients()) do
    for _, id in ipairs(M.pending(client)) do
      client:cancel_request(id)
      was_running = true
    end
  end
  return was_running
end

return M
