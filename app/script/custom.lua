-- One part of the user's own, in a board file or a scenario. docs/boards.md is its manual.

local native = ...

local error, ipairs, tonumber, tostring, type = error, ipairs, tonumber, tostring, type
local floor, insert, remove = math.floor, table.insert, table.remove

local SECOND = 1e12
local LONGEST_DELAY = 2e6 -- seconds
local MAX_VOLTS = 15
local DRIVES = {
  [0] = "0",
  [1] = "1",
  [false] = "0",
  [true] = "1",
  ["0"] = "0",
  ["1"] = "1",
  z = "z",
  Z = "z",
  ["pull-up"] = "pull-up",
  ["pull-down"] = "pull-down",
}

---@class Timer
---@field cancel fun() stops it, if it has not fired yet

---@class CustomPart
local part = {}

---@type table<integer, fun(level: integer)>
local watchers = {}
-- They are sorted by the time that they are due, and then by the order in which they were set.
---@type { due: integer, period: integer?, callback: fun() }[]
local timers = {}

local function check_call(self, method, callback)
  if self ~= part then
    error(("a part's methods take a colon, as in part:%s(...)"):format(method), 0)
  elseif callback ~= false and type(callback) ~= "function" then
    error(("%s takes a function, not %s"):format(method, type(callback)), 0)
  end
end

---@param time number|string seconds, or text such as "50ms"
---@return integer picoseconds
local function to_picoseconds(time)
  if type(time) == "string" then
    return native.parse_time(time)
  elseif type(time) == "number" and time >= 0 and time <= LONGEST_DELAY then
    return floor(time * SECOND + 0.5)
  end
  error(('a time is seconds from 0, or text such as "50ms", not %s'):format(tostring(time)), 0)
end

local function arm(now)
  native.set_timer(timers[1] and timers[1].due - now or -1)
end

local function enqueue(timer)
  local place = #timers + 1
  while place > 1 and timers[place - 1].due > timer.due do
    place = place - 1
  end
  insert(timers, place, timer)
end

---@return Timer
local function start_timer(delay, period, callback)
  local now = native.picoseconds()
  local timer = { due = now + delay, period = period, callback = callback }
  enqueue(timer)
  arm(now)
  return {
    cancel = function()
      for place, each in ipairs(timers) do
        if each == timer then
          remove(timers, place)
          arm(native.picoseconds())
          return
        end
      end
    end,
  }
end

---Calls back at each edge of the pin, in place of any earlier callback. nil ends the watch.
---@param pin string
---@param callback? fun(level: integer)
function part:watch(pin, callback)
  check_call(self, "watch", callback or false)
  watchers[native.watch(pin, callback)] = callback or nil
end

---@param pin string
---@param value integer|boolean|string 0, 1, "z", "pull-up", "pull-down" or a voltage such as "2.5V"
function part:drive(pin, value)
  check_call(self, "drive", false)
  local volts = type(value) == "string" and tonumber(value:match("^([%d.]+) ?[Vv]$") or "")
  if DRIVES[value] then
    native.drive(pin, DRIVES[value])
  elseif volts and volts <= MAX_VOLTS then
    native.drive_millivolts(pin, floor(volts * 1000 + 0.5))
  else
    local choices = '0, 1, "z", "pull-up", "pull-down" or a voltage from "0V" to "15V"'
    error(("drive takes %s, not %s"):format(choices, tostring(value)), 0)
  end
end

---@param pin string
---@return integer level
function part:level(pin)
  check_call(self, "level", false)
  return native.level(pin)
end

---@param pin string
---@return number
function part:volts(pin)
  check_call(self, "volts", false)
  return native.millivolts(pin) / 1000
end

---@return number seconds
function part:now()
  check_call(self, "now", false)
  return native.picoseconds() / SECOND
end

---Calls back once.
---@param delay number|string
---@param callback fun()
---@return Timer
function part:after(delay, callback)
  check_call(self, "after", callback or nil)
  return start_timer(to_picoseconds(delay), nil, callback)
end

---Calls back at the end of each period.
---@param period number|string
---@param callback fun()
---@return Timer
function part:every(period, callback)
  check_call(self, "every", callback or nil)
  period = to_picoseconds(period)
  if period == 0 then
    error("every takes a period above 0", 0)
  end
  return start_timer(period, period, callback)
end

---@param packed integer the pin's slot, and the level in bit 0
local function on_edge(packed)
  local callback = watchers[packed >> 1]
  if callback then
    callback(packed & 1)
  end
end

local function on_timer()
  local timer = remove(timers, 1)
  if not timer then
    return
  end
  local now = timer.due
  if timer.period then
    timer.due = now + timer.period
    enqueue(timer)
  end
  arm(now)
  timer.callback()
end

return { part = part, edge = on_edge, timer = on_timer }
