-- RQ-1595: an NT6862 whose one bus is on the pins of its first DDC channel. It has no mute pin.
part("vga", "connector", { ddc = false })
local scl, sda = "P31", "P30"
part("eeprom", "24c01", { scl = scl, sda = sda })
-- The maker's own chip does deflection and video. Bit 0 of its register 0 blanks the picture. In
-- its status, bit 7 is "H locked", bit 4 "power-on reset" and bit 3 "X-ray".
part("jungle", "registers", { scl = scl, sda = sda, address = 0x45, size = 32, status = 0x82 })

-- A divider brings the B+ supply to 2.5 V.
part("b_plus_sense", "keys", { pin = "ADC2", pull_up = "10k", pull_down = "10k", short = "100" })
wire("P15", "GND") -- The mains switch.
part("keys", "keys", { pin = "ADC0", pull_up = "10k", pull_down = "22k",
                       select = "6.8k", down = "15k", up = "39k" })
for name, pin in pairs { supply = "P00", led = "P01", cs0 = "P02", cs1 = "P03" } do
  part(name, "line", { pin = pin, active = "low" })
end
part("rotation", "filter", { pin = "DAC11" })
