std = "lua54"
max_line_length = 100

local board = {
  "chip", "custom", "device", "level", "now", "part", "reading", "reference_board", "wire",
}
local scenario = { "chip", "expect", "machine", "read_file", "skip", "test" }

read_globals = scenario
files["boards"] = { new_read_globals = board }
files["app/lua"] = { new_read_globals = {}, globals = scenario }
files["app/script"] = { new_read_globals = {}, globals = scenario }
files["app/script/board.lua"] = { new_globals = board }
files["tests/command/scenarios/bus.lua"] = { new_read_globals = board }
files["firmware/**/board.lua"] = { new_read_globals = board }
files["tests/standins"] = { new_read_globals = board }
