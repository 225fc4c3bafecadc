local arguments = require("cfg-lsp.command.arguments")
local results = require("cfg-lsp.command.results")
local server = require("cfg-lsp.server")
local verbs = require("cfg-lsp.command.verbs")

local M = {}

local WAIT_MS = 2000

---The options that are made of the grammar's names, by key: which names, and what stands around one.
---@type table<string, { kind: "variables"|"terminals", format?: string }>
local NAMES = {
  variable = { kind = "variables" },
  word = { kind = "terminals" },
  only = { kind = "terminals" },
  vector = { kind = "terminals", format = "%s=" },
  values = { kind = "terminals", format = "%s=" },
  of = { kind = "terminals", format = "#'%s'" },
}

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
---@param verb cfg-lsp.Verb
---@param option cfg-lsp.Option
---@param lead string The part of the value that is typed
---@return string[]
function M.values(buffer, verb, option, lead)
  local made_of = NAMES[option.key]
  if option.kind == "file" then
    return vim.tbl_map(arguments.quote, vim.fn.getcompletion(vim.fn.fnameescape(lead), "file"))
  elseif not made_of then
    local suggestions = (verbs.prompt(verb, option.key) or {}).suggestions or {}
    return matching(#(option.values or {}) > 0 and option.values or suggestions, lead)
  end
  local earlier = option.key == "vector" and lead:match("^.*%d,") or ""
  local candidates = vim.tbl_map(function(name)
    return made_of.format and earlier .. made_of.format:format(name) or arguments.quote(name)
  end, names(buffer, made_of.kind))
  return matching(candidates, lead)
end

---@param lead string The word being typed
---@param line string The command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local tokens = arguments.split(line:sub(1, #line - #lead):match("Cfg?%s(.*)$") or "")
  local client = server.any_client()
  if #tokens == 0 then
    local words = vim.tbl_keys(require("cfg-lsp.command").chores)
    for _, verb in ipairs(client and verbs.all(client) or {}) do
      table.insert(words, verb.name)
    end
    return matching(words, lead)
  end
  local verb = client and verbs.named(client, tokens[1].text)
  if not verb then
    return {}
  end
  local buffer, option = results.source(), verbs.by_flag(verb, tokens[#tokens].raw)
  if option and option.kind ~= "flag" then
    return M.values(buffer, verb, option, lead)
  end
  if lead == "" or lead:find("^%-") then
    return matching(verbs.flags(verb), lead)
  end
  return M.values(buffer, verb, verbs.bare(verb), lead)
end

return M
