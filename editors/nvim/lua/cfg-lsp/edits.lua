-- Keeps an edit that the server worked out from landing on text that was typed meanwhile.

local M = {}

---The server cannot see the last keystrokes, which Neovim holds back a moment, and Neovim's own check passes over a
---buffer that was unchanged when the work began.
---@param failure? lsp.ResponseError
---@param params lsp.ApplyWorkspaceEditParams
---@param context lsp.HandlerContext
---@return lsp.ApplyWorkspaceEditResult
function M.apply(failure, params, context)
  for _, change in ipairs(params.edit.documentChanges or {}) do
    local version = vim.tbl_get(change, "textDocument", "version")
    if type(version) == "number" and vim.lsp.util.buf_versions[vim.uri_to_bufnr(change.textDocument.uri)] > version then
      return { applied = false, failureReason = "the file changed meanwhile; ask for it again" }
    end
  end
  return vim.lsp.handlers["workspace/applyEdit"](failure, params, context)
end

return M
