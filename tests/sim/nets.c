/* Clocks, waves, events and nets. */
#include "sim/net.h"
#include "sim/random.h"
#include "support/test.h"

static void clock_of_25175_khz_has_not_drifted_after_90_days(void **state)
{
    (void)state;
    sim_clock clock = clock_make(25175000);
    int64_t seconds = INT64_C(90) * 24 * 3600;
    assert_int_equal(clock_time(&clock, seconds * 25175000), seconds * SECOND);
    assert_int_equal(clock_time(&clock, seconds * 25175000 + 1), seconds * SECOND + 39721);
}

static void clock_tick_is_the_inverse_of_clock_time(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        sim_clock clock = clock_make((int64_t)(random_next(&seed) % 3000000000U) + 1);
        sim_time time = (sim_time)(random_next(&seed) >> (2 + i % 60));
        int64_t tick = clock_tick(&clock, time);
        assert_true(clock_time(&clock, tick) <= time && time < clock_time(&clock, tick + 1));
    }
}

static void wave_counts_each_edge_from_its_own_instant(void **state)
{
    (void)state;
    wave shape = {clock_make(25175000), .origin = 77, .start = 5, .period = 100, .width = 3};
    for (shape.burst = 0, shape.pitch = 10; shape.burst < 9; shape.burst++) {
        for (int64_t edge = 0; edge < 100; edge++) {
            assert_int_equal(wave_edges_by(&shape, wave_edge_time(&shape, edge) - 1), edge);
            assert_int_equal(wave_edges_by(&shape, wave_edge_time(&shape, edge)), edge + 1);
        }
    }
}

static char order[8];

static void note_name(void *name)
{
    strncat(order, name, 1);
}

static void events_fire_by_time_then_stage_then_making(void **state)
{
    (void)state;
    sim world = {0};
    event events[4];
    event_init(&events[0], &world, STAGE_BLOCK, note_name, "c");
    event_init(&events[1], &world, STAGE_BLOCK, note_name, "d");
    event_init(&events[2], &world, STAGE_EDGE, note_name, "b");
    event_init(&events[3], &world, STAGE_STIMULUS, note_name, "a");
    event_at(&events[1], 10);
    event_at(&events[0], 10);
    event_at(&events[2], 10);
    event_at(&events[3], 9);
    sim_advance(&world, 10);
    assert_string_equal(order, "abcd");
}

typedef struct bench {
    sim world;
    net wire;
    driver first;
    driver second;
} bench;

static void set_up(bench *b)
{
    b->world = (sim){.shortcuts = true};
    net_init(&b->wire, &b->world);
    driver_init(&b->first, &b->wire);
    driver_init(&b->second, &b->wire);
}

static void strongest_drive_decides(void **state)
{
    (void)state;
    static const struct {
        drive first;
        drive second;
        bool level;
    } cases[] = {
        {DRIVE_RELEASED, DRIVE_RELEASED, false}, {DRIVE_PULL_UP, DRIVE_RELEASED, true},
        {DRIVE_PULL_UP, DRIVE_PULL_DOWN, true},  {DRIVE_PULL_UP, DRIVE_LOW, false},
        {DRIVE_HIGH, DRIVE_PULL_DOWN, true},     {DRIVE_HIGH, DRIVE_LOW, false},
    };
    bench b;
    set_up(&b);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        driver_set(&b.first, cases[i].first);
        driver_set(&b.second, cases[i].second);
        assert_int_equal(net_level(&b.wire), cases[i].level);
    }
}

static void voltage_between_the_thresholds_keeps_the_level(void **state)
{
    (void)state;
    static const int steps[][2] = {{1999, 0}, {2000, 1}, {801, 1}, {800, 0}, {1500, 0}};
    bench b;
    set_up(&b);
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        driver_set_voltage(&b.first, steps[i][0]);
        assert_int_equal(net_level(&b.wire), steps[i][1]);
    }
}

static void wave_that_nothing_hears_queues_no_event_yet_is_counted(void **state)
{
    (void)state;
    bench b;
    set_up(&b);
    wave megahertz = {clock_make(10000000), .start = 1, .period = 10, .width = 3};
    driver_set_wave(&b.first, &megahertz, DRIVE_LOW, DRIVE_HIGH);
    assert_int_equal(sim_next(&b.world), NEVER);
    sim_advance(&b.world, SECOND);
    assert_int_equal(net_rises(&b.wire), 1000000);
    assert_int_equal(net_edge_time(&b.wire, 0), SECOND - 600 * NANOSECOND);
}

static void two_open_drain_waves_combine_as_a_wired_and(void **state)
{
    (void)state;
    bench b;
    set_up(&b);
    wave slow = {clock_make(1000000), .period = 100, .width = 50};
    wave fast = {clock_make(1000000), .start = 2, .period = 10, .width = 5};
    driver_set_wave(&b.first, &slow, DRIVE_LOW, DRIVE_PULL_UP);
    driver_set_wave(&b.second, &fast, DRIVE_LOW, DRIVE_RELEASED);
    int64_t before = net_rises(&b.wire);
    sim_advance(&b.world, MILLISECOND);
    assert_int_equal(net_rises(&b.wire) - before, 10 * 5);
}

static void invert(void *owner, bool level)
{
    driver_set(owner, push_pull(!level));
}

static void inverter_wired_to_itself_does_not_hang(void **state)
{
    (void)state;
    bench b;
    set_up(&b);
    edge_listener input;
    listener_init(&input, &b.wire, invert, NULL, &b.first);
    driver_set(&b.first, DRIVE_HIGH);
    assert_in_range(net_edges(&b.wire), 2, 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clock_of_25175_khz_has_not_drifted_after_90_days),
        cmocka_unit_test(clock_tick_is_the_inverse_of_clock_time),
        cmocka_unit_test(wave_counts_each_edge_from_its_own_instant),
        cmocka_unit_test(events_fire_by_time_then_stage_then_making),
        cmocka_unit_test(strongest_drive_decides),
        cmocka_unit_test(voltage_between_the_thresholds_keeps_the_level),
        cmocka_unit_test(wave_that_nothing_hears_queues_no_event_yet_is_counted),
        cmocka_unit_test(two_open_drain_waves_combine_as_a_wired_and),
        cmocka_unit_test(inverter_wired_to_itself_does_not_hang),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
