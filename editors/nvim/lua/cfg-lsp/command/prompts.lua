-- Asks for the options that a command lacks. Escape ends the command quietly.

local arguments = require("cfg-lsp.command.arguments")
local completion = require("cfg-lsp.command.completion")
local messages = require("cfg-lsp.messages")
local verbs = require("cfg-lsp.command.verbs")

local M = {}

---`input()` takes its completion by name, so the question being asked is kept here.
---@type { buffer: integer, verb: cfg-lsp.Verb, option: cfg-lsp.Option }
local current

---@param typed string
---@return string[]
function M.complete(typed)
  local before, lead = typed:match("^(.-)(%S*)$")
  return vim.tbl_map(function(value)
    return before .. value
  end, completion.values(current.buffer, current.verb, current.option, lead))
end

---@param argument cfg-lsp.Argument
---@param option cfg-lsp.Option
---@param answer string
---@return string? problem
local function take(argument, option, answer)
  if not option.many then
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
---@param verb cfg-lsp.Verb
---@param option cfg-lsp.Option
---@param suggestions? string[] The action's own
---@param on_answer fun(answer?: string)
local function question(buffer, verb, option, suggestions, on_answer)
  local prompt = verbs.prompt(verb, option.key) or { text = option.help, suggestions = {} }
  prompt.suggestions = suggestions or prompt.suggestions
  if #(option.values or {}) > 0 then
    local values = vim.tbl_filter(function(value)
      return not vim.list_contains(prompt.suggestions, value)
    end, option.values)
    return vim.ui.select(
      vim.list_extend(vim.list_slice(prompt.suggestions), values),
      { prompt = prompt.text, format_item = tostring },
      on_answer
    )
  end
  current = { buffer = buffer, verb = verb, option = option }
  vim.ui.input({
    prompt = prompt.text .. (#prompt.suggestions > 1 and option.kind == "text" and " (Tab lists more): " or ": "),
    default = prompt.suggestions[1],
    completion = "customlist,v:lua.require'cfg-lsp.command.prompts'.complete",
  }, on_answer)
end

---@param buffer integer
---@param verb cfg-lsp.Verb
---@param keys string[] The options to ask for
---@param argument cfg-lsp.Argument Takes the answers
---@param on_answered fun()
function M.ask(buffer, verb, keys, argument, on_answered)
  if #keys == 0 then
    return on_answered()
  end
  local option = verbs.by_key(verb, keys[1])
  if not option then
    return messages.error(("the server needs `%s`. Update the plugin to give it."):format(keys[1]))
  end
  question(buffer, verb, option, vim.tbl_get(argument, "suggestions", option.key), function(answer)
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
    M.ask(buffer, verb, rest, argument, on_answered)
  end)
end

return M
