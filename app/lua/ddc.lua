-- A machine's methods for the DDC host: I2C, DDC1 and DDC/CI.

local native, values = ...
---@class Machine
local Machine = select(3, ...)
local show, fail = values.show, values.fail

local MAX_MESSAGE = 127

local function transfer(m, input)
  local status, bytes = native.transfer(m._handle, input)
  return status == "ok" and values.to_list(bytes) or nil, status
end

local function format_messages(messages)
  for key in pairs(messages) do
    if key ~= "address" and key ~= "write" and key ~= "read" then
      error(("i2c takes address, write and read, not %s"):format(show(key)), 0)
    end
  end
  local address = values.integer(messages.address, "an I2C address", 0x7F)
  local words = {}
  if messages.write or not messages.read then
    local bytes = values.to_list(values.to_string(messages.write or ""))
    words[1] = ("w%d@%d %s"):format(#bytes, address, table.concat(bytes, " "))
  end
  if messages.read then
    words[#words + 1] = ("r%d@%d"):format(values.integer(messages.read, "read", 0xFFFF), address)
  end
  return table.concat(words, " ")
end

---One transfer, in i2ctransfer's syntax or as a table.
---@param messages string|{ address: integer, write: Bytes?, read: integer? }
---@return integer[]? read
---@return string status
function Machine:i2c(messages)
  local text = type(messages) == "table" and format_messages(messages) or messages
  return transfer(self, "i2c=" .. values.text(text, "a transfer"))
end

---@param count integer
---@return integer[]? read
---@return string status
function Machine:ddc1(count)
  return transfer(self, "ddc1=" .. values.integer(count, "a count", 0xFFFF))
end

-- Runs a job of the library's DDC/CI host. A fault of the bus or the monitor fails the test.
local function run_job(m, operation, code, value, bytes)
  local result = native.ddc(m._handle, operation, code, value, bytes)
  local status, frame = result.status, values.to_list(result.frame)
  if status == "transfer-failed" then
    fail(result.problem, "ok", result.transfer)
  elseif status == "malformed" then
    fail(result.problem, result.expected, show(frame))
  elseif status == "bad-checksum" then
    local found = frame[#result.bytes + 3]
    fail(result.problem, result.expected, ("0x%02X in %s"):format(found, show(frame)))
  elseif status == "wrong-reply" then
    fail(result.problem, result.expected, show(values.to_list(result.bytes)))
  elseif status == "too-long" then
    error(result.problem, 0)
  end
  return result
end

---Sends the bytes in a DDC/CI frame.
---@param bytes Bytes
function Machine:ddcci_write(bytes)
  local body = values.to_string(bytes)
  values.integer(#body, "a message's length", MAX_MESSAGE)
  run_job(self, "write", nil, nil, body)
end

---The bytes of a reply, without its frame. The null message has none.
---@return integer[]
function Machine:ddcci_read()
  return values.to_list(run_job(self, "read").bytes)
end

---@param code integer
---@return integer? value
---@return integer|"unsupported"|"null" maximum
---@return integer? type
function Machine:get_vcp(code)
  local result = run_job(self, "get", values.integer(code, "a VCP code", 0xFF))
  if result.status ~= "ok" then
    return nil, result.status
  end
  return result.value, result.maximum, result.type
end

---@param code integer
---@param value integer
function Machine:set_vcp(code, value)
  value = values.integer(value, "a VCP value", 0xFFFF)
  run_job(self, "set", values.integer(code, "a VCP code", 0xFF), value)
end

function Machine:save_settings()
  run_job(self, "save")
end

---@return string
function Machine:capabilities()
  return run_job(self, "capabilities").bytes
end

---Both rates are in Hz.
---@return { status: integer, horizontal: integer, vertical: number }
function Machine:timing_report()
  local result = run_job(self, "timing")
  return {
    status = result.timing_status,
    horizontal = result.horizontal,
    vertical = result.vertical,
  }
end
