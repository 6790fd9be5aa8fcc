-- The EEPROM's layout, which users' files rely on, and damage to its content.
local first_release = require "lib.first_release"
local layout = require "lib.layout"
local monitor = require "lib.monitor"
local test, outputs, ramp = monitor.test, monitor.outputs, monitor.ramp

local function image_with(older, newer)
  local image = layout.filled(0xFF)
  layout.put_key(image, 7, 68677, 85, true)
  if older then
    layout.put_record(image, 7, 0, older, 8)
  end
  layout.put_record(image, 7, 1, newer, 9)
  return image
end

local function loaded_from(image, video)
  local m = monitor.start { eeprom = image, video = video }
  local values = outputs(m)
  monitor.close(m)
  return values
end

local function expect_after_any_flip(image, address, count, expected)
  for bit = 0, count * 8 - 1 do
    local at = address + bit // 8 + 1
    image[at] = image[at] ~ 1 << bit % 8
    expect.equal(loaded_from(image), expected, "bit " .. bit)
    image[at] = image[at] ~ 1 << bit % 8
  end
end

test("what is saved has the documented layout, and the rest stays blank", function()
  local m = monitor.start { video = "none" }
  monitor.store(m, ramp(1))
  local modes = { { monitor.MODE, 68677, 85, true }, { monitor.OTHER_MODE, 31469, 59.94, false } }
  for i, mode in ipairs(modes) do
    monitor.switch(m, mode[1])
    monitor.store(m, ramp(20 * i))
    monitor.store(m, ramp(20 * i, 2))
  end

  local image = m:memory("eeprom")
  expect.equal(#image, layout.SIZE)
  expect.equal(layout.records(image, 0)[1].controls, ramp(1))
  expect.equal(layout.used_slots(image), { 1, 2 })
  for slot, mode in ipairs(modes) do
    local key, records = layout.key(image, slot), layout.records(image, slot)
    expect.near(key.h, mode[2], 130)
    expect.near(key.v, mode[3], 0.3)
    expect.equal(key.positive, mode[4])
    expect.equal(records[1].controls, ramp(20 * slot, 2))
    expect.equal(records[2].controls, ramp(20 * slot))
  end
  for address = 0, layout.SIZE - 1 do
    local is_used = address >= 4 and address < 12 or address >= 256 and address < 256 + 3 * 32
    expect(is_used or image[address + 1] == 0xFF, "a blank at " .. address)
  end
end)

test("an EEPROM of the first release is loaded, and left as it is", function()
  for mode, brightness in pairs(first_release.brightness) do
    local m = monitor.start { eeprom = first_release.image, video = mode }
    expect.equal(outputs(m), ramp(brightness), mode)
    m:run("3s")
    expect.equal(m:write_count("eeprom"), 0)
  end
end)

test("a mode is found in any slot", function()
  for slot = 1, layout.SLOTS do
    local image = layout.filled(0xFF)
    layout.put_key(image, slot, 68677, 85, true)
    layout.put_record(image, slot, slot % 2, ramp(slot), 0)
    expect.equal(loaded_from(image), ramp(slot), "slot " .. slot)
  end
end)

local function expect_defaults_and_recovery(image)
  local m = monitor.start { eeprom = image }
  expect(monitor.shows(m), "a picture")
  expect.equal(outputs(m), monitor.DEFAULTS)
  monitor.store(m, ramp(20))
  monitor.power_cycle(m)
  expect.equal(outputs(m), ramp(20))
  monitor.close(m)
end

test("an EEPROM of one byte throughout gives the defaults, and takes new settings", function()
  for _, byte in ipairs { 0x00, 0x01, 0x20, 0x55, 0xAA } do
    expect_defaults_and_recovery(layout.filled(byte))
  end
end)

test("a random EEPROM gives the defaults, and takes new settings", function()
  for _ = 1, 40 do
    expect_defaults_and_recovery(layout.filled())
  end
end)

test("a flipped bit in the newer record gives the older", function()
  local image = image_with(ramp(10), ramp(70))
  expect_after_any_flip(image, layout.address(7, 1), 16, ramp(10))
end)

test("a flipped bit in the older record does not matter", function()
  local image = image_with(ramp(10), ramp(70))
  expect_after_any_flip(image, layout.address(7, 0), 16, ramp(70))
end)

test("a flipped bit in the only record gives the defaults", function()
  local image = image_with(nil, ramp(70))
  expect_after_any_flip(image, layout.address(7, 1), 16, monitor.DEFAULTS)
end)

test("a flipped bit in the key gives the defaults", function()
  expect_after_any_flip(image_with(ramp(10), ramp(70)), 4 * 7, 4, monitor.DEFAULTS)
end)

test("a record with a control over 100 counts as damaged", function()
  expect.equal(loaded_from(image_with(ramp(10), ramp(89))), ramp(10))
end)

test("a save after damage keeps the good record as its fall-back", function()
  local image = image_with(ramp(10), ramp(70))
  image[layout.address(7, 1) + 1] = 0
  local m = monitor.start { eeprom = image }
  monitor.store(m, ramp(40))
  local records = layout.records(m:memory("eeprom"), 7)
  expect.equal({ records[1].controls, records[2].controls }, { ramp(40), ramp(10) })
end)
