/* The 24C01 to 24C16, held to what their makers' datasheets agree on, and to docs/boards.md. */
#include "support/bench.h"
#include "support/i2c_decoder.h"
#include "support/i2c_host.h"

/* tWR */
#define WRITE_TIME (5 * MS)

enum { BASE = 0x50, BLOCK = 256, LARGEST = 2048 };

static const struct kind {
    const char *name;
    unsigned size, page, addresses;
} kinds[] = {
    {"24c01", 128, 8, 1},   {"24c02", 256, 8, 1},   {"24c04", 512, 16, 2},
    {"24c08", 1024, 16, 4}, {"24c16", 2048, 16, 8},
};

#define FOR_EACH_KIND(name)                                                                        \
    for (const struct kind *(name) = kinds; (name) < kinds + COUNT_OF(kinds); (name)++)

typedef struct bench {
    crtmcu *machine;
    const crtmcu_part *part;
    uint8_t expected[LARGEST];
} bench;

static const crtmcu_part *fit(crtmcu *machine, const char *name, const char *spec)
{
    crtmcu_error error;
    if (!crtmcu_add_part(machine, name, format_text("%s,scl=SCL,sda=SDA", spec), &error))
        fail_msg("%s", error.message);
    return crtmcu_part_named(machine, name);
}

/* Each byte differs from the others of its block, and from its place in every other block. */
static bench set_up(const char *spec)
{
    bench b = {.machine = idle_chip("nt68f62")};
    b.part = fit(b.machine, "rom", spec);
    for (size_t i = 0; i < b.part->memory_size; i++)
        b.part->memory[i] = b.expected[i] = (uint8_t)(i + i / BLOCK * 0x11);
    return b;
}

static void expect_contents(const bench *b)
{
    assert_memory_equal(b->part->memory, b->expected, b->part->memory_size);
}

static bool answers(crtmcu *machine, unsigned address)
{
    return host_i2c(machine, format_text("w0@%u", address))->status == CRTMCU_TRANSFER_OK;
}

/* The bytes count up from `first`. It returns as the write cycle begins. */
static void send(const bench *b, unsigned address, unsigned count, unsigned first)
{
    const char *message =
        format_text("w%u@%u %u %u+", count + 1, BASE + address / BLOCK, address % BLOCK, first);
    assert_int_equal(host_i2c(b->machine, message)->status, CRTMCU_TRANSFER_OK);
}

static void store(const bench *b, unsigned address, unsigned count, unsigned first)
{
    send(b, address, count, first);
    run_for(b->machine, WRITE_TIME);
}

static const char *fetch(const bench *b, unsigned address, unsigned count)
{
    return bytes_read(host_i2c(
        b->machine, format_text("w1@%u %u r%u", BASE + address / BLOCK, address % BLOCK, count)));
}

static void cut_power(crtmcu *machine)
{
    at(machine, 0, "VDD=0V");
    run_for(machine, 100 * US);
    at(machine, 0, "VDD=5V");
    run_for(machine, 100 * US);
}

static void each_kind_has_its_size_and_comes_blank(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        bench b = {.machine = idle_chip("nt68f62")};
        b.part = fit(b.machine, "rom", kind->name);
        assert_string_equal(b.part->kind, "eeprom");
        assert_int_equal(b.part->memory_size, kind->size);
        assert_int_equal(b.part->writes, 0);
        assert_int_equal(strspn(fetch(&b, 0, kind->size), "F"), 2 * kind->size);
    }
}

static void a_part_answers_one_address_for_each_block_and_no_other(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        unsigned highest = BASE + 8 - kind->addresses;
        bench low = set_up(kind->name);
        bench high = set_up(format_text("%s,address=%u", kind->name, highest));
        for (unsigned address = 0; address < 0x80; address++) {
            assert_int_equal(answers(low.machine, address), address - BASE < kind->addresses);
            assert_int_equal(answers(high.machine, address), address - highest < kind->addresses);
        }
    }
}

