-- KV-1770: an NT6862-16K with three devices on its second I2C channel.
local scl, sda = "SCL1", "SDA1"
part("eeprom", "24c04", { scl = scl, sda = sda })
part("deflection", "tda9112", { scl = scl, sda = sda })
part("preamp", "tda9210", { scl = scl, sda = sda })
wire("P15", "GND") -- The supply's "power good" output.
part("keys", "keys", { pin = "ADC1", pull_up = "10k", pull_down = "22k",
                       select = "6.8k", up = "15k", down = "39k" })
part("mute", "line", { pin = "P13", active = "low" })
for name, pin in pairs { cs0 = "P20", cs1 = "P21", cs2 = "P22", heater = "P24", b_plus = "P25",
                         green = "P26", amber = "P27" } do
  part(name, "line", { pin = pin })
end
part("rotation", "filter", { pin = "DAC3" })
