-- Finding the video mode, and muting the picture.
local dmt = require "lib.dmt"
local edids = require "lib.edids"
local monitor = require "lib.monitor"
local test = monitor.test

local V_POSITIVE, H_POSITIVE, UNSTABLE, OUT_OF_RANGE = 0x01, 0x02, 0x40, 0x80

-- The coarsest counters step by 122 Hz, and at 120 Hz by 0.46 Hz.
local H_STEP, V_STEP = 130, 0.5

-- An EDID states whole numbers.
local function is_within(mode, range)
  local v, h = math.floor(mode.v + 0.5), math.floor(mode.h / 1000 + 0.5)
  return v >= range[1] and v <= range[2] and h >= range[3] and h <= range[4]
end

local function expect_steadily(m, shown, label)
  expect.equal(monitor.watch(m, "mute", 0.2), shown and 0 or 1, "the muted share of " .. label)
end

local function check_every_dmt_mode(suffix)
  local m = monitor.start()
  local range = edids.range(monitor.i2c(m, "w1@0x50 0 r128"))
  expect.equal(range, { 50, 120, 30, 96 })
  expect.equal(#dmt, 88)
  for _, mode in ipairs(dmt) do
    local name, shown = mode.name .. suffix, is_within(mode, range)
    monitor.switch(m, name)
    expect_steadily(m, shown, name)
    local report = m:timing_report()
    expect.equal(report.status & OUT_OF_RANGE == 0, shown, "in range: " .. name)
    -- Beyond the range, lines overflow a counter at 125 kHz, and the pulses of reduced blanking
    -- can be too short for the chips' glitch filter.
    local is_measurable = shown or suffix == "" and mode.h < 125000 and not mode.reduced
    if is_measurable then
      expect.near(report.horizontal, mode.h, H_STEP * (suffix == "" and 1 or 2), name)
      expect.near(report.vertical, mode.v, V_STEP, name)
      expect.equal(report.status & UNSTABLE, 0, "unstable: " .. name)
      expect.equal(report.status & H_POSITIVE ~= 0, mode.h_positive, "+H: " .. name)
    end
    if is_measurable and suffix == "" then
      expect.equal(report.status & V_POSITIVE ~= 0, mode.v_positive, "+V: " .. name)
    end
  end
end

for _, suffix in ipairs { "", ",composite", ",composite-xor" } do
  local kind = suffix == "" and "separate" or suffix:sub(2)
  test("every DMT mode is measured, and shown only within the range: " .. kind, function()
    check_every_dmt_mode(suffix)
  end)

  test("the sync outputs are positive and lose no line: " .. kind, function()
    local modes = { ["640x480@60"] = { 31469, 59.94 }, ["800x600@75"] = { 46875, 75 } }
    for name, rates in pairs(modes) do
      local m = monitor.start { video = name .. suffix }
      local h = m:measure(monitor.pins(m).h_out, "100ms")
      local v = m:measure(monitor.pins(m).v_out, "100ms")
      expect.near(h.frequency, rates[1], rates[2] / 2, name)
      expect.near(v.frequency, rates[2], 0.05, name)
      expect(h.duty < 0.2 and v.duty < 0.02, "short high pulses in " .. name)
    end
  end)
end

test("VGA text and the DMT modes of 4:3 and 5:4 tubes are named", function()
  local m = monitor.start { video = "720x400@70" }
  expect.equal(m:string(m:word("mode_name")), "720x400@70")
  for _, mode in ipairs(dmt) do
    if (mode.aspect == "4:3" or mode.aspect == "5:4") and mode.h <= 96000 and not mode.reduced then
      monitor.switch(m, mode.name)
      expect.equal(m:string(m:word("mode_name")), mode.name)
    end
  end
end)

test("modes with the same rates are named by their polarities", function()
  local m = monitor.start()
  for _, name in ipairs { "640x350@85", "640x400@85" } do
    monitor.switch(m, name)
    expect.equal(m:string(m:word("mode_name")), name)
  end
end)

test("the picture is muted from power-up until the mode is known", function()
  local m = monitor.new { video = monitor.MODE }
  expect.equal(monitor.watch(m, "mute", 0.05), 1)
  m:wait(function() return monitor.shows(m) end, monitor.SETTLE, "a picture")
end)

-- The figure is the longest delay in ms, and a second one the WT6016's where that differs.
-- Composite sync is at first a loss of Vsync.
local CHANGES = {
  ["both rates"] = { monitor.MODE, monitor.OTHER_MODE, 60 },
  ["the line rate"] = { "1024x768@60", "1280x1024@60", 60 },
  ["the field rate"] = { "640x480@72", monitor.modeline(37861, 85), 60, 70 },
  ["polarity"] = { "640x350@85", "640x400@85", 60 },
  ["the kind of sync"] = { monitor.MODE, monitor.MODE .. ",composite", 110, 135 },
}

for what, modes in pairs(CHANGES) do
  test(("a change of %s mutes the picture in time"):format(what), function()
    local m = monitor.start { video = modes[1] }
    local longest = m.chip.family == "wt6016" and modes[4] or modes[3]
    for round = 1, 200 do
      m:run(round * 0.00037)
      expect(monitor.shows(m), "a picture before change " .. round)
      m:video(modes[round % 2 + 1])
      m:wait(function() return not monitor.shows(m) end, longest / 1000, "mute")
      expect.equal(monitor.watch(m, "mute", 0.016), 1, "the muted share")
      m:run(monitor.SETTLE)
    end
  end)
end

test("a mode that lasts 20 ms is never taken up", function()
  local m = monitor.start()
  local writes = m:write_count("preamp")
  for round = 1, 40 do
    m:video(monitor.OTHER_MODE)
    m:run("20ms")
    m:video(monitor.MODE)
    m:run(monitor.SETTLE + round * 0.0013)
    expect(monitor.shows(m), "the picture is back")
  end
  expect.equal(m:write_count("preamp"), writes, "writes to the preamp")
  monitor.switch(m, monitor.OTHER_MODE)
  expect(m:write_count("preamp") > writes, "a mode that lasts is loaded")
end)

test("sync that keeps drifting stays muted, and is reported as unstable", function()
  local m = monitor.start()
  for step = 0, 59 do
    m:input("video=" .. monitor.modeline(32000 + 1000 * step, 75), 0.001 + step * 0.02)
  end
  m:run("150ms")
  expect.equal(monitor.watch(m, "mute", 0.8), 1)
  expect.equal(m:timing_report().status & UNSTABLE, UNSTABLE)
end)

local function check_limits(edid, range)
  local m = monitor.start { edid = edid }
  local least_v, most_v, least_h, most_h = table.unpack(range)
  local h, v = (least_h + most_h) / 2, (least_v + most_v) / 2
  for _, case in ipairs {
    { least_h, v, true }, { least_h - 1, v, false }, { most_h, v, true }, { most_h + 1, v, false },
    { h, least_v, true }, { h, least_v - 1.5, false },
    { h, most_v, true }, { h, most_v + 1.5, false },
  } do
    monitor.switch(m, monitor.modeline(case[1] * 1000, case[2]))
    expect_steadily(m, case[3], ("%g kHz, %g Hz"):format(case[1], case[2]))
  end
end

test("the range is that of the served EDID, in whichever descriptor", function()
  local ranges = {
    { 56, 76, 31, 61 }, { 60, 85, 48, 70 }, { 47, 160, 30, 121 }, { 43, 90, 24, 38 },
  }
  for place, range in ipairs(ranges) do
    check_limits(edids.make(128, range, place), range)
  end
end)

test("an EDID without a range gives 30-96 kHz and 50-120 Hz", function()
  check_limits(edids.make(128), { 50, 120, 30, 96 })
end)

test("a line rate far beyond a range of 130 kHz is muted", function()
  local m = monitor.start { edid = edids.make(128, { 50, 160, 30, 130 }, 1) }
  expect(monitor.shows(m), "a picture at first")
  monitor.switch(m, monitor.modeline(150000, 100))
  expect_steadily(m, false, "150 kHz")
end)

test("rates that overflow the counters are muted", function()
  local m = monitor.start()
  for _, rates in ipairs {
    { 310000, 75 }, { 560000, 75 }, { 900000, 75 }, { 2000, 75 },
    { 60000, 5 }, { 60000, 10 }, { 60000, 13 }, { 60000, 21 }, { 60000, 730 }, { 60000, 2000 },
  } do
    monitor.switch(m, monitor.modeline(60000, 75))
    expect(monitor.shows(m), "a picture in between")
    monitor.switch(m, monitor.modeline(rates[1], rates[2]))
    expect.equal(monitor.watch(m, "mute", 1), 1, ("%d Hz by %d Hz"):format(rates[1], rates[2]))
  end
end)
