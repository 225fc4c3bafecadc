-- What Neovim does with the commands that code actions and the code lens carry.

---@type table<string, fun(command: lsp.Command, context: lsp.HandlerContext)>
local handlers = {}

for _, name in ipairs({ "refactor", unpack(vim.tbl_keys(require("cfg-lsp.command.verbs").all)) }) do
  handlers["cfg-lsp." .. name] = function(command, context)
    local argument = vim.deepcopy(vim.tbl_get(command, "arguments", 1) or {})
    require("cfg-lsp.command.requests").run(context.bufnr, name, argument)
  end
end

handlers["cfg-lsp.summary"] = function(_, context)
  -- Neovim takes a lens away when it is run.
  require("cfg-lsp.annotations").refresh_lens(context.bufnr)
  vim.lsp.buf.code_action()
end

return handlers
