-- A machine's methods for the DDC host: I2C, DDC1 and DDC/CI.

local native, values = ...
---@class Machine
local Machine = select(3, ...)
local show, fail = values.show, values.fail

local ADDRESS, DISPLAY, HOST, HOST_IN_REPLY = 0x37, 0x6E, 0x51, 0x50
local LENGTH_FLAG = 0x80
local GET, GET_REPLY, SET, SAVE = 0x01, 0x02, 0x03, 0x0C
local TIMING, TIMING_LENGTH, TIMING_REPLY = 0x07, 0x06, 0x4E
local CAPABILITIES, CAPABILITIES_REPLY, LONGEST_FRAGMENT = 0xF3, 0xE3, 32
local BEFORE_REPLY, BEFORE_FRAGMENT, AFTER_MESSAGE, AFTER_SAVE = "40ms", "50ms", "50ms", "200ms"

local function transfer(m, input)
  local status, bytes = native.transfer(m._handle, input)
  return status == "ok" and values.to_list(bytes) or nil, status
end

local function spell_messages(messages)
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
  local text = type(messages) == "table" and spell_messages(messages) or messages
  return transfer(self, "i2c=" .. values.text(text, "a transfer"))
end

---@param count integer
---@return integer[]? read
---@return string status
function Machine:ddc1(count)
  return transfer(self, "ddc1=" .. values.integer(count, "a count", 0xFFFF))
end

local function checksum(sum, bytes, count)
  for i = 1, count do
    sum = sum ~ bytes[i]
  end
  return sum
end

local function exchange(m, messages)
  local bytes, status = m:i2c(messages)
  if not bytes then
    fail(("a DDC/CI %s failed"):format(messages.read and "read" or "write"), "ok", status)
  end
  return bytes
end

---Sends the bytes in a DDC/CI frame.
---@param bytes Bytes
function Machine:ddcci_write(bytes)
  local payload = values.to_string(bytes)
  local length = values.integer(#payload, "a message's length", LENGTH_FLAG - 1)
  local frame = values.to_list(string.char(HOST, LENGTH_FLAG | length) .. payload)
  frame[#frame + 1] = checksum(DISPLAY, frame, #frame)
  exchange(self, { address = ADDRESS, write = frame })
end

-- Like real hosts, this reads a fixed count, which can go past the reply's end.
local function read_reply(m, longest)
  local frame = exchange(m, { address = ADDRESS, read = longest + 3 })
  local length = frame[2] & ~LENGTH_FLAG
  -- The timing report alone has a length without the flag.
  local is_timing = frame[3] == TIMING_REPLY and length == TIMING_LENGTH
  local head = is_timing and length or LENGTH_FLAG | length
  if frame[1] ~= DISPLAY or frame[2] ~= head or length > longest then
    local wanted = is_timing and "0x6E, 0x06" or ("0x6E, then 0x80 + up to %d"):format(longest)
    fail("the DDC/CI reply is malformed", wanted, show(frame))
  end
  local sum = checksum(HOST_IN_REPLY, frame, length + 2)
  if frame[length + 3] ~= sum then
    local found = ("0x%02X in %s"):format(frame[length + 3], show(frame))
    fail("the DDC/CI reply has a bad checksum", ("0x%02X"):format(sum), found)
  end
  return table.move(frame, 3, length + 2, 1, {})
end

---The bytes of a reply, without its frame. The null message has none.
---@return integer[]
function Machine:ddcci_read()
  return read_reply(self, LONGEST_FRAGMENT + 3)
end

local function ask(m, request, delay, longest)
  m:ddcci_write(request)
  m:run(delay)
  local reply = read_reply(m, longest)
  m:run(AFTER_MESSAGE)
  return reply
end

local function check_reply(is_right, wanted, reply)
  if not is_right then
    fail("the DDC/CI reply does not answer the request", wanted, show(reply))
  end
end

local function word_at(bytes, index)
  return bytes[index] << 8 | bytes[index + 1]
end

---@param code integer
---@return integer? value
---@return integer|"unsupported"|"null" maximum
---@return integer? type
function Machine:get_vcp(code)
  local reply = ask(self, { GET, values.integer(code, "a VCP code", 0xFF) }, BEFORE_REPLY, 8)
  if #reply == 0 then
    return nil, "null"
  end
  check_reply(
    #reply == 8 and reply[1] == GET_REPLY and reply[2] <= 1 and reply[3] == code,
    ("0x02, 0x00 or 0x01, 0x%02X and five bytes"):format(code),
    reply
  )
  if reply[2] == 1 then
    return nil, "unsupported"
  end
  return word_at(reply, 7), word_at(reply, 5), reply[4]
end

---@param code integer
---@param value integer
function Machine:set_vcp(code, value)
  value = values.integer(value, "a VCP value", 0xFFFF)
  self:ddcci_write { SET, values.integer(code, "a VCP code", 0xFF), value >> 8, value & 0xFF }
  self:run(AFTER_MESSAGE)
end

function Machine:save_settings()
  self:ddcci_write { SAVE }
  self:run(AFTER_SAVE)
end

---@return string
function Machine:capabilities()
  local text = ""
  repeat
    local offset = values.integer(#text, "the length of the capabilities", 0xFFFF)
    local request = { CAPABILITIES, offset >> 8, offset & 0xFF }
    local reply = ask(self, request, BEFORE_FRAGMENT, LONGEST_FRAGMENT + 3)
    check_reply(
      #reply >= 3 and reply[1] == CAPABILITIES_REPLY and word_at(reply, 2) == offset,
      ("0xE3, 0x%02X, 0x%02X and a fragment"):format(request[2], request[3]),
      reply
    )
    text = text .. string.char(table.unpack(reply, 4))
  until #reply == 3
  return text
end

---Both rates are in Hz.
---@return { status: integer, horizontal: integer, vertical: number }
function Machine:timing_report()
  local reply = ask(self, { TIMING }, BEFORE_REPLY, TIMING_LENGTH)
  check_reply(#reply == TIMING_LENGTH and reply[1] == TIMING_REPLY, "0x4E and five bytes", reply)
  return {
    status = reply[2],
    horizontal = word_at(reply, 3) * 10,
    vertical = word_at(reply, 5) / 100,
  }
end
