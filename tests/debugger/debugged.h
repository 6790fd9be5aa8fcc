/* Machines under the debugger, and their whole state for comparing. */
#ifndef DEBUGGER_DEBUGGED_H
#define DEBUGGER_DEBUGGED_H

#include "support/rig.h"

#include <crtmcu/debug.h>

#define SECONDS CRTMCU_SECOND

enum { FORWARDS, BACKWARDS };

/* The test's own, from debug() until the next debug() or the program's end. */
static crtmcu *machine;
static crtmcu_debugger *debugger;
static crtmcu_error error;

static inline int end_debugging(void **state)
{
    (void)state;
    crtmcu_debugger_free(debugger);
    debugger = NULL;
    return 0;
}

#define debugger_test(name) cmocka_unit_test_teardown(name, end_debugging)

static inline void debug(crtmcu *subject)
{
    end_debugging(NULL);
    machine = subject;
    debugger = crtmcu_debugger_new(machine, &error);
    assert_non_null(debugger);
}

/* The reference firmware with its source lines, its I2C parts and a picture. */
static inline crtmcu *reference_monitor(const char *family, const char *bus)
{
    crtmcu *made = new_machine((crtmcu_options){.chip = family});
    const char *const kinds[] = {"bin", "lbl", "dbg"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        size_t size = 0;
        const char *bytes =
            read_whole_file(format_text(BUILD_DIR "/firmware/%s.%s", family, kinds[i]), &size);
        assert_true(i ? crtmcu_load_symbols(made, kinds[i], bytes, size, &error)
                      : crtmcu_load_image(made, kinds[i], bytes, size, CRTMCU_AT_END, &error));
    }
    assert_true(crtmcu_add_part(made, "eeprom", format_text("24c16,%s", bus), &error));
    const char *preamp = format_text("registers,address=0x40,%s", bus);
    assert_true(crtmcu_add_part(made, "preamp", preamp, &error));
    at(made, 0, "video=1024x768@85");
    return made;
}

static inline void hash_bytes(void *user, const char *bytes, size_t size)
{
    uint64_t *hash = user;
    for (size_t i = 0; i < size; i++)
        *hash = (*hash ^ (uint8_t)bytes[i]) * UINT64_C(0x100000001B3);
}

/* FNV-1a of a snapshot. */
static inline uint64_t state_of(crtmcu *subject)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    assert_true(crtmcu_save(subject, hash_bytes, &hash, &error));
    return hash;
}

static inline const crtmcu_halt *move(crtmcu_move how, bool backwards)
{
    return crtmcu_debugger_move(debugger, how, backwards,
                                backwards ? 0 : crtmcu_now(machine) + 2 * SECONDS);
}

static inline void seek(crtmcu_time time)
{
    assert_int_equal(crtmcu_debugger_seek(debugger, time)->cause, CRTMCU_HALT_DONE);
}

static inline int64_t value_of(const char *text)
{
    const crtmcu_value *value = crtmcu_debugger_evaluate(debugger, text, &error);
    if (!value)
        fail_msg("%s: %s", text, error.message);
    return value ? value->number : 0;
}

static inline int stop_on(crtmcu_trigger trigger, const char *what, const char *condition)
{
    int number = crtmcu_debugger_stop_on(debugger, trigger, what, condition, &error);
    if (!number)
        fail_msg("%s: %s", what, error.message);
    return number;
}

static inline void go_to(const char *label)
{
    int number = stop_on(CRTMCU_ON_EXECUTE, label, NULL);
    assert_int_equal(move(CRTMCU_MOVE_CONTINUE, FORWARDS)->breakpoint, number);
    assert_true(crtmcu_debugger_delete(debugger, number));
}

#define assert_at(label) assert_int_equal(crtmcu_get(machine, CRTMCU_PC), value_of("&" label))

#endif
