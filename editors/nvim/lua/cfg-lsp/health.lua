local parser = require("cfg-lsp.parser")
local program = require("cfg-lsp.program")

local M = {}

local WAIT_MS = 20000

---@return nil
local function check_server()
  vim.health.start("Server")
  local path, problem = program.find()
  if not path then
    vim.health.error(assert(problem))
    if vim.fn.executable("cargo") == 0 then
      vim.health.warn("`:Cfg install` needs Rust's `cargo`, which is not on PATH", "See https://rustup.rs")
    end
    return
  end
  local started, process = pcall(vim.system, { path, "--version" })
  local version = started and vim.trim(process:wait(WAIT_MS).stdout or "") or ""
  if vim.startswith(version, "cfg-lsp ") then
    vim.health.ok(("%s at %s"):format(version, path))
  else
    vim.health.error(("%s does not answer `--version` as cfg-lsp does"):format(path), "Run :Cfg install")
  end
  vim.health.info(("Running: %d. Log: %s"):format(#require("cfg-lsp.server").clients(), vim.lsp.log.get_filename()))
  local settings = vim.tbl_get(vim.lsp.config["cfg-lsp"], "settings", "cfg-lsp")
  vim.health.info(
    "Settings: " .. (settings and vim.inspect(settings, { newline = " ", indent = "" }) or "the defaults")
  )
end

---@return nil
local function check_parser()
  vim.health.start("Tree-sitter parser")
  parser.prepare()
  vim.wait(WAIT_MS, function()
    return parser.status.state ~= "building"
  end)
  if parser.status.state == "ready" then
    vim.health.ok("Loaded from " .. parser.status.detail)
  else
    vim.health.warn(
      "No parser, so a simpler syntax file highlights: " .. (parser.status.detail or "it is still being built"),
      "The next Neovim that opens a grammar tries again"
    )
  end
end

---@return nil
function M.check()
  check_server()
  check_parser()
end

return M
