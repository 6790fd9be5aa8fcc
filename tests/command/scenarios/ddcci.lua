-- The DDC/CI methods, against the scripted monitor in bus.lua.
local fails = require "fails"

local m = machine { board = "bus.lua" }

test("each request has the standard's frame and delays", function()
  m:set_vcp(0x10, 70)
  m:save_settings()
  expect.equal({ m:get_vcp(0x10) }, { 50, 100, 0 })
  expect.equal(m:capabilities(), "(a)")
  expect.equal(m:timing_report(), { status = 3, horizontal = 68680, vertical = 85 })
end)

test("a feature can be unsupported in two ways", function()
  expect.equal({ m:get_vcp(0x01) }, { nil, "unsupported" })
  expect.equal({ m:get_vcp(0x02) }, { nil, "null" })
end)

test("raw frames have no delay", function()
  m:ddcci_write { 0x01, 0x10 }
  fails("address-nak", m.ddcci_read, m)
  m:run("50ms")
  expect.equal(m:ddcci_read(), { 0x02, 0x00, 0x10, 0x00, 0x00, 0x64, 0x00, 0x32 })
end)

for code, cause in pairs { [3] = "bad checksum", [4] = "does not answer", [5] = "malformed" } do
  test("a faulty reply fails: " .. cause, function()
    fails(cause, m.get_vcp, m, code)
  end)
end
