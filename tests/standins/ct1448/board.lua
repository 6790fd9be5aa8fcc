-- CT-1448: an NT6861-12K. Its two bit-banged buses share one clock line.
part("eeprom", "24c04", { scl = "P13", sda = "P14" })
part("dac", "registers", { scl = "P13", sda = "P15", address = 0x20, size = 256 }) -- A TDA8444.

wire("P27", "GND") -- The mains switch.
-- A comparator pulls P12 low once the B+ supply, which P26 switches on, has risen.
local supply = custom("supply")
supply:watch("P26", function()
  supply:after("80ms", function() supply:drive("P12", supply:level("P26") == 0 and 0 or "z") end)
end)
part("keys", "keys", { pin = "AD1", pull_up = "10k", select = "4.7k", up = "10k", down = "20k" })
part("mute", "line", { pin = "P05" })
for name, pin in pairs { lamp0 = "P20", lamp1 = "P21", lamp2 = "P22", cs0 = "P23", cs1 = "P24",
                         heater = "P25", b_plus = "P26", amber = "P04" } do
  part(name, "line", { pin = pin, active = "low" })
end
for i, name in ipairs { "h_size", "h_position", "v_size", "v_position", "pincushion", "f_to_v" } do
  part(name, "filter", { pin = "DAC" .. (i - 1) })
end
