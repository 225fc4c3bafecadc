-- What Neovim does with the commands that code actions and the code lens carry.

local messages = require("cfg-lsp.messages")
local requests = require("cfg-lsp.command.requests")

local M = {}

---@param command lsp.Command
---@return cfg-lsp.Argument
local function argument_of(command)
  return vim.deepcopy(vim.tbl_get(command, "arguments", 1) or {})
end

---@param client vim.lsp.Client
---@param action lsp.CodeAction
---@param context lsp.HandlerContext
local function apply(client, action, context)
  if action.edit then
    local outcome = require("cfg-lsp.edits").apply(nil, { edit = action.edit }, context)
    if not outcome.applied then
      return messages.error(outcome.failureReason or "the edit could not be applied")
    end
  end
  if action.command then
    client:exec_cmd(action.command, context)
  end
end

---@param client vim.lsp.Client
---@param action lsp.CodeAction
---@param context lsp.HandlerContext
local function resolve_and_apply(client, action, context)
  if action.edit or action.command then
    return apply(client, action, context)
  end
  client:request("codeAction/resolve", action, function(failure, resolved)
    if failure then
      return messages.error(failure.message)
    end
    apply(client, resolved, context)
  end, context.bufnr)
end

---@type table<string, fun(command: lsp.Command, context: lsp.HandlerContext)>
local OWN = {}

function OWN.summary(_, context)
  -- Neovim takes a lens away when it is run.
  require("cfg-lsp.annotations").refresh_lens(context.bufnr)
  vim.lsp.buf.code_action()
end

function OWN.more(command, context)
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  local menu = {
    prompt = "More actions:",
    format_item = function(action)
      return vim.fn.strtrans(action.title)
    end,
  }
  requests.send(client, context.bufnr, "more", argument_of(command), function(actions)
    vim.ui.select(actions, menu, function(action)
      if action then
        resolve_and_apply(client, action, context)
      end
    end)
  end)
end

---Handles each of the server's commands that the user's configuration does not.
---@param client vim.lsp.Client
function M.take_over(client)
  for _, id in ipairs(vim.tbl_get(client.server_capabilities, "executeCommandProvider", "commands") or {}) do
    local name = id:gsub("^cfg%-lsp%.", "")
    client.commands[id] = client.commands[id]
      or OWN[name]
      or function(command, context)
        requests.run(context.bufnr, name, argument_of(command))
      end
  end
end

return M
