-- EDIDs of three and four blocks, behind E-DDC's segment pointer at 0x30.
local edids = require "lib.edids"
local monitor = require "lib.monitor"
local test, i2c, slice = monitor.test, monitor.i2c, monitor.slice

local function read(m, place, count)
  return i2c(m, ("w1@0x30 %d w1@0x50 %d r%d"):format(place // 256, place % 256, count))
end

-- The WT6016 cannot answer a third address, so there the promise is the message.
local function e_ddc_test(name, size, body)
  test(name, function()
    local edid = edids.make(size)
    if monitor.new().chip.family ~= "wt6016" then
      return body(edid)
    end
    local made, message = pcall(machine, { edid = edid })
    expect(not made and message:find("WT6016 cannot answer E-DDC's address 0x30", 1, true), message)
  end)
end

for _, size in ipairs { 384, 512 } do
  e_ddc_test(size .. " bytes are served at 10 to 100 kHz", size, function(edid)
    for _, rate in ipairs { "10kHz", "50kHz", "100kHz" } do
      local m = monitor.start { edid = edid, i2c_rate = rate }
      for place = size - 128, 0, -128 do
        expect.equal(read(m, place, 128), slice(edid, place + 1, place + 128), rate)
      end
    end
  end)
end

e_ddc_test("a STOP resets the segment, and a repeated START keeps it", 512, function(edid)
  local m = monitor.start { edid = edid }
  expect.equal(read(m, 256 + 8, 2), slice(edid, 265, 266))
  expect.equal(i2c(m, "r2@0x50"), slice(edid, 11, 12))
  i2c(m, "w1@0x30 1")
  expect.equal(i2c(m, "w1@0x50 8 r2"), slice(edid, 9, 10))
  expect.equal(i2c(m, "w1@0x30 1 w1@0x50 255 r1 r1"), { edid[512], edid[257] })
  expect.equal(i2c(m, "w1@0x50 8 r1 w1@0x30 1 w1@0x50 8 r1"), { edid[9], edid[265] })
  expect.equal(read(m, 512, 2), { 0xFF, 0xFF }, "a segment past the end")
end)

e_ddc_test("0x30 and 0x37 both answer, at any moment and in any order", 512, function(edid)
  local m = monitor.start { edid = edid }
  for round = 0, 599 do
    if round % 100 == 0 then
      m:video(round % 200 == 0 and monitor.OTHER_MODE or monitor.MODE)
    end
    m:run(math.random(0, 3) * math.random(0, 300) * 1e-6)
    if math.random(3) == 1 then
      i2c(m, "w1@0x37 0")
    else
      local place = math.random(0, 511)
      expect.equal(read(m, place, 1), { edid[place + 1] }, "round " .. round)
    end
  end
  expect.equal(m:get_vcp(0x10), 50)
end)

e_ddc_test("the first transfer after DDC1 may be to 0x30", 512, function(edid)
  for frames = 0, 19 do
    local m = monitor.new { edid = edid, video = "640x480@75" }
    m:run(0.01 + frames / 74)
    expect.equal(read(m, 300, 4), slice(edid, 301, 304), frames .. " frames in")
    monitor.close(m)
  end
end)

e_ddc_test("DDC1 sends the first segment", 512, function(edid)
  local first = slice(edid, 1, 256)
  expect(edids.is_stream_of(monitor.start({ edid = edid }):ddc1(600), first), "256 bytes, repeated")
end)

e_ddc_test("at 400 kHz the first segment and DDC/CI still answer", 512, function(edid)
  local m = monitor.start { edid = edid, i2c_rate = "400kHz" }
  for round = 0, 299 do
    m:run(round * 1e-6)
    expect.equal(i2c(m, "w1@0x50 9 r1"), { edid[10] })
    i2c(m, "w1@0x37 0")
  end
  expect.equal(m:get_vcp(0x10), 50)
end)

e_ddc_test("scans find three addresses, and do not trip the watchdog", 512, function(edid)
  local m = monitor.start { edid = edid }
  local found = {}
  for address = 0x08, 0x77 do
    if m:i2c(("w0@%d"):format(address)) then
      found[#found + 1] = address
    end
  end
  expect.equal(found, { 0x30, 0x37, 0x50 })
  while m:now() < 1.2 do
    m:i2c("w0@0x20")
  end
  expect.equal(m:get_vcp(0x10), 50)
end)

e_ddc_test("the faster timer keeps the tick at 10 ms", 512, function(edid)
  local m = monitor.new { edid = edid }
  m:run("100ms")
  m:wait(function() return m:signal("degauss") == 0 end, "2s", "the end of degaussing")
  expect.near(m:now(), 1, 0.05)
end)

e_ddc_test("both segments of a writable EDID can be written", 512, function(edid)
  local m = monitor.start { edid = edid, writable_edid = true }
  i2c(m, "w1@0x30 1 w3@0x50 0x20 1 2")
  i2c(m, "w2@0x50 0x21 3")
  edid[256 + 0x21], edid[256 + 0x22], edid[0x22] = 1, 2, 3
  m:run("50ms")
  monitor.power_cycle(m)
  expect.equal(read(m, 0, 256), slice(edid, 1, 256))
  expect.equal(read(m, 256, 256), slice(edid, 257, 512))
  expect.equal(i2c(m, "r1@0x50"), { edid[1] }, "the first segment, after the STOP")
end)
