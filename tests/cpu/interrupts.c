/* Bus traces with IRQ and NMI activity, recorded from perfect6502's model of the transistors. */
#include "support/rig.h"

#include <jansson.h>

enum { TRACES = 300, CYCLES = 180, WORD = sizeof "r0400A2" };

#define CYCLE (250 * NS)

static uint8_t hex_byte(const char *digits)
{
    return (uint8_t)strtoul((const char[]){digits[0], digits[1], '\0'}, NULL, 16);
}

static crtmcu *prepare(json_t *trace)
{
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = "6502"), NULL);
    const char *base = NULL;
    json_t *bytes = NULL;
    json_object_foreach(json_object_get(trace, "ram"), base, bytes)
    {
        for (size_t i = 0; i < json_string_length(bytes) / 2; i++)
            crtmcu_poke(machine, (uint16_t)(strtoul(base, NULL, 16) + i),
                        hex_byte(json_string_value(bytes) + 2 * i));
    }
    const json_t *changes = json_object_get(trace, "pins");
    for (size_t i = 0; i < json_array_size(changes); i++) {
        int cycle = 0;
        int level = 0;
        const char *pin = NULL;
        assert_int_equal(json_unpack(json_array_get(changes, i), "[isi]", &cycle, &pin, &level), 0);
        at(machine, cycle * CYCLE, "%s=%d", pin, level);
    }
    crtmcu_set(machine, CRTMCU_PC, 0x0400);
    return machine;
}

static void note_cycle(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value)
{
    if (cycle < CYCLES)
        snprintf((char *)user + cycle * WORD, WORD + 1, "%c%04X%02X%s", write ? 'w' : 'r', address,
                 value, cycle < CYCLES - 1 ? " " : "");
}

/* Watching the bus keeps the fast engine out, so a twin runs unwatched and must end the same. */
static void check_trace(json_t *trace)
{
    char bus[CYCLES * WORD + 1];
    crtmcu *watched = prepare(trace);
    crtmcu *twin = prepare(trace);
    crtmcu_watch_bus(watched, note_cycle, bus);
    run_until(watched, (CYCLES - 7) * CYCLE);
    run_until(twin, (CYCLES - 7) * CYCLE);
    assert_int_equal(crtmcu_cycles(twin), crtmcu_cycles(watched));
    for (int which = CRTMCU_PC; which <= CRTMCU_P; which++)
        assert_int_equal(crtmcu_get(twin, (crtmcu_register)which),
                         crtmcu_get(watched, (crtmcu_register)which));
    for (uint16_t address = 0; address < 0x400; address++)
        assert_int_equal(crtmcu_peek(twin, address), crtmcu_peek(watched, address));
    run_until(watched, CYCLES * CYCLE);
    assert_string_equal(bus, json_string_value(json_object_get(trace, "bus")));
    crtmcu_free(watched);
    crtmcu_free(twin);
}

static void all_300_traces_match_in_every_cycle(void **state)
{
    (void)state;
    char *text = read_whole_file(test_data_path("cpu/interrupts.jsonl"), NULL);
    int count = 0;
    for (const char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n"), count++) {
        json_t *trace = json_loads(line, 0, NULL);
        assert_non_null(trace);
        check_trace(trace);
        json_decref(trace);
    }
    assert_int_equal(count, TRACES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(all_300_traces_match_in_every_cycle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
