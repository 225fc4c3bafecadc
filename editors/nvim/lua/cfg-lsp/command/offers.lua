-- The next steps that a result offers, each on a key of its buffer.

local M = {}

---@class cfg-lsp.Offer
---@field key string
---@field label string
---@field run fun()

---@alias cfg-lsp.Run fun(name: string, argument: cfg-lsp.Argument)

---@param claims { kind: "accepts"|"rejects", word: string }[]
---@param run cfg-lsp.Run
---@return cfg-lsp.Offer
local function keeping(claims, run)
  local function keep(claim)
    return claim and run("claim", { kind = claim.kind, word = claim.word })
  end
  local menu = {
    prompt = "Keep as a claim:",
    format_item = function(claim)
      return vim.fn.strtrans(claim.kind .. " " .. claim.word)
    end,
  }
  return {
    key = "c",
    label = "keep as a claim",
    run = function()
      if #claims == 1 then
        return keep(claims[1])
      end
      vim.ui.select(claims, menu, keep)
    end,
  }
end

---@param name string The verb
---@param argument cfg-lsp.Argument
---@param result cfg-lsp.Result
---@param run cfg-lsp.Run Runs a command on the grammar
---@return cfg-lsp.Offer[]
function M.of(name, argument, result, run)
  local data, offers, claims = type(result.data) == "table" and result.data or {}, {}, {}
  for _, tried in ipairs(data.differences or { data }) do
    vim.list_extend(claims, { tried.claim })
  end
  if #claims > 0 then
    table.insert(offers, keeping(claims, run))
  end
  ---@param options cfg-lsp.Argument
  ---@return fun()
  local function again(options)
    return function()
      run(name, vim.tbl_extend("force", argument, options))
    end
  end
  if name == "parikh" and #(data.undefined or {}) > 0 then
    local label = "read undefined names as terminals"
    table.insert(offers, { key = "u", label = label, run = again({ undefined = "terminal" }) })
  elseif name == "parikh" and (data.omittedForms or 0) > 0 then
    table.insert(offers, { key = "f", label = "all the forms", run = again({ factored = true }) })
  end
  return offers
end

return M
