-- Shows results in scratch buffers, which take turns in one window of each tab page.

local formats = require("cfg-lsp.formats")
local names = require("cfg-lsp.command.names")

local M = {}

---@class cfg-lsp.Result
---@field title string
---@field text string
---@field language "plaintext"|"cfgrammar"|"smt2"
---@field suffix? string Of a grammar in another tool's format
---@field data any

---@class cfg-lsp.Origin
---@field verb string
---@field source integer The grammar's buffer
---@field window integer Where the command was given
---@field modifiers? vim.api.keyset.cmd.mods
---@field offers cfg-lsp.Offer[]

local LEAST_HEIGHT = 3
local FILE_TYPES = { plaintext = "text", cfgrammar = "cfgrammar", smt2 = "smt2" }

local shown = 0

---The buffer that a command is about: this one, or the grammar that this result came from.
---@return integer
function M.source()
  local source = not formats.is_grammar(0) and vim.b.cfg_lsp_source
  return source and vim.api.nvim_buf_is_loaded(source) and source or vim.api.nvim_get_current_buf()
end

---@param result cfg-lsp.Result
---@return boolean
local function holds_grammar(result)
  return result.language == "cfgrammar" or result.suffix ~= nil
end

---@param buffer integer
---@param result cfg-lsp.Result
---@param origin cfg-lsp.Origin
local function map_keys(buffer, result, origin)
  local function map(key, action, description)
    vim.keymap.set("n", key, action, { buffer = buffer, nowait = true, desc = description })
  end
  local forms = type(result.data) == "table" and result.data.forms or {}
  map("q", "<Cmd>close<CR>", "Close the result")
  map("<CR>", function()
    names.follow(origin.source, forms, true)
  end, "Go to the form or the rule of this name")
  map("<C-]>", function()
    names.follow(origin.source, forms, false)
  end, "Go to the rule of this name")
  local hints = { #forms > 1 and "Enter: follow a name" or nil }
  for _, offer in ipairs(origin.offers) do
    map(offer.key, offer.run, offer.label)
    table.insert(hints, offer.key .. ": " .. offer.label)
  end
  vim.b[buffer].cfg_lsp_keys = table.concat(hints, " · ")
end

---@param result cfg-lsp.Result
---@param origin cfg-lsp.Origin
---@return integer
local function new_buffer(result, origin)
  local is_grammar = holds_grammar(result)
  -- A grammar can be edited, so it outlives its window.
  local buffer = vim.api.nvim_create_buf(is_grammar, true)
  shown = shown + 1
  -- The name is also the document's URI, so none of the user's text goes into it.
  local suffix = result.suffix and "." .. result.suffix or ""
  vim.api.nvim_buf_set_name(buffer, ("cfg-lsp://%d/%s%s"):format(shown, origin.verb, suffix))
  local undolevels = vim.bo[buffer].undolevels
  vim.bo[buffer].undolevels = -1
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(result.text:gsub("\n$", ""), "\n", { plain = true }))
  vim.bo[buffer].undolevels = undolevels
  vim.b[buffer].cfg_lsp_source = origin.source
  vim.b[buffer].cfg_lsp_title = vim.startswith(result.text, result.title) and "" or result.title
  if not is_grammar then
    vim.bo[buffer].bufhidden, vim.bo[buffer].modifiable = "wipe", false
    map_keys(buffer, result, origin)
  end
  return buffer
end

---@param buffer integer
---@param origin cfg-lsp.Origin
---@return integer window
local function place(buffer, origin)
  local modifiers = origin.modifiers or {}
  local is_placed = modifiers.vertical or (modifiers.tab or -1) >= 0 or (modifiers.split or "") ~= ""
  local window = not is_placed
    and vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(each)
      local held = vim.api.nvim_win_get_buf(each)
      return vim.b[held].cfg_lsp_source and held ~= origin.source
    end)
  if window then
    vim.api.nvim_win_set_buf(window, buffer)
    return window
  elseif is_placed then
    vim.cmd.sbuffer({ count = buffer, mods = modifiers })
    return vim.api.nvim_get_current_win()
  end
  window = vim.api.nvim_open_win(buffer, false, { split = "below", win = -1 })
  vim.w[window].cfg_lsp_fits = true
  return window
end

---Wrapping suits sentences and formulas, but no drawing or table that is wider than its window.
---@param text string
---@param width integer
---@return boolean
local function is_torn_by_wrapping(text, width)
  return vim.iter(text:gmatch("[^\n]+")):any(function(line)
    local is_laid_out = line:find("─", 1, true) ~= nil or #vim.split(vim.trim(line), "  +") > 2
    return is_laid_out and vim.api.nvim_strwidth(line) > width
  end)
end

---@param result cfg-lsp.Result
---@param origin cfg-lsp.Origin
function M.show(result, origin)
  -- No other window can open while the command-line window is.
  if vim.fn.getcmdwintype() ~= "" then
    return vim.defer_fn(function()
      M.show(result, origin)
    end, 200)
  end
  local is_awaited = vim.api.nvim_get_current_win() == origin.window and vim.fn.mode() == "n"
  local buffer = new_buffer(result, origin)
  local window = place(buffer, origin)
  local by_suffix = result.suffix and (vim.filetype.match({ buf = buffer }) or result.suffix)
  vim.bo[buffer].filetype = by_suffix or FILE_TYPES[result.language] or "text"
  local options = vim.wo[window][0]
  local has_bar = vim.b[buffer].cfg_lsp_title .. (vim.b[buffer].cfg_lsp_keys or "") ~= ""
  -- The title is a value here, so a `%` in it is no item of the bar.
  options.winbar = has_bar and "%{get(b:, 'cfg_lsp_title', '')}%=%{get(b:, 'cfg_lsp_keys', '')}" or ""
  if formats.is_grammar(buffer) then
    require("cfg-lsp.server").attach_scratch(buffer)
  elseif not holds_grammar(result) then
    options.wrap = not is_torn_by_wrapping(result.text, vim.api.nvim_win_get_width(window))
    options.linebreak, options.breakindent = true, true
    options.number, options.relativenumber, options.spell, options.list = false, false, false, false
  end
  if vim.w[window].cfg_lsp_fits then
    local most = math.floor(vim.o.lines / 2)
    local last = math.min(most, vim.api.nvim_buf_line_count(buffer)) - 1
    local needed = vim.api.nvim_win_text_height(window, { end_row = last }).all + (has_bar and 1 or 0)
    vim.api.nvim_win_set_height(window, math.max(LEAST_HEIGHT, math.min(needed, most)))
  end
  -- A slow answer does not take the cursor from someone who has gone on working.
  if is_awaited then
    vim.api.nvim_set_current_win(window)
  end
end

return M
