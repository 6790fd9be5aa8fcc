/* The DDC host behind the connector, held to the I2C specification and to i2ctransfer(8). */
#include "support/i2c_nt6862.h"

static const channel *const ddc = &channels[0];

typedef struct bench {
    crtmcu *machine;
    i2c_wires wires;
} bench;

/* A slave at 0x50 that takes any bytes, and sends those of `hex`. */
static bench set_up(const char *hex)
{
    crtmcu *machine = boot_slave("nt68f62", ddc);
    serve(machine, ddc, hex);
    return (bench){machine, watch_i2c(machine, "SCL0", "SDA0")};
}

/* A DDC1 transmitter that sends $00 and then `hex`. */
static crtmcu *boot_ddc1(const char *hex)
{
    crtmcu *machine = boot_ddc("nt68f62", ddc);
    serve(machine, ddc, hex);
    put(machine, ddc->con, MD1);
    return machine;
}

/* The I2C specification's least times. Its tHD;DAT is 0. */
static const i2c_times standard_mode = {.buf = 4700 * NS,
                                        .hd_sta = 4000 * NS,
                                        .low = 4700 * NS,
                                        .high = 4000 * NS,
                                        .su_sta = 4700 * NS,
                                        .su_dat = 250 * NS,
                                        .su_sto = 4000 * NS};
static const i2c_times fast_mode = {.buf = 1300 * NS,
                                    .hd_sta = 600 * NS,
                                    .low = 1300 * NS,
                                    .high = 600 * NS,
                                    .su_sta = 600 * NS,
                                    .su_dat = 100 * NS,
                                    .su_sto = 600 * NS};

static void every_rate_keeps_the_times_of_its_i2c_mode(void **state)
{
    (void)state;
    static const int rates[] = {1000, 10000, 99999, 100000, 100001, 250000, 333333, 400000};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        bench b = set_up("4C81");
        at(b.machine, 0, "i2c-rate=%d", rates[i]);
        begin_i2c(b.machine, "w1@0x50 0x55 r2");
        host_i2c(b.machine, "w0@0x50");
        assert_string_equal(i2c_traffic(&b.wires), "S A0+ 55+ Sr A1+ 4C+ 81- P S A0+ P");
        assert_i2c_times(&b.wires, rates[i] <= 100000 ? standard_mode : fast_mode);
        assert_near(i2c_shortest(&b.wires).period, (double)CRTMCU_SECOND / rates[i], 1 * NS);
    }
}

static void the_rate_is_100_khz_until_changed_for_later_transfers(void **state)
{
    (void)state;
    bench b = set_up("");
    begin_i2c(b.machine, "w0@0x50");
    at(b.machine, crtmcu_now(b.machine) + 30 * US, "i2c-rate=400kHz");
    at(b.machine, crtmcu_now(b.machine) + 40 * US, "i2c=w0@0x50");
    run_for(b.machine, 1 * MS);
    assert_int_equal(i2c_clock_end(&b.wires, 9) - i2c_clock_end(&b.wires, 1), 8 * 10 * US);
    assert_int_equal(i2c_clock_end(&b.wires, 18) - i2c_clock_end(&b.wires, 10), 8 * 2500 * NS);
}

/* SCL is held from each of its falls in turn: in bytes, and before the repeated START and STOP. */
static void any_clock_may_be_stretched(void **state)
{
    (void)state;
    bench b = set_up("4C");
    const crtmcu_transfer *transfer = begin_i2c(b.machine, "w1@0x50 0x55 r1");
    unsigned stretches = 0;
    while (transfer->status == CRTMCU_TRANSFER_UNFINISHED) {
        run_for(b.machine, 1 * US);
        if (crtmcu_level(b.machine, "SCL0") == 0) {
            at(b.machine, 0, "SCL0=0");
            run_for(b.machine, 37 * US);
            at(b.machine, 0, "SCL0=z");
            stretches++;
        }
    }
    assert_int_equal(stretches, 4 * 9 + 2);
    assert_string_equal(bytes_read(transfer), "4C");
    host_i2c(b.machine, "w0@0x50");
    assert_string_equal(i2c_traffic(&b.wires), "S A0+ 55+ Sr A1+ 4C- P S A0+ P");
    assert_i2c_times(&b.wires, standard_mode);
}

