-- The front keys.
local monitor = require "lib.monitor"
local test = monitor.test

local function brightness(m)
  return monitor.outputs(m)[1]
end

test("the ladder gives each key the voltage of its resistor", function()
  local m = monitor.start()
  for key, kilohms in pairs { menu = 6.8, down = 15, up = 47 } do
    m:hold(key)
    expect.near(m:signal("keys"), 5 / (1 + 10 / 22.6 + 10 / kilohms), 0.01, key)
    m:release()
  end
  expect.near(m:signal("keys"), 5 / (1 + 10 / 22.6), 0.01)
end)

test("up and down change brightness by 1, as DDC/CI sees too", function()
  local m = monitor.start()
  m:press("up")
  expect.equal(brightness(m), 51)
  m:press("down")
  m:press("down")
  expect.equal(brightness(m), 49)
  expect.equal(m:get_vcp(0x10), 49)
end)

test("menu steps through all the controls, and round again", function()
  local m = monitor.start()
  local expected = monitor.ramp(50, 0)
  for step = 0, 14 do
    m:press("up")
    expected[step % 13 + 1] = expected[step % 13 + 1] + 1
    expect.equal(monitor.outputs(m), expected)
    m:press("menu")
  end
end)

test("a held key repeats after half a second, 20 times a second, until it is let go", function()
  for key, sign in pairs { up = 1, down = -1 } do
    local m = monitor.start()
    m:hold(key)
    m:run("480ms")
    expect.equal(brightness(m), 50 + sign)
    m:run("100ms")
    local repeating = brightness(m)
    expect(repeating ~= 50 + sign, "a repeat")
    m:run("2s")
    expect.near(brightness(m), repeating + 40 * sign, 1)
    m:release()
    m:run("50ms")
    local last = brightness(m)
    m:run("1s")
    expect.equal(brightness(m), last)
  end
end)

test("menu does not repeat", function()
  local m = monitor.start()
  m:press("menu", "6s")
  m:press("up")
  expect.equal(monitor.outputs(m)[2], 51)
end)

test("a control stops at 0 and at 100", function()
  local m = monitor.start()
  m:press("up", "4s")
  expect.equal(brightness(m), 100)
  m:press("down", "7s")
  expect.equal(brightness(m), 0)
end)

test("a contact of 5 ms is no press", function()
  local m = monitor.start()
  for round = 1, 30 do
    m:press("up", "5ms")
    m:run(0.05 + round * 0.0004)
  end
  expect.equal(monitor.outputs(m), monitor.DEFAULTS)
end)

test("a key that bounces counts once", function()
  local m = monitor.start()
  local function bounce()
    for _ = 1, 4 do
      m:press("up", math.random(200, 900) * 1e-6)
    end
  end
  for round = 1, 30 do
    bounce()
    m:hold("up")
    m:run("100ms")
    bounce()
    m:run("100ms")
    expect.equal(brightness(m), 50 + round)
  end
end)

test("keys are told apart at both ends of the supply's range", function()
  for _, volts in ipairs { 4.5, 5.5 } do
    local m = monitor.start()
    m:supply(volts)
    for _, key in ipairs { "up", "menu", "down" } do
      m:press(key)
    end
    expect.equal(monitor.slice(monitor.outputs(m), 1, 3), { 51, 49, 50 }, volts .. " V")
  end
end)

test("a ladder that is shorted to ground is no key", function()
  local m = monitor.start()
  m:set_pin(monitor.pins(m).keys, "0V")
  m:run("1s")
  m:set_pin(monitor.pins(m).keys, "z")
  m:press("up")
  expect.equal(monitor.slice(monitor.outputs(m), 1, 2), { 51, 50 })
end)

test("a long adjustment is saved once it is over", function()
  local m = monitor.start()
  m:hold("down")
  m:run("2.5s")
  m:release()
  expect.equal(m:write_count("eeprom"), 0)
  m:run("2.3s")
  local adjusted = monitor.outputs(m)
  expect(adjusted[1] < 20, "a lower brightness")
  monitor.power_cycle(m)
  expect.equal(monitor.outputs(m), adjusted)
end)
