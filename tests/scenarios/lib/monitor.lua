-- The reference firmware on the reference board, as docs/firmware.md and docs/boards.md have them.
local monitor = {}

monitor.MODE = "1024x768@85"
monitor.OTHER_MODE = "640x480@60"
monitor.SAVE = { 0x0C }
monitor.NULL_MESSAGE = { 0x6E, 0x80, 0xBE }

-- Readings come about every 40 ms. One may span the change, one may try the wrong kind of sync,
-- two must agree, and then the settings are loaded.
monitor.SETTLE = 0.35

-- In the order of the menu and of a record.
monitor.CONTROLS = {
  { code = 0x10, name = "brightness", pwm = 0 },
  { code = 0x12, name = "contrast", pwm = 1 },
  { code = 0x20, name = "h_position", pwm = 2 },
  { code = 0x22, name = "h_size", pwm = 3 },
  { code = 0x30, name = "v_position", pwm = 6 },
  { code = 0x32, name = "v_size", pwm = 7 },
  { code = 0x24, name = "pincushion", pwm = 8 },
  { code = 0x26, name = "pincushion_balance", pwm = 9 },
  { code = 0x42, name = "trapezoid", pwm = 10 },
  { code = 0x44, name = "rotation", pwm = 11 },
  { code = 0x16, name = "red", register = 0 },
  { code = 0x18, name = "green", register = 1 },
  { code = 0x1A, name = "blue", register = 2 },
}

local PINS = {
  nt6862 = {
    scl = "SCL1", sda = "SDA1", pwm = "DAC", h_out = "HSYNCO", v_out = "VSYNCO", keys = "ADC0",
    pattern = "PATTERN",
  },
  nt68p61a = {
    scl = "P14", sda = "P15", pwm = "DAC", h_out = "HSYNCO", v_out = "VSYNCO", keys = "AD0",
  },
  wt6016 = {
    scl = "SCL2", sda = "SDA2", pwm = "DA", h_out = "HSO", v_out = "VSO", keys = "AD0",
    pattern = "PAT",
  },
}

-- `scl` and `sda` are the internal bus.
function monitor.pins(m)
  return PINS[m.chip.family]
end

local open = {}

-- The cases that docs/nt6862.md lists as beyond the firmware, under one choice of a reading, keep
-- the default. They are a host at 400 kHz, and a `surprising_read` as the first after DDC1.
local function pin_readings(options)
  local pinned = {}
  if options.i2c_rate == "400kHz" then
    pinned = { ["intrx-when-full"] = "after-read", ["unread-address"] = "holds" }
  end
  if options.i2c_rate == "400kHz" or options.surprising_read then
    pinned["txdat-leftover"] = "dropped"
  end
  options.surprising_read = nil
  if next(pinned) and not options.chip and chip.family == "nt6862" then
    options.reading = pinned
  end
  return options
end

function monitor.new(options)
  local m = machine(pin_readings(options or {}))
  open[m] = true
  return m
end

-- Findings about the signals that a test puts on the pins, which firmware cannot help.
local ON_INPUTS = { ["i2c-timing"] = true, ["sync-timing"] = true, ["adc-range"] = true }

function monitor.close(m)
  for _, finding in ipairs(m:findings()) do
    expect(ON_INPUTS[finding.id], "no fault of the firmware's, as " .. finding.text)
  end
  for _, reset in ipairs(m:resets()) do
    expect(reset.cause ~= "watchdog", ("no watchdog reset, as at %.6f s"):format(reset.time))
  end
  open[m] = nil
  m:close()
end

-- As `test`, but it also fails if the firmware of any of its machines has broken a rule.
function monitor.test(name, body)
  test(name, function()
    body()
    while next(open) do
      monitor.close((next(open)))
    end
  end)
end

function monitor.shows(m)
  return m:signal("mute") == 0
end

-- A machine that has had the time to find its mode.
function monitor.start(options)
  options = options or {}
  options.video = options.video or monitor.MODE
  local m = monitor.new(options)
  m:run(monitor.SETTLE)
  return m
end

function monitor.switch(m, mode)
  m:video(mode)
  m:run(monitor.SETTLE)
end

function monitor.power_cycle(m)
  m:supply(0)
  m:run("20ms")
  m:supply(5)
  m:run(monitor.SETTLE)
end

-- The share of the time for which a line is active, and how often it becomes so.
function monitor.watch(m, line, seconds)
  local steps = math.floor(seconds / 0.002)
  local active, rises, last = 0, 0, m:signal(line)
  for _ = 1, steps do
    m:run("2ms")
    local now = m:signal(line)
    active = active + now
    rises = rises + (now > last and 1 or 0)
    last = now
  end
  return active / steps, rises
end

-- A value for each control, from `first` upwards.
function monitor.ramp(first, step)
  local values = {}
  for i = 1, #monitor.CONTROLS do
    values[i] = first + (i - 1) * (step or 1)
  end
  return values
end

monitor.DEFAULTS = monitor.ramp(50, 0)

function monitor.level_of(value)
  return 1 + value * 254 // 100
end

local value_of = {}
for value = 0, 100 do
  value_of[monitor.level_of(value)] = value
end

-- A PWM's duty in 256ths.
function monitor.duty(m, control)
  local wave = m:measure(monitor.pins(m).pwm .. control.pwm, "200us")
  return math.floor(wave.duty * 256 + 0.5)
end

-- The controls' values, worked back from the PWMs' pins and the preamp.
function monitor.outputs(m)
  local preamp = m:memory("preamp")
  local values = {}
  for i, control in ipairs(monitor.CONTROLS) do
    local level = control.pwm and monitor.duty(m, control) or preamp[control.register + 1]
    values[i] = value_of[level] or ("level " .. level)
  end
  return values
end

function monitor.adjust(m, values)
  for i, control in ipairs(monitor.CONTROLS) do
    m:set_vcp(control.code, values[i])
  end
end

function monitor.store(m, values)
  monitor.adjust(m, values)
  m:save_settings()
end

function monitor.same(a, b)
  return table.concat(a, " ") == table.concat(b, " ")
end

-- Any pair of rates in Hz, as a modeline. Hsync's pulse is 8% of a line.
function monitor.modeline(h, v, flags)
  local lines = math.floor(h / v + 0.5)
  return ("%.4f 800 840 920 1000 %d %d %d %d %s"):format(
    h / 1000, lines - 20, lines - 18, lines - 15, lines, flags or "-hsync -vsync")
end

-- A DDC/CI request with its source, length and checksum.
function monitor.frame(payload)
  local bytes = { 0x51, 0x80 | #payload, table.unpack(payload) }
  local checksum = 0x6E
  for _, byte in ipairs(bytes) do
    checksum = checksum ~ byte
  end
  bytes[#bytes + 1] = checksum
  return bytes
end

function monitor.hex(text)
  local bytes = {}
  for digits in text:gmatch("%x%x") do
    bytes[#bytes + 1] = tonumber(digits, 16)
  end
  return bytes
end

function monitor.slice(list, first, last)
  return table.move(list, first, last, 1, {})
end

-- The bytes of a transfer that must succeed.
function monitor.i2c(m, transfer)
  local bytes, status = m:i2c(transfer)
  expect.equal(status, "ok", "the transfer's status")
  return bytes
end

return monitor
