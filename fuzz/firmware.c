/*
 * Any bytes as firmware, under any pin activity. The input is a byte for the chip, one for its
 * options, one that counts the events, three for each event, and then what fills the ROM.
 */
#include "support/fuzz.h"

#include <stdio.h>

enum { HEADER = 3, EVENT = 3, MAX_EVENTS = 32, MAX_STOPS = 300 };

static const char *pin_for(const crtmcu *machine, uint8_t number)
{
    size_t count = 1;
    while (crtmcu_pin_at(machine, count))
        count++;
    return crtmcu_pin_at(machine, number % count);
}

static void act(crtmcu *machine, uint8_t what, uint8_t value)
{
    static const char *const levels[] = {"0", "1", "z", "z", "1.5V", "2.6V", "3.9V", "12.75V"};
    static const char *const inputs[] = {"video=none",
                                         "video=640x480@60",
                                         "VDD=3V",
                                         "VDD=5V",
                                         "video=1600x1200@85,composite",
                                         "i2c-rate=400kHz",
                                         "video=8 100 104 112 128 4 5 6 8,composite-xor",
                                         "video=1024x768@43,suspend",
                                         "i2c=w1@0x50 0 r4",
                                         "i2c=w3@0x37 1 2 3",
                                         "i2c=r2@0x50",
                                         "ddc1=2"};
    char text[64];
    snprintf(text, sizeof text, "%s=%s", pin_for(machine, what), levels[value % COUNT_OF(levels)]);
    if (what >= 0xF0)
        crtmcu_wire(machine, pin_for(machine, what), pin_for(machine, value), NULL);
    else
        crtmcu_input(machine, 0, what >= 0xA0 ? inputs[value % COUNT_OF(inputs)] : text, NULL);
}

/* Two opcodes in five are undefined, and each is stepped over so that the run goes on. */
static void run_for(crtmcu *machine, crtmcu_time duration, int *stops)
{
    crtmcu_time until = crtmcu_now(machine) + duration;
    while (crtmcu_run(machine, until) == CRTMCU_STOP_UNDEFINED_OPCODE) {
        if (++*stops > MAX_STOPS)
            return;
        uint16_t pc = (uint16_t)crtmcu_get(machine, CRTMCU_PC);
        if (!crtmcu_poke(machine, pc, 0xEA))
            crtmcu_set(machine, CRTMCU_PC, 0xF000U + (unsigned)*stops);
    }
    REQUIRE(crtmcu_now(machine) >= until);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const uint32_t crystals[] = {8000000, 24000000, 7372800, 100000};
    size_t start = size < HEADER ? size : HEADER + EVENT * (size_t)(bytes[2] % MAX_EVENTS);
    if (start >= size)
        return 0;
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = fuzz_chip(bytes[0]), .seed = bytes[1] >> 3,
                                                .crystal_hz = crystals[bytes[1] & 3],
                                                .no_shortcuts = bytes[1] & 4),
                                 NULL);
    REQUIRE(machine);
    for (unsigned address = 0xF000; address <= 0xFFFF; address++)
        crtmcu_poke(machine, (uint16_t)address, bytes[start + (address - 0xF000) % (size - start)]);
    for (uint16_t high = 0xFFFB; high > 0xF000; high += 2)
        crtmcu_poke(machine, high, crtmcu_peek(machine, high) | 0xF0);
    int stops = 0;
    for (const uint8_t *event = bytes + HEADER; event < bytes + start; event += EVENT) {
        act(machine, event[0], event[1]);
        run_for(machine, (crtmcu_time)event[2] * event[2] * 10 * CRTMCU_NS, &stops);
    }
    run_for(machine, CRTMCU_MS, &stops);
    crtmcu_free(machine);
    return 0;
}
