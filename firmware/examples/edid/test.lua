test("a read begins at the offset that was written", function()
  local m = machine {}
  m:run("5ms")
  expect.equal(m:i2c("w1@0x50 0 r3"), { 0x00, 0xFF, 0xFF })
  expect.equal(m:i2c("w1@0x50 6 r3"), { 0xFF, 0x00, 0x5A })
end)

test("no other address answers", function()
  local m = machine {}
  m:run("5ms")
  local _, status = m:i2c("r1@0x37")
  expect.equal(status, "address-nak")
end)
