-- Follows the name under the cursor in a result, to its form there or to its rule in the grammar.

local messages = require("cfg-lsp.messages")
local server = require("cfg-lsp.server")

local M = {}

local WAIT_MS = 2000

---The longest of the names that is written at the cursor.
---@param names string[]
---@return string?
local function name_at_cursor(names)
  local line, column, found = vim.api.nvim_get_current_line(), vim.fn.col("."), nil
  for _, name in ipairs(names) do
    local first = line:find(name, math.max(1, column - #name + 1), true)
    local is_whole = first
      and not line:sub(first - 1, first - 1):find("[%w_]")
      and not line:find("^[%w_]", first + #name)
    if is_whole and first <= column and #name > #(found or "") then
      found = name
    end
  end
  return found
end

---@param source integer The grammar's buffer
---@param variable string
local function go_to_rule(source, variable)
  local client = vim.lsp.get_clients({ name = "cfg-lsp", bufnr = source })[1]
  if not client then
    return messages.error(server.NOT_RUNNING)
  end
  local uri = vim.uri_from_bufnr(source)
  local params = { command = "cfg-lsp.locate", arguments = { { uri = uri, variable = variable } } }
  local range =
    vim.tbl_get(client:request_sync("workspace/executeCommand", params, WAIT_MS, source) or {}, "result", "range")
  if not range then
    return messages.info(("`%s` has no rule"):format(variable))
  end
  vim.lsp.util.show_document({ uri = uri, range = range }, client.offset_encoding, { reuse_win = true })
end

---@param source integer The grammar's buffer
---@param forms { name: string, variable?: string }[] Of a factored Parikh image
---@param prefers_form boolean Whether a name leads first to its form
function M.follow(source, forms, prefers_form)
  local variables = {}
  for _, form in ipairs(forms) do
    variables[form.name] = form.variable or form.name
  end
  local name = name_at_cursor(vim.tbl_keys(variables))
  local pattern = name and [[\C\V\^\s\*\zs]] .. vim.fn.escape(name, "\\") .. [[\s\+=]]
  local line = pattern and vim.fn.search(pattern, "cnw") or 0
  if line > 0 and line ~= vim.fn.line(".") and prefers_form then
    vim.fn.search(pattern, "sw")
  else
    go_to_rule(source, name and variables[name] or vim.fn.expand("<cword>"))
  end
end

return M
