-- Takes from a sandbox what reaches outside it, and what would run where the budget cannot see.
-- luacheck: ignore 122

local error, pcall, rawget, setmetatable, type = error, pcall, rawget, setmetatable, type
local sort = table.sort

for _, name in ipairs { "collectgarbage", "dofile", "load", "loadfile", "warn" } do
  _G[name] = nil
end
string.dump = nil

-- Lua runs finalizers without hooks. It heeds only a __gc that is there at this call.
function _G.setmetatable(t, meta)
  if type(meta) == "table" and rawget(meta, "__gc") ~= nil then
    error("a board file cannot use __gc", 2)
  end
  return setmetatable(t, meta)
end

-- Lua's own calls the handler of a hook's error from within the hook, so without hooks.
function _G.xpcall(body, handler, ...)
  local function finish(ok, ...)
    if ok then
      return true, ...
    end
    local _, message = pcall(handler, (...))
    return false, message
  end
  return finish(pcall(body, ...))
end

local function ascending(a, b)
  return a < b
end

-- With a function, each comparison is a step.
function table.sort(list, less)
  return sort(list, less or ascending)
end