static void the_i2c_address_picks_the_block(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        bench b = set_up(kind->name);
        for (unsigned address = 0x35; address < kind->size; address += BLOCK) {
            assert_string_equal(fetch(&b, address, 2), hex_text(&b.expected[address], 2));
            b.expected[address] ^= 0xFF;
            store(&b, address, 1, b.expected[address]);
            expect_contents(&b);
        }
        assert_int_equal(b.part->writes, kind->addresses);
    }
}

static void the_24c01_ignores_the_top_bit_of_the_word_address(void **state)
{
    (void)state;
    bench b = set_up("24c01");
    store(&b, 0x85, 1, 0xC3);
    assert_int_equal(b.part->memory[0x05], 0xC3);
    assert_string_equal(fetch(&b, 0x84, 3), "04C306");
}

static void expect_wrap(const char *spec, unsigned page)
{
    const unsigned cases[][2] = {{0, page}, {page - 1, 2}, {3, page}, {1, 2 * page + 2}};
    bench b = set_up(spec);
    for (unsigned i = 0; i < COUNT_OF(cases); i++) {
        unsigned start = (unsigned)b.part->memory_size - (i + 1) * page;
        store(&b, start + cases[i][0], cases[i][1], 0x20);
        for (unsigned n = 0; n < cases[i][1]; n++)
            b.expected[start + ((cases[i][0] + n) & (page - 1))] = (uint8_t)(0x20 + n);
        expect_contents(&b);
        assert_int_equal(b.part->writes, i + 1);
    }
}

static void a_write_wraps_within_its_page_and_takes_one_cycle(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        expect_wrap(kinds[i].name, kinds[i].page);
    expect_wrap("24c02,page=16", 16);
    expect_wrap("24c16,page=4", 4);
}

static void a_read_crosses_pages_and_blocks_and_rolls_over_at_the_end(void **state)
{
    (void)state;
    FOR_EACH_KIND(kind)
    {
        bench b = set_up(kind->name);
        const char *last = hex_text(&b.expected[kind->size - 2], 2);
        assert_string_equal(fetch(&b, kind->size - 2, kind->size + 4),
                            format_text("%s%s0001", last, hex_text(b.expected, kind->size)));
    }
}

static void a_read_without_a_word_address_follows_the_last_byte_accessed(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"w1@0x50 0x40", "4041"},       {"w1@0x50 0x40 r3", "4344"},    {"w1@0x50 0x47 r1", "4849"},
        {"w1@0x50 0xFF r1", "0001"},    {"w3@0x50 0x40 9 9", "4243"},   {"w2@0x50 0x47 9", "4041"},
        {"w4@0x50 0x46 9 9 9", "4142"}, {"w1@0x50 0x40 r1 w0", "4142"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench b = set_up("24c02");
        assert_int_equal(host_i2c(b.machine, cases[i][0])->status, CRTMCU_TRANSFER_OK);
        run_for(b.machine, WRITE_TIME);
        assert_string_equal(bytes_read(host_i2c(b.machine, "r2@0x50")), cases[i][1]);
    }
}

/* At 400 kHz an address takes 25 µs. The polls before the end must not put it off. */
static void the_write_time_runs_from_the_stop(void **state)
{
    (void)state;
    static const struct {
        const char *spec;
        crtmcu_time time;
    } cases[] = {
        {"24c01", 5 * MS},
        {"24c16", 5 * MS},
        {"24c02,write=500us", 500 * US},
        {"24c02,write=10ms", 10 * MS},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench b = set_up(cases[i].spec);
        at(b.machine, 0, "i2c-rate=400kHz");
        const edge_log *sda = log_edges(b.machine, "SDA");
        send(&b, 0, 8, 0x80);
        crtmcu_time stop = sda->edges[sda->count - 1].time;
        assert_false(answers(b.machine, BASE));
        run_until(b.machine, stop + cases[i].time - 40 * US);
        assert_false(answers(b.machine, BASE));
        run_until(b.machine, stop + cases[i].time);
        assert_string_equal(fetch(&b, 6, 3), "868708");
    }
}

