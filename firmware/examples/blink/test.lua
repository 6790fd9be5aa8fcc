local led_pin = chip.family == "wt6016" and "PC2" or "P20"

test("the LED blinks twice a second", function()
  local m = machine {}
  local blinking = m:measure(led_pin, "3s")
  expect.near(blinking.frequency, 2, 0.02, "the frequency")
  expect.near(blinking.duty, 0.5, 0.01, "the duty")
end)

test("the watchdog never resets the chip", function()
  local m = machine {}
  m:run("3s")
  expect.equal(m:resets(), {})
end)
