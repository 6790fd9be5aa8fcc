-- Settings for each mode, and when they are saved.
local monitor = require "lib.monitor"
local test, outputs, ramp = monitor.test, monitor.outputs, monitor.ramp

local MODE, OTHER_MODE, DEFAULTS = monitor.MODE, monitor.OTHER_MODE, monitor.DEFAULTS

local function expect_in(m, mode, values)
  monitor.switch(m, mode)
  expect.equal(outputs(m), values, mode)
end

local function with_two_modes()
  local m = monitor.start { video = OTHER_MODE }
  monitor.store(m, ramp(10))
  monitor.switch(m, MODE)
  monitor.store(m, ramp(70))
  return m
end

test("a blank EEPROM gives the defaults, and is not written without a change", function()
  local m = monitor.start()
  expect.equal(outputs(m), DEFAULTS)
  expect_in(m, OTHER_MODE, DEFAULTS)
  m:run("10s")
  expect.equal(m:write_count("eeprom"), 0)
end)

test("each mode keeps its own settings through a power cut", function()
  local m = with_two_modes()
  monitor.power_cycle(m)
  expect.equal(outputs(m), ramp(70))
  expect_in(m, OTHER_MODE, ramp(10))
  expect_in(m, "800x600@72", DEFAULTS)
end)

test("a mode's settings are in place before its picture shows", function()
  local m = with_two_modes()
  m:video(OTHER_MODE)
  m:wait(function() return not monitor.shows(m) end, monitor.SETTLE, "mute")
  m:wait(function() return monitor.shows(m) end, monitor.SETTLE, "a picture", "50us")
  expect.equal(outputs(m), ramp(10))
end)

test("either rate or Hsync's polarity makes another mode", function()
  local modes = {
    monitor.modeline(48000, 60), monitor.modeline(49000, 60), monitor.modeline(48000, 62),
    monitor.modeline(48000, 60, "+hsync -vsync"),
  }
  local m = monitor.start()
  for i, mode in ipairs(modes) do
    expect_in(m, mode, DEFAULTS)
    monitor.store(m, ramp(i))
  end
  for i, mode in ipairs(modes) do
    expect_in(m, mode, ramp(i))
  end
end)

test("a mode has the same settings with composite sync", function()
  local m = with_two_modes()
  for _, suffix in ipairs { ",composite", ",composite-xor" } do
    expect_in(m, OTHER_MODE .. suffix, ramp(10))
    expect_in(m, MODE .. suffix, ramp(70))
  end
end)

test("a DPMS state or a mode out of range keeps the last mode's settings", function()
  local m = with_two_modes()
  for _, mode in ipairs { "640x480@60,standby", "640x480@60,suspend", "none", "1600x1200@85" } do
    expect_in(m, mode, ramp(70))
  end
end)

test("a new mode starts from the settings for no mode", function()
  local m = monitor.start { video = "none" }
  monitor.store(m, ramp(30))
  monitor.power_cycle(m)
  expect.equal(outputs(m), ramp(30))
  expect_in(m, MODE, ramp(30))
  monitor.store(m, ramp(60))
  expect_in(m, OTHER_MODE, ramp(30))
end)

test("a change is saved two seconds after the last, and only once", function()
  local m = monitor.start()
  for value = 1, 3 do
    m:set_vcp(0x10, value)
    m:run("1.8s")
  end
  expect.equal(m:write_count("eeprom"), 0)
  m:run("300ms")
  local writes = m:write_count("eeprom")
  m:run("10s")
  expect.equal(m:write_count("eeprom"), writes)
  monitor.power_cycle(m)
  expect.equal(outputs(m)[1], 3)
end)

test("a change that is not yet saved is lost with the power", function()
  local m = with_two_modes()
  monitor.adjust(m, ramp(40))
  monitor.power_cycle(m)
  expect.equal(outputs(m), ramp(70))
end)

