-- What is wired to the chip, besides the supply and the VGA connector.
local pins = chip.family == "wt6016" and { led = "PC2", pwm = "DA0" } or { led = "P20", pwm = "DAC0" }

part("led", "line", { pin = pins.led, active = "low" })
part("brightness", "filter", { pin = pins.pwm, rc = "10ms" })
