-- DDC/CI's commands and features. The frames in hex are those that ddcutil sends and accepts.
local monitor = require "lib.monitor"
local test, i2c, hex = monitor.test, monitor.i2c, monitor.hex

local FEATURES = hex "01 02 04 10 12 16 18 1A 20 22 24 26 30 32 42 44 52 AC AE B0 D6 DF"

local function ask(m, request, count)
  i2c(m, { address = 0x37, write = request })
  m:run("40ms")
  return i2c(m, { address = 0x37, read = count })
end

local function checksum_of(reply)
  local sum = 0x50
  for _, byte in ipairs(reply) do
    sum = sum ~ byte
  end
  return sum
end

test("ddcutil's get has the exact reply, and may read on past its end", function()
  local reply = ask(monitor.start(), hex "51 82 01 10 AC", 64)
  expect.equal(monitor.slice(reply, 1, 11), hex "6E 88 02 00 10 00 00 64 00 32 F2")
end)

test("ddcutil's set takes effect, and leaves the null message", function()
  local m = monitor.start()
  m:get_vcp(0x10)
  expect.equal(ask(m, hex "51 84 03 10 00 46 EE", 3), monitor.NULL_MESSAGE)
  expect.equal(monitor.outputs(m)[1], 70)
end)

test("ddcutil's opening is answered", function()
  local m = monitor.start()
  i2c(m, "w1@0x50 0 r128")
  i2c(m, "w1@0x37 0")
  m:run("1ms")
  expect.equal({ m:get_vcp(0x00) }, { nil, "unsupported" })
  expect.equal(m:get_vcp(0xDF), 0x0200)
end)

test("a read before any request gives the null message", function()
  expect.equal(i2c(monitor.start { surprising_read = true }, "r3@0x37"), monitor.NULL_MESSAGE)
end)

test("a read that comes too soon gives the null message or the reply, never an old one", function()
  local m = monitor.start { i2c_rate = "400kHz" }
  local answered = 0
  for round = 0, 199 do
    local code = monitor.CONTROLS[round % 13 + 1].code
    m:ddcci_write { 0x01, code }
    m:run(round * 20e-6)
    local reply = m:ddcci_read()
    if #reply > 0 then
      expect.equal(reply, { 0x02, 0, code, 0, 0, 100, 0, 50 })
      answered = answered + 1
    end
    m:run("40ms")
  end
  expect(answered > 0 and answered < 200, "both outcomes")
end)