test("a change is saved before a mode change, for the mode that it was made in", function()
  local m = with_two_modes()
  monitor.adjust(m, ramp(40))
  monitor.switch(m, OTHER_MODE)
  monitor.power_cycle(m)
  expect.equal(outputs(m), ramp(10))
  expect_in(m, MODE, ramp(40))
end)

test("feature B0 saves with 1, and restores only this mode's defaults with 2", function()
  local m = with_two_modes()
  monitor.adjust(m, ramp(40))
  m:set_vcp(0xB0, 1)
  monitor.power_cycle(m)
  expect.equal(outputs(m), ramp(40))
  m:set_vcp(0xB0, 2)
  expect.equal(outputs(m), DEFAULTS)
  monitor.power_cycle(m)
  expect.equal(outputs(m), DEFAULTS)
  expect_in(m, OTHER_MODE, ramp(10))
end)

test("feature 04 restores the defaults of all modes for good, unless its value is 0", function()
  local m = with_two_modes()
  m:video("none")
  monitor.power_cycle(m)
  monitor.store(m, ramp(30))
  monitor.switch(m, MODE)
  m:set_vcp(0x04, 0)
  expect.equal(outputs(m), ramp(70))
  m:set_vcp(0x04, 1)
  m:run("200ms")
  expect.equal(outputs(m), DEFAULTS)
  for _, mode in ipairs { "none", MODE, OTHER_MODE } do
    m:video(mode)
    monitor.power_cycle(m)
    expect.equal(outputs(m), DEFAULTS, mode)
  end
end)

test("a save after factory defaults outranks the records from before", function()
  local m = monitor.start()
  for saves = 1, 4 do
    for _ = 1, saves do
      monitor.store(m, ramp(70))
    end
    m:set_vcp(0x04, 1)
    m:run("200ms")
    monitor.store(m, ramp(saves))
    monitor.power_cycle(m)
    expect.equal(outputs(m), ramp(saves))
  end
end)

test("the newest save counts, also when its sequence number wraps", function()
  local m = monitor.start()
  for round = 1, 300 do
    m:set_vcp(0x10, round % 100)
    m:save_settings()
    monitor.power_cycle(m)
    expect.equal(outputs(m)[1], round % 100, "save " .. round)
  end
end)

local function numbered_mode(number)
  return monitor.modeline(31000 + 1000 * number, 60 + number % 3 * 10)
end

local function with_full_directory()
  local m = monitor.start()
  for number = 1, 55 do
    monitor.switch(m, numbered_mode(number))
    m:set_vcp(0x12, number % 50)
    m:set_vcp(0x10, number + 1)
    m:save_settings()
  end
  return m
end

-- The others must have the defaults.
local function count_kept(m)
  local kept = 0
  for number = 1, 55 do
    monitor.switch(m, numbered_mode(number))
    local values = outputs(m)
    if values[1] == number + 1 and values[2] == number % 50 then
      kept = kept + 1
    else
      expect.equal(values, DEFAULTS, "mode " .. number)
    end
  end
  return kept
end

test("55 modes are kept, and a further one takes the place of just one", function()
  local m = with_full_directory()
  expect_in(m, numbered_mode(60), DEFAULTS)
  expect.equal(count_kept(m), 55)
  monitor.switch(m, numbered_mode(60))
  monitor.store(m, ramp(80))
  monitor.power_cycle(m)
  expect.equal(outputs(m), ramp(80))
  expect.equal(count_kept(m), 54)
end)

test("factory defaults empty a full directory", function()
  local m = with_full_directory()
  m:set_vcp(0x04, 1)
  expect.equal(count_kept(m), 0)
end)

test("requests are answered in time while a full directory is searched", function()
  local m = with_full_directory()
  for round = 0, 99 do
    m:set_vcp(0x20, round)
    m:video(numbered_mode(54 + round % 2))
    m:run(round * 0.001)
    for _ = 1, 3 do
      expect.equal(m:get_vcp(0xDF), 0x0200, "round " .. round)
    end
  end
end)
