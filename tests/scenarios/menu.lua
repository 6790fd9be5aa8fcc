-- The second reference board: the menu, the messages, and the drivers of its three chips.
local layout = require "lib.layout"
local monitor = require "lib.monitor"
local test = monitor.test

local NAMES = {
  "Brightness", "Contrast", "H position", "H size", "V position", "V size", "Pincushion",
  "Pin balance", "Trapezoid", "Rotation", "Red", "Green", "Blue",
}

-- A whole screen is drawn within this time.
local DRAWING = 0.7

local function start(options)
  options = options or {}
  options.board = options.board or "monitor-osd"
  local m = monitor.start(options)
  m:run(DRAWING)
  return m
end

local function switch(m, mode)
  monitor.switch(m, mode)
  m:run(DRAWING)
end

local function open(m)
  m:press("menu")
  return m
end

-- The menu as a user reads it. `bars` counts the filled cells.
local function read_menu(m)
  local menu = { names = {}, values = {}, bars = {} }
  for line in m:osd():gsub("█", "#"):gmatch("[^\n]+") do
    local mark, name, value, filled = line:match("^(>?) ?(%a[%a ]-) +(%d+) (#*)%-*$")
    if name then
      table.insert(menu.names, name)
      table.insert(menu.values, tonumber(value))
      table.insert(menu.bars, #filled)
      menu.selected = mark == ">" and (menu.selected or "") .. name or menu.selected
    end
  end
  return menu
end

local function expect_text(m, pattern)
  expect(m:osd():find(pattern), ("%q on the screen, which has %q"):format(pattern, m:osd()))
end

local function register(m, part, subaddress)
  return m:memory(part, subaddress, 1)[1]
end

-- HBOutEn and VOutEn.
local function is_scanning(m)
  return register(m, "deflection", 0x17) & 0x06 == 0x06
end

test("the picture shows without a menu until the menu key opens one", function()
  local m = start()
  expect(monitor.shows(m) and is_scanning(m), "a picture")
  expect.equal(m:osd(), "")
  local menu = read_menu(open(m))
  expect.equal(menu.names, NAMES)
  expect.equal(menu.values, monitor.DEFAULTS)
  expect.equal(menu.selected, "Brightness")
  expect_text(m, "^MENU +1024x768@85\n")
  expect_text(m, "\n68%.[678] kHz +85 Hz$")
end)

test("a user who reads the screen can find and change every control", function()
  local m = open(start())
  for i = #NAMES, 1, -1 do
    for _ = 1, #NAMES do
      if read_menu(m).selected ~= NAMES[i] then
        m:press("menu", "50ms")
      end
    end
    m:press(i % 2 == 0 and "up" or "down")
    expect.equal(read_menu(m).values[i], i % 2 == 0 and 51 or 49, NAMES[i])
    expect.equal(m:get_vcp(monitor.CONTROLS[i].code), read_menu(m).values[i], NAMES[i])
  end
end)

test("the open menu follows DDC/CI, with a cell of its bar for every 10", function()
  local m = open(start())
  local values = { 0, 4, 5, 14, 15, 30, 49, 64, 75, 90, 94, 95, 100 }
  monitor.adjust(m, values)
  expect.equal(read_menu(m).values, values)
  expect.equal(read_menu(m).bars, { 0, 0, 1, 1, 2, 3, 5, 6, 8, 9, 9, 10, 10 })
  m:set_vcp(0x04, 1)
  m:run(DRAWING)
  expect.equal(read_menu(m).values, monitor.DEFAULTS)
end)

test("up opens the menu too, and a held key's value keeps up with it", function()
  local m = start()
  m:hold("up")
  m:run("1.5s")
  expect.near(read_menu(m).values[1], m:byte("controls"), 1)
  expect.near(m:byte("controls"), 71, 2)
end)

test("the menu closes 8 s after the last key, and opens again at the same control", function()
  local m = open(start())
  m:run("5s")
  m:press("menu")
  m:run("7.6s")
  expect.equal(read_menu(m).selected, "Contrast")
  m:run("600ms")
  expect.equal(m:osd(), "")
  expect.equal(read_menu(open(m)).selected, "Contrast")
end)

-- The code, the part, the subaddress from the datasheets, and its content at 0, 50 and 100.
local ROUTES = {
  { 0x10, "preamp", 2, { 1, 128, 255 } },
  { 0x12, "preamp", 1, { 1, 180, 243 } },
  { 0x16, "preamp", 3, { 1, 180, 243 } },
  { 0x18, "preamp", 4, { 1, 180, 243 } },
  { 0x1A, "preamp", 5, { 1, 180, 243 } },
  { 0x20, "deflection", 0x01, { 1, 128, 255 } },
  { 0x22, "deflection", 0x10, { 1, 128, 255 } },
  { 0x30, "deflection", 0x08, { 0, 64, 127 } },
  { 0x32, "deflection", 0x07, { 0, 64, 127 } },
  { 0x24, "deflection", 0x0C, { 0, 64, 127 } },
  { 0x26, "deflection", 0x11, { 0, 64, 127 } },
  { 0x42, "deflection", 0x0D, { 127, 64, 0 } },
}

test("each control reaches its own register, and rotation its PWM", function()
  local m = start()
  for _, route in ipairs(ROUTES) do
    local code, part, subaddress, contents = table.unpack(route)
    local expected = { preamp = m:memory("preamp"), deflection = m:memory("deflection") }
    for i, value in ipairs { 0, 50, 100 } do
      m:set_vcp(code, value)
      expected[part][subaddress + 1] = contents[i]
      expect.equal(m:memory("preamp"), expected.preamp)
      expect.equal(m:memory("deflection"), expected.deflection)
    end
  end
  m:set_vcp(0x44, 20)
  expect.equal(monitor.duty(m, monitor.CONTROLS[10]), monitor.level_of(20))
end)

test("the menu follows a change of mode, with that mode's settings", function()
  local m = open(start())
  m:press("up")
  switch(m, monitor.OTHER_MODE .. ",composite")
  expect_text(m, "640x480@60\n.*\n31%.[456] kHz +60 Hz$")
  expect.equal(read_menu(m).values[1], 50)
  switch(m, monitor.MODE)
  expect.equal(read_menu(m).values[1], 51)
end)

test("the menu is centred, and over half as high as the frame, in any mode", function()
  local frames = { ["720x400@70"] = 449, ["1280x1024@75"] = 1066, ["1920x1440@60"] = 1500 }
  for mode, lines in pairs(frames) do
    local m = open(start { video = mode })
    -- Row 15 of the attribute plane has the top in column 12, and the cells' height in column 14.
    local top, _, code = table.unpack(m:memory("osd", 512 + 15 * 32 + 12, 3))
    local height = 15 * (({ 18, 18, 36, 54 })[(code >> 5) + 1] + (code & 0x1F))
    expect.near(height / lines, 0.6, 0.05, mode)
    expect.near((4 * top + 1 + height / 2) / lines, 0.51, 0.02, mode)
  end
end)

test("without any sync it says NO SIGNAL, and the keys change nothing", function()
  local m = start { video = "none" }
  expect_text(m, "^NO SIGNAL\n")
  expect(is_scanning(m) and not monitor.shows(m), "a muted raster")
  m:press("up")
  expect.equal(m:get_vcp(0x10), 50)
  switch(m, monitor.MODE)
  expect.equal(m:osd(), "")
end)

test("a mode beyond the range gives OUT OF RANGE and its rates, in place of the menu", function()
  local m = open(start())
  switch(m, "1600x1200@85")
  expect_text(m, "^OUT OF RANGE\n106%.[1-4] kHz +85 Hz$")
  expect(is_scanning(m) and not monitor.shows(m), "a muted raster")
  switch(m, monitor.modeline(64000, 124))
  expect_text(m, "^OUT OF RANGE\n6[34]%.%d kHz +12[345] Hz$")
end)

test("in a power-saving state the deflection and the display are off", function()
  local m = open(start())
  for _, state in ipairs { 2, 3, 4 } do
    m:set_vcp(0xD6, state)
    expect(not is_scanning(m) and m:osd() == "", "a dark tube in state " .. state)
    m:set_vcp(0xD6, 1)
    expect(is_scanning(m), "a raster")
  end
  for _, state in ipairs { "standby", "suspend" } do
    switch(m, monitor.MODE .. "," .. state)
    expect(not is_scanning(m) and m:osd() == "", "a dark tube in " .. state)
  end
end)

test("burn-in takes the message away, and has the menu", function()
  local m = start { video = "none" }
  m:press("menu", "2.2s")
  expect(monitor.shows(m) and is_scanning(m), "a picture")
  expect.equal(m:osd(), "")
  m:run(DRAWING)
  expect_text(open(m), "^MENU +Burn%-in\n")
  switch(m, monitor.MODE)
  expect_text(m, "^MENU +1024x768@85\n")
end)

test("a reply is ready within 25 ms at any point of the drawing", function()
  local m = open(start())
  m:video(monitor.OTHER_MODE)
  m:wait(function() return m:osd() == "" end, "200ms", "the old menu to go")
  m:wait(function() return monitor.shows(m) end, "500ms", "the new mode")
  local replies = 0
  while m:osd() == "" and replies < 100 do
    m:ddcci_write { 0x01, 0x12 }
    m:run("25ms")
    expect.equal(m:ddcci_read(), { 0x02, 0, 0x12, 0, 0, 100, 0, 50 })
    replies = replies + 1
  end
  expect(replies > 3, "several requests during the drawing")
  expect.equal(read_menu(m).names, NAMES)
end)

test("what a stuck bus has lost is sent again", function()
  local m = start()
  m:set_pin(monitor.pins(m).sda, 0)
  m:set_vcp(0x10, 100)
  open(m)
  m:set_pin(monitor.pins(m).sda, "z")
  m:run("2s")
  expect.equal(register(m, "preamp", 2), 255)
  expect.equal(read_menu(m).values[1], 100)
  expect(is_scanning(m), "a raster")
end)

test("a reset of the controller alone takes the menu away", function()
  local m = open(start())
  m:set_pin("RESET", 0)
  m:run("5ms")
  m:set_pin("RESET", "z")
  m:run(monitor.SETTLE)
  expect.equal(m:osd(), "")
  expect(monitor.shows(m) and is_scanning(m), "a picture")
end)

test("settings that were saved on the first board hold on this one", function()
  local first = monitor.start { eeprom = layout.filled(0xFF) }
  monitor.store(first, monitor.ramp(20, 5))
  local m = open(start { eeprom = first:memory("eeprom") })
  expect.equal(read_menu(m).values, monitor.ramp(20, 5))
end)

test("the extended build has the menu, and drawing leaves its store whole", function()
  local m = start { vcp = "60=3/18", writable_edid = true }
  m:set_vcp(0x60, 15)
  expect.equal(read_menu(open(m)).names, NAMES)
  expect.equal(m:get_vcp(0x60), 15)
  m:press("up")
  expect.equal(monitor.i2c(m, "w1@0x50 0 r3"), { 0x00, 0xFF, 0xFF })
end)

test("the NT6861 has the menu from 12K, and a smaller one refuses the board", function()
  expect.equal(read_menu(open(start { chip = "nt6861-12k" })).names, NAMES)
  for _, options in ipairs {
    { chip = "nt6861-4k" }, { chip = "nt6861-8k" }, { chip = "nt6861-12k", quirk = "slow" },
  } do
    local made, message = pcall(start, options)
    expect(not made and tostring(message):find("has no room"), "a refusal: " .. tostring(message))
  end
end)
