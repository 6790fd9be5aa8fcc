-- Each quirk, as it shows on the wire. The plain frames are those that ddcutil sends and expects.

local GET_BRIGHTNESS = { 0x51, 0x82, 0x01, 0x10, 0xAC }
local GET_UNKNOWN = { 0x51, 0x82, 0x01, 0x00, 0xBC }
local BRIGHTNESS = { 0x6E, 0x88, 0x02, 0x00, 0x10, 0x00, 0x00, 0x64, 0x00, 0x32, 0xF2 }
local NULL = { 0x6E, 0x80, 0xBE }

local function monitor(quirk)
  local m = machine { quirk = quirk, video = "1024x768@85" }
  m:run("500ms")
  return m
end

local function ask(m, frame, count, delay)
  expect(m:i2c { address = 0x37, write = frame })
  m:run(delay or "50ms")
  return (m:i2c { address = 0x37, read = count })
end

test("null-unsupported answers only an unsupported feature with the null message", function()
  local m = monitor("null-unsupported")
  expect.equal(ask(m, GET_UNKNOWN, 3), NULL)
  expect.equal(ask(m, GET_BRIGHTNESS, 11), BRIGHTNESS)
end)

test("claims-everything reports success for a feature that does not exist", function()
  expect.equal(ask(monitor("claims-everything"), GET_UNKNOWN, 5), { 0x6E, 0x88, 0x02, 0x00, 0x00 })
  expect.equal(ask(monitor(false), GET_UNKNOWN, 5), { 0x6E, 0x88, 0x02, 0x01, 0x00 })
end)

test("stale-reply gives the reply to the request before, as it then stood", function()
  local m = monitor("stale-reply")
  expect.equal(ask(m, GET_BRIGHTNESS, 3), NULL)
  m:set_vcp(0x10, 70)
  expect.equal(ask(m, GET_UNKNOWN, 11), BRIGHTNESS)
  expect.equal(ask(m, GET_BRIGHTNESS, 5), { 0x6E, 0x88, 0x02, 0x01, 0x00 })
  expect.equal(ask(m, GET_UNKNOWN, 11)[10], 70)
end)

test("zero-reply answers with zeros, and leaves the EDID alone", function()
  local m = monitor("zero-reply")
  expect.equal(ask(m, GET_BRIGHTNESS, 11), { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 })
  expect.equal(m:i2c("w1@0x50 0 r2"), { 0x00, 0xFF })
end)

test("doubled-length and doubled-address send that byte twice, alone or together", function()
  local rest = { table.unpack(BRIGHTNESS, 3) }
  expect.equal(ask(monitor("doubled-length"), GET_BRIGHTNESS, 12),
    { 0x6E, 0x88, 0x88, table.unpack(rest) })
  expect.equal(ask(monitor("doubled-address"), GET_BRIGHTNESS, 12),
    { 0x6E, 0x6E, 0x88, table.unpack(rest) })
  expect.equal(ask(monitor("doubled-address,doubled-length"), GET_BRIGHTNESS, 13),
    { 0x6E, 0x6E, 0x88, 0x88, table.unpack(rest) })
end)

test("slow is not ready until twice the standard delay", function()
  local m = monitor("slow")
  expect.equal(ask(m, GET_BRIGHTNESS, 3, "50ms"), NULL)
  expect.equal(ask(m, GET_BRIGHTNESS, 3, "85ms"), NULL)
  expect.equal(ask(m, GET_BRIGHTNESS, 11, "110ms"), BRIGHTNESS)
end)

test("the capabilities lose their spaces, or their last parenthesis", function()
  local plain = monitor(false):capabilities()
  expect(plain:find("vcp%(01 02 04 10"))
  expect.equal(monitor("packed-capabilities"):capabilities(), (plain:gsub(" ", "")))
  expect.equal(monitor("unbalanced-capabilities"):capabilities(), plain:sub(1, -2))
end)

test("ignores-offset heeds an offset only before a repeated START", function()
  local edid = monitor(false):i2c("w1@0x50 0 r128")
  local m = monitor("ignores-offset")
  expect.equal(m:i2c("w1@0x50 8 r2"), { edid[9], edid[10] })
  expect(m:i2c("w1@0x50 0"))
  expect.equal(m:i2c("r2@0x50"), { edid[11], edid[12] })
  expect.equal(m:i2c("w1@0x50 0 r128"), edid)

  m = monitor("slow")
  expect(m:i2c("w1@0x50 8"))
  expect.equal(m:i2c("r2@0x50"), { edid[9], edid[10] })
end)

test("a monitor with quirks still adjusts, saves and keeps clear of its watchdog", function()
  local m = monitor("stale-reply,packed-capabilities,ignores-offset")
  m:set_vcp(0x10, 100)
  m:save_settings()
  m:supply(0)
  m:run("20ms")
  m:supply(5)
  m:run("1s")
  expect.near(m:signal("brightness"), 5 * 255 / 256, 0.01)
  expect.equal(#m:resets(), 1)
end)

test("repeats-address answers with a run of 6E, and leaves the EDID alone", function()
  local m = monitor("repeats-address")
  expect.equal(ask(m, GET_BRIGHTNESS, 13), { string.byte(("\x6E"):rep(13), 1, -1) })
  expect.equal(m:i2c("w1@0x50 0 r2"), { 0x00, 0xFF })
end)

test("doubled-bytes sends each byte twice, also across two reads", function()
  local doubled = {}
  for i = 1, 2 * #BRIGHTNESS do
    doubled[i] = BRIGHTNESS[(i + 1) // 2]
  end
  local m = monitor("doubled-bytes")
  expect.equal(ask(m, GET_BRIGHTNESS, 22), doubled)
  expect.equal(ask(m, GET_BRIGHTNESS, 21), { table.unpack(doubled, 1, 21) })
  expect.equal(m:i2c("r1@0x37"), { 0xF2 })
end)

test("restarts-reply begins the reply again at each read", function()
  local m = monitor("restarts-reply")
  expect.equal(ask(m, GET_BRIGHTNESS, 2), { 0x6E, 0x88 })
  expect.equal(m:i2c("r11@0x37"), BRIGHTNESS)
end)

test("ignores-checksum answers a request whose checksum is wrong", function()
  local damaged = { 0x51, 0x82, 0x01, 0x10, 0xAC ~ 0x6E }
  expect.equal(ask(monitor("ignores-checksum"), damaged, 11), BRIGHTNESS)
  expect.equal(ask(monitor("packed-capabilities"), damaged, 3), NULL)
end)
