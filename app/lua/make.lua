-- machine(): from a scenario's options and the command line's to a machine.

local native, values, Machine = ...

---@class MachineOptions
---@field chip? string
---@field image? string|false
---@field symbols? string|false
---@field load_at? integer|string|false
---@field board? string|false
---@field edid? string|integer[]|false
---@field writable_edid? boolean
---@field quirk? string|false
---@field clone? string|string[]|false
---@field vcp? string|string[]|false
---@field reading? string|table<string, string|number>|false
---@field eeprom? string|integer[]|false
---@field video? string|false
---@field seed? integer|false
---@field crystal? integer|string|false
---@field ddc_channel? integer|false
---@field i2c_rate? integer|string|false
---@field boot_rom? string|false
---@field no_shortcuts? boolean
---@field no_native? boolean
---@field no_findings? boolean
---@field vcd? string|false
---@field probe? string|false
---@field load? string|false
---@field at? false leaves out the command line's --at and --wire

local NAMES = "chip image symbols load_at board edid eeprom video seed crystal ddc_channel "
  .. "i2c_rate boot_rom no_shortcuts no_findings vcd probe writable_edid quirk reading load"
  .. " no_native clone vcp"
local spelling = {}
for name in NAMES:gmatch("%S+") do
  spelling[name] = name:gsub("_", "-")
end

-- The rest of the command line would make a machine, and a snapshot is one already.
local FOR_SNAPSHOTS = {}
for name in ("image symbols no_shortcuts no_native no_findings vcd probe"):gmatch("%S+") do
  FOR_SNAPSHOTS[name] = true
end

-- The command line's symbols and the like are for its own firmware.
local function defaults_for(options)
  local chosen = {}
  for key, name in next, spelling do
    if FOR_SNAPSHOTS[key] or not options.load then
      chosen[name] = native.defaults[name]
    end
  end
  if options.image ~= nil then
    chosen.symbols, chosen["load-at"] = nil, nil
  end
  if options.image then
    chosen.edid, chosen["writable-edid"], chosen.quirk = nil, nil, nil
    chosen.clone, chosen.vcp = nil, nil
  end
  if options.vcd == false then
    chosen.probe = nil
  end
  return chosen
end

-- A table has no order, so the keys that set every reading go first, and the others override them.
local function format_readings(choices)
  local words = {}
  for id, choice in pairs(choices) do
    local word = values.text(id, "a reading's id") .. "=" .. tostring(choice)
    table.insert(words, (id == "release" or id == "mix") and 1 or #words + 1, word)
  end
  return words[1] and table.concat(words, ",")
end

local function format_list(name, list)
  local words = {}
  for key in pairs(list) do
    if math.type(key) ~= "integer" or key > #list then
      error(name .. " takes a string or a list of strings", 0)
    end
    words[key] = values.text(list[key], name)
  end
  return words[1] and table.concat(words, name == "clone" and "\n" or ",")
end

local function format_option(name, value)
  if not value or type(value) == "table" and (name == "edid" or name == "eeprom") then
    return nil
  elseif name:match("^no_") or name == "writable_edid" then
    return ""
  elseif name == "reading" and type(value) == "table" then
    return format_readings(value)
  elseif (name == "clone" or name == "vcp") and type(value) == "table" then
    return format_list(name, value)
  elseif type(value) == "number" then
    return tostring(math.tointeger(value) or value)
  end
  return values.text(value, name)
end

-- By path. A trace ends when the next one to its file begins, so the last machine's is kept.
local tracing = {}

---A new machine at time 0.
---@param options? MachineOptions
---@return Machine
function machine(options)
  options = options or {}
  if type(options) ~= "table" then
    error('machine takes a table, as in machine { chip = "nt68f62" }', 0)
  end
  local chosen = defaults_for(options)
  for name, value in pairs(options) do
    if name == "at" and value ~= false then
      error('at takes only false; for an input, use m:input("P15=0", "10ms")', 0)
    elseif name ~= "at" and not spelling[name] then
      error(("machine has no option %s; it has %s"):format(values.show(name), NAMES), 0)
    elseif name ~= "at" then
      chosen[spelling[name]] = format_option(name, value)
    end
  end
  if not chosen.chip and not chosen.load then
    error('the machine needs a chip: give --chip, or chip = "nt68f62"', 0)
  elseif chosen.image and options.edid then
    error(("edid is for the reference firmware; %s serves its own"):format(chosen.image), 0)
  elseif type(options.edid) == "table" then
    chosen["edid-bytes"] = values.to_string(options.edid)
  end

  if tracing[chosen.vcd] then
    native.end_trace(tracing[chosen.vcd])
  end
  local inherits_readings = options.reading ~= false and not options.load
  local inherits_inputs = options.at ~= false and not options.load
  local handle, its_chip = native.new(chosen, inherits_readings, inherits_inputs)
  if chosen.vcd then
    tracing[chosen.vcd] = handle
  end
  if type(options.eeprom) == "table" then
    native.fill_eeprom(handle, values.to_string(options.eeprom))
  end
  local unlabelled = not chosen.symbols and chosen.image or nil
  return setmetatable({ chip = its_chip, _handle = handle, _unlabelled = unlabelled }, Machine)
end
