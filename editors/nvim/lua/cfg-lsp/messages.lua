local M = {}

---@param level integer
---@return fun(text: string)
local function notifier(level)
  return function(text)
    -- Inside a command or an autocommand, an error would come with a stack trace.
    vim.schedule(function()
      vim.notify("cfg-lsp: " .. text, level)
    end)
  end
end

M.info = notifier(vim.log.levels.INFO)
M.warn = notifier(vim.log.levels.WARN)
M.error = notifier(vim.log.levels.ERROR)

---Shows one line that is not kept and never asks for Enter. With no text, clears it.
---@param text? string
function M.progress(text)
  if vim.fn.mode() ~= "n" then
    return
  end
  local suffix = " (:Cfg cancel)"
  local room = vim.v.echospace - #suffix - 1
  local line = text and vim.fn.strcharpart(vim.fn.strtrans(text), 0, room) or ""
  while line ~= "" and vim.fn.strdisplaywidth(line) > room do
    line = vim.fn.strcharpart(line, 0, vim.fn.strchars(line) - 1)
  end
  vim.api.nvim_echo({ { text and line .. suffix or "" } }, false, {})
end

return M
