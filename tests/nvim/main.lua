-- Runs every `*_test.lua` beside it. Each returns a list of `{ name, function }`.

local folder = vim.fs.dirname(arg[0])
package.path = folder .. "/?.lua;" .. package.path

local Editor = require("editor")

local passed, failed = 0, 0
for _, file in ipairs(vim.fn.glob(folder .. "/*_test.lua", true, true)) do
  for _, test in ipairs(dofile(file)) do
    local name = ("%s: %s"):format(file:match("(%w+)_test%.lua$"), test[1])
    if name:find(arg[1] or "", 1, true) then
      local succeeded, problem = xpcall(function()
        test[2]()
        Editor.expect_no_lua_errors()
      end, debug.traceback)
      io.stdout:write(succeeded and "ok      " or "FAILED  ", name, "\n")
      if succeeded then
        passed = passed + 1
      else
        failed = failed + 1
        io.stdout:write(problem, "\n", Editor.describe_all(), "\n")
      end
      io.stdout:flush()
      Editor.stop_all()
    end
  end
end

io.stdout:write(("%d passed, %d failed\n"):format(passed, failed))
os.exit((failed == 0 and passed > 0) and 0 or 1)
