local arguments = require("cfg-lsp.command.arguments")
local results = require("cfg-lsp.command.results")
local verbs = require("cfg-lsp.command.verbs")

local M = {}

local WAIT_MS = 2000

---@param buffer integer
---@param kind "variables"|"terminals"
---@return string[]
local function names(buffer, kind)
  local client = vim.lsp.get_clients({ name = "cfg-lsp", bufnr = buffer })[1]
  local argument = { uri = vim.uri_from_bufnr(buffer), present = false }
  local params = { command = "cfg-lsp.analyze", arguments = { argument } }
  local answer = client and client:request_sync("workspace/executeCommand", params, WAIT_MS, buffer)
  local found = vim.tbl_get(answer or {}, "result", "data", kind) or {}
  return kind == "variables" and vim.tbl_keys(found) or found
end

---@param candidates string[]
---@param lead string
---@return string[]
local function matching(candidates, lead)
  local matches = vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead) or vim.startswith((candidate:gsub("^['\"]", "")), lead)
  end, candidates)
  table.sort(matches)
  return matches
end

---@param buffer integer
---@param option cfg-lsp.Option
---@param lead string The part of the value that is typed
---@return string[]
function M.values(buffer, option, lead)
  if not option.names then
    return matching(option.choices or {}, lead)
  end
  local is_assignment = option.key == "vector" or option.key == "values"
  local earlier = option.key == "vector" and lead:match("^.*%d,") or ""
  local candidates = vim.tbl_map(function(name)
    return is_assignment and earlier .. name .. "=" or arguments.quote(name)
  end, names(buffer, option.names))
  return matching(candidates, lead)
end

---@param lead string The word being typed
---@param line string The command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local tokens = arguments.split(line:sub(1, #line - #lead):match("Cfg?%s(.*)$") or "")
  if #tokens == 0 then
    local chores = require("cfg-lsp.command").chores
    return matching(vim.list_extend(vim.tbl_keys(verbs.all), vim.tbl_keys(chores)), lead)
  end
  local verb = verbs.all[tokens[1].text]
  if not verb then
    return {}
  end
  local buffer, option = results.source(), verbs.by_flag(verb, tokens[#tokens].raw)
  if option and option.read then
    return M.values(buffer, option, lead)
  end
  if lead == "" or lead:find("^%-") then
    return matching(verbs.flags(verb), lead)
  end
  return M.values(buffer, verb.options[1], lead)
end

return M
