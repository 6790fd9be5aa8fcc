-- The reference board: `--board monitor`. Copy it to describe another.

local wiring = {
  nt6862 = {
    scl = "SCL1", sda = "SDA1", keys = "ADC0", pwm = "DAC",
    led = "P20", degauss = "P21", mute = "P22",
  },
  -- This family has one I2C channel, so its firmware bit-bangs the internal bus.
  nt68p61a = {
    scl = "P14", sda = "P15", keys = "AD0", pwm = "DAC",
    led = "P20", degauss = "P21", mute = "P22",
  },
  wt6016 = {
    scl = "SCL2", sda = "SDA2", keys = "AD0", pwm = "DA",
    led = "PC2", degauss = "PC3", mute = "PC4",
  },
}
local pins = assert(wiring[chip.family], "the reference board does not take the " .. chip.title)

part("eeprom", "24c16", { scl = pins.scl, sda = pins.sda })
-- The red, green and blue gains.
part("preamp", "registers", { scl = pins.scl, sda = pins.sda, address = 0x40, size = 3 })
-- The pull-down keeps the resting voltage, 3.47 V, inside the ADC's linear range.
part("keys", "keys", {
  pin = pins.keys, pull_up = "10k", pull_down = "22.6k", menu = "6.8k", down = "15k", up = "47k",
})

part("led", "line", { pin = pins.led, active = "low" })
part("degauss", "line", { pin = pins.degauss, active = "low" })
part("mute", "line", { pin = pins.mute, active = "high" })

-- Channels 4 and 5 are left out, as the NT6862 has the internal bus on their pins.
local controls = {
  [0] = "brightness",
  [1] = "contrast",
  [2] = "h_position",
  [3] = "h_size",
  [6] = "v_position",
  [7] = "v_size",
  [8] = "pincushion",
  [9] = "pincushion_balance",
  [10] = "trapezoid",
  [11] = "rotation",
}
for channel, name in pairs(controls) do
  part(name, "filter", { pin = pins.pwm .. channel, rc = "10ms" })
end
