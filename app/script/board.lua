-- The globals of a board file. docs/boards.md is their manual.

local native = ...

local CALLBACKS = { addressed = true, write = true, read = true, stop = true }

local function check(value, wanted, what)
  if type(value) ~= wanted then
    error(("%s must be a %s, not %s"):format(what, wanted, type(value)), 0)
  end
end

-- A Lua name cannot have a hyphen. Other settings, such as the names of keys, keep their spelling.
local HYPHENATED = {
  pull_up = "pull-up",
  pull_down = "pull-down",
  auto_increment = "auto-increment",
}

local function format_bytes(key, bytes)
  local digits, count = {}, 0
  for _ in pairs(bytes) do
    count = count + 1
    local byte = math.type(bytes[count]) and math.tointeger(bytes[count])
    if not byte or byte < 0 or byte > 0xFF then
      error(key .. ' must be a list of bytes from register 0 on, or text such as "0x10:80FF"', 0)
    end
    digits[count] = ("%02X"):format(byte)
  end
  return table.concat(digits)
end

local function format_value(key, value)
  if type(value) == "table" and key == "initial" then
    return format_bytes(key, value)
  elseif type(value) ~= "string" and type(value) ~= "number" and type(value) ~= "boolean" then
    error(("the setting %s must be a string or a number, not %s"):format(key, type(value)), 0)
  end
  return tostring(math.type(value) and math.tointeger(value) or value)
end

-- Gives the library's "name=value" for each setting.
local function format_settings(settings, left_out)
  local words = {}
  for key, value in pairs(settings) do
    if type(key) ~= "string" then
      error('each setting needs a name, as in { pin = "P20" }', 0)
    elseif not left_out[key] then
      words[#words + 1] = (HYPHENATED[key] or key) .. "=" .. format_value(key, value)
    end
  end
  return words
end

---@type Chip
chip = native.chip

-- Turns { [0x0B] = "ABC" } into the lines of a glyph map.
local function format_glyph_map(glyphs)
  local lines = {}
  for first, characters in pairs(glyphs) do
    local count = type(characters) == "string" and utf8.len(characters)
    if math.type(first) ~= "integer" or not count then
      error('glyphs must give text for glyph numbers, as in { [0x0B] = "ABC" }', 0)
    elseif first < 0 or first > 0x100 - count then
      error(("glyphs[%d] goes outside the glyph numbers, which are 0 to 255"):format(first), 0)
    end
    for offset, code in ipairs { utf8.codepoint(characters, 1, -1) } do
      lines[#lines + 1] = ("%02X=U+%04X"):format(first + offset - 1, code)
    end
  end
  return table.concat(lines, "\n")
end

local OSD_SETTINGS = { font = true, glyphs = true }

local function load_glyphs(name, settings)
  if type(settings.glyphs) == "table" then
    native.set_glyph_map(name, format_glyph_map(settings.glyphs))
  elseif settings.glyphs ~= nil then
    check(settings.glyphs, "string", "glyphs, if not a table,")
    native.load_osd_file(name, settings.glyphs, false)
  end
  if settings.font ~= nil then
    check(settings.font, "string", "font")
    native.load_osd_file(name, settings.font, true)
  end
end

---Fits a part.
---@param name string what scenarios and reports call it
---@param kind string "24c01" to "24c512", "registers", "keys", "button", "line" and so on
---@param settings table<string, string|number|boolean|integer[]>
function part(name, kind, settings)
  check(name, "string", "a part's name")
  check(kind, "string", "a part's kind")
  check(settings, "table", "a part's settings")
  local is_osd = kind:lower() == "mtv021"
  local words = format_settings(settings, is_osd and OSD_SETTINGS or {})
  table.insert(words, 1, kind)
  native.add_part(name, table.concat(words, ","))
  if is_osd then
    load_glyphs(name, settings)
  end
end

---Fits all the parts of a reference board, for the file to add to.
---@param name? string "monitor" by default
function reference_board(name)
  check(name or "", "string", "a board's name")
  native.add_reference_board(name or "monitor")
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
  native.add_device(name, table.concat(format_settings(settings, CALLBACKS), ","), callbacks)
end

---Fits a part that is written in Lua, which can watch and drive any pin and set timers.
---@param name string
---@return CustomPart
function custom(name, ...)
  check(name, "string", "a part's name")
  if select("#", ...) > 0 then
    error("custom takes only a name, and gives a part with the methods watch, drive and after", 0)
  end
  return native.add_custom(name)
end

---Joins two pins, or ties one to "GND" or "VDD".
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
