-- An I2C master on the connector that can give up at any bit, which the DDC host never does.
local wires = {}

local function set(m, pin, level)
  m:set_pin(pin, level == 0 and 0 or "z")
  m:run("5us")
end

local function raise_scl(m)
  set(m, "SCL", 1)
  m:wait(function() return m:pin("SCL") == 1 end, "5ms", "the end of a stretched clock", "10us")
end

function wires.start(m)
  set(m, "SDA", 1)
  raise_scl(m)
  set(m, "SDA", 0)
  set(m, "SCL", 0)
end

function wires.stop(m)
  set(m, "SDA", 0)
  raise_scl(m)
  set(m, "SDA", 1)
end

-- As when the cable is pulled: no STOP.
function wires.let_go(m)
  set(m, "SDA", 1)
  set(m, "SCL", 1)
end

-- The first `count` clocks of the bytes, at nine a byte. A byte of "read" is left to the slave,
-- and acknowledged. Returns what SDA was at each clock.
function wires.clock(m, bytes, count)
  local seen = {}
  for i = 0, count - 1 do
    local byte = bytes[i // 9 + 1]
    local bits = byte == "read" and 0x1FE or byte << 1 | 1
    set(m, "SDA", bits >> (8 - i % 9) & 1)
    raise_scl(m)
    seen[i + 1] = m:pin("SDA")
    set(m, "SCL", 0)
  end
  return seen
end

return wires
