-- The NT6861's smallest masks, whatever --chip says.
local edids = require "lib.edids"
local monitor = require "lib.monitor"
local test = monitor.test

for _, part in ipairs { "nt6861-4k", "nt6861-8k" } do
  test("the " .. part .. " mutes by range and follows DPMS", function()
    local m = monitor.start { chip = part }
    for mode, mute_and_led in pairs {
      ["640x480@60,composite"] = { 0, 1 }, ["1600x1200@75"] = { 0, 1 },
      ["1600x1200@85"] = { 1, 1 }, none = { 1, 0 },
    } do
      monitor.switch(m, mode)
      m:run("600ms")
      expect.equal({ m:signal("mute"), m:signal("led") }, mute_and_led, mode)
    end
  end)

  test("the " .. part .. " serves 256 bytes of EDID over DDC1 and DDC2B", function()
    local edid = edids.make(256)
    local m = monitor.start { chip = part, edid = edid, video = "none" }
    expect.equal(m:ddc1(256), edid)
    expect.equal(monitor.i2c(m, "w1@0x50 0 r256"), edid)
  end)
end

test("the nt6861-4k answers DDC/CI with the null message", function()
  local m = monitor.start { chip = "nt6861-4k" }
  for _ = 1, 2 do
    expect.equal({ m:get_vcp(0x10) }, { nil, "null" })
  end
end)

test("the nt6861-8k has DDC/CI, keys and settings", function()
  local m = monitor.start { chip = "nt6861-8k" }
  monitor.adjust(m, monitor.ramp(20))
  m:press("up")
  m:save_settings()
  monitor.power_cycle(m)
  expect.equal(monitor.outputs(m), { 21, table.unpack(monitor.ramp(20), 2) })
end)