static void the_time_out_is_50_ms_for_each_byte(void **state)
{
    (void)state;
    bench b = set_up("");
    put(b.machine, ddc->ieirq, 0);
    const crtmcu_transfer *transfer = begin_i2c(b.machine, "r4@0x50");
    for (unsigned byte = 1; byte <= 3; byte++) {
        run_for(b.machine, 49 * MS);
        put(b.machine, ddc->txdat, byte);
    }
    assert_int_equal(finish_transfer(b.machine, transfer)->status, CRTMCU_TRANSFER_TIMEOUT);
    assert_near(transfer->ended - i2c_clock_end(&b.wires, 4 * 9), 50 * MS, 100 * US);
    assert_string_equal(hex_read(b.machine, 0), "010203");
}

/* The slave is left in mid-byte, sending zeros, and must be clocked out of it. */
static void the_transfer_after_a_time_out_succeeds(void **state)
{
    (void)state;
    bench b = set_up("");
    put(b.machine, ddc->ieirq, 0);
    assert_int_equal(host_i2c(b.machine, "r1@0x50")->status, CRTMCU_TRANSFER_TIMEOUT);
    put(b.machine, ddc->irq, ALL_FLAGS);
    put(b.machine, ddc->txdat, 0x00);
    serve(b.machine, ddc, "");
    assert_int_equal(crtmcu_level(b.machine, "SDA0"), 0);
    assert_int_equal(host_i2c(b.machine, "w1@0x50 0x5A")->status, CRTMCU_TRANSFER_OK);
    assert_string_equal(received(b.machine), "A05A");
}

static void scl_held_low_from_the_start_times_out_without_touching_sda(void **state)
{
    (void)state;
    bench b = set_up("");
    at(b.machine, 0, "SCL0=0");
    const crtmcu_transfer *transfer = host_i2c(b.machine, "r1@0x50");
    assert_int_equal(transfer->status, CRTMCU_TRANSFER_TIMEOUT);
    assert_near(transfer->ended - transfer->began, 50 * MS, 100 * US);
    assert_int_equal(b.wires.sda->count, 0);
}

static void scl_is_pulsed_before_start_where_ddc1_holds_sda_low(void **state)
{
    (void)state;
    crtmcu *machine = boot_ddc1("EE1234"); /* DDC1 takes the first into TXDAT */
    assert_string_equal(clock_ddc1(machine, "SDA0", 10), "1111111110");
    i2c_wires wires = watch_i2c(machine, "SCL0", "SDA0");
    assert_string_equal(bytes_read(host_i2c(machine, "r2@0x50")), "1234");
    assert_true(next_edge(wires.scl, 0, 0) < next_edge(wires.sda, 0, 1));
    assert_contains(i2c_traffic(&wires), "S A1+ 12+ 34- P");
    assert_i2c_times(&wires, (i2c_times){.low = standard_mode.low, .high = standard_mode.high});
}

/* The I2C specification, "Bus clear": nine clock pulses. */
static void stuck_sda_is_reported_after_nine_pulses(void **state)
{
    (void)state;
    bench b = set_up("5A");
    at(b.machine, 0, "SDA0=0");
    assert_int_equal(host_i2c(b.machine, "r1@0x50")->status, CRTMCU_TRANSFER_SDA_STUCK);
    assert_int_equal(b.wires.scl->count, 2 * 9);
    at(b.machine, 0, "SDA0=z");
    assert_string_equal(bytes_read(host_i2c(b.machine, "r1@0x50")), "5A");
}

