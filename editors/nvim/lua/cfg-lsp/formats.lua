-- Other tools' grammars. They are known by their suffix, and keep whatever file type they have.

local M = {}

---By suffix, as the option `formats` names them.
local FORMATS = { y = "bison", yy = "bison", lark = "lark", g4 = "antlr", gbnf = "gbnf", abnf = "abnf", ebnf = "ebnf" }

---@type table<string, boolean>
local chosen = {}

---@param buffer integer
---@return string
local function suffix_of(buffer)
  return vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e"):lower()
end

---@param buffer integer
---@return boolean
local function has_served_format(buffer)
  local format = FORMATS[suffix_of(buffer)]
  -- Ruby's parser generator shares the suffix `.y`.
  return format ~= nil and chosen[format] ~= false and vim.bo[buffer].filetype ~= "racc"
end

---@param buffer integer
---@return boolean
function M.is_grammar(buffer)
  -- The user's configuration may list more file types.
  local filetypes = vim.lsp.config["cfg-lsp"].filetypes or { "cfgrammar" }
  return vim.list_contains(filetypes, vim.bo[buffer].filetype) or has_served_format(buffer)
end

---Neovim starts no server for a buffer with no file type. Call this once all other plugins have had their say.
---@param buffer integer
function M.name_if_unknown(buffer)
  if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "" and has_served_format(buffer) then
    vim.bo[buffer].filetype = suffix_of(buffer)
  end
end

---@param formats table<string, boolean> Whether to serve each
function M.choose(formats)
  local known = vim.fn.uniq(vim.fn.sort(vim.tbl_values(FORMATS)))
  for name, is_served in pairs(formats) do
    if vim.list_contains(known, name) then
      chosen[name] = is_served
    else
      require("cfg-lsp.messages").warn(
        ("there is no format `%s`; there are %s"):format(name, table.concat(known, ", "))
      )
    end
  end
  vim.tbl_map(M.name_if_unknown, vim.api.nvim_list_bufs())
  vim.lsp.enable("cfg-lsp")
end

return M
