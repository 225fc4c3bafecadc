-- Reads what follows `:Cfg`. Nothing in it is expanded or run.

local verbs = require("cfg-lsp.command.verbs")

local M = {}

---@alias cfg-lsp.Argument table<string, any> What a server command is sent

---@class cfg-lsp.Token
---@field raw string As typed
---@field text string Without its quotes
---@field onward string The line from here to its end

---Splits at blanks. A quote counts only around a whole token, so `E'` and a lone `"` need no escape.
---@param line string
---@return cfg-lsp.Token[]
function M.split(line)
  local tokens = {}
  local rest = vim.trim(line) .. " "
  while rest:find("%S") do
    rest = rest:gsub("^(%-%-[%a-]+)=(['\"])", "%1 %2")
    local quote, quoted = rest:match("^(['\"])(.-)%1%s")
    local raw = quote and quote .. quoted .. quote or rest:match("^%S+")
    -- The server suggests options as a shell would spell them.
    local text = quote == "'" and quoted:gsub([['\'']], "'") or quoted or raw
    table.insert(tokens, { raw = raw, text = text, onward = rest:sub(1, -2) })
    rest = rest:sub(#raw + 1):gsub("^%s+", "")
  end
  return tokens
end

---@param raw string
---@return boolean
function M.is_flag(raw)
  return raw:match("^%-%-%a") ~= nil or raw:match("^%-k=?%d*$") ~= nil
end

---Spells a name so that `split` gives it back.
---@param name string
---@return string
function M.quote(name)
  if not (name:find("%s") or name:find("^['\"]") or M.is_flag(name)) then
    return name
  end
  return name:find('"') and "'" .. name:gsub("'", [['\'']]) .. "'" or '"' .. name .. '"'
end

---@param option cfg-lsp.Option
---@param text string
---@return string|number? value
---@return string? expected
local function value_of(option, text)
  if option.kind == "number" then
    -- Longer numbers would reach the server as floating point.
    return text:match("^%d+$") and #text <= 9 and tonumber(text) or nil, "a whole number of at most 9 digits"
  elseif option.kind == "seconds" then
    local seconds = text:match("^[%d.]+$") and tonumber(text) or 0
    return seconds > 0 and seconds < math.huge and seconds or nil, "a positive number of seconds"
  elseif option.kind == "file" then
    -- The server has another working folder.
    return vim.fn.fnamemodify(text, ":p")
  elseif #(option.values or {}) > 0 then
    return vim.list_contains(option.values, text) and text or nil, "one of " .. table.concat(option.values, ", ")
  end
  return text
end

---@param argument cfg-lsp.Argument
---@param option cfg-lsp.Option
---@param text string
---@return string? problem
function M.set(argument, option, text)
  local value, expected = value_of(option, text)
  if value == nil then
    return ("%s should be %s, not `%s`"):format(option.flag, expected, text)
  elseif option.many then
    argument[option.key] = vim.list_extend(argument[option.key] or {}, { value })
  elseif argument[option.key] ~= nil then
    return ("%s is given twice"):format(option.flag)
  else
    argument[option.key] = value
  end
end

---@param verb cfg-lsp.Verb
---@param raw string A flag, perhaps with its value
---@param rest Iter The tokens after it
---@param argument cfg-lsp.Argument
---@return string? problem
local function read_option(verb, raw, rest, argument)
  local flag, joined = raw:match("^(%-%-?[%a-]*)=?(.*)$")
  local option = verbs.by_flag(verb, flag)
  if not option then
    return ("%s has no option %s; it has %s"):format(verb.name, flag, table.concat(verbs.flags(verb), " "))
  elseif option.kind == "flag" then
    argument[option.key] = true
    return flag ~= raw and flag .. " takes no value" or nil
  elseif flag ~= raw then
    return M.set(argument, option, joined)
  end
  local value = rest:next()
  -- A text is the rest of the line, as it stands, unless it is in quotes.
  if value and option.key == "text" and value.raw == value.text then
    rest:each(function() end)
    return M.set(argument, option, value.onward)
  end
  return not value and flag .. " needs a value" or M.set(argument, option, value.text)
end

---@param verb cfg-lsp.Verb
---@param tokens cfg-lsp.Token[] Those after it
---@return cfg-lsp.Argument argument
---@return string? problem
function M.read(verb, tokens)
  local argument, bare, rest = {}, {}, vim.iter(tokens)
  for token in rest do
    if M.is_flag(token.raw) then
      local problem = read_option(verb, token.raw, rest, argument)
      if problem then
        return argument, problem
      end
    else
      table.insert(bare, token)
    end
  end
  if #bare == 0 then
    return argument
  end
  local option = verbs.bare(verb)
  if option.kind == "file" and option.many then
    for _, token in ipairs(bare) do
      M.set(argument, option, token.text)
    end
    return argument
  end
  -- The quotes inside a word, as in `to 'new york'`, are the server's to read.
  local raws = vim.tbl_map(function(token)
    return token.raw
  end, bare)
  local text = #bare == 1 and bare[1].text or table.concat(raws, " ")
  return argument, M.set(argument, option, text)
end

return M
