-- A scenario's expectations.

local native, values, Machine = ...
local show = values.show

-- Gives the path of the first difference and both values there, or nothing.
local function difference(actual, expected, path, compared)
  if actual == expected then
    return
  elseif type(actual) ~= "table" or type(expected) ~= "table" then
    return path, actual, expected
  end
  -- Tables can hold themselves.
  compared[actual] = compared[actual] or {}
  if compared[actual][expected] then
    return
  end
  compared[actual][expected] = true
  for _, side in ipairs { expected, actual } do
    for key in pairs(side) do
      local a, e = actual[key], expected[key]
      if a ~= e then
        local step = type(key) == "string" and "." .. key or "[" .. tostring(key) .. "]"
        local where, found, wanted = difference(a, e, path .. step, compared)
        if where then
          return where, found, wanted
        end
      end
    end
  end
end

local function labelled(label, what)
  return label == nil and what or tostring(label) .. ": " .. what
end

---Fails if the value is false or nil.
---@overload fun(value: any, label?: string): any
expect = setmetatable({}, {
  __call = function(_, value, label)
    if not value then
      values.fail(labelled(label, "it does not hold"), "true", show(value))
    end
    return value
  end,
})

---Tables are compared by content, to any depth.
---@param actual any
---@param expected any
---@param label? string
function expect.equal(actual, expected, label)
  local where, found, wanted = difference(actual, expected, "", {})
  if where == "" then
    values.fail(labelled(label, "the values differ"), show(expected), show(actual))
  elseif where then
    local what = ("%s is %s, not %s"):format(where, show(found), show(wanted))
    values.fail(labelled(label, what), show(expected), show(actual))
  end
end

---@param actual number
---@param expected number
---@param tolerance number
---@param label? string
function expect.near(actual, expected, tolerance, label)
  if type(expected) ~= "number" or type(tolerance) ~= "number" then
    error("expect.near takes the actual value, the expected number and a tolerance", 0)
  end
  -- Put this way round, NaN fails.
  local is_near = type(actual) == "number" and math.abs(actual - expected) <= tolerance
  if not is_near then
    local wanted = ("%.9g +/- %.9g"):format(expected, tolerance)
    local found = type(actual) == "number" and ("%.9g"):format(actual) or show(actual)
    values.fail(labelled(label, "the value is out of range"), wanted, found)
  end
end

---Fails unless the machine has had such a finding. Those of its id are then not reported.
---@param m Machine
---@param id string
---@return Finding
function expect.finding(m, id)
  if getmetatable(m) ~= Machine or type(id) ~= "string" then
    error('expect.finding takes a machine and an id, as in expect.finding(m, "rom-write")', 0)
  elseif not native.accept_finding(m._handle, id) then
    skip("it expects a finding, and findings are off")
  end
  local others = {}
  for i, finding in ipairs(m:findings()) do
    if finding.id == id then
      return finding
    end
    others[i] = finding.id
  end
  values.fail("there is no such finding", id, #others > 0 and show(others) or "none")
end
