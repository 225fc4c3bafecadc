local server = require("cfg-lsp.server")

---@type vim.lsp.Config
return {
  cmd = server.spawn,
  filetypes = { "cfgrammar" },
  root_dir = server.root_dir,
  init_options = { prompts = true },
  commands = require("cfg-lsp.command.actions"),
}
