/* Parts of the caller's own, from <crtmcu/board.h>. */
#include "debugger/debugged.h"

#include <stdlib.h>

#define IDLE "lda #$55\nwait: sta CLRWDT\n jmp wait"

/* It pulls P15 low for 100 us at every tenth rise of its input. */
typedef struct divider {
    const crtmcu_pin *output;
    uint32_t rises;
} divider;

static void count_rise(void *user, crtmcu_custom *part, const crtmcu_pin *pin, bool level)
{
    (void)pin;
    divider *self = user;
    if (!level || ++self->rises % 10)
        return;
    crtmcu_custom_drive(part, self->output, CRTMCU_LOW);
    crtmcu_custom_set_timer(part, 3, 100 * US);
}

static void end_pulse(void *user, crtmcu_custom *part, unsigned timer)
{
    assert_int_equal(timer, 3);
    crtmcu_custom_drive(part, ((divider *)user)->output, CRTMCU_RELEASED);
}

static bool save_count(void *user, crtmcu_text_callback *callback, void *callback_user)
{
    callback(callback_user, (const char *)&((divider *)user)->rises, sizeof(uint32_t));
    return true;
}

static bool load_count(void *user, const void *bytes, size_t size)
{
    if (size == sizeof(uint32_t))
        memcpy(&((divider *)user)->rises, bytes, size);
    return size == sizeof(uint32_t);
}

static crtmcu_custom_callbacks callbacks_of(divider *self)
{
    return (crtmcu_custom_callbacks){
        sizeof(crtmcu_custom_callbacks), self, count_rise, end_pulse, save_count, load_count};
}

static crtmcu *with_divider(crtmcu *made, divider *self, const char *input)
{
    *self = (divider){.output = crtmcu_find_pin(made, "P15", NULL)};
    crtmcu_custom_callbacks callbacks = callbacks_of(self);
    crtmcu_custom *part = crtmcu_add_custom(made, "divider", &callbacks, &error);
    assert_non_null(part);
    crtmcu_custom_watch(part, crtmcu_find_pin(made, input, NULL), true);
    at(made, 0, "video=50kHz@100");
    return made;
}

static void a_part_hears_edges_drives_a_pin_and_times_its_pulse(void **state)
{
    (void)state;
    divider own;
    crtmcu *made = with_divider(boot("nt68f62", IDLE), &own, "HSYNC");
    const edge_log *output = log_edges(made, "P15");
    run_until(made, 5 * MS);
    assert_int_equal(pulse_width(output, 1 * MS, false), 100 * US);
    assert_int_equal(pulse_period(output, 1 * MS, false), 200 * US);
    assert_near(own.rises, 250, 1);
}

/* With shortcuts, the sync processor describes its output and sends no edges of its own. */
static void shortcuts_do_not_show_on_a_pin_that_the_chip_drives(void **state)
{
    (void)state;
    divider own[2];
    crtmcu *made[2];
    for (int i = 0; i < 2; i++) {
        made[i] = boot_with((crtmcu_options){.chip = "nt68f62", .no_shortcuts = i},
                            "lda #$3F\n sta HVCON\n" IDLE);
        run_until(with_divider(made[i], &own[i], "HSYNCO"), 30 * MS);
    }
    assert_true(own[0].rises > 500);
    assert_int_equal(state_of(made[0]), state_of(made[1]));
}

static void a_snapshot_keeps_the_drive_the_watch_the_timer_and_the_callers_state(void **state)
{
    (void)state;
    divider own;
    crtmcu *made = with_divider(boot("nt68f62", IDLE), &own, "HSYNC");
    run_until(made, 1050 * US);
    assert_int_equal(crtmcu_level(made, "P15"), 0);
    snapshot saved = save_snapshot(made);
    crtmcu *loaded = crtmcu_load("saved", saved.bytes, saved.size, NULL, &error);
    assert_non_null(loaded);
    divider again = {.output = own.output};
    crtmcu_custom_callbacks callbacks = callbacks_of(&again);
    assert_null(crtmcu_connect_custom(loaded, "other", &callbacks, &error));
    assert_non_null(crtmcu_connect_custom(loaded, "divider", &callbacks, &error));
    assert_int_equal(again.rises, own.rises);
    run_until(made, 3 * MS);
    run_until(loaded, 3 * MS);
    assert_int_equal(state_of(loaded), state_of(made));
    crtmcu_free(loaded);
    free(saved.bytes);
}

static void stepping_back_takes_the_part_back(void **state)
{
    (void)state;
    static divider own;
    debug(with_divider(boot("nt68f62", IDLE), &own, "HSYNC"));
    seek(1050 * US);
    uint64_t early = state_of(machine);
    uint32_t rises = own.rises;
    seek(4 * MS);
    assert_true(own.rises > rises);
    seek(1050 * US);
    assert_int_equal(own.rises, rises);
    assert_int_equal(state_of(machine), early);
}

static void set_timer_for_now(void *user, crtmcu_custom *part, unsigned timer)
{
    (void)user;
    crtmcu_custom_set_timer(part, timer, 0);
}

static void drive_no_pin(void *user, crtmcu_custom *part, unsigned timer)
{
    (void)user;
    (void)timer;
    crtmcu_custom_drive(part, NULL, CRTMCU_LOW);
}

static void run_the_machine(void *user, crtmcu_custom *part, unsigned timer)
{
    (void)part;
    (void)timer;
    crtmcu_run(user, CRTMCU_SECOND);
}

static void expect_fault(void (*timer)(void *, crtmcu_custom *, unsigned), const char *cause)
{
    crtmcu *made = boot("nt68f62", IDLE);
    crtmcu_custom_callbacks callbacks = {.size = sizeof callbacks, .user = made, .timer = timer};
    crtmcu_custom_set_timer(crtmcu_add_custom(made, "bad", &callbacks, &error), 0, 1 * MS);
    assert_int_equal(crtmcu_run(made, 900 * US), CRTMCU_STOP_TIME);
    assert_null(crtmcu_part_fault(made));
    assert_int_equal(crtmcu_run(made, 2 * MS), CRTMCU_STOP_PART_FAULT);
    assert_contains(crtmcu_part_fault(made), "the part bad failed at 0.001000 s");
    assert_contains(crtmcu_part_fault(made), cause);
}

static void a_faulty_callback_ends_the_run_with_its_name_time_and_cause(void **state)
{
    (void)state;
    expect_fault(set_timer_for_now, "without end");
    expect_fault(drive_no_pin, "the pin is NULL");
    expect_fault(run_the_machine, "cannot run the machine");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_part_hears_edges_drives_a_pin_and_times_its_pulse),
        cmocka_unit_test(shortcuts_do_not_show_on_a_pin_that_the_chip_drives),
        cmocka_unit_test(a_snapshot_keeps_the_drive_the_watch_the_timer_and_the_callers_state),
        debugger_test(stepping_back_takes_the_part_back),
        cmocka_unit_test(a_faulty_callback_ends_the_run_with_its_name_time_and_cause),
    };
    return run_both_ways(tests);
}
