-- The watchdog and the stacks, under the heaviest load that a host and a user can make.
-- CTest label: slow
local layout = require "lib.layout"
local monitor = require "lib.monitor"
local test = monitor.test

-- The first and last address of each stack, from firmware/kit/*.cfg. On the WT6016 the CPU's also
-- has 16 bytes that the variables leave free.
local STACKS = {
  nt6862 = { cpu = { 0x1C0, 0x1FF }, c = { 0x200, 0x27F } },
  nt68p61a = { cpu = { 0x1C8, 0x1FF }, c = { 0x158, 0x17F } },
  wt6016 = { cpu = { 0x160, 0x19F }, c = { 0x0D8, 0x0FF } },
}

-- In case no interrupt came at the deepest call: it takes 3 bytes, saves 2 and makes calls.
local SPARE = { cpu = 10, c = 4 }

local REQUESTS = {
  { 0x01, 0x10 }, { 0x01, 0xAC }, { 0x03, 0x10, 0, 9 }, { 0x03, 0x1A, 0, 9 }, { 0x07 }, { 0x0C },
  { 0xF3, 0, 0 }, { 0x03, 0xB0, 0, 2 }, { 0x03, 0x04, 0, 1 }, { 0x03, 0x01, 0, 1 },
}
local MODES = { monitor.MODE, "800x600@120,composite", "none", monitor.OTHER_MODE, "1600x1200@85" }
local KEYS = { "up", "menu", "down" }

local function flood(m, seconds, transfer)
  local ends = m:now() + seconds
  while m:now() < ends do
    transfer()
  end
end

local function any_traffic(m)
  local kind = math.random(5)
  if kind == 1 then
    monitor.i2c(m, "w1@0x50 0 r32")
  elseif kind == 2 then
    monitor.i2c(m, "r12@0x37")
  elseif kind == 3 then
    monitor.i2c(m, ("w20@0x37 %dp"):format(math.random(0, 255)))
  else
    m:ddcci_write(REQUESTS[math.random(#REQUESTS)])
  end
end

local function storm(m)
  for round = 0, 14 do
    m:video(MODES[round % #MODES + 1])
    m:hold(KEYS[round % #KEYS + 1])
    flood(m, 0.7, function() any_traffic(m) end)
  end
  m:release()
  monitor.switch(m, monitor.MODE)
  m:run("500ms")
  expect(monitor.shows(m), "a picture")
  expect.equal(m:get_vcp(0xDF), 0x0200)
end

test("the watchdog does reset firmware that stops clearing it", function()
  local m = machine { video = monitor.MODE }
  m:poke("chip_clear_watchdog", { 0x60 })
  m:run("1s")
  expect.equal(m:resets()[1].cause, "watchdog")
end)

for _, rate in ipairs { "100kHz", "400kHz" } do
  test("a flood of traffic, keys and modes does not trip the watchdog at " .. rate, function()
    storm(monitor.start { i2c_rate = rate })
    storm(monitor.start { i2c_rate = rate, board = "monitor-osd" })
  end)

  test("one endless transfer starves neither the watchdog nor mute at " .. rate, function()
    for _, transfer in ipairs { "r65535@0x50", "r65535@0x37", "w65535@0x37 0x51=" } do
      local m = monitor.start { i2c_rate = rate }
      m:input("i2c=" .. transfer)
      m:run("100ms")
      monitor.switch(m, "1600x1200@85")
      expect(not monitor.shows(m), "no picture in " .. transfer)
      m:video(monitor.OTHER_MODE)
      m:run("1s")
      expect(monitor.shows(m), "a picture in " .. transfer)
    end
  end)
end

test("no request, however often it is repeated, trips the watchdog", function()
  for _, request in ipairs(REQUESTS) do
    local m = monitor.start { eeprom = layout.filled(), i2c_rate = "400kHz" }
    flood(m, 0.8, function() m:ddcci_write(request) end)
    m:run("500ms")
    expect.equal(m:get_vcp(0xDF), 0x0200)
  end
end)

test("a flood of bare addresses does not trip the watchdog", function()
  local m = monitor.start { i2c_rate = "400kHz" }
  flood(m, 0.8, function() monitor.i2c(m, ("w0@0x37 "):rep(40)) end)
  expect.equal(m:get_vcp(0x10), 50)
end)

test("an endless DDC1 read does not trip the watchdog", function()
  local m = monitor.start()
  expect.equal(#m:ddc1(4096), 4096)
end)

test("a minute without sync or host does not trip the watchdog", function()
  monitor.new():run("60s")
end)

test("both stacks stay clear of the variables, in the extended build and with the menu", function()
  for paint, case in pairs {
    [0xA5] = {},
    [0x3C] = { board = "monitor-osd" },
    [0x5A] = { quirk = "claims-everything" },
    [0x69] = { quirk = "claims-everything", board = "monitor-osd" },
  } do
    local m = monitor.new {
      video = monitor.MODE, eeprom = layout.filled(), board = case.board,
      quirk = case.quirk, writable_edid = case.quirk,
    }
    local stacks = STACKS[m.chip.family]
    for _, stack in pairs(stacks) do
      m:poke(stack[1], string.char(paint):rep(stack[2] - stack[1] + 1))
    end
    m:run(monitor.SETTLE)
    storm(m)
    for name, stack in pairs(stacks) do
      local spare = 0
      while m:byte(stack[1] + spare) == paint do
        spare = spare + 1
      end
      expect(spare >= SPARE[name], ("room below the %s stack: %d bytes"):format(name, spare))
      expect(spare < stack[2] - stack[1] - 4, "the " .. name .. " stack is where the map says")
    end
  end
end)
