-- What is wired to the chip, besides the supply and the VGA connector.
local pins = { led = "P20", pwm = "DAC0" }
if chip.family == "wt6016" then
  pins = { led = "PC2", pwm = "DA0" }
end

part("led", "line", { pin = pins.led, active = "low" })
part("brightness", "filter", { pin = pins.pwm, rc = "10ms" })
