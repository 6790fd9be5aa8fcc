-- fails(cause, f, ...): the call must raise an error that has `cause` in it.
return function(cause, ...)
  local ok, message = pcall(...)
  expect(not ok and message:find(cause, 1, true), ("%q is not in %s"):format(cause, message))
end
