local program = require("cfg-lsp.program")
local server = require("cfg-lsp.server")

---@type vim.lsp.Config
return {
  cmd = server.spawn,
  -- There is no list of file types: this picks the buffers, as other tools' grammars go by their suffix.
  root_dir = server.root_dir,
  init_options = { prompts = true, diagnosticsPage = vim.uri_from_fname(program.checkout .. "/docs/diagnostics.md") },
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
  handlers = { ["workspace/applyEdit"] = require("cfg-lsp.edits").apply },
}
