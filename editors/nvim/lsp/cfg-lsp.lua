local program = require("cfg-lsp.program")
local server = require("cfg-lsp.server")

---@type vim.lsp.Config
return {
  cmd = server.spawn,
  filetypes = { "cfgrammar" },
  root_dir = server.root_dir,
  init_options = { prompts = true, diagnosticsPage = vim.uri_from_fname(program.checkout .. "/docs/diagnostics.md") },
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
  handlers = { ["workspace/applyEdit"] = require("cfg-lsp.edits").apply },
  commands = require("cfg-lsp.command.actions"),
}