static void sda_held_low_in_mid_transfer_is_reported(void **state)
{
    (void)state;
    static const struct {
        const char *messages;
        crtmcu_transfer_status status;
    } cases[] = {
        {"w1@0x50 0x01", CRTMCU_TRANSFER_ARBITRATION_LOST},
        {"w1@0x50 0x00", CRTMCU_TRANSFER_SDA_STUCK},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench b = set_up("");
        at(b.machine, crtmcu_now(b.machine) + 130 * US, "SDA0=0");
        assert_int_equal(host_i2c(b.machine, cases[i].messages)->status, cases[i].status);
        assert_int_equal(crtmcu_level(b.machine, "SCL0"), 1);
    }
}

static void a_nak_ends_the_transfer_with_stop_and_keeps_what_was_read(void **state)
{
    (void)state;
    static const struct {
        const char *messages;
        crtmcu_transfer_status status;
        const char *traffic;
        const char *read;
    } cases[] = {
        {"w1@0x51 0 r1@0x50", CRTMCU_TRANSFER_ADDRESS_NAK, "S A2- P", ""},
        {"r1@0x50 r1@0x51", CRTMCU_TRANSFER_ADDRESS_NAK, "S A1+ 4C- Sr A3- P", "4C"},
        {"w2@0x50 1 2 r1", CRTMCU_TRANSFER_DATA_NAK, "S A0+ 01- P", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench b = set_up("4C");
        put(b.machine, ddc->con, TXACK);
        assert_int_equal(host_i2c(b.machine, cases[i].messages)->status, cases[i].status);
        assert_string_equal(i2c_traffic(&b.wires), cases[i].traffic);
        assert_string_equal(hex_read(b.machine, 0), cases[i].read);
    }
}

static void transfers_run_in_order_of_time_and_are_listed_in_order_of_the_calls(void **state)
{
    (void)state;
    bench b = set_up("");
    at(b.machine, 1 * MS + 1 * US, "i2c=w1@0x50 3");
    at(b.machine, 1 * MS, "i2c=w1@0x50 1");
    at(b.machine, 1 * MS, "i2c=w1@0x51 2");
    at(b.machine, 9 * MS, "i2c=w1@0x50 4");
    run_until(b.machine, 5 * MS);
    assert_string_equal(i2c_traffic(&b.wires), "S A0+ 01+ P S A2- P S A0+ 03+ P");
    assert_int_equal(status_of(b.machine, 0), CRTMCU_TRANSFER_OK);
    assert_int_equal(status_of(b.machine, 2), CRTMCU_TRANSFER_ADDRESS_NAK);
    assert_int_equal(status_of(b.machine, 3), CRTMCU_TRANSFER_UNFINISHED);
    assert_null(crtmcu_transfer_at(b.machine, 4));
    assert_int_equal(crtmcu_transfer_at(b.machine, 1)->began, 1 * MS);
    assert_int_equal(crtmcu_transfer_at(b.machine, 0)->began,
                     crtmcu_transfer_at(b.machine, 2)->ended);
}

/* Numbers are C's. The sequence for `p` is that of i2c-tools: x = rotl((x ^ 27) + 13). */
static void messages_mean_what_they_do_to_i2ctransfer(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"w4@80 10 0x10 010 0XfF", "S A0+ 0A+ 10+ 08+ FF+ P"},
        {"w0x2@0120 1 2", "S A0+ 01+ 02+ P"},
        {"  w1@0x50 \t 7  ", "S A0+ 07+ P"},
        {"w4@0x50 9 7=", "S A0+ 09+ 07+ 07+ 07+ P"},
        {"w3@0x50 0xfe+", "S A0+ FE+ FF+ 00+ P"},
        {"w3@0x50 1-", "S A0+ 01+ 00+ FF+ P"},
        {"w5@0x50 0p", "S A0+ 00+ 50+ B0+ 71+ EE+ P"},
        {"w1@0x50 5+ r1", "S A0+ 05+ Sr A1+ 4C- P"},
        {"w0@0x50 w0@0x37 w1 3", "S A0+ Sr 6E+ Sr 6E+ 03+ P"},
        {"r2@0x37 w1@0x50 1", "S 6F+ 4C+ 81- Sr A0+ 01+ P"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench b = set_up("4C81");
        put(b.machine, ddc->addr, 0x6E);
        assert_int_equal(host_i2c(b.machine, cases[i][0])->status, CRTMCU_TRANSFER_OK);
        assert_string_equal(i2c_traffic(&b.wires), cases[i][1]);
    }
}

