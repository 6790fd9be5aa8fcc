-- DPMS, the LED, degaussing and burn-in.
local monitor = require "lib.monitor"
local test = monitor.test

local POWER_MODE = 0xD6

-- `lit` is the LED's share of the time, and `blinks` its count in 5.12 s.
local STATES = {
  { name = "on", suffix = "", lit = 1, blinks = 0 },
  { name = "standby", suffix = ",standby", lit = 0.5, blinks = 8 },
  { name = "suspend", suffix = ",suspend", lit = 0.08 / 1.28, blinks = 4 },
  { name = "off", suffix = ",off", lit = 0, blinks = 0 },
}

local function expect_state(m, number)
  local state = STATES[number]
  expect.equal(m:get_vcp(POWER_MODE), number, state.name)
  expect.equal(monitor.watch(m, "mute", 0.5), number == 1 and 0 or 1, "the muted share")
  local lit, blinks = monitor.watch(m, "led", 5.12)
  expect.near(lit, state.lit, state.blinks > 0 and 0.02 or 0, "the lit share in " .. state.name)
  expect.near(blinks, state.blinks, state.blinks > 0 and 1 or 0, "blinks in " .. state.name)
end

for number, state in ipairs(STATES) do
  test("sync alone leads to the state " .. state.name .. ", and back", function()
    for _, mode in ipairs { "1024x768@85", "640x480@60", "640x480@60,composite" } do
      local m = monitor.start { video = mode }
      monitor.switch(m, mode .. state.suffix)
      expect_state(m, number)
      monitor.switch(m, mode)
      expect(monitor.shows(m), "a picture in " .. mode)
      expect.equal(m:signal("led"), 1)
    end
  end)

  test("it powers up into the state " .. state.name, function()
    expect_state(monitor.start { video = monitor.MODE .. state.suffix }, number)
  end)

  test("feature D6 leads to the state " .. state.name .. ", and back", function()
    local m = monitor.start()
    m:set_vcp(POWER_MODE, number)
    expect_state(m, number)
    m:set_vcp(POWER_MODE, 1)
    expect(monitor.shows(m), "a picture")
  end)
end

test("feature D6 reads as the deeper of what was set and what a sync says", function()
  local m = monitor.start()
  for by_sync, state in ipairs(STATES) do
    monitor.switch(m, monitor.MODE .. state.suffix)
    for set = 1, 4 do
      m:set_vcp(POWER_MODE, set)
      expect.equal(m:get_vcp(POWER_MODE), by_sync == 4 and set or math.max(set, by_sync))
    end
  end
end)

test("feature D6 ignores values other than 1 to 4", function()
  local m = monitor.start()
  m:set_vcp(POWER_MODE, 2)
  for _, value in ipairs { 0, 5, 0x101, 0xFFFF } do
    m:set_vcp(POWER_MODE, value)
    expect.equal(m:get_vcp(POWER_MODE), 2)
  end
end)

local function expect_one_degauss(m)
  m:wait(function() return m:signal("degauss") == 1 end, "100ms", "degaussing")
  local took = m:wait(function() return m:signal("degauss") == 0 end, "2s", "its end")
  expect.near(took, 1, 0.1)
  expect.equal(monitor.watch(m, "degauss", 3), 0)
end

test("it degausses for a second at power-up, and on feature 01", function()
  local m = monitor.new { video = monitor.MODE }
  expect_one_degauss(m)
  m:set_vcp(0x01, 0)
  expect.equal(m:signal("degauss"), 0, "after a value of 0")
  m:ddcci_write { 0x03, 0x01, 0, 1 }
  expect_one_degauss(m)
end)

test("in reset the picture is muted and the degaussing coil is off", function()
  local m = monitor.start()
  expect.equal({ m:signal("mute"), m:signal("degauss") }, { 0, 1 })
  m:set_pin("RESET", 0)
  m:run("1ms")
  expect.equal({ m:signal("mute"), m:signal("degauss") }, { 1, 0 })
end)

-- From the datasheets' tables of free-running rates.
local FREE_RUN = { nt6862 = { 62500, 74.4 }, nt68p61a = { 62500, 61 }, wt6016 = { 64000, 62.5 } }

local function burning_in()
  local m = monitor.start { video = "none" }
  m:hold("menu")
  m:run("1.9s")
  expect(not monitor.shows(m), "no picture before 2 s")
  -- Each try of the other kind of sync can leave a single edge.
  expect.equal(m:measure(monitor.pins(m).h_out, "1ms").frequency, 0)
  m:run("300ms")
  m:release()
  return m
end

test("menu for 2 s without sync gives the chip's own sync, and a picture", function()
  local m = burning_in()
  expect.equal(monitor.watch(m, "mute", 5), 0)
  expect.equal(m:signal("led"), 1)
  local h = m:measure(monitor.pins(m).h_out, "50ms")
  local v = m:measure(monitor.pins(m).v_out, "200ms")
  expect.near(h.frequency, FREE_RUN[m.chip.family][1], 50)
  expect.near(v.frequency, FREE_RUN[m.chip.family][2], 0.1)
  expect(h.duty < 0.2 and v.duty < 0.02, "short high pulses")
end)

test("burn-in draws a cross-hatch, which ends with it", function()
  local m = burning_in()
  local pin = monitor.pins(m).pattern
  if not pin then
    skip("the chip has no pattern generator")
  end
  local pattern = m:measure(pin, "100ms")
  -- A plain field has one pulse a line, and is mostly lit.
  expect(pattern.frequency > 8 * FREE_RUN[m.chip.family][1], "many pulses a line")
  expect(pattern.duty > 0.01 and pattern.duty < 0.4, "mostly dark")
  monitor.switch(m, monitor.MODE)
  expect.equal(m:measure(pin, "50ms").edges, 0)
end)

test("any sync ends burn-in for good", function()
  for _, suffix in ipairs { "", ",composite", ",standby", ",suspend" } do
    local m = burning_in()
    expect(monitor.shows(m), "burn-in")
    monitor.switch(m, monitor.OTHER_MODE .. suffix)
    local h = m:measure(monitor.pins(m).h_out, "50ms")
    expect.near(h.frequency, suffix == ",standby" and 0 or 31469, 100, suffix)
    monitor.switch(m, "none")
    expect(not monitor.shows(m), "no picture")
  end
end)

test("menu for 2 s with sync does not begin burn-in", function()
  local m = monitor.start { video = monitor.OTHER_MODE }
  m:hold("menu")
  expect.near(m:measure(monitor.pins(m).v_out, "3s").frequency, 59.94, 0.02)
  m:release()
  monitor.switch(m, "none")
  expect(not monitor.shows(m), "no picture")
end)
