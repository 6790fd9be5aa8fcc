-- No damaged frame has an effect, and no broken transfer wedges the next.
local edids = require "lib.edids"
local monitor = require "lib.monitor"
local wires = require "lib.wires"
local test, i2c, hex = monitor.test, monitor.i2c, monitor.hex

local SET_70, GET = hex "51 84 03 10 00 46 EE", hex "51 82 01 10 AC"

local function expect_unharmed(m, label)
  expect.equal(m:get_vcp(0x10), 50, label)
  expect.equal(i2c(m, "w1@0x50 0 r8"), edids.HEADER, label)
  expect.equal(monitor.outputs(m), monitor.DEFAULTS, label)
  expect(monitor.shows(m), "a picture after " .. label)
end

local function expect_ignored(m, frame, label)
  i2c(m, { address = 0x37, write = frame })
  m:run("50ms")
  expect.equal(i2c(m, "r3@0x37"), monitor.NULL_MESSAGE, label)
  expect_unharmed(m, label)
end

test("a frame with any one bit wrong is ignored", function()
  local m = monitor.start()
  for _, good in ipairs { SET_70, GET } do
    for bit = 0, #good * 8 - 1 do
      local frame = { table.unpack(good) }
      frame[bit // 8 + 1] = frame[bit // 8 + 1] ~ 1 << bit % 8
      expect_ignored(m, frame, "bit " .. bit)
    end
  end
end)

test("a truncated frame is ignored, and the next transfer does not complete it", function()
  local m = monitor.start()
  for count = 1, #SET_70 - 1 do
    expect_ignored(m, monitor.slice(SET_70, 1, count), count .. " bytes")
    i2c(m, { address = 0x37, write = monitor.slice(SET_70, 1, count) })
    expect_ignored(m, monitor.slice(SET_70, count + 1, #SET_70), "the rest after " .. count)
  end
end)

test("a well-formed frame of the wrong length for its command is ignored", function()
  local m = monitor.start()
  for opcode, proper in pairs { [0x01] = 2, [0x03] = 4, [0x07] = 1, [0x0C] = 1, [0xF3] = 3 } do
    for _, length in ipairs { 0, 1, 2, 3, 4, 5, 6, 32, 127 } do
      local payload = { opcode, 0x10, 0 }
      for i = 4, length do
        payload[i] = 70
      end
      if length ~= proper then
        local label = ("%02X in %d bytes"):format(opcode, length)
        expect_ignored(m, monitor.frame(monitor.slice(payload, 1, length)), label)
      end
    end
  end
  expect.equal(m:write_count("eeprom"), 0)
end)

test("an unknown command is ignored", function()
  local m = monitor.start()
  for _, opcode in ipairs(hex "00 02 04 B1 E2 E3 E7 F5 FF") do
    for length = 1, 4 do
      local payload = monitor.slice({ opcode, 0x10, 0, 70 }, 1, length)
      expect_ignored(m, monitor.frame(payload), ("command %02X"):format(opcode))
    end
  end
end)

test("bytes after a frame's checksum are dropped, however many", function()
  local m = monitor.start()
  for padding = 245, 265 do
    local bytes = { table.unpack(GET) }
    for _ = 1, padding do
      bytes[#bytes + 1] = 0
    end
    table.move(SET_70, 1, #SET_70, #bytes + 1, bytes)
    i2c(m, { address = 0x37, write = bytes })
    m:run("40ms")
    expect.equal(m:ddcci_read(), hex "02 00 10 00 00 64 00 32")
    expect_unharmed(m, padding .. " more bytes")
  end
end)

test("a reply that is read in part, not at all or far past its end does no harm", function()
  local m = monitor.start()
  for _, count in ipairs { 0, 1, 2, 10, 11, 12, 600 } do
    m:ddcci_write { 0x01, 0xDF }
    m:run("40ms")
    if count > 0 then
      i2c(m, { address = 0x37, read = count })
    end
    expect_unharmed(m, count .. " bytes read")
  end
end)

test("the bit-banged master is understood when it finishes", function()
  local m = monitor.start()
  i2c(m, "w0@0x37")
  wires.start(m)
  wires.clock(m, { 0x6E, table.unpack(SET_70) }, 8 * 9)
  wires.stop(m)
  m:run("50ms")
  expect.equal(monitor.outputs(m)[1], 70)
end)

local TRANSFERS = {
  ["a request"] = { 0x6E, table.unpack(SET_70, 1, 6) },
  ["a reply"] = { 0x6F, "read", "read", "read" },
  ["an offset"] = { 0xA0, 0x10 },
  ["a read of the EDID"] = { 0xA1, "read", "read", "read" },
}

local ENDINGS = {
  ["a STOP"] = wires.stop,
  ["silence"] = wires.let_go,
  ["a START"] = function(m)
    wires.start(m)
    wires.let_go(m)
  end,
  ["SCL low for 0.6 s"] = function(m)
    m:run("600ms")
    wires.let_go(m)
  end,
}

for what, bytes in pairs(TRANSFERS) do
  for ending, finish in pairs(ENDINGS) do
    test(("%s that ends at any bit in %s does no harm"):format(what, ending), function()
      local m = monitor.start()
      for count = 0, #bytes * 9 do
        i2c(m, "w1@0x50 6")
        m:ddcci_write { 0x01, 0xDF }
        m:run("40ms")
        wires.start(m)
        wires.clock(m, bytes, count)
        finish(m)
        m:run("5ms")
        expect_unharmed(m, count .. " clocks")
      end
    end)
  end
end

test("noise on both lines does no harm", function()
  local m = monitor.start()
  for round = 1, 50 do
    for _ = 1, 200 do
      m:set_pin(math.random(3) == 1 and "SDA" or "SCL", math.random(2) == 1 and 0 or "z")
      m:run(math.random(1, 30) * 1e-6)
    end
    wires.let_go(m)
    m:run("5ms")
    expect_unharmed(m, "burst " .. round)
  end
end)

test("mute and the keys work while a computer that is off holds both lines low", function()
  local m = monitor.start()
  m:set_pin("SCL", 0)
  m:set_pin("SDA", 0)
  monitor.switch(m, "none")
  expect(not monitor.shows(m), "no picture")
  monitor.switch(m, monitor.MODE)
  m:run("4s")
  m:press("up")
  expect.equal(monitor.outputs(m)[1], 51)
  m:press("down")
  wires.let_go(m)
  m:run("5ms")
  expect_unharmed(m, "the computer's return")
end)
