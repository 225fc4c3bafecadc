if vim.fn.has("nvim-0.11.2") == 0 then
  vim.notify("cfg-lsp needs Neovim 0.11.2 or later", vim.log.levels.ERROR)
  return
end

require("cfg-lsp")
