-- EDIDs for the firmware to serve.
local edids = {}

edids.HEADER = { 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00 }

local DESCRIPTORS, RANGE_TAG, UNUSED_TAG = { 54, 72, 90, 108 }, 0xFD, 0x10

function edids.sum(bytes, first)
  local sum = 0
  for i = first, first + 127 do
    sum = sum + bytes[i]
  end
  return sum % 256
end

-- Random where it does not matter, so that a byte out of place shows. `range` is the least and
-- most Hz, then the least and most kHz; it goes into the descriptor numbered `place`.
function edids.make(size, range, place)
  local bytes = {}
  for i = 1, size do
    bytes[i] = edids.HEADER[i] or math.random(0, 255)
  end
  bytes[19], bytes[20], bytes[127] = 1, 3, size // 128 - 1
  for i, offset in ipairs(DESCRIPTORS) do
    local start = { 0, 0, 0, UNUSED_TAG, 0 }
    if range and i == place then
      start = { 0, 0, 0, RANGE_TAG, 0, table.unpack(range) }
    end
    table.move(start, 1, #start, offset + 1, bytes)
  end
  for first = 1, size, 128 do
    bytes[first + 127] = (bytes[first + 127] - edids.sum(bytes, first)) % 256
  end
  return bytes
end

function edids.range(bytes)
  for _, offset in ipairs(DESCRIPTORS) do
    if bytes[offset + 1] == 0 and bytes[offset + 2] == 0 and bytes[offset + 4] == RANGE_TAG then
      return table.move(bytes, offset + 6, offset + 9, 1, {})
    end
  end
end

-- Whether the bytes are a part of the EDID's endless repetition.
function edids.is_stream_of(bytes, edid)
  local endless = string.char(table.unpack(edid)):rep(#bytes // #edid + 2)
  return endless:find(string.char(table.unpack(bytes)), 1, true) ~= nil
end

return edids
