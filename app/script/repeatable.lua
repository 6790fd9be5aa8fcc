-- Takes the chance out of Lua, which seeds its hashes and random numbers anew in each process.

local getmetatable, next, pairs, rawget, type = getmetatable, next, pairs, rawget, type
local sort, randomseed = table.sort, math.randomseed

local rank = { number = 1, string = 2, boolean = 3 }

local function before(a, b)
  if type(a) ~= type(b) then
    return (rank[type(a)] or 4) < (rank[type(b)] or 4)
  elseif type(a) == "boolean" then
    return b and not a
  end
  return rank[type(a)] ~= nil and a < b
end

function _G.pairs(t)
  local meta = getmetatable(t)
  if type(meta) == "table" and rawget(meta, "__pairs") then
    return pairs(t)
  elseif type(t) ~= "table" then
    error("bad argument #1 to 'pairs' (table expected, got " .. type(t) .. ")", 2)
  end
  local keys, at = {}, 0
  for key in next, t do
    keys[#keys + 1] = key
  end
  sort(keys, before)
  return function()
    -- The loop may have removed a key since.
    repeat
      at = at + 1
    until keys[at] == nil or rawget(t, keys[at]) ~= nil
    return keys[at], rawget(t, keys[at])
  end, t
end

-- With no seed, Lua's own would take the time of day.
function math.randomseed(seed, more) -- luacheck: ignore 122
  return randomseed(seed or 0, more)
end

randomseed(0)
