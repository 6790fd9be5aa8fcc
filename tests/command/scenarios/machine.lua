-- A machine's methods, against the program in ../test.c on an NT68F62.
local fails = require "fails"

local CYCLE = 250e-9

test("time is seconds or text", function()
  local m = machine()
  m:run(0.002)
  m:run("1ms")
  m:run("4000cy")
  expect.near(m:now(), 0.004, 12 * CYCLE)
  expect.near(m:cycles(), 16000, 12)
  fails("is not a time", m.run, m, "10")
  fails("a time is seconds", m.run, m, -1)
  fails("up to 2000000s", m.run, m, 8e6)
end)

test("run_to stops at each pass, with the labels from beside the image", function()
  local m = machine()
  m:run_to("tick", "1ms")
  expect.near(m:run_to("tick", "1ms"), (5 + 2 + 3 + 3) * CYCLE, 1e-12)
  expect.equal(m:byte(0x80), 1)
  local cpu = m:cpu()
  expect.equal({ cpu.pc, cpu.a }, { 0xF008, 0x55 })
  m:run("1ms")
  expect(m:now() > 0.001, "the breakpoint is gone")
  fails("never within 0.001 s", m.run_to, m, "never", "1ms")
end)

test("wait ends within a step of its condition", function()
  local m = machine()
  m:input("P20=0", "5.5ms")
  local function is_low() return m:pin("P20") == 0 end
  expect.near(m:wait(is_low, "1s"), 0.006, 1e-5)
  expect.equal(m:wait(is_low, 0), 0)
  m:input("P20=z", "250us")
  expect.near(m:wait(function() return not is_low() end, "1s", "high", "10us"), 255e-6, 8e-6)
  fails("timed out", m.wait, m, is_low, "10cy", nil, 0)
end)

test("memory, symbols and registers can be read, and memory changed", function()
  local m = machine()
  m:run("1ms")
  expect.equal(m:string(m:word("pointer")), "hello")
  expect.equal(m:bytes("$F000", 2), { 0xA9, 0x40 })
  expect.equal(m:register("DACH3"), 0x40)
  m:poke(m:address("greeting") + 1, "ip\0")
  expect.equal(m:string("greeting"), "hip")
  fails("nowhere", m.byte, m, "nowhere")
  fails("do not fit", m.word, m, 0xFFFF)
  fails("no register", m.register, m, "Q")
  fails("neither RAM nor ROM", m.poke, m, 0x4000, { 0 })
  fails("a byte must be", m.poke, m, 0x80, { 256 })
  m:poke("tick", { 0x02 })
  fails("undefined opcode $02 at $F008", m.run, m, "1ms")
end)

test("measure gives frequency and duty", function()
  local m = machine { video = "640x480@60" }
  local hsync = m:measure("HSYNC", "1ms")
  expect.near(hsync.frequency, 25.175e6 / 800, 0.01)
  expect.near(hsync.duty, 1 - 96 / 800, 1e-6)
  expect.near(hsync.edges, 63, 1)
  expect.near(m:measure("DAC3", "1ms").duty, 0x40 / 256, 1e-6)
  m:video("1024x768@85")
  expect.near(m:measure("VSYNC", "50ms").frequency, 84.997, 0.001)
  expect.equal(m:measure("P20", "1ms"), { frequency = 0, duty = 1, edges = 0 })
  m:input("P20=0", "1ms")
  expect.near(m:measure("P20", "4ms").duty, 0.25, 0.001)
  fails("no pin", m.measure, m, "Q", "1ms")
end)

test("pins, keys and the supply reach the board", function()
  local m = machine { board = "monitor" }
  m:set_pin("P20", 0)
  expect.equal(m:signal("led"), 1)
  m:hold("up")
  expect.near(m:signal("keys"), 3.02, 0.01) -- 10k against 47k and 22.6k in parallel
  m:release()
  expect.near(m:signal("keys"), 3.47, 0.01)
  m:press("menu", "10ms")
  expect.near(m:now(), 0.02, 1e-5)
  expect.near(m:signal("keys"), 3.47, 0.01)
  m:supply(0)
  m:run("1ms")
  expect.equal(m:resets()[1].cause, "low-voltage")
  expect.near(m:resets()[1].time, 0.02, 1e-4)
  fails("left", m.hold, m, "left")
end)

test("parts' memory and logs follow the bus", function()
  local dump = {}
  for i = 1, 128 do
    dump[i] = i
  end
  local m = machine { board = "bus.lua", eeprom = dump }
  m:set_memory("eeprom", 1, { 0xAA })
  m:input("i2c=r1@0x11")
  expect.equal({ m:i2c("w1@0x50 0 r3") }, { { 1, 0xAA, 3 }, "ok" })
  expect.equal({ m:i2c { address = 0x11 } }, { nil, "address-nak" })
  m:i2c { address = 0x40, write = { 1, 0x22 } }
  expect.equal(m:memory("gains"), { 0, 0x22, 0 })
  expect.equal(m:memory("eeprom", 126), { 127, 128 })
  expect.equal(m:write_count("gains"), 1)
  local write = m:writes("gains")[1]
  expect.equal({ write.address, write.value }, { 1, 0x22 })
  expect.near(write.time, m:now(), 50e-6)
  fails("do not fit", m.set_memory, m, "gains", 2, { 1, 2 })
  fails("no EEPROM or register device", m.memory, m, "none")
  fails("keeps no log", m.writes, m, "eeprom")
  fails("is 1 bytes", machine, { board = "bus.lua", eeprom = { 0 } })
end)

test("the reference firmware serves an EDID given as bytes", function()
  local edid = {}
  for i = 1, 128 do
    edid[i] = 2 * i - 2
  end
  local m = machine { image = false, edid = edid }
  m:run("100ms")
  local stream = m:ddc1(128)
  table.sort(stream)
  expect.equal(stream, edid)
  expect.equal(m:i2c { address = 0x50, write = { 0 }, read = 128 }, edid)
  fails("128, 256, 384 or 512", machine, { image = false, edid = { 0 } })
  fails("serves its own", machine, { edid = edid })
end)

test("misuse has a message", function()
  fails('no option "vidoe"', machine, { vidoe = "none" })
  fails("needs a chip", machine, { chip = false })
  local m = machine()
  fails("colon", m.run, "1ms")
  m:close()
  fails("has been closed", m.run, m, "1ms")
end)

test("tables that hold themselves can be compared", function()
  local a, b = { n = 1 }, { n = 1 }
  a.me, b.me = a, b
  expect.equal(a, b)
  b.n = 2
  fails(".n is 1, not 2", expect.equal, a, b)
end)
