-- A missing EEPROM, and an internal bus that is stuck.
local edids = require "lib.edids"
local monitor = require "lib.monitor"
local test, outputs, ramp = monitor.test, monitor.outputs, monitor.ramp

-- Every transfer waits for its time-out.
local SLOWLY = 1

local MUTE_PIN = { nt6862 = "P22", nt68p61a = "P22", wt6016 = "PC4" }

local function expect_working_monitor(m)
  local mute = MUTE_PIN[m.chip.family]
  m:run(SLOWLY)
  expect.equal(m:pin(mute), 0, "mute")
  expect.equal(monitor.i2c(m, "w1@0x50 0 r8"), edids.HEADER)
  expect.equal(m:get_vcp(0x10), 50)
  m:set_vcp(0x10, 70)
  m:set_vcp(0x16, 70)
  m:save_settings()
  m:run("5s")
  expect.equal(m:get_vcp(0x10), 70)
  expect.equal(monitor.duty(m, monitor.CONTROLS[1]), monitor.level_of(70))
  m:set_vcp(0x04, 1)
  m:run(SLOWLY)
  expect.equal(m:get_vcp(0x10), 50)
  for _, case in ipairs { { "1600x1200@85", 1 }, { monitor.OTHER_MODE, 0 }, { "none", 1 } } do
    m:video(case[1])
    m:run(SLOWLY)
    expect.equal(m:pin(mute), case[2], "mute in " .. case[1])
  end
end

test("without EEPROM and preamp it is still a monitor", function()
  expect_working_monitor(monitor.new { board = "bare", video = monitor.MODE })
end)

for _, line in ipairs { "scl", "sda" } do
  local function stuck(name, body)
    test(name:format(line:upper()), body)
  end
  local function hold(m, level)
    m:set_pin(monitor.pins(m)[line], level)
  end

  stuck("with %s stuck low it is still a monitor", function()
    local m = monitor.new { video = monitor.MODE }
    hold(m, 0)
    expect_working_monitor(m)
  end)

  stuck("the bus works again after %s was stuck in mid-transfer", function()
    local m = monitor.start()
    for step = 0, 59 do
      m:ddcci_write(monitor.SAVE)
      m:run(step * 71e-6)
      hold(m, 0)
      m:run("100ms")
      hold(m, "z")
      m:run("20ms")
      monitor.store(m, ramp(step))
      expect.equal(outputs(m), ramp(step))
      monitor.power_cycle(m)
      expect.equal(outputs(m), ramp(step), "step " .. step)
    end
  end)

  stuck("a save that finds %s stuck is made up for", function()
    local m = monitor.start()
    monitor.adjust(m, ramp(20))
    hold(m, 0)
    m:save_settings()
    hold(m, "z")
    m:run("3s")
    monitor.power_cycle(m)
    expect.equal(outputs(m), ramp(20))
  end)

  stuck("a mode that comes while %s is stuck loses no later save", function()
    local m = monitor.start()
    for first = 1, 3 do
      monitor.store(m, ramp(first))
    end
    monitor.switch(m, monitor.OTHER_MODE)
    monitor.store(m, ramp(40))
    hold(m, 0)
    m:video(monitor.MODE)
    m:run(SLOWLY)
    hold(m, "z")
    monitor.store(m, ramp(70))
    monitor.power_cycle(m)
    expect.equal(outputs(m), ramp(70))
    monitor.switch(m, monitor.OTHER_MODE)
    expect.equal(outputs(m), ramp(40))
  end)
end
