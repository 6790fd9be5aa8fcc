test("the brightness follows the knob", function()
  local m = machine {}
  for _, volts in ipairs { 1.7, 2.4, 3.3 } do
    m:set_pin("AD0", volts .. "V")
    m:run("100ms")
    expect.near(m:signal("brightness"), volts, 0.25, "the filtered PWM")
  end
end)
