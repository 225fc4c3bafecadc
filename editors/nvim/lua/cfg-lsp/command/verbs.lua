-- The verbs of `:Cfg` and their options, spelled as on the command line.

local M = {}

---@class cfg-lsp.Option
---@field flag string
---@field key string In the command's argument
---@field read? fun(text: string): any, string? The value, or nil and what was expected. A switch has none
---@field repeats? boolean
---@field prompt? string
---@field default? string Offered in the prompt
---@field choices? string[]
---@field names? "variables"|"terminals" What the value is made of

---@class cfg-lsp.Verb
---@field summary string
---@field options cfg-lsp.Option[] Bare words go to the first
---@field needs? string[] Keys of which one must be given. The first is asked for
---@field at_cursor? boolean About the variable at the cursor, unless another is named

---@param text string
---@return string
local function as_text(text)
  return text
end

---@param text string
---@return integer?, string?
local function as_natural(text)
  -- Longer numbers would reach the server as floating point.
  if text:match("^%d+$") and #text <= 9 then
    return tonumber(text)
  end
  return nil, "a whole number of at most 9 digits"
end

---@param text string
---@return number?, string?
local function as_seconds(text)
  local seconds = text:match("^[%d.]+$") and tonumber(text)
  if seconds and seconds > 0 and seconds < math.huge then
    return seconds
  end
  return nil, "a positive number of seconds"
end

---@param text string
---@return integer|string?, string?
local function as_count(text)
  return (text == "inf" or text == "positive") and text or as_natural(text), "a whole number, `inf` or `positive`"
end

---@param prompt string
---@return cfg-lsp.Option
local function k(prompt)
  return { flag = "-k", key = "k", read = as_natural, prompt = prompt, default = "2", choices = { "1", "2", "3" } }
end

local dimension = k("k, the greatest dimension to keep")
local start = { flag = "--start", key = "variable", read = as_text, names = "variables" }
local timeout = { flag = "--timeout", key = "timeout", read = as_seconds }
local limit = { flag = "--limit", key = "limit", read = as_natural }
local word = { flag = "--word", key = "word", read = as_text, names = "terminals", prompt = "Word, with spaces" }
local max_dimension = {
  flag = "--max-dimension",
  key = "maxDimension",
  read = as_natural,
  prompt = "The greatest dimension of the trees to sum",
  default = "2",
}

---@type table<string, cfg-lsp.Verb>
M.all = {
  analyze = { summary = "Expansive variables, and bounds on dimension and index", options = {} },
  witness = { summary = "Why a variable's dimension is unbounded", options = {}, at_cursor = true },
  unfold = {
    summary = "The grammar of the trees of dimension at most k",
    needs = { "k" },
    options = { dimension, { flag = "--factored", key = "factored" }, { flag = "--in-place", key = "inPlace" } },
  },
  parikh = {
    summary = "The Parikh image, with numbers of trees up to k",
    needs = { "k" },
    options = {
      k('k, where counts stop and read "k or more"'),
      { flag = "--length", key = "length" },
      {
        flag = "--only",
        key = "only",
        read = as_text,
        repeats = true,
        names = "terminals",
        prompt = "Terminals to count, with spaces",
      },
    },
  },
  count = {
    summary = "The number of trees of a word or a Parikh vector",
    needs = { "word", "vector" },
    options = { word, { flag = "--vector", key = "vector", read = as_text, names = "terminals" }, max_dimension },
  },
  series = { summary = "The rational expression of G^≤k", needs = { "k" }, options = { dimension } },
  presburger = {
    summary = "An SMT-LIB formula for the vectors with a given number of trees",
    needs = { "count" },
    options = {
      {
        flag = "--count",
        key = "count",
        read = as_count,
        prompt = "Number of trees, `inf` or `positive`",
        default = "positive",
        choices = { "positive", "inf", "1" },
      },
    },
  },
  invariants = { summary = "The linear equations that every word meets", options = {} },
  infinite = { summary = "The grammar of the words with infinitely many trees", options = {} },
  words = { summary = "The shortest words of a variable", options = { limit }, at_cursor = true },
  parse = { summary = "Try a word, and draw its trees", needs = { "word" }, options = { word } },
  ambiguous = {
    summary = "A shortest word with two trees",
    needs = { "maxLength" },
    options = {
      {
        flag = "--max-length",
        key = "maxLength",
        read = as_natural,
        prompt = "The longest word to try",
        default = "10",
      },
    },
  },
  eval = {
    summary = "Solve the grammar over a semiring",
    needs = { "semiring" },
    options = {
      {
        flag = "--semiring",
        key = "semiring",
        read = as_text,
        prompt = "Semiring (Tab lists them)",
        choices = vim.split("boolean collapsed:2 counting fuzzy rational real tropical viterbi why", " "),
      },
      {
        flag = "--value",
        key = "values",
        read = as_text,
        repeats = true,
        names = "terminals",
        prompt = "Values of terminals, if any, as in a=1/6 b=2",
      },
      max_dimension,
      { flag = "--iterates", key = "iterates" },
      { flag = "--ignore-weights", key = "ignoreWeights" },
    },
  },
  graph = { summary = "Which variables use which, by component", options = { limit } },
  railroad = { summary = "The railroad diagram of a variable", options = {}, at_cursor = true },
}

for _, verb in pairs(M.all) do
  vim.list_extend(verb.options, { start, { flag = "--cursor", key = "cursor" }, timeout })
end

M.all["from-datalog"] = {
  summary = "The Datalog program in this buffer, as a grammar",
  needs = { "query" },
  options = { { flag = "--query", key = "query", read = as_text, prompt = "Query, as in path(a,b)" }, timeout },
}

---@param verb cfg-lsp.Verb
---@param flag string
---@return cfg-lsp.Option?
function M.by_flag(verb, flag)
  return vim.iter(verb.options):find(function(option)
    return option.flag == flag or (option == start and flag == "--variable")
  end)
end

---@param verb cfg-lsp.Verb
---@param key string
---@return cfg-lsp.Option?
function M.by_key(verb, key)
  return vim.iter(verb.options):find(function(option)
    return option.key == key
  end)
end

---@param verb cfg-lsp.Verb
---@return string[]
function M.flags(verb)
  return vim.tbl_map(function(option)
    return option.flag
  end, verb.options)
end

return M
