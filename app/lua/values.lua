-- The kinds of value that scenarios pass, and how a failure shows them.

---@alias Time number|string seconds, or text such as "50ms"
---@alias Bytes integer[]|string
---@alias Place integer|string an address, a symbol or "FILE:LINE"

local values = {}

local MAX_SHOWN, DEEPEST_SHOWN = 32, 3

local function is_byte(value)
  return math.type(value) and math.tointeger(value) and value >= 0 and value <= 0xFF
end

local function show_table(t, depth)
  local words, count, all_bytes = {}, 0, true
  for key, value in pairs(t) do
    count = count + 1
    all_bytes = all_bytes and key == count and is_byte(value)
  end
  for key, value in pairs(t) do
    if #words == MAX_SHOWN then
      words[#words + 1] = ("... %d in all"):format(count)
      break
    end
    local text = all_bytes and ("0x%02X"):format(value) or values.show(value, depth + 1)
    words[#words + 1] = key == #words + 1 and text or tostring(key) .. " = " .. text
  end
  return count == 0 and "{}" or "{ " .. table.concat(words, ", ") .. " }"
end

function values.show(value, depth)
  if type(value) == "table" then
    return (depth or 0) < DEEPEST_SHOWN and show_table(value, depth or 0) or "{...}"
  elseif type(value) == "string" then
    local escaped = utf8.len(value) and '[%c"\\]' or '[%c"\\\128-\255]'
    return '"' .. value:gsub(escaped, function(c) return ("\\x%02X"):format(c:byte()) end) .. '"'
  elseif math.type(value) == "integer" and value > 9 and not depth then
    return ("%d (0x%02X)"):format(value, value)
  elseif math.type(value) == "float" and tonumber(tostring(value)) ~= value then
    -- Two floats that differ must not look the same.
    return ("%.17g"):format(value)
  end
  return tostring(value)
end

-- The runner adds the place and the time.
function values.fail(what, expected, actual)
  error(("%s\nexpected: %s\nactual:   %s"):format(what, expected, actual), 0)
end

function values.integer(value, what, most)
  local integer = math.type(value) and math.tointeger(value)
  if not integer or integer < 0 or integer > most then
    error(("%s must be an integer from 0 to %d, not %s"):format(what, most, values.show(value)), 0)
  end
  return integer
end

function values.text(value, what)
  if type(value) ~= "string" then
    error(("%s must be a string, not %s"):format(what, values.show(value)), 0)
  end
  return value
end

-- As the library spells it.
function values.time(time)
  if type(time) == "number" and time >= 0 and time < math.huge then
    return ("%.12fs"):format(time)
  elseif type(time) ~= "string" then
    error(('a time is seconds or text such as "50ms", not %s'):format(values.show(time)), 0)
  end
  return time
end

function values.to_string(bytes)
  if type(bytes) == "string" then
    return bytes
  elseif type(bytes) ~= "table" then
    error(("bytes are a list or a string, not %s"):format(values.show(bytes)), 0)
  end
  local characters = {}
  for i = 1, #bytes do
    characters[i] = string.char(values.integer(bytes[i], "a byte", 0xFF))
  end
  return table.concat(characters)
end

function values.to_list(text)
  local list = {}
  for i = 1, #text do
    list[i] = text:byte(i)
  end
  return list
end

return values
