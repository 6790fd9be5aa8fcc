-- The EEPROM's layout, written from docs/firmware.md. An image is a list of 2048 bytes.
local layout = { SIZE = 2048, SLOTS = 55 }

-- CRC-16/CCITT-FALSE.
local function crc(text)
  local sum = 0xFFFF
  for i = 1, #text do
    sum = sum ~ text:byte(i) << 8
    for _ = 1, 8 do
      sum = (sum << 1 ~ (sum & 0x8000 ~= 0 and 0x1021 or 0)) & 0xFFFF
    end
  end
  return sum
end
assert(crc("123456789") == 0x29B1, "the catalogue's check value")

local function get(image, address, count)
  return string.char(table.unpack(image, address + 1, address + count))
end

local function put(image, address, text)
  table.move({ text:byte(1, -1) }, 1, #text, address + 1, image)
end

local function key_of(image, slot)
  return slot == 0 and "\0\0\0\0" or get(image, 4 * slot, 4)
end

function layout.filled(byte)
  local image = {}
  for i = 1, layout.SIZE do
    image[i] = byte or math.random(0, 255)
  end
  return image
end

-- `copy` is 0 or 1.
function layout.address(slot, copy)
  return 256 + 32 * slot + 16 * copy
end

-- The rates are in Hz.
function layout.put_key(image, slot, h, v, positive)
  local h_word = math.floor(h / 10) | (positive and 0x8000 or 0)
  put(image, 4 * slot, string.pack("<I2I2", h_word, math.floor(v * 100)))
end

function layout.put_record(image, slot, copy, controls, sequence)
  local body = string.char(table.unpack(controls)) .. string.char(sequence)
  local sum = crc(key_of(image, slot) .. body)
  put(image, layout.address(slot, copy), body .. string.pack("<I2", sum))
end

function layout.key(image, slot)
  local h, v = string.unpack("<I2I2", key_of(image, slot))
  return { h = (h & 0x7FFF) * 10, v = v / 100, positive = h >= 0x8000 }
end

-- A slot's valid records, the newer first.
function layout.records(image, slot)
  local records = {}
  for copy = 0, 1 do
    local body, sum = string.unpack("<c14I2", get(image, layout.address(slot, copy), 16))
    if sum == crc(key_of(image, slot) .. body) then
      records[#records + 1] = { controls = { body:byte(1, 13) }, sequence = body:byte(14) }
    end
  end
  if #records == 2 and (records[2].sequence - records[1].sequence) % 256 < 128 then
    return { records[2], records[1] }
  end
  return records
end

-- The slots of modes that have a valid record.
function layout.used_slots(image)
  local slots = {}
  for slot = 1, layout.SLOTS do
    if #layout.records(image, slot) > 0 then
      slots[#slots + 1] = slot
    end
  end
  return slots
end

return layout