static void bad_requests_are_refused_by_name_and_queue_nothing(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"i2c=", "empty"},
        {"i2c=x1@0x50", "x1@0x50"},
        {"i2c=r@0x50", "r@0x50"},
        {"i2c=r65536@0x50", "r65536@0x50"},
        {"i2c=r1", "address"},
        {"i2c=r1@", "r1@"},
        {"i2c=r1@0x80", "0x80"},
        {"i2c=r1@0x50x", "0x50x"},
        {"i2c=r1:0x50", "r1:0x50"},
        {"i2c=r1@0x50 77", "77"},
        {"i2c=w2@0x50 1", "w2"},
        {"i2c=w2@0x50 1 r1", "w2"},
        {"i2c=w1@0x50 1 77", "77"},
        {"i2c=w1@0x50 256", "256"},
        {"i2c=w1@0x50 -1", "-1"},
        {"i2c=w2@0x50 1*", "1*"},
        {"i2c=w3@0x50 1+ 77", "77"},
        {"i2c-rate=0", "0"},
        {"i2c-rate=400001", "400"},
        {"i2c-rate=fast", "fast"},
        {"ddc1=0", "0"},
        {"ddc1=many", "many"},
    };
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt68f62"});
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu_error error = {""};
        if (crtmcu_input(machine, 0, cases[i][0], &error))
            fail_msg("%s was accepted", cases[i][0]);
        assert_contains(error.message, cases[i][1]);
        assert_null(crtmcu_transfer_at(machine, 0));
    }
}

/* Each byte is followed by its complement, so only the null bit is always 1. */
#define STREAM "01FE02FD03FC04FB05FA06F907F808F709F60AF50BF40CF30DF20EF10FF0"

/* It may pass over one whole byte, as nine ones at the start look like the lead-in. */
static void ddc1_is_framed_from_any_bit_offset(void **state)
{
    (void)state;
    const char *sent = "00" STREAM;
    for (unsigned clocks = 0; clocks < 4 * 9; clocks++) {
        crtmcu *machine = boot_ddc1(STREAM);
        clock_ddc1(machine, "SDA0", clocks);
        at(machine, 0, "VSYNCI=z");
        const crtmcu_transfer *transfer = host_ddc1(machine, 8);
        assert_true(transfer->is_ddc1);
        assert_int_equal(transfer->read_size, 8);
        const char *found = strstr(sent, bytes_read(transfer));
        assert_non_null(found);
        unsigned next_whole_byte = clocks == 0 ? 0 : (clocks - 1) / 9;
        assert_int_equal((found - sent) % 2, 0);
        assert_in_range((found - sent) / 2, next_whole_byte, next_whole_byte + 1);
    }
}

static void ddc1_without_null_bits_is_unframed(void **state)
{
    (void)state;
    crtmcu *machine = boot_ddc("nt68f62", ddc);
    at(machine, 0, "SDA0=0");
    assert_int_equal(host_ddc1(machine, 8)->status, CRTMCU_TRANSFER_UNFRAMED);
}

