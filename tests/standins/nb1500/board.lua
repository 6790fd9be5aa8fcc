-- NB-1500: a WT6016 with one bit-banged bus on port A, and no DDC.
local scl, sda = "PA5", "PA3"
part("connector", "connector", { ddc = false })
part("eeprom", "24c01", { scl = scl, sda = sda, address = 0x51 })
part("deflection", "tda9112", { scl = scl, sda = sda })
part("preamp", "registers", { scl = scl, sda = sda, address = 0x44, size = 8 })

wire("PB2", "GND") -- The video cable grounds this pin. Without it the monitor stays in self-test.
part("keys", "keys", { pin = "AD0", pull_up = "10k", select = "1k", up = "6.8k", down = "22k" })
part("mute", "line", { pin = "PB1", active = "low" })
for name, pin in pairs { cs0 = "PC4", cs1 = "PC5", suspend = "PC6", off = "PC7" } do
  part(name, "line", { pin = pin })
end
part("brightness", "filter", { pin = "DA0" })
part("rotation", "filter", { pin = "DA9" })
