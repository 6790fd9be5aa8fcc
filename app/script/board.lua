-- The globals of a board file. docs/boards.md is their manual.

local native = ...

local CALLBACKS = { addressed = true, write = true, read = true, stop = true }

local function check(value, wanted, what)
  if type(value) ~= wanted then
    error(("%s must be a %s, not %s"):format(what, wanted, type(value)), 0)
  end
end

-- The library's "name=value" for each setting.
local function spell(settings, left_out)
  local words = {}
  for key, value in pairs(settings) do
    if type(key) ~= "string" then
      error('each setting needs a name, as in { pin = "P20" }', 0)
    elseif not left_out[key] then
      if type(value) ~= "string" and type(value) ~= "number" then
        error(("the setting %s must be a string or a number, not %s"):format(key, type(value)), 0)
      end
      local name = (key == "pull_up" or key == "pull_down") and key:gsub("_", "-") or key
      local text = math.type(value) and math.tointeger(value) or value
      words[#words + 1] = name .. "=" .. text
    end
  end
  return words
end

---@type Chip
chip = native.chip

---Fits a part.
---@param name string what scenarios and reports call it
---@param kind string "24c01" to "24c16", "registers", "keys", "filter", "line", "pull-up" and so on
---@param settings table<string, string|number>
function part(name, kind, settings)
  check(name, "string", "a part's name")
  check(kind, "string", "a part's kind")
  check(settings, "table", "a part's settings")
  local words = spell(settings, {})
  table.insert(words, 1, kind)
  native.add_part(name, table.concat(words, ","))
end

---@class Device
---@field scl string
---@field sda string
---@field address integer
---@field addressed? fun(for_reading: boolean): boolean? false refuses the address
---@field write? fun(byte: integer): boolean? false refuses the byte
---@field read? fun(): integer
---@field stop? fun()

---Fits an I2C device that is written in Lua.
---@param name string
---@param settings Device
function device(name, settings)
  check(name, "string", "a device's name")
  check(settings, "table", "a device's settings")
  local callbacks = {}
  for key in pairs(CALLBACKS) do
    if settings[key] ~= nil then
      check(settings[key], "function", "a device's " .. key)
      callbacks[key] = settings[key]
    end
  end
  for key, value in pairs(settings) do
    if type(value) == "function" and not CALLBACKS[key] then
      error(("a device has no callback %s; try addressed, write, read or stop"):format(key), 0)
    end
  end
  native.add_device(name, table.concat(spell(settings, CALLBACKS), ","), callbacks)
end

---Joins two pins.
---@type fun(pin: string, other: string)
wire = native.wire

---Chooses a reading of the datasheet. The command line's --reading overrides it.
---@type fun(id: string, choice: string|number)
reading = native.reading

---A pin's level, 0 or 1.
---@type fun(name: string): integer
level = native.level

---Seconds since time 0.
---@type fun(): number
now = native.now