static void a_busy_part_refuses_reads_and_writes_to_every_block(void **state)
{
    (void)state;
    bench b = set_up("24c16");
    send(&b, 0x123, 1, 0xC3);
    for (unsigned address = BASE; address < BASE + 8; address++) {
        assert_int_equal(host_i2c(b.machine, format_text("r1@%u", address))->status,
                         CRTMCU_TRANSFER_ADDRESS_NAK);
        assert_int_equal(host_i2c(b.machine, format_text("w2@%u 0 9", address))->status,
                         CRTMCU_TRANSFER_ADDRESS_NAK);
    }
    run_for(b.machine, 2 * WRITE_TIME);
    b.expected[0x123] = 0xC3;
    expect_contents(&b);
    assert_int_equal(b.part->writes, 1);
}

static void parts_on_one_bus_write_independently(void **state)
{
    (void)state;
    bench b = set_up("24c02");
    const crtmcu_part *other = fit(b.machine, "other", "24c04,address=0x52");
    send(&b, 7, 1, 0xC3);
    store(&b, 0x308, 1, 0x3C);
    b.expected[7] = 0xC3;
    expect_contents(&b);
    assert_string_equal(fetch(&b, 0x307, 2), "FF3C");
    assert_int_equal(other->memory[0x108], 0x3C);
}

static void write_protect_acknowledges_and_starts_no_cycle(void **state)
{
    (void)state;
    static const struct {
        const char *wp, *input;
        bool written;
    } cases[] = {
        {"1", "P14=0", false},
        {"0", "P14=1", true},
        {"P14", "P14=1", false},
        {"P14", "P14=0", true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench b = set_up(format_text("24c02,wp=%s", cases[i].wp));
        at(b.machine, 0, "%s", cases[i].input);
        send(&b, 0x10, 2, 0xC0);
        assert_int_equal(answers(b.machine, BASE), !cases[i].written);
        run_for(b.machine, WRITE_TIME);
        assert_string_equal(fetch(&b, 0x10, 2), cases[i].written ? "C0C1" : "1011");
        assert_int_equal(b.part->writes, cases[i].written);
    }
}

static void protected_bytes_do_not_join_a_later_write(void **state)
{
    (void)state;
    bench b = set_up("24c02,wp=P14");
    store(&b, 0x10, 2, 0xC0);
    cpu_store(b.machine, 0x01, 0x6F); /* PT1: P14 low */
    store(&b, 0x12, 1, 0xD0);
    assert_string_equal(fetch(&b, 0x10, 4), "1011D013");
}

static void only_data_followed_by_a_stop_is_written(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"w0@0x50", "S A0+ P"},
        {"w1@0x50 0x10", "S A0+ 10+ P"},
        {"w2@0x50 0x10 0xC3 w0", "S A0+ 10+ C3+ Sr A0+ P"},
        {"w2@0x50 0x10 0xC3 w1 0x10 r1", "S A0+ 10+ C3+ Sr A0+ 10+ Sr A1+ 10- P"},
        {"w2@0x50 0x10 0xC3 r1", "S A0+ 10+ C3+ Sr A1+ 11- P"},
        {"w2@0x50 0x10 0xC3 w0@0x37", "S A0+ 10+ C3+ Sr 6E- P"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bench b = set_up("24c02");
        i2c_wires wires = watch_i2c(b.machine, "SCL", "SDA");
        host_i2c(b.machine, cases[i][0]);
        assert_string_equal(i2c_traffic(&wires), cases[i][1]);
        store(&b, 0x14, 1, 0x5A);
        b.expected[0x14] = 0x5A;
        expect_contents(&b);
        assert_int_equal(b.part->writes, 1);
    }
}

/* The cut comes in the third data byte, and the STOP finds the power back. */
static void a_power_cut_before_the_stop_writes_nothing(void **state)
{
    (void)state;
    bench b = set_up("24c02");
    const crtmcu_transfer *transfer = begin_i2c(b.machine, "w9@0x50 0x10 0=");
    at(b.machine, crtmcu_now(b.machine) + 400 * US, "VDD=1.9V");
    at(b.machine, crtmcu_now(b.machine) + 420 * US, "VDD=5V");
    assert_int_equal(finish_transfer(b.machine, transfer)->status, CRTMCU_TRANSFER_DATA_NAK);
    assert_true(answers(b.machine, BASE));
    run_for(b.machine, WRITE_TIME);
    expect_contents(&b);
    assert_int_equal(b.part->writes, 0);
}

