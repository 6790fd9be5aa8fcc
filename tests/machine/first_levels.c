/* The level that a pin has at power-on, after reset, or as it takes on a role, is not an edge. */
#include "support/wt6016.h"

/* 640x480@60 has negative sync and 16.683 ms a frame, which is 521.3 steps of 32 µs. */
#define VIDEO "video=640x480@60"
enum { FRAME_STEPS = 521 };

static void assert_first_v_count_is_a_frame(crtmcu *machine)
{
    assert_in_range(wt6016_take_count(machine), FRAME_STEPS, FRAME_STEPS + 1);
}

static void wt6016_first_v_count_after_power_on_is_a_whole_frame(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("");
    at(machine, 0, VIDEO);
    assert_first_v_count_is_a_frame(machine);
}

static void wt6016_first_v_count_after_plugging_in_is_a_whole_frame(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("");
    at(machine, 5 * MS, VIDEO);
    assert_first_v_count_is_a_frame(machine);
}

static void wt6016_first_v_count_after_reset_or_a_power_cut_is_a_whole_frame(void **state)
{
    (void)state;
    static const char *const inputs[][2] = {{"RESET=0", "RESET=1"}, {"VDD=0V", "VDD=5V"}};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        crtmcu *machine = boot_wt6016("");
        at(machine, 0, VIDEO);
        at(machine, 5 * MS, "%s", inputs[i][0]);
        at(machine, 7 * MS, "%s", inputs[i][1]);
        run_until(machine, 8 * MS);
        assert_first_v_count_is_a_frame(machine);
    }
}

static void wt6016_vsync_that_is_high_from_power_on_begins_no_count(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("");
    send_pulses(machine, "VSYNC", (pulse_train){MS, 10 * US, 3200 * US, 2, true});
    assert_int_equal(wt6016_take_count(machine), 100);
}

/* Nine clocks empty the shift register, so the first data bit comes with the tenth Vsync. */
static void wt6016_first_level_of_vsync_does_not_clock_ddc1(void **state)
{
    (void)state;
    for (crtmcu_time plugged = 0; plugged <= MS; plugged += MS) {
        crtmcu *machine = boot_wt6016("lda #0\n sta DDCDATA");
        const edge_log *vsync = log_edges(machine, "VSYNC");
        const edge_log *sda = log_edges(machine, "SDA1");
        at(machine, plugged, VIDEO);
        run_until(machine, 170 * MS);
        assert_int_equal(count_edges(vsync, plugged + 1, next_edge(sda, 0, false), true), 10);
    }
}

/* Each program takes pins that the port held low, and then leaves the flags in A. */
static void no_block_takes_its_pins_first_levels_for_an_event(void **state)
{
    (void)state;
    static const char *const programs[][2] = {
        /* The DDC interface, I2C and /IRQ. Only RW, START and STOP are of interest in DDCCON. */
        {"wt6016", "lda #$1C\n sta PORTD\n lda #0\n sta PORTD\n lda DDCCON\n and #$B8"},
        {"wt6016", "lda #0\n sta PORTB\n lda #$30\n sta PBOE\n lda #1\n sta I2CADDR\n"
                   "lda #$10\n sta I2CCON\n lda INTCON\n and #1\n ora I2CCON"},
        {"wt6016", "lda #0\n sta PORTB\n lda #$40\n sta PBOE\n lda #$88\n sta INTCON\n"
                   "lda #0\n sta PBOE\n lda INTCON"},
        /* DDC1 and DDC2B. */
        {"nt68p61a", "lda #0\n sta PT3\n sta IISTS\n lda IISTS\n and #$30\n ora IRQX"},
        {"nt68p61a", "lda #$0E\n sta MDCON\n lda #0\n sta PT3\n sta IISTS\n"
                     "lda IISTS\n and #$30\n ora IRQX"},
        {"nt6862", "lda #0\n sta PT3\n lda #$40\n sta CH0CON\n lda CH0CON\n and #$18\n ora IRQ0"},
        /* The switch to composite sync and back. */
        {"nt68p61a", "lda #$0D\n sta MDCON\n lda #$0F\n sta MDCON\n lda IRQX"},
    };
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        crtmcu *machine = boot(programs[i][0], programs[i][1]);
        run_to(machine, "halt", MS);
        if (crtmcu_get(machine, CRTMCU_A) != 0)
            fail_msg("program %zu finds $%02X", i, crtmcu_get(machine, CRTMCU_A));
    }
}

/* The first Vsync of either mode comes over 40 µs after the source does. */
static void novatek_chips_raise_no_flag_as_video_of_either_polarity_arrives(void **state)
{
    (void)state;
    static const char *const programs[][2] = {
        {"nt68p61a", "poll: lda IRQX\n beq poll"},
        {"nt6862", "poll: lda IRQ2\n ora NMIPOLL\n beq poll"},
    };
    static const char *const modes[] = {"640x480@60", "800x600@60"};
    for (size_t i = 0; i < 2 * COUNT_OF(programs) * COUNT_OF(modes); i++) {
        crtmcu *machine = boot(programs[i % 2][0], programs[i % 2][1]);
        crtmcu_time plugged = i / 4 ? MS : 0;
        at(machine, plugged, "video=%s", modes[i / 2 % 2]);
        assert_true(run_to(machine, "halt", 2 * MS) > plugged + 40 * US);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wt6016_first_v_count_after_power_on_is_a_whole_frame),
        cmocka_unit_test(wt6016_first_v_count_after_plugging_in_is_a_whole_frame),
        cmocka_unit_test(wt6016_first_v_count_after_reset_or_a_power_cut_is_a_whole_frame),
        cmocka_unit_test(wt6016_vsync_that_is_high_from_power_on_begins_no_count),
        cmocka_unit_test(wt6016_first_level_of_vsync_does_not_clock_ddc1),
        cmocka_unit_test(no_block_takes_its_pins_first_levels_for_an_event),
        cmocka_unit_test(novatek_chips_raise_no_flag_as_video_of_either_polarity_arrives),
    };
    return run_both_ways(tests);
}
