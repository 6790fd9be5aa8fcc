-- OR-1450: an NT6861-4K with PWMs for every control. The EEPROM's pin A1 is high.
part("eeprom", "24c02", { scl = "P27", sda = "P26", address = 0x52, write = "10ms" })
wire("P14", "GND") -- The deflection yoke's plug closes this loop.
wire("P15", "VDD") -- The factory grounds this pin for burn-in.
for name, pin in pairs { select = "P10", up = "P11", down = "P12" } do
  part(name, "button", { pin = pin })
end
part("mute", "line", { pin = "P05" })
for name, pin in pairs { cs0 = "P00", cs1 = "P01", suspend = "P02", off = "P03" } do
  part(name, "line", { pin = pin, active = "low" })
end
for i, name in ipairs { "h_size", "h_position", "v_size", "v_position", "pincushion" } do
  part(name, "filter", { pin = "DAC" .. (i - 1) })
end
part("f_to_v", "filter", { pin = "DAC7" })
