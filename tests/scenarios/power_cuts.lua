-- Power cuts, brown-outs and resets at every stage of the EEPROM's transfers.
-- CTest label: slow
local layout = require "lib.layout"
local monitor = require "lib.monitor"
local test, outputs, ramp = monitor.test, monitor.outputs, monitor.ramp

local OLDER, OLD, NEW, BYSTANDER = ramp(1), ramp(20), ramp(70, 2), ramp(35)

-- Two transfers and their write cycles of 5 ms, with time to spare.
local SAVE_TIME = 0.025

local function image_after(saves)
  local image = layout.filled(0xFF)
  layout.put_key(image, 1, 31469, 59.94, false)
  layout.put_record(image, 1, 0, BYSTANDER, 1)
  layout.put_key(image, 3, 46875, 75, true)
  layout.put_record(image, 3, 0, BYSTANDER, 1)
  if saves > 0 then
    layout.put_key(image, 2, 68677, 85, true)
    layout.put_record(image, 2, saves % 2, OLD, saves)
  end
  if saves > 1 then
    layout.put_record(image, 2, 1 - saves % 2, OLDER, saves - 1)
  end
  return image
end

local function full_directory()
  local image = layout.filled(0xFF)
  for slot = 1, layout.SLOTS do
    layout.put_key(image, slot, 31000 + 1000 * slot, 100, false)
    layout.put_record(image, slot, 0, OLDER, 1)
    layout.put_record(image, slot, 1, OLD, 2)
  end
  return image
end

local function dip_to(volts)
  return function(m)
    m:supply(volts)
    m:run("200us")
    m:supply(5)
  end
end

local function pulse_reset(m)
  m:set_pin("RESET", 0)
  m:run("20us")
  m:set_pin("RESET", "z")
end

-- Quicker than the standard allows, as the sweeps do it thousands of times.
local function adjust(m, values)
  for i, control in ipairs(monitor.CONTROLS) do
    m:ddcci_write { 0x03, control.code, 0, values[i] }
    m:run("8ms")
  end
  expect.equal(outputs(m), values, "before the save")
end

local function await_picture(m)
  m:wait(function() return monitor.shows(m) end, monitor.SETTLE, "a picture", "5ms")
end

local function sweep(case)
  local seen = { old = 0, new = 0 }
  for step = 0, math.floor(SAVE_TIME / case.step) do
    local label = ("%.0f us into the save, seed %d"):format(step * case.step * 1e6, step)
    local m = monitor.new { eeprom = case.image, video = monitor.MODE, seed = step }
    await_picture(m)
    adjust(m, NEW)
    m:ddcci_write(monitor.SAVE)
    m:run(step * case.step)
    case.interrupt(m)
    await_picture(m)

    local values = outputs(m)
    local outcome = monitor.same(values, NEW) and "new" or "old"
    expect.equal(values, outcome == "new" and NEW or case.old, label)
    seen[outcome] = seen[outcome] + 1
    if not case.evicts then
      local image = m:memory("eeprom")
      for _, slot in ipairs { 1, 3 } do
        expect.equal(layout.records(image, slot), { { controls = BYSTANDER, sequence = 1 } }, label)
      end
    end

    if step % 5 == 0 then
      m:set_vcp(0x10, 99)
      m:ddcci_write(monitor.SAVE)
      m:run(SAVE_TIME)
      dip_to(0)(m)
      await_picture(m)
      values[1] = 99
      expect.equal(outputs(m), values, "the next save after a cut " .. label)
    end
    monitor.close(m)
  end
  expect(seen.old > 0 and seen.new > 0, ("both: %d old, %d new"):format(seen.old, seen.new))
end

for name, case in pairs {
  ["a mode's first save"] = { image = image_after(0), old = monitor.DEFAULTS },
  ["its second save"] = { image = image_after(1), old = OLD },
  ["a later save"] = { image = image_after(255), old = OLD },
  ["a save into a full directory"] = {
    image = full_directory(), old = monitor.DEFAULTS, evicts = true,
  },
} do
  test("a power cut in " .. name .. " leaves the old settings or the new", function()
    case.interrupt, case.step = dip_to(0), 80e-6 -- less than a byte takes
    sweep(case)
  end)

  test("a reset in " .. name .. " leaves the old settings or the new", function()
    case.interrupt, case.step = pulse_reset, 173e-6
    sweep(case)
  end)
end

-- At 3 V the EEPROM keeps its state, and only some of the chips reset.
local function brown_out(m)
  dip_to(3)(m)
end

test("a brown-out in a save leaves the old settings or the new", function()
  local function interrupt(m)
    if m.chip.family == "nt6862" then
      skip("the chip has no low-voltage reset")
    end
    brown_out(m)
    expect.equal(m:resets()[1].cause, "low-voltage")
  end
  sweep { image = image_after(2), old = OLD, interrupt = interrupt, step = 173e-6 }
end)

-- Records of zeros make the EEPROM hold SDA low for most of a read.
for name, interrupt in pairs { reset = pulse_reset, ["brown-out"] = brown_out } do
  test("a " .. name .. " in a read neither jams the bus nor alters the EEPROM", function()
    local image = image_after(2)
    layout.put_record(image, 0, 0, ramp(0, 0), 0)
    local held = 0
    for step = 0, 199 do
      local m = monitor.new { eeprom = image, video = monitor.MODE, seed = step }
      m:run(0.001 + step * 23e-6)
      held = held + 1 - m:pin(monitor.pins(m).sda)
      interrupt(m)
      m:run("50ms")
      expect.equal(outputs(m), ramp(0, 0), "the settings for no mode, step " .. step)
      await_picture(m)
      expect.equal(outputs(m), OLD, "step " .. step)
      expect.equal(m:write_count("eeprom"), 0, "write cycles, step " .. step)
      monitor.close(m)
    end
    expect(held > 20, "SDA was often low")
  end)
end

test("a power cut in a return to factory defaults leaves the old settings or those", function()
  local image, restored = image_after(2), 0
  for step = 0, 74 do
    local m = monitor.start { eeprom = image, seed = step }
    m:ddcci_write { 0x03, 0x04, 0, 1 }
    m:run(step * 800e-6)
    monitor.power_cycle(m)
    local values = outputs(m)
    if not monitor.same(values, OLD) then
      expect.equal(values, monitor.DEFAULTS, "step " .. step)
      restored = restored + 1
    end
    monitor.close(m)
  end
  expect(restored > 0 and restored < 75, "both outcomes")
end)
