-- An EEPROM in the first release's layout, which every later release must load. Never change it.
-- It is blank but for these pages.
local pages = {
  [0x000] = "FF FF FF FF 4B 0C 6A 17 D4 9A 34 21 FF FF FF FF",
  [0x0D0] = "FF FF FF FF FF FF FF FF FF FF FF FF 3E 9F 4E 1D",
  [0x110] = "0A 0B 0C 0D 0E 0F 10 11 12 13 14 15 16 01 72 09",
  [0x120] = "14 15 16 17 18 19 1A 1B 1C 1D 1E 1F 20 02 95 50",
  [0x130] = "46 47 48 49 4A 4B 4C 4D 4E 4F 50 51 52 01 A5 F9",
  [0x140] = "4B 4C 4D 4E 4F 50 51 52 53 54 55 56 57 FF FB A3",
  [0x150] = "1E 1F 20 21 22 23 24 25 26 27 28 29 2A 00 11 B2",
  [0x7E0] = "01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 7F 04 5C",
  [0x7F0] = "58 59 5A 5B 5C 5D 5E 5F 60 61 62 63 64 80 0F 3B",
}

local image = {}
for address = 0, 2047 do
  local page = pages[address & ~15]
  local at = address % 16 * 3 + 1
  image[address + 1] = page and tonumber(page:sub(at, at + 1), 16) or 0xFF
end

return {
  image = image,
  -- Each mode's brightness. Every further control is one more than the last.
  brightness = {
    ["none"] = 10,
    ["640x480@60"] = 20,
    ["1024x768@85"] = 30,
    ["1280x1024@75"] = 88,
    ["800x600@72"] = 10, -- it has no slot
  },
}
