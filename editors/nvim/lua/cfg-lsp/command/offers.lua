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
  if name == "parikh" and #(data.undefined or {}) > 0 then
    local function again()
      run(name, vim.tbl_extend("force", argument, { undefined = "terminal" }))
    end
    table.insert(offers, { key = "u", label = "read undefined names as terminals", run = again })
  end
  return offers
end

return M
