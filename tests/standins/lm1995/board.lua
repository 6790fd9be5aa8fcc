-- LM-1995: a WT6016 with four devices on its hardware I2C master. The EEPROM's pin A2 is high.
local scl, sda = "SCL2", "SDA2"
part("eeprom", "24c08", { scl = scl, sda = sda, address = 0x54 })
-- The convergence chip is the maker's own. Its register 15 has the type, 9, in the high nibble.
part("convergence", "registers", { scl = scl, sda = sda, address = 0x21, size = 16,
                                   initial = "0x0F:92" })
part("preamp", "tda9210", { scl = scl, sda = sda })
part("osd", "mtv021", { scl = scl, sda = sda })

wire("PC7", "GND") -- The power switch.
wire("PB6", "VDD") -- The X-ray protection pulls this pin low.
for name, pin in pairs { menu = "PC2", up = "PC3", down = "PC4" } do
  part(name, "button", { pin = pin })
end
for name, pin in pairs { mute = "PA0", cs0 = "PB0", cs1 = "PB1", cs2 = "PB2", cs3 = "PB3",
                         heater = "PC5", b_plus = "PC6" } do
  part(name, "line", { pin = pin })
end
for i, name in ipairs { "h_size", "h_position", "v_size", "v_position" } do
  part(name, "filter", { pin = "DA" .. (i + 1) })
end
