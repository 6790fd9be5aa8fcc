-- The EDID over DDC1 and DDC2B.
local edids = require "lib.edids"
local monitor = require "lib.monitor"
local test, i2c, slice = monitor.test, monitor.i2c, monitor.slice

-- In an EEPROM of 256 bytes that is blank after the EDID.
local function byte_at(edid, offset)
  return edid[offset % 256 + 1] or 0xFF
end

local function pulse_scl(m)
  m:set_pin("SCL", 0)
  m:run("50us")
  m:set_pin("SCL", "z")
  m:run("1ms")
end

test("the built-in EDID is a valid 1.3, and is served 2 ms after reset", function()
  local m = monitor.new()
  m:run("2ms")
  local edid = i2c(m, "w1@0x50 0 r128")
  expect.equal(slice(edid, 1, 8), edids.HEADER)
  expect.equal(slice(edid, 19, 20), { 1, 3 })
  expect.equal(edid[127], 0, "extensions")
  expect.equal(edids.sum(edid, 1), 0)
end)

for _, size in ipairs { 128, 256 } do
  local function start(video, rate)
    local edid = edids.make(size)
    return monitor.start { edid = edid, video = video, i2c_rate = rate }, edid
  end
  local function sized(name, body)
    test(("%s: %d bytes"):format(name, size), body)
  end

  sized("DDC1 begins with the first byte, and repeats", function()
    local m, edid = start("none")
    local bytes = m:ddc1(2 * size)
    expect.equal(slice(bytes, 1, size), edid)
    expect.equal(slice(bytes, size + 1, 2 * size), edid)
  end)

  sized("DDC1 loses no byte while video runs", function()
    local m, edid = start()
    expect(edids.is_stream_of(m:ddc1(8 * size), edid), "the EDID, over and over")
  end)

  sized("DDC2B serves it whole, at any clock", function()
    for _, rate in ipairs { "10kHz", "100kHz", "400kHz" } do
      local m, edid = start(nil, rate)
      expect.equal(i2c(m, "w1@0x50 0 r" .. size), edid, rate)
    end
  end)

  sized("a read begins at any offset, and wraps", function()
    local m, edid = start()
    for offset = 0, 255 do
      local expected = { byte_at(edid, offset), byte_at(edid, offset + 1) }
      expect.equal(i2c(m, { address = 0x50, write = { offset }, read = 2 }), expected)
    end
  end)

  sized("reads of single bytes go on from the offset, also around DDC/CI", function()
    local m, edid = start()
    i2c(m, "w1@0x50 5")
    for offset = 5, size + 5 do
      expect.equal(i2c(m, "r1@0x50"), { byte_at(edid, offset) }, "offset " .. offset)
      if offset % 50 == 0 then
        m:get_vcp(0x10)
      end
    end
  end)

  sized("DDC1 comes back 128 Vsyncs after a clock without an address", function()
    local m, edid = start("640x480@75")
    m:run("1s") -- past the header's run of ones, which looks like silence
    for _ = 1, 2 do
      pulse_scl(m)
      expect.equal(m:measure("SDA", 126 / 75).edges, 0, "edges on SDA in DDC2B")
      -- Then up to nine clocks of lead-in, before a byte with a 0 in it.
      m:wait(function() return m:pin("SDA") == 0 end, 20 / 75, "DDC1")
      expect(edids.is_stream_of(m:ddc1(size), edid), "the EDID")
    end
    expect.equal(i2c(m, "w1@0x50 0 r" .. size), edid)
  end)
end

test("DDC1 comes back under the host's fast clock too", function()
  local edid = edids.make(128)
  local m = monitor.start { edid = edid, video = "none" }
  pulse_scl(m)
  m:ddc1(20)
  expect(edids.is_stream_of(m:ddc1(128), edid), "the EDID")
end)

local function clock_vsync(m, count)
  for _ = 1, count do
    m:set_pin("VSYNC", 0)
    m:run("100us")
    m:set_pin("VSYNC", 1)
    m:run("1us")
  end
end

-- The ninth clock empties the WT6016's buffer, and SCL ends DDC1 before it is filled again.
test("DDC1 comes back also if a STOP comes just before the 128th Vsync", function()
  local edid = edids.make(128)
  for lead = 2, 26, 2 do
    local m = monitor.new { edid = edid, video = "none" }
    m:run("20ms")
    clock_vsync(m, 9)
    pulse_scl(m)
    m:set_pin("SDA", 0)
    clock_vsync(m, 127)
    m:set_pin("VSYNC", 0)
    m:run("100us")
    m:set_pin("SDA", "z")
    m:run(lead .. "us")
    m:set_pin("VSYNC", 1)
    m:run("20ms")
    m:set_pin("VSYNC", "z")
    m:ddc1(4)
    expect(edids.is_stream_of(m:ddc1(128), edid), ("the EDID, with %d us between"):format(lead))
  end
end)

test("the first DDC2B transfer is served, wherever DDC1 has got to", function()
  local edid = edids.make(128)
  for frames = 0, 99 do
    local m = monitor.new { edid = edid, video = "640x480@75" }
    m:run(0.01 + frames / 74)
    expect.equal(i2c(m, "w1@0x50 0 r128"), edid, frames .. " frames in")
    monitor.close(m)
  end
end)

test("after an address it stays in DDC2B until it is reset", function()
  for _, transfer in ipairs { "w1@0x50 0", "r1@0x50", "w1@0x37 0" } do
    local m = monitor.start()
    i2c(m, transfer)
    pulse_scl(m)
    expect.equal(m:measure("SDA", "5s").edges, 0, "edges on SDA after " .. transfer)
    m:set_pin("RESET", 0)
    m:run("1ms")
    m:set_pin("RESET", "z")
    expect(m:measure("SDA", "1s").edges > 0, "DDC1 after the reset")
  end
end)

test("the EDID is read-only", function()
  local edid = edids.make(128)
  local m = monitor.start { edid = edid }
  i2c(m, "w17@0x50 8 0x55=")
  expect.equal(i2c(m, "w1@0x50 0 r128"), edid)
end)

test("only 0x37 and 0x50 answer a scan of the bus", function()
  local m = monitor.start()
  local found = {}
  for address = 0x08, 0x77 do
    if m:i2c(("w0@%d"):format(address)) and m:i2c(("r1@%d"):format(address)) then
      found[#found + 1] = address
    end
  end
  expect.equal(found, { 0x37, 0x50 })
end)

test("a DDC1 read mutes the picture, and is no new mode", function()
  local m = monitor.start()
  local writes = m:write_count("preamp")
  m:input("ddc1=2048")
  m:run("100ms")
  expect.equal(monitor.watch(m, "mute", 0.6), 1)
  m:run(0.1 + monitor.SETTLE)
  expect(monitor.shows(m), "the picture is back")
  expect.equal(m:write_count("preamp"), writes, "writes to the preamp")
end)

test("the built-in EDID has a serial string", function()
  local edid = i2c(monitor.start(), "w1@0x50 0 r128")
  expect.equal(slice(edid, 109, 113), { 0, 0, 0, 0xFF, 0 })
  expect.equal(string.char(table.unpack(edid, 114, 126)), "CRT000001\n   ")
end)
