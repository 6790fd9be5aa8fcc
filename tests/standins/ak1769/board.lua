-- AK-1769: a WT6016 with three devices on its hardware master, and an OSD that is bit-banged.
local scl, sda = "SCL2", "SDA2"
part("eeprom", "24c16", { scl = scl, sda = sda })
-- A TDA9109. In its status, bit 7 is 0 once H is locked, which takes 40 ms from a write to the
-- free-run register, and bit 5 is the X-ray latch. Bits 1 and 0 say that sync is seen.
local number, tuned
device("deflection", {
  scl = scl, sda = sda, address = 0x46,
  addressed = function() number = nil end,
  write = function(byte)
    if number == 2 then tuned = now() end
    number = number and number + 1 or byte
  end,
  read = function() return tuned and now() - tuned > 0.04 and 0x03 or 0xC3 end,
})
part("preamp", "registers", { scl = scl, sda = sda, address = 0x6E, size = 16 }) -- An S1D2504.
part("osd", "mtv021", { scl = "PA4", sda = "PA5" })

wire("PB2", "GND") -- This jumper is open on the production line, where the monitor ages.
wire("PB6", "VDD") -- The supply pulls this pin low when the mains fail.
part("keys", "keys", { pin = "AD0", pull_up = "10k", menu = "1k", up = "6.8k", down = "22k" })
part("power", "button", { pin = "PC2" })
part("mute", "line", { pin = "PC3", active = "low" })
for name, pin in pairs { heater = "PC4", b_plus = "PC5", green = "PC6", amber = "PC7", cs0 = "PA0",
                         cs1 = "PA1", cs2 = "PA2", degauss = "PB0" } do
  part(name, "line", { pin = pin })
end
part("h_size", "filter", { pin = "DA1" })
part("rotation", "filter", { pin = "DA4" })
