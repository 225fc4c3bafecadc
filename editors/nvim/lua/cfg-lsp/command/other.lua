-- The grammar that `compare` holds a buffer against: its saved file, its last commit, or another file.

local messages = require("cfg-lsp.messages")

local M = {}

local GIT_TIMEOUT_MS = 20000

---@alias cfg-lsp.OnOther fun(name: string, label: string, text: string)

---@param buffer integer
---@return string
function M.text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n") .. "\n"
end

---@param bytes string
---@param buffer integer Whose encoding they are taken to have
---@return string
local function decoded(bytes, buffer)
  local encoding = vim.bo[buffer].fileencoding
  return encoding ~= "" and encoding ~= "utf-8" and vim.iconv(bytes, encoding, "utf-8") or bytes
end

---@param buffer integer
---@param on_read cfg-lsp.OnOther
local function saved(buffer, on_read)
  local path = vim.api.nvim_buf_get_name(buffer)
  local file = io.open(path, "rb")
  if not file then
    return messages.error("this grammar has not been saved yet")
  end
  local bytes = file:read("*a")
  file:close()
  on_read(path, "the saved file", decoded(bytes, buffer))
end

---@param buffer integer
---@param on_read cfg-lsp.OnOther
local function committed(buffer, on_read)
  local path = vim.uv.fs_realpath(vim.api.nvim_buf_get_name(buffer))
  if not path then
    return messages.error("this grammar has not been saved yet, so it has no commit")
  elseif vim.fn.executable("git") == 0 then
    return messages.error("comparing with a commit needs `git`, which is not on PATH")
  end
  -- Unlike `git show`, this runs no filter that the repository configures.
  local command = { "git", "-C", vim.fs.dirname(path), "cat-file", "blob", "HEAD:./" .. vim.fs.basename(path) }
  ---@param result vim.SystemCompleted
  local function on_exit(result)
    if result.code ~= 0 then
      return messages.error(
        "git has no last commit of this file: " .. result.stderr:gsub("^fatal: ", ""):match("[^\n]*")
      )
    end
    on_read(path, "the last commit", decoded(result.stdout, buffer))
  end
  vim.system(command, { timeout = GIT_TIMEOUT_MS }, vim.schedule_wrap(on_exit))
end

---A buffer gives the file's unsaved text, and knows its encoding.
---@param name string
---@param on_read cfg-lsp.OnOther
local function from_file(name, on_read)
  local path = vim.fn.fnamemodify(name, ":p")
  if vim.fn.bufloaded(path) == 0 and vim.fn.filereadable(path) == 0 then
    return messages.error(("there is no file `%s`"):format(name))
  end
  local is_new, buffer = vim.fn.bufexists(path) == 0, vim.fn.bufadd(path)
  vim.cmd(("noautocmd call bufload(%d)"):format(buffer))
  local text = M.text_of(buffer)
  if is_new then
    vim.api.nvim_buf_delete(buffer, {})
  end
  on_read(path, vim.fs.basename(path), text)
end

---@param buffer integer
---@param on_read cfg-lsp.OnOther
local function ask(buffer, on_read)
  local choices = { "The saved file", "The last commit", "Another file" }
  vim.ui.select(choices, { prompt = "Compare with:", format_item = tostring }, function(_, index)
    if index == 3 then
      vim.ui.input({ prompt = "File: ", completion = "file" }, function(name)
        return name and name ~= "" and from_file(name, on_read)
      end)
    elseif index then
      (index == 1 and saved or committed)(buffer, on_read)
    end
  end)
end

---Puts the other grammar's text into the argument, in place of the options that name it.
---@param buffer integer
---@param argument cfg-lsp.Argument
---@param on_ready fun()
function M.fetch(buffer, argument, on_ready)
  local files, is_saved, is_commit = argument.files or {}, argument.saved, argument.commit
  argument.files, argument.saved, argument.commit = nil, nil, nil
  ---@type cfg-lsp.OnOther
  local function on_read(name, label, text)
    argument.otherName, argument.otherLabel, argument.otherText = name, label, text
    argument.label = "this grammar"
    on_ready()
  end
  if argument.otherText then
    on_ready()
  elseif math.min(#files, 1) + (is_saved and 1 or 0) + (is_commit and 1 or 0) > 1 then
    messages.error("compare takes one of --saved, --commit and files")
  elseif #files > 1 then
    -- The server takes only one text, so it reads several files itself.
    argument.files = files
    on_ready()
  elseif files[1] then
    from_file(files[1], on_read)
  else
    (is_saved and saved or is_commit and committed or ask)(buffer, on_read)
  end
end

return M
