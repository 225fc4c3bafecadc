-- Inlay hints, the code lens and progress, which Neovim does not show unasked.

local messages = require("cfg-lsp.messages")

local M = {}

-- From Neovim 0.12 on, lenses keep themselves up to date, and `save` and `display` do nothing.
local has_live_lenses = vim.lsp.codelens.enable ~= nil

local group = vim.api.nvim_create_augroup("cfg-lsp.annotations", {})

for name, link in pairs({
  CfgExpansive = "DiagnosticWarn",
  ["@lsp.mod.declaration.cfgrammar"] = "@function",
  ["@lsp.typemod.variable.expansive.cfgrammar"] = "CfgExpansive",
}) do
  vim.api.nvim_set_hl(0, name, { link = link, default = true })
end

vim.api.nvim_create_autocmd("LspProgress", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    local progress = event.data.params.value
    -- The last report can come after the answer, whose message it must not cover.
    if client and client.name == "cfg-lsp" and #require("cfg-lsp.command.requests").pending(client) > 0 then
      messages.progress(("%s: %s"):format(progress.title, progress.message or "working"))
    end
  end,
})

---`vim.lsp.codelens.refresh` drops a request while another is out, and goes over every line twice.
---@param buffer integer
function M.refresh_lens(buffer)
  if has_live_lenses then
    return
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = "cfg-lsp", bufnr = buffer })) do
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
    client:request("textDocument/codeLens", params, function(_, lenses)
      -- A lens is drawn right after the line's inlay hint, in the same colour.
      for _, lens in ipairs(lenses or {}) do
        lens.command.title = "· " .. lens.command.title
      end
      vim.lsp.codelens.save(lenses or {}, buffer, client.id)
      vim.lsp.codelens.display(lenses, buffer, client.id)
    end, buffer)
  end
end

---Neovim keeps the hints that it has drawn until the text changes, even when it is sent others.
---@param client vim.lsp.Client
function M.renew_hints(client)
  for buffer in pairs(client.attached_buffers) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
      vim.lsp.inlay_hint.enable(false, { bufnr = buffer })
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end
end

---The server's settings decide whether there are any.
---@param buffer integer
function M.show(buffer)
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  if has_live_lenses then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  -- Diagnostics follow every change of the text or the settings.
  vim.api.nvim_create_autocmd({ "DiagnosticChanged", "InsertLeave" }, {
    group = group,
    buffer = buffer,
    callback = function(event)
      if event.event == "InsertLeave" or vim.fn.mode() ~= "i" then
        M.refresh_lens(buffer)
      end
    end,
  })
end

return M
