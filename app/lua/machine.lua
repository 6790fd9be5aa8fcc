-- A machine's methods, but for those of the DDC host.

local native, values = ...

---@class Machine
---@field chip Chip
---@field package _handle userdata
---@field package _unlabelled string? the image, until the symbols beside it have been read
local Machine = {}
Machine.__index = Machine

local LAST_ADDRESS = 0xFFFF

---Runs for that long.
---@param time Time
function Machine:run(time)
  native.run(self._handle, values.time(time))
end

---@return number seconds
function Machine:now()
  return native.now(self._handle)
end

---@return integer
function Machine:cycles()
  return native.cycles(self._handle)
end

---Runs until the CPU is about to execute there, or fails.
---@param place Place
---@param timeout Time
---@return number seconds
function Machine:run_to(place, timeout)
  local start, address = self:now(), self:address(place)
  if not native.run_to(self._handle, address, values.time(timeout)) then
    values.fail(
      "timed out",
      ("%s within %g s"):format(
        type(place) == "string" and place or ("$%04X"):format(address),
        native.seconds(self._handle, values.time(timeout))
      ),
      ("not reached; PC is $%04X"):format(self:cpu().pc)
    )
  end
  return self:now() - start
end

---Runs until the condition holds, or fails.
---@param condition fun(): any
---@param timeout Time
---@param label? string what is awaited
---@param step? Time between two looks; 1 ms by default
---@return number seconds
function Machine:wait(condition, timeout, label, step)
  local start = self:now()
  if type(condition) ~= "function" then
    error("wait takes a function, which it calls until that gives true", 0)
  end
  timeout = native.seconds(self._handle, values.time(timeout))
  step = native.seconds(self._handle, values.time(step or "1ms"))
  local result = condition()
  while not result do
    local left = start + timeout - self:now()
    if left <= 0 then
      local wanted = ("%s within %g s"):format(label or "the condition", timeout)
      values.fail("timed out", wanted, "still " .. tostring(result))
    end
    -- A step that rounds to nothing would never get there.
    self:run(math.max(math.min(step, left), 1e-9))
    result = condition()
  end
  return self:now() - start
end

---Frees the machine now.
function Machine:close()
  native.close(self._handle)
end
Machine.__close = Machine.close

---Writes a snapshot, for `machine { load = path }` or for `--load`.
---@param path string
function Machine:save(path)
  native.save(self._handle, values.text(path, "a path"))
end

---Any input that `--at` takes.
---@param text string such as "VDD=0V"
---@param delay? Time
function Machine:input(text, delay)
  native.input(self._handle, values.text(text, "an input"), values.time(delay or 0))
end

---@param mode string
function Machine:video(mode)
  self:input("video=" .. values.text(mode, "a video mode"))
end

---@param pin string
---@param value integer|string 0, 1, "z" or a voltage such as "2.35V"
function Machine:set_pin(pin, value)
  local text = math.type(value) and math.tointeger(value) or value
  self:input(values.text(pin, "a pin") .. "=" .. tostring(text))
end

---@param volts number|string
function Machine:supply(volts)
  self:set_pin("VDD", type(volts) == "number" and ("%.3fV"):format(volts) or volts)
end

---Fits a part of the scenario's own, which can watch and drive any pin and set timers.
---@param name string
---@return CustomPart
function Machine:custom(name)
  return native.add_custom(self._handle, values.text(name, "a part's name"))
end

---@param name string a switch on the board
---@param state boolean|string true, false, "on" or "off"
function Machine:switch(name, state)
  local word = state == true and "on" or state == false and "off" or tostring(state)
  self:input(values.text(name, "a switch") .. "=" .. word)
end

---@param keys string "up" or "menu+up"
function Machine:hold(keys)
  self:input("keys=" .. values.text(keys, "keys"))
end

function Machine:release()
  self:hold("none")
end

---Holds the keys for the time, releases them, and runs as long again.
---@param keys string
---@param time? Time 100 ms by default
function Machine:press(keys, time)
  self:hold(keys)
  self:run(time or "100ms")
  self:release()
  self:run(time or "100ms")
end

