-- HX-2110: an NT68F62 in the 42-pin package, with two bit-banged buses.
part("eeprom", "24c16", { scl = "P41", sda = "P40" })

-- The deflection chip is the maker's own. Bit 7 of its status rises 40 ms after register 9 was
-- last written, once the PLL has locked. Bit 3 would be an alarm.
local number, tuned
device("deflection", {
  scl = "P03", sda = "P04", address = 0x4E,
  addressed = function() number = nil end,
  write = function(byte)
    if number == 9 then tuned = now() end
    number = number and number + 1 or byte
  end,
  read = function() return tuned and now() - tuned > 0.04 and 0x81 or 0x01 end,
})
part("preamp", "registers", { scl = "P03", sda = "P04", address = 0x5D, size = 64 })

wire("P16", "GND") -- The mains switch.
wire("P23", "VDD") -- The fan's alarm pulls this pin low.
part("keys", "keys", { pin = "ADC3", pull_up = "10k", pull_down = "22k",
                       up = "8.2k", down = "27k" })
part("side_keys", "keys", { pin = "ADC2", pull_up = "10k", pull_down = "22k", select = "8.2k" })
for name, pin in pairs { mute = "P27", b_plus = "P26", heater = "P25", cs0 = "P20", cs1 = "P21",
                         cs2 = "P22" } do
  part(name, "line", { pin = pin })
end
part("rotation", "filter", { pin = "DAC6" })
part("purity", "filter", { pin = "DAC2" })