/* Six bytes wrap from $11D to $112. Firmware must not be able to count on old or new values. */
static void a_power_cut_in_the_write_cycle_spoils_only_the_bytes_being_written(void **state)
{
    (void)state;
    bool always_old = true;
    bool always_new = true;
    for (crtmcu_time delay = 100 * US; delay < WRITE_TIME; delay += 1200 * US) {
        bench b = set_up("24c04");
        send(&b, 0x11D, 6, 0xC0);
        run_for(b.machine, delay - 50 * US);
        cut_power(b.machine);
        assert_true(answers(b.machine, BASE));
        for (unsigned n = 0; n < 6; n++) {
            unsigned address = 0x110 + (0xD + n) % 16;
            always_old &= b.part->memory[address] == b.expected[address];
            always_new &= b.part->memory[address] == 0xC0 + n;
            b.expected[address] = b.part->memory[address];
        }
        run_for(b.machine, WRITE_TIME);
        expect_contents(&b);
    }
    assert_false(always_old);
    assert_false(always_new);
}

static void a_power_cut_after_the_write_cycle_loses_nothing(void **state)
{
    (void)state;
    bench b = set_up("24c02");
    store(&b, 0x10, 1, 0xC0);
    cut_power(b.machine);
    b.expected[0x10] = 0xC0;
    assert_string_equal(fetch(&b, 0, 256), hex_text(b.expected, 256));
}

static void the_part_works_down_to_2_volts_and_no_further(void **state)
{
    (void)state;
    bench b = set_up("24c02");
    send(&b, 0x10, 4, 0xC0);
    at(b.machine, 0, "VDD=2V");
    run_for(b.machine, WRITE_TIME);
    assert_string_equal(fetch(&b, 0x10, 4), "C0C1C2C3");
    at(b.machine, 0, "VDD=1.99V");
    assert_false(answers(b.machine, BASE));
}

static void a_power_cut_in_a_read_lets_go_of_sda(void **state)
{
    (void)state;
    bench b = set_up("24c02");
    memset(b.part->memory, 0, b.part->memory_size);
    const crtmcu_transfer *transfer = begin_i2c(b.machine, "r3@0x50");
    while (transfer->read_size == 0 && transfer->status == CRTMCU_TRANSFER_UNFINISHED)
        run_for(b.machine, 1 * US);
    cut_power(b.machine);
    assert_string_equal(bytes_read(finish_transfer(b.machine, transfer)), "00FFFF");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_has_its_size_and_comes_blank),
        cmocka_unit_test(a_part_answers_one_address_for_each_block_and_no_other),
        cmocka_unit_test(the_i2c_address_picks_the_block),
        cmocka_unit_test(the_24c01_ignores_the_top_bit_of_the_word_address),
        cmocka_unit_test(a_write_wraps_within_its_page_and_takes_one_cycle),
        cmocka_unit_test(a_read_crosses_pages_and_blocks_and_rolls_over_at_the_end),
        cmocka_unit_test(a_read_without_a_word_address_follows_the_last_byte_accessed),
        cmocka_unit_test(the_write_time_runs_from_the_stop),
        cmocka_unit_test(a_busy_part_refuses_reads_and_writes_to_every_block),
        cmocka_unit_test(parts_on_one_bus_write_independently),
        cmocka_unit_test(write_protect_acknowledges_and_starts_no_cycle),
        cmocka_unit_test(protected_bytes_do_not_join_a_later_write),
        cmocka_unit_test(only_data_followed_by_a_stop_is_written),
        cmocka_unit_test(a_power_cut_before_the_stop_writes_nothing),
        cmocka_unit_test(a_power_cut_in_the_write_cycle_spoils_only_the_bytes_being_written),
        cmocka_unit_test(a_power_cut_after_the_write_cycle_loses_nothing),
        cmocka_unit_test(the_part_works_down_to_2_volts_and_no_further),
        cmocka_unit_test(a_power_cut_in_a_read_lets_go_of_sda),
    };
    return run_both_ways(tests);
}