---@param place Place
---@return integer
function Machine:address(place)
  if type(place) ~= "string" then
    return values.integer(place, "an address", LAST_ADDRESS)
  end
  if self._unlabelled and not place:find("^[$%d]") then
    native.symbols_beside(self._handle, self._unlabelled, place)
    self._unlabelled = nil
  end
  return native.address(self._handle, place)
end

---Changes RAM or ROM.
---@param place Place
---@param bytes Bytes
function Machine:poke(place, bytes)
  native.poke(self._handle, self:address(place), values.to_string(bytes))
end

---@param place Place
---@param count integer
---@return integer[]
function Machine:bytes(place, count)
  count = values.integer(count, "a count", LAST_ADDRESS + 1)
  return values.to_list(native.peek(self._handle, self:address(place), count))
end

---@param place Place
---@return integer
function Machine:byte(place)
  return self:bytes(place, 1)[1]
end

---@param place Place
---@return integer
function Machine:word(place)
  local bytes = self:bytes(place, 2)
  return bytes[1] | bytes[2] << 8
end

---The text up to a zero.
---@param place Place
---@return string
function Machine:string(place)
  local characters = {}
  for address = self:address(place), LAST_ADDRESS do
    local character = native.peek(self._handle, address, 1)
    if character == "\0" then
      break
    end
    characters[#characters + 1] = character
  end
  return table.concat(characters)
end

---@param name string as in the datasheet
---@return integer
function Machine:register(name)
  return native.register(self._handle, values.text(name, "a register"))
end

---@return { pc: integer, a: integer, x: integer, y: integer, s: integer, p: integer }
function Machine:cpu()
  return native.cpu(self._handle)
end

---@param pin string
---@return integer level
function Machine:pin(pin)
  return native.level(self._handle, values.text(pin, "a pin"))
end

---Runs for the time, and measures the pin's whole periods.
---@param pin string
---@param time Time
---@return { frequency: number, duty: number, edges: integer }
function Machine:measure(pin, time)
  local frequency, duty, edges =
    native.measure(self._handle, values.text(pin, "a pin"), values.time(time))
  return { frequency = frequency, duty = duty, edges = edges }
end

---The volts of a filter or of keys; 1 while a line is active, else 0.
---@param part string
---@return number
function Machine:signal(part)
  return native.signal(self._handle, values.text(part, "a part"))
end

---@param part string an EEPROM or a register device
---@param offset? integer from 0
---@param count? integer
---@return integer[]
function Machine:memory(part, offset, count)
  return values.to_list(native.memory(self._handle, values.text(part, "a part"), offset, count))
end

---@param part string an EEPROM or a register device
---@param offset integer from 0
---@param bytes Bytes
function Machine:set_memory(part, offset, bytes)
  offset = values.integer(offset, "an offset", LAST_ADDRESS)
  native.set_memory(self._handle, values.text(part, "a part"), offset, values.to_string(bytes))
end

---@param part string a register device, or an I2C device in Lua
---@return { time: number, address: integer, value: integer }[]
function Machine:writes(part)
  return native.writes(self._handle, values.text(part, "a part"))
end

---Registers written so far, or an EEPROM's write cycles.
---@param part string
---@return integer
function Machine:write_count(part)
  return native.write_count(self._handle, values.text(part, "a part"))
end

---What the on-screen display shows: a line for each row that is not blank.
---@param part? string the board's first display by default
---@return string
function Machine:osd(part)
  return native.osd(self._handle, part and values.text(part, "a part"))
end

---@return { cause: string, time: number }[]
function Machine:resets()
  return native.resets(self._handle)
end

---@class Finding
---@field id string
---@field message string
---@field rule string
---@field text string all but the rule, with the source line
---@field pin string?
---@field pc integer
---@field count integer
---@field time number of the first

---@return Finding[]
function Machine:findings()
  return native.findings(self._handle)
end

---@class Reading
---@field choice string
---@field count integer how often the firmware has met the case
---@field pc integer? where it first did
---@field time number? and when

---@return table<string, Reading> by id
function Machine:readings()
  return native.readings(self._handle)
end

return Machine
