-- The globals of a scenario. docs/scenarios.md is their manual.
-- luacheck: ignore 122

local native = ...

-- Each machine that has not been collected, with its place in the order of making.
local handles, made = setmetatable({}, { __mode = "k" }), 0
local new, next, pcall, sort = native.new, next, pcall, table.sort

function native.new(...)
  local handle, its_chip = new(...)
  made = made + 1
  handles[handle] = made
  return handle, its_chip
end

-- The newest is closed first, as when a state ends.
local function close_machines()
  local open = {}
  for handle in next, handles do
    open[#open + 1] = handle
  end
  sort(open, function(a, b)
    return handles[a] > handles[b]
  end)
  for i = 1, #open do
    pcall(native.close, open[i])
  end
end

native.run_module("repeatable.lua")
local values = native.run_module("values.lua")
local Machine = native.run_module("machine.lua", native, values)
native.run_module("ddc.lua", native, values, Machine)
native.run_module("make.lua", native, values, Machine)
native.run_module("expect.lua", native, values, Machine)

-- With a dot for the colon, the error would be about some other argument.
for name, method in next, Machine do
  if type(method) == "function" then
    Machine[name] = function(self, ...)
      if getmetatable(self) ~= Machine then
        error(("a machine's methods take a colon, as in m:%s(...)"):format(name), 0)
      end
      return method(self, ...)
    end
  end
end

---@class Chip
---@field name string as --chip takes it
---@field title string
---@field family string chips of one family run the same firmware
---@field rom_base integer
---@field rom_size integer
---@field ram_base integer
---@field ram_size integer
---@field package_pins integer

---@type Chip?
chip = native.chip

---Ends this test as skipped.
---@param reason? string
function skip(reason)
  native.skip(tostring(reason or ""))
end

---@param path string
---@return integer[]
function read_file(path)
  return values.to_list(native.read_file(path))
end

local names, bodies, declared = {}, {}, false

---Declares a test.
---@param name string
---@param body fun()
function test(name, body)
  if type(name) ~= "string" or name:find("%c") or type(body) ~= "function" then
    error("test takes a name of one line and a function", 0)
  elseif declared then
    error("a test cannot declare another", 0)
  elseif bodies[name] then
    error(("there is a test %q already"):format(name), 0)
  end
  names[#names + 1] = name
  bodies[name] = body
end

-- It would end the command with no report.
os.exit = nil

-- Only modules beside the file, so that a scenario does not depend on what is installed.
package.path = "?.lua;?/init.lua"
package.searchers = {
  package.searchers[1],
  function(name)
    local path, tried = package.searchpath(name, package.path)
    return path and native.load_module(path) or tried, path
  end,
}

-- Called once the file has run.
return function()
  declared = true
  return names, bodies, close_machines
end