test("capabilities come in fragments of up to 32 bytes, until an empty one", function()
  local m = monitor.start()
  local whole = m:capabilities()
  for offset, request in pairs { [0] = "51 83 F3 00 00 4F", [32] = "51 83 F3 00 20 6F" } do
    local reply = ask(m, hex(request), 38)
    expect.equal(monitor.slice(reply, 1, 5), { 0x6E, 0x80 + 35, 0xE3, 0, offset })
    expect.equal(string.char(table.unpack(reply, 6, 37)), whole:sub(offset + 1, offset + 32))
    expect.equal(checksum_of(reply), 0)
  end
  for _, offset in ipairs { #whole, #whole + 1, 0x100, 0xFFFF } do
    m:ddcci_write { 0xF3, offset >> 8, offset & 0xFF }
    m:run("50ms")
    expect.equal(m:ddcci_read(), { 0xE3, offset >> 8, offset & 0xFF })
  end
end)

test("the capabilities list exactly the features that answer", function()
  local m = monitor.start()
  local text = m:capabilities()
  expect.equal(text:match("^%b()$"), text, "balanced parentheses")
  expect(text:find("type(crt)", 1, true), "a CRT")
  expect.equal(hex(text:match("cmds(%b())")), hex "01 02 03 07 0C E3 F3")
  expect.equal(hex((text:match("vcp(%b())"):sub(2, -2):gsub("%b()", ""))), FEATURES)
  local answering = {}
  for code = 0, 255 do
    local value, why = m:get_vcp(code)
    if value then
      answering[#answering + 1] = code
    else
      expect.equal(why, "unsupported")
    end
  end
  expect.equal(answering, FEATURES)
end)

for index, control in ipairs(monitor.CONTROLS) do
  test(("feature %02X moves %s, and nothing else"):format(control.code, control.name), function()
    local m = monitor.start()
    local expected = monitor.ramp(50, 0)
    for value = 0, 100 do
      m:set_vcp(control.code, value)
      expect.equal({ m:get_vcp(control.code) }, { value, 100, 0 })
      expected[index] = value
      expect.equal(monitor.outputs(m), expected)
      if control.pwm then
        expect.near(m:signal(control.name), 5 * monitor.level_of(value) / 256, 0.02, "volts")
      end
    end
  end)
end

test("a control takes its maximum for any larger value", function()
  local m = monitor.start()
  for _, value in ipairs { 101, 255, 0x100, 0x132, 0xFFFF } do
    m:set_vcp(0x10, 0)
    m:set_vcp(0x10, value)
    expect.equal(monitor.outputs(m)[1], 100)
  end
end)

test("setting an unknown or read-only feature changes nothing", function()
  local m = monitor.start()
  for _, code in ipairs(hex "00 11 14 52 60 AC AE DF FF") do
    m:set_vcp(code, 1)
  end
  m:run("3s")
  expect.equal(monitor.outputs(m), monitor.DEFAULTS)
  expect.equal(m:get_vcp(0xDF), 0x0200)
  expect.equal(m:write_count("eeprom"), 0)
end)

test("features AC and AE give the rates, with 24 bits for Hsync", function()
  local m = monitor.start()
  for mode, rates in pairs {
    ["640x480@60"] = { 31469, 59.94 }, ["1280x1024@85"] = { 91146, 85.02 },
  } do
    monitor.switch(m, mode)
    local low, high = m:get_vcp(0xAC)
    expect.near((high & 0xFF) << 16 | low, rates[1], 130, mode)
    expect.near(m:get_vcp(0xAE) / 100, rates[2], 0.3, mode)
  end
end)

test("the timing report has the standard's frame", function()
  local reply = ask(monitor.start { video = "800x600@75" }, monitor.frame { 0x07 }, 9)
  expect.equal(monitor.slice(reply, 1, 4), hex "6E 06 4E 03")
  expect.near(reply[5] << 8 | reply[6], 4688, 13)
  expect.near(reply[7] << 8 | reply[8], 7500, 30)
  expect.equal(checksum_of(reply), 0)
end)

test("requests are answered in time during a mode change and a save", function()
  local m = monitor.start()
  for round = 0, 99 do
    m:set_vcp(0x10, round)
    m:video(round % 2 == 0 and monitor.OTHER_MODE or monitor.MODE)
    m:run(round * 0.001)
    for _ = 1, 3 do
      expect.equal(m:get_vcp(0xDF), 0x0200, "round " .. round)
    end
  end
end)

test("a reply can be read in two transfers, split anywhere, with the EDID read between", function()
  for _, rate in ipairs { "100kHz", "400kHz" } do
    local m = monitor.start { i2c_rate = rate }
    local whole = hex "6E 88 02 00 10 00 00 64 00 32 F2"
    for split = 1, #whole - 1 do
      expect.equal(ask(m, hex "51 82 01 10 AC", split), monitor.slice(whole, 1, split))
      i2c(m, "w1@0x50 0 r2")
      local rest = i2c(m, { address = 0x37, read = #whole - split })
      expect.equal(rest, monitor.slice(whole, split + 1, #whole), rate .. ", after " .. split)
    end
  end
end)

test("a reply can be read a byte at a time, and begins again once it is read whole", function()
  local m = monitor.start()
  local whole = ask(m, hex "51 83 F3 00 00 4F", 38)
  for place = 1, #whole do
    expect.equal(i2c(m, "r1@0x37"), { whole[place] }, "byte " .. place)
  end
  expect.equal(ask(m, hex "51 84 03 10 00 46 EE", 2), hex "6E 80")
  expect.equal(i2c(m, "r2@0x37"), hex "BE FF", "the rest of the null message")
end)

test("AC and AE are all ones without their sync", function()
  local m = monitor.start { video = "none" }
  expect.equal({ m:get_vcp(0xAC) }, { 0xFFFF, 0xFFFF, 0 })
  expect.equal({ m:get_vcp(0xAE) }, { 0xFFFF, 0xFFFF, 0 })
end)

test("without sync, D6 reads as it was set until a sync comes", function()
  local m = monitor.start { video = "none" }
  expect.equal(m:get_vcp(0xD6), 4)
  for _, power in ipairs { 1, 3, 2, 4, 1 } do
    m:set_vcp(0xD6, power)
    m:run("300ms")
    expect.equal(m:get_vcp(0xD6), power)
    expect(not monitor.shows(m), "no picture")
  end
  monitor.switch(m, monitor.MODE)
  expect.equal(m:get_vcp(0xD6), 1)
  monitor.switch(m, "none")
  expect.equal(m:get_vcp(0xD6), 4)
end)

test("02 and 52 tell of each control that the keys have changed, once", function()
  local m = monitor.start()
  m:set_vcp(0x20, 10)
  m:press("menu")
  expect.equal({ m:get_vcp(0x02), (m:get_vcp(0x52)) }, { 1, 0 }, "before a key changes anything")
  m:press("up")
  m:press("up")
  for _ = 1, 11 do
    m:press("menu")
  end
  m:press("down")
  for _, code in ipairs { 0x12, 0x1A, 0 } do
    expect.equal({ m:get_vcp(0x02), (m:get_vcp(0x52)) }, { 2, code })
  end
  m:press("down")
  m:set_vcp(0x02, 1)
  expect.equal({ m:get_vcp(0x02), (m:get_vcp(0x52)) }, { 1, 0 }, "after the host's reset")
end)
