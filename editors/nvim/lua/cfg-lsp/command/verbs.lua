-- The verbs of `:Cfg` and their options, from the list that the server gives when it starts.

local M = {}

---@class cfg-lsp.Option
---@field flag string
---@field key string In the command's argument
---@field kind "flag"|"number"|"seconds"|"text"|"file"
---@field help? string
---@field many? boolean
---@field required? boolean
---@field values? string[] The only ones that it takes

---@class cfg-lsp.Prompt
---@field key string
---@field text string
---@field suggestions string[] The usual one first

---@class cfg-lsp.Verb
---@field name string
---@field title string
---@field options cfg-lsp.Option[]
---@field prompts cfg-lsp.Prompt[] What is asked for if it is not given
---@field atCursor? boolean About the variable at the cursor, unless another is named

local TIMEOUT = { flag = "--timeout", key = "timeout", kind = "seconds" }

---@type cfg-lsp.Option[]
local OF_EVERY_VERB = {
  { flag = "--start", key = "variable", kind = "text" },
  { flag = "--cursor", key = "cursor", kind = "flag" },
  { flag = "--undefined", key = "undefined", kind = "text", values = { "terminal" } },
  TIMEOUT,
}

---What only an editor can do.
---@type table<string, cfg-lsp.Option[]>
local OF_THE_EDITOR = {
  unfold = { { flag = "--in-place", key = "inPlace", kind = "flag" } },
  compare = { { flag = "--saved", key = "saved", kind = "flag" }, { flag = "--commit", key = "commit", kind = "flag" } },
}

---It is not on the server's list, since its buffer holds no grammar.
---@type cfg-lsp.Verb
local FROM_DATALOG = {
  name = "from-datalog",
  title = "Convert a Datalog Program to a Grammar",
  options = { { flag = "--query", key = "query", kind = "text", required = true }, TIMEOUT },
  prompts = { { key = "query", text = "Query, as in path(a,b)", suggestions = {} } },
}

---@generic T: table
---@param list T[]
---@param field string
---@param value string
---@return T?
local function find(list, field, value)
  return vim.iter(list):find(function(each)
    return each[field] == value
  end)
end

---In the order of the menu.
---@param client vim.lsp.Client
---@return cfg-lsp.Verb[]
function M.all(client)
  local verbs = vim.deepcopy(vim.tbl_get(client.server_capabilities, "experimental", "verbs") or {})
  for _, verb in ipairs(verbs) do
    vim.list_extend(vim.list_extend(verb.options, OF_THE_EDITOR[verb.name] or {}), OF_EVERY_VERB)
  end
  return vim.list_extend(verbs, { FROM_DATALOG })
end

---@param client vim.lsp.Client
---@param name string
---@return cfg-lsp.Verb?
function M.named(client, name)
  return find(M.all(client), "name", name)
end

---@param verb cfg-lsp.Verb
---@param flag string
---@return cfg-lsp.Option?
function M.by_flag(verb, flag)
  return find(verb.options, "flag", flag == "--variable" and "--start" or flag)
end

---@param verb cfg-lsp.Verb
---@param key string
---@return cfg-lsp.Option?
function M.by_key(verb, key)
  return find(verb.options, "key", key)
end

---@param verb cfg-lsp.Verb
---@param key string
---@return cfg-lsp.Prompt?
function M.prompt(verb, key)
  return find(verb.prompts, "key", key)
end

---The option that takes the words with no flag before them.
---@param verb cfg-lsp.Verb
---@return cfg-lsp.Option
function M.bare(verb)
  return verb.prompts[1] and M.by_key(verb, verb.prompts[1].key)
    or vim.iter(verb.options):find(function(option)
      return option.kind ~= "flag"
    end)
end

---@param verb cfg-lsp.Verb
---@return string[]
function M.flags(verb)
  return vim.iter(verb.options):fold({}, function(flags, option)
    return vim.list_extend(flags, { vim.startswith(option.flag or "", "-") and option.flag or nil })
  end)
end

---The keys to ask for. An option that is not required has a stand-in, as `--vector` is for `--word`.
---@param verb cfg-lsp.Verb
---@param argument cfg-lsp.Argument
---@return string[]
function M.missing(verb, argument)
  local has_stand_in = vim.iter(verb.options):any(function(option)
    local is_input = option.kind == "text" or option.kind == "file"
    return is_input and argument[option.key] ~= nil and not find(OF_EVERY_VERB, "key", option.key)
  end)
  local keys = {}
  for _, option in ipairs(verb.options) do
    -- As on the command line, the parser is the file's unless one is given.
    local is_prompted = M.prompt(verb, option.key) and not has_stand_in and option.key ~= "parser"
    if argument[option.key] == nil and (option.required or is_prompted) then
      table.insert(keys, option.key)
    end
  end
  return keys
end

return M
