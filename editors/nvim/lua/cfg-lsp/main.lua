-- What `require("cfg-lsp")` returns. Loading it turns the plugin on; the other modules wait for a grammar.

local formats = require("cfg-lsp.formats")

local M = {}

local SETTINGS = { "maxDimension", "maxIndex", "severity", "inlayHints", "codeLens", "timeout", "parser" }

---@class cfg-lsp.Options
---@field server? string The program: a name on PATH, or a path
---@field formats? table<"bison"|"lark"|"antlr"|"gbnf"|"abnf"|"ebnf", boolean> `false` leaves such files alone
---@field maxDimension? integer|vim.NIL
---@field maxIndex? integer|vim.NIL
---@field severity? table<string, "error"|"warning"|"information"|"hint"|"off"> By diagnostic code
---@field inlayHints? boolean
---@field codeLens? boolean
---@field timeout? number Seconds for one command
---@field parser? "ll1"|"lr0"|"slr1"|"lalr1"|"lr1"|vim.NIL Whose conflicts are reported

---Changes the given options, at once, and keeps the others.
---@param options? cfg-lsp.Options
function M.setup(options)
  vim.validate("options", options, "table", true)
  options = options or {}
  vim.validate("server", options.server, "string", true)
  vim.validate("formats", options.formats, "table", true)
  local settings = vim.empty_dict()
  for key, value in pairs(options) do
    if vim.list_contains(SETTINGS, key) then
      settings[key] = value
    elseif key ~= "server" and key ~= "formats" then
      local known = table.concat(SETTINGS, ", ")
      require("cfg-lsp.messages").warn(("there is no option `%s`; there are server, formats, %s"):format(key, known))
    end
  end
  require("cfg-lsp.server").configure(settings, options.server)
  if options.formats then
    formats.choose(options.formats)
  end
end

-- A negative priority lets the user's own rule for these suffixes win.
vim.filetype.add({
  pattern = {
    [".*%.pcfg"] = { "cfgrammar", { priority = -1 } },
    [".*%.cfga"] = { "cfgrammar", { priority = -1 } },
  },
})

local group = vim.api.nvim_create_augroup("cfg-lsp", {})
vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = "cfg",
  callback = function(event)
    require("cfg-lsp.detection").watch(event.buf)
  end,
})
vim.api.nvim_create_autocmd({ "BufNewFile", "BufReadPost", "BufFilePost" }, {
  group = group,
  callback = function(event)
    vim.schedule_wrap(formats.name_if_unknown)(event.buf)
  end,
})
vim.api.nvim_create_autocmd("LspAttach", {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == "cfg-lsp" then
      require("cfg-lsp.command.actions").take_over(client)
      require("cfg-lsp.annotations").show(event.buf)
    end
  end,
})

vim.api.nvim_create_user_command("Cfg", function(command)
  require("cfg-lsp.command").run(command.args, command.smods)
end, {
  nargs = "*",
  desc = "Ask about the grammar in this buffer",
  complete = function(lead, line, cursor)
    return require("cfg-lsp.command.completion").complete(lead, line:sub(1, cursor))
  end,
})

vim.lsp.enable("cfg-lsp")

-- The plugin may be loaded after a file.
for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
  if vim.bo[buffer].filetype == "cfg" then
    require("cfg-lsp.detection").watch(buffer)
  end
  vim.schedule_wrap(formats.name_if_unknown)(buffer)
end

return M
