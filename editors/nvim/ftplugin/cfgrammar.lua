if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = "# %s"
vim.bo.comments = ":#,://,s1:/*,mb:*,ex:*/"
vim.opt_local.formatoptions:remove("t")
vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< | call v:lua.vim.treesitter.stop()"

require("cfg-lsp.parser").highlight(vim.api.nvim_get_current_buf())
