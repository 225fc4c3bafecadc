-- Asks for the options that a command lacks. Escape ends the command quietly.

local arguments = require("cfg-lsp.command.arguments")
local completion = require("cfg-lsp.command.completion")
local messages = require("cfg-lsp.messages")
local verbs = require("cfg-lsp.command.verbs")

local M = {}

---`input()` takes its completion by name, so the question being asked is kept here.
---@type { buffer: integer, option: cfg-lsp.Option }
local current

---@param typed string
---@return string[]
function M.complete(typed)
  local before, lead = typed:match("^(.-)(%S*)$")
  return vim.tbl_map(function(value)
    return before .. value
  end, completion.values(current.buffer, current.option, lead))
end

---@param argument cfg-lsp.Argument
---@param option cfg-lsp.Option
---@param answer string
---@return string? problem
local function take(argument, option, answer)
  if not option.repeats then
    return arguments.set(argument, option, vim.trim(answer))
  end
  for _, token in ipairs(arguments.split(answer)) do
    arguments.set(argument, option, token.text)
  end
  if option.key == "only" and not argument.only then
    return "name at least one terminal to count"
  end
end

---@param buffer integer
---@param name string The verb
---@param keys string[] The options to ask for
---@param argument cfg-lsp.Argument Takes the answers
---@param on_answered fun()
function M.ask(buffer, name, keys, argument, on_answered)
  if #keys == 0 then
    return on_answered()
  end
  local option = verbs.all[name] and verbs.by_key(verbs.all[name], keys[1])
  if not (option and option.prompt) then
    return messages.error(("the server needs `%s`. Update the plugin to give it."):format(keys[1]))
  end
  current = { buffer = buffer, option = option }
  local question = {
    prompt = option.prompt .. ": ",
    default = option.default,
    completion = "customlist,v:lua.require'cfg-lsp.command.prompts'.complete",
  }
  vim.ui.input(question, function(answer)
    messages.progress()
    if not answer then
      return
    end
    local problem = take(argument, option, answer)
    if problem then
      return messages.error(problem)
    end
    local rest = vim.list_slice(keys, 2)
    if option.key == "semiring" and not argument.values then
      table.insert(rest, "values")
    end
    -- A least solution need not be rational.
    if option.key == "semiring" and argument.semiring == "rational" and not argument.maxDimension then
      table.insert(rest, "maxDimension")
    end
    M.ask(buffer, name, rest, argument, on_answered)
  end)
end

return M
