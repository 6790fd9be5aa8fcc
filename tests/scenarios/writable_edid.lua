-- --writable-edid: address 0x50 takes writes as a 24C02 does.
local edids = require "lib.edids"
local layout = require "lib.layout"
local monitor = require "lib.monitor"
local test, i2c, slice = monitor.test, monitor.i2c, monitor.slice

local function start(options)
  options.writable_edid = true
  return monitor.start(options)
end

test("it is served as it was given until it is written, at any clock", function()
  for _, rate in ipairs { "10kHz", "100kHz", "400kHz" } do
    local edid = edids.make(256)
    local m = start { edid = edid, i2c_rate = rate }
    expect.equal(i2c(m, "r256@0x50"), edid, rate)
    expect.equal(i2c(m, "w1@0x50 255 r2"), { edid[256], edid[1] }, rate)
    expect.equal(m:write_count("eeprom"), 0)
  end
end)

test("an EDID written a byte at a time, as by edid-rw, survives a power cycle", function()
  local m = start {}
  local edid = edids.make(256)
  for offset, byte in ipairs(edid) do
    i2c(m, { address = 0x50, write = { offset - 1, byte } })
    m:run("10ms")
  end
  expect.equal(i2c(m, "w1@0x50 0 r256"), edid)
  monitor.power_cycle(m)
  expect.equal(i2c(m, "w1@0x50 0 r256"), edid)
  expect.equal(m:get_vcp(0x10), 50)
end)

test("one write takes several bytes, and a read goes on after them at once", function()
  for _, rate in ipairs { "100kHz", "400kHz" } do
    local edid = edids.make(128)
    local m = start { edid = edid, i2c_rate = rate }
    i2c(m, "w9@0x50 8 1+")
    expect.equal(i2c(m, "r1@0x50"), { edid[17] }, rate)
    expect.equal(i2c(m, "w1@0x50 7 r10"), { edid[8], 1, 2, 3, 4, 5, 6, 7, 8, edid[17] }, rate)
  end
end)

test("it is served through changes of mode and a return to factory defaults", function()
  local edid = edids.make(128)
  local m = start { edid = edid, eeprom = layout.filled() }
  i2c(m, "w2@0x50 20 0x5A")
  edid[21] = 0x5A
  for round = 1, 12 do
    m:ddcci_write(round % 4 == 0 and { 0x03, 0x04, 0, 1 } or { 0x03, 0x10, 0, round })
    m:video(round % 2 == 0 and monitor.MODE or monitor.OTHER_MODE)
    expect.equal(i2c(m, "w1@0x50 0 r128"), edid, "round " .. round)
  end
end)

test("writes stay in the EEPROM's content, for the same EDID only", function()
  local edid, other = edids.make(128), edids.make(128)
  local m = start { edid = edid }
  i2c(m, "w2@0x50 0 0x77")
  m:run("50ms")
  local eeprom = m:memory("eeprom")
  expect.equal(i2c(start { edid = edid, eeprom = eeprom }, "r2@0x50"), { 0x77, 0xFF })
  expect.equal(i2c(start { edid = other, eeprom = eeprom }, "r128@0x50"), other)
  expect.equal(slice(eeprom, 1, 1440), slice(start({}):memory("eeprom"), 1, 1440), "the settings")
end)

test("like a 24C02, it sends nothing in DDC1", function()
  expect.equal(start({}):measure("SDA", "1s").edges, 0)
end)
