-- PX-1786: an NT68F62 with four devices on its second I2C channel.
local scl, sda = "SCL1", "SDA1"
part("eeprom", "24c08", { scl = scl, sda = sda, wp = "P03" })
part("deflection", "tda9112", { scl = scl, sda = sda, lock = "60ms" })
part("preamp", "tda9210", { scl = scl, sda = sda })
part("osd", "mtv021", { scl = scl, sda = sda,
                        glyphs = { [0] = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ" } })

wire("P13", "GND") -- The 12 V rail is good.
part("power", "button", { pin = "P16" })
part("keys", "keys", { pin = "ADC1", pull_up = "10k", pull_down = "24k",
                       menu = "5.6k", down = "12k", up = "33k" })
part("mute", "line", { pin = "P04", active = "low" })
for name, pin in pairs { cs0 = "P20", cs1 = "P21", cs2 = "P22", degauss = "P23", heater = "P24",
                         b_plus = "P25", green = "P26", amber = "P27" } do
  part(name, "line", { pin = pin })
end
part("rotation", "filter", { pin = "DAC2" })
part("linearity", "filter", { pin = "DAC6" })
