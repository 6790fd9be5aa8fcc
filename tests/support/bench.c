#include "support/bench.h"

enum { LDA_IMMEDIATE = 0xA9, STA_ABSOLUTE = 0x8D, PATCH = 0xFF00 };

crtmcu *idle_chip(const char *chip)
{
    crtmcu *machine = boot(chip, "");
    run_to(machine, "halt", 10 * US);
    return machine;
}

crtmcu_time cpu_store(crtmcu *machine, unsigned address, unsigned value)
{
    const uint8_t code[] = {LDA_IMMEDIATE, (uint8_t)value, STA_ABSOLUTE, (uint8_t)address,
                            (uint8_t)(address >> 8)};
    for (size_t i = 0; i < sizeof code; i++)
        assert_true(crtmcu_poke(machine, (uint16_t)(PATCH + i), code[i]));

    unsigned resume = crtmcu_get(machine, CRTMCU_PC);
    crtmcu_set(machine, CRTMCU_PC, PATCH);
    crtmcu_time end =
        run_to(machine, format_text("%zu", PATCH + sizeof code), crtmcu_now(machine) + 20 * MS);
    crtmcu_set(machine, CRTMCU_PC, resume);

    /* The write is the last cycle of STA, and happens at its start (inferred). */
    crtmcu_time cycle = 0;
    assert_true(crtmcu_parse_time(machine, "1cy", &cycle, NULL));
    return end - cycle;
}

unsigned peek_at(crtmcu *machine, crtmcu_time time, unsigned address)
{
    run_until(machine, time);
    return crtmcu_peek(machine, (uint16_t)address);
}

void send_pulses(crtmcu *machine, const char *pin, pulse_train train)
{
    at(machine, 0, "%s=%d", pin, train.negative);
    for (int i = 0; i < train.count; i++) {
        crtmcu_time lead = train.first + i * train.period;
        at(machine, lead, "%s=%d", pin, !train.negative);
        at(machine, lead + train.width, "%s=%d", pin, train.negative);
    }
}
