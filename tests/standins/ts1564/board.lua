-- TS-1564: an NT68P61A with two bit-banged buses. Its author took bit 7 of AD0 for /CSTA.
reading("csta-bit", "7")
part("eeprom", "24c32", { scl = "P01", sda = "P00" })

local scl, sda = "P12", "P15"
-- The deflection chip is the maker's own. In its status, bit 6 is "supply good" and bit 0 "fault".
part("deflection", "registers", { scl = scl, sda = sda, address = 0x2C, size = 16, status = 0x40 })
part("preamp", "registers", { scl = scl, sda = sda, address = 0x44, size = 8 })
part("osd", "mtv021", { scl = scl, sda = sda })

part("keys", "keys", { pin = "AD0", pull_up = "4.7k", pull_down = "10k",
                       menu = "3.3k", up = "8.2k", down = "22k" })
part("mute", "line", { pin = "P22", active = "low" })
for name, pin in pairs { heater = "P20", b_plus = "P21", cs0 = "P24", cs1 = "P25", cs2 = "P26" } do
  part(name, "line", { pin = pin })
end
part("brightness", "filter", { pin = "DAC5" })
part("rotation", "filter", { pin = "DAC12" })