/* VESA DMT 640x480@60: lines of 800 pixels at 25.175 MHz, 525 a frame, Vsync low for 2. */
static void ddc1_raises_vsync_to_25_khz_and_hands_it_back(void **state)
{
    (void)state;
    const double line = 800 / 25.175 * US;
    crtmcu *machine = boot_ddc1(STREAM);
    at(machine, 0, "video=640x480@60");
    run_until(machine, 20 * MS);
    const edge_log *vsync = log_edges(machine, "VSYNCI");
    const edge_log *scl = log_edges(machine, "SCL0");
    const crtmcu_transfer *transfer = host_ddc1(machine, 16);
    assert_contains(bytes_read(transfer), "01FE02FD03FC");
    crtmcu_time rise = next_edge(vsync, transfer->began, 1);
    for (int clock = 0; clock < 16 * 9 - 1; clock++, rise += 40 * US)
        assert_int_equal(pulse_period(vsync, rise, 1), 40 * US);
    run_for(machine, 40 * MS);
    assert_near(pulse_period(vsync, transfer->ended + 1, 0), 525 * line, 1 * NS);
    assert_near(pulse_width(vsync, transfer->ended + 1, 0), 2 * line, 1 * NS);
    assert_int_equal(scl->count, 0);
}

/* VESA DMT 800x600@60: lines of 1056 pixels at 40 MHz, 628 a frame. */
static void a_mode_set_during_ddc1_appears_afterwards(void **state)
{
    (void)state;
    crtmcu *machine = boot_ddc1(STREAM);
    const edge_log *vsync = log_edges(machine, "VSYNCI");
    at(machine, 2 * MS, "video=800x600@60");
    const crtmcu_transfer *transfer = host_ddc1(machine, 16);
    assert_contains(bytes_read(transfer), "01FE02FD03FC04FB05FA06F9");
    run_for(machine, 40 * MS);
    assert_near(pulse_period(vsync, transfer->ended + 1, 1), 628 * 26400 * NS, 1 * NS);
}

static void without_video_vsync_stops_after_ddc1(void **state)
{
    (void)state;
    crtmcu *machine = boot_ddc1(STREAM);
    int before = crtmcu_level(machine, "VSYNCI");
    assert_contains(bytes_read(host_ddc1(machine, 8)), "01FE02FD");
    const edge_log *vsync = log_edges(machine, "VSYNCI");
    run_for(machine, 40 * MS);
    assert_int_equal(vsync->count, 0);
    assert_int_equal(crtmcu_level(machine, "VSYNCI"), before);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_rate_keeps_the_times_of_its_i2c_mode),
        cmocka_unit_test(the_rate_is_100_khz_until_changed_for_later_transfers),
        cmocka_unit_test(any_clock_may_be_stretched),
        cmocka_unit_test(the_time_out_is_50_ms_for_each_byte),
        cmocka_unit_test(the_transfer_after_a_time_out_succeeds),
        cmocka_unit_test(scl_held_low_from_the_start_times_out_without_touching_sda),
        cmocka_unit_test(scl_is_pulsed_before_start_where_ddc1_holds_sda_low),
        cmocka_unit_test(stuck_sda_is_reported_after_nine_pulses),
        cmocka_unit_test(sda_held_low_in_mid_transfer_is_reported),
        cmocka_unit_test(a_nak_ends_the_transfer_with_stop_and_keeps_what_was_read),
        cmocka_unit_test(transfers_run_in_order_of_time_and_are_listed_in_order_of_the_calls),
        cmocka_unit_test(messages_mean_what_they_do_to_i2ctransfer),
        cmocka_unit_test(bad_requests_are_refused_by_name_and_queue_nothing),
        cmocka_unit_test(ddc1_is_framed_from_any_bit_offset),
        cmocka_unit_test(ddc1_without_null_bits_is_unframed),
        cmocka_unit_test(ddc1_raises_vsync_to_25_khz_and_hands_it_back),
        cmocka_unit_test(a_mode_set_during_ddc1_appears_afterwards),
        cmocka_unit_test(without_video_vsync_stops_after_ddc1),
    };
    return run_both_ways(tests);
}
