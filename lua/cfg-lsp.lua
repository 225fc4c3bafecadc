-- Plugin managers look at the top of a repository, and the Neovim plugin is in editors/nvim.

local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
local paths = vim.fn.split(vim.o.runtimepath, [[\\\@<!,]])
-- Second, so that the user's own folder comes before it, and `after` folders after it.
table.insert(paths, 2, vim.fn.escape(root .. "/editors/nvim", ","))
vim.o.runtimepath = table.concat(paths, ",")

return require("cfg-lsp.main")
