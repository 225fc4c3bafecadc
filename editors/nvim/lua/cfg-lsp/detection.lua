-- Most `.cfg` files are settings, so a file's text decides whether it is a grammar.

local program = require("cfg-lsp.program")

local M = {}

local PAUSE_IN_TYPING_MS = 300
local DETECT_TIMEOUT_MS = 20000
-- A longer file is examined when it is read or written, but not as it is typed.
local MOST_TYPED_BYTES = 256 * 1024
-- Who set an option, in `:help nvim_get_option_info2()`: the command line, a modeline, and `-c`.
local SET_BY_HAND = { [0] = true, [-1] = true, [-3] = true }

local group = vim.api.nvim_create_augroup("cfg-lsp.detection", {})

---Whether the file type is still only Neovim's guess from the suffix.
---@param buffer integer
---@return boolean
local function is_undecided(buffer)
  return vim.api.nvim_buf_is_loaded(buffer)
    and vim.bo[buffer].filetype == "cfg"
    and vim.api.nvim_buf_get_name(buffer):lower():match("%.cfg$") ~= nil
    and not SET_BY_HAND[vim.api.nvim_get_option_info2("filetype", { buf = buffer }).last_set_sid]
end

---@param text string
---@param on_verdict fun(is_grammar: boolean)
local function detect(text, on_verdict)
  ---@param output? string
  local function conclude(output)
    local verdict = vim.trim(output or "")
    if verdict == "grammar" or verdict == "not-a-grammar" then
      return on_verdict(verdict == "grammar")
    end
    -- With no server an arrow must do: the switch is what tells the user that the server is missing.
    on_verdict((text:find("->", 1, true) or text:find("→", 1, true) or text:find("::=", 1, true)) ~= nil)
  end
  local on_exit = vim.schedule_wrap(function(result)
    conclude(result.stdout)
  end)
  local path = program.find()
  if
    not (path and pcall(vim.system, { path, "detect", "-" }, { stdin = text, timeout = DETECT_TIMEOUT_MS }, on_exit))
  then
    conclude()
  end
end

---@param buffer integer
local function examine(buffer)
  if not is_undecided(buffer) then
    return
  end
  detect(table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n"), function(is_grammar)
    if is_grammar and is_undecided(buffer) then
      vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
      vim.bo[buffer].filetype = "cfgrammar"
    end
  end)
end

---Makes a buffer of type `cfg` a grammar if it holds one, now or later.
---@param buffer integer
function M.watch(buffer)
  local changes = 0
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd({ "TextChanged", "TextChangedI", "BufWritePost" }, {
    group = group,
    buffer = buffer,
    callback = function(event)
      local bytes = vim.api.nvim_buf_get_offset(buffer, vim.api.nvim_buf_line_count(buffer))
      if bytes > MOST_TYPED_BYTES and event.event ~= "BufWritePost" then
        return
      end
      changes = changes + 1
      local this_change = changes
      vim.defer_fn(function()
        if this_change == changes then
          examine(buffer)
        end
      end, PAUSE_IN_TYPING_MS)
    end,
  })
  -- Modelines are read after the file type is first set.
  vim.schedule_wrap(examine)(buffer)
end

return M
