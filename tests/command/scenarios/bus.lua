-- A board whose parts are on the connector's bus, where the DDC host reaches them.
local bus = { scl = "SCL", sda = "SDA" }
part("eeprom", "24c01", bus)
part("gains", "registers", { scl = bus.scl, sda = bus.sda, address = 0x40, size = 3 })

-- A monitor that plays a script: each request that it knows has a reply. It is as strict about the
-- delays as the standard allows.
local replies = {
  ["51 82 01 10 AC"] = "6E 88 02 00 10 00 00 64 00 32 F2",
  ["51 84 03 10 00 46 EE"] = "",
  ["51 81 0C B2"] = "",
  ["51 81 07 B9"] = "6E 06 4E 03 1A D4 21 34 AE",
  ["51 83 F3 00 00 4F"] = "6E 85 E3 00 00 28 61 11",
  ["51 83 F3 00 02 4D"] = "6E 84 E3 00 02 29 72",
  ["51 83 F3 00 03 4C"] = "6E 83 E3 00 03 5D",
  ["51 82 01 01 BD"] = "6E 88 02 01 01 00 00 00 00 00 B4",
  ["51 82 01 02 BE"] = "6E 80 BE",
  ["51 82 01 03 BF"] = "6E 88 02 00 03 00 00 64 00 32 00",
  ["51 82 01 04 B8"] = "6E 88 02 00 10 00 00 64 00 32 F2",
  ["51 82 01 05 B9"] = "6E 6E 88 02 00 05 00 00 64 00 32",
}
local request, next_byte, ready = nil, nil, 0

device("monitor", {
  scl = bus.scl, sda = bus.sda, address = 0x37,
  addressed = function(for_reading)
    request = not for_reading and {} or nil
    return now() >= ready
  end,
  write = function(byte) request[#request + 1] = ("%02X"):format(byte) end,
  read = function() return tonumber(next_byte() or "FF", 16) end,
  stop = function()
    if not request then
      ready = now() + 0.05
    elseif #request > 0 then
      next_byte = assert(replies[table.concat(request, " ")], "an unknown request"):gmatch("%x%x")
      ready = now() + (({ ["0C"] = 0.2, ["03"] = 0.05, F3 = 0.05 })[request[3]] or 0.04)
    end
  end,
})
