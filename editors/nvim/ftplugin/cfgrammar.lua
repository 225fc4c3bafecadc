if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = "# %s"
vim.bo.comments = ":#,://,s1:/*,mb:*,ex:*/"
vim.opt_local.formatoptions:remove("t")
vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< | call v:lua.vim.treesitter.stop()"

-- The queries are Helix's too, which has no `@number`.
vim.api.nvim_set_hl(0, "@constant.numeric.cfgrammar", { link = "@number.cfgrammar", default = true })

require("cfg-lsp.parser").highlight(vim.api.nvim_get_current_buf())
