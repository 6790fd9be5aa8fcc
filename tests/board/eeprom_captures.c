/* The EEPROM against logic-analyser captures of a Microchip 24AA025UID, bit for bit. */
#include "support/rig.h"

/* No capture reads the upper half, where the real part has its factory-programmed bytes. */
#define REAL_PART "page=16,write=3.5ms"

typedef struct capture {
    const char *name;
    unsigned acknowledges; /* one for each address and each byte written, given or refused */
    unsigned bytes_read;
} capture;

/* Counted with sigrok's I2C decoder. */
static const capture page_wrap = {"page-wrap", 5 + 19, 64};
static const capture busy_1ms = {"busy-1ms", 132 + 66, 256};
static const capture ready_4ms = {"ready-4ms", 132 + 258, 256};

/* SDA as it was captured at a rise of SCL. */
typedef struct bit {
    crtmcu_time time;
    bool level;
    bool from_part;
} bit;

enum { MAX_BITS = 8192, ACK_CLOCK = 8, RW_CLOCK = 7 };

/* Follows the captured bus, never the model, to know whose turn it is on SDA. */
typedef struct player {
    crtmcu *machine;
    bool scl, sda;
    bool selected; /* from a START until a NAK or STOP */
    bool reading;
    bool parts_turn;
    unsigned clocks; /* since the START */
    bit bits[MAX_BITS];
    size_t count;
} player;

static bool part_sends_next(const player *p)
{
    bool part_has_the_data = p->reading && p->clocks > ACK_CLOCK;
    return p->selected && (p->clocks % 9 == ACK_CLOCK) != part_has_the_data;
}

static void take_bit(player *p, crtmcu_time time)
{
    assert_true(p->count < MAX_BITS);
    p->bits[p->count++] = (bit){time, p->sda, p->parts_turn};
    if (p->clocks == RW_CLOCK)
        p->reading = p->sda;
    if (p->clocks % 9 == ACK_CLOCK && p->sda)
        p->selected = false;
    p->clocks++;
}

/* Where both lines change in one sample, SDA changed while SCL was low. */
static void play_sample(player *p, crtmcu_time time, bool scl, bool sda)
{
    if (p->scl && !scl) {
        at(p->machine, time, "SCL=0");
        p->parts_turn = part_sends_next(p);
    }
    if (p->scl && scl && sda != p->sda) {
        assert_false(p->parts_turn);
        p->selected = !sda;
        p->clocks = 0;
    }
    p->sda = sda;
    at(p->machine, time, "SDA=%s", sda || p->parts_turn ? "z" : "0");
    if (!p->scl && scl) {
        at(p->machine, time, "SCL=z");
        take_bit(p, time);
    }
    p->scl = scl;
}

/* Only as much of VCD as sigrok wrote here: a line for each time, such as `#125 0! 1"`. */
static void play_file(player *p, const char *path)
{
    char *text = read_whole_file(path, NULL);
    assert_contains(text, "$timescale 10 ns $end");
    assert_contains(text, "$var wire 1 ! SCL $end");
    assert_contains(text, "$var wire 1 \" SDA $end");
    for (char *next = strchr(text, '#'); next; next = strchr(next, '#')) {
        crtmcu_time time = strtoll(next + 1, &next, 10) * 10 * NS;
        bool scl = p->scl;
        bool sda = p->sda;
        for (; *next == ' '; next += 3)
            *(next[2] == '!' ? &scl : &sda) = next[1] == '1';
        play_sample(p, time, scl, sda);
    }
}

typedef struct outcome {
    unsigned compared;    /* bits that the real part drove */
    unsigned differing;   /* of those */
    unsigned disturbed;   /* the master's bits that the model overrode */
    crtmcu_time first_at; /* of the first that differed or was overridden */
} outcome;

static outcome compare(const player *p, const edge_log *sda)
{
    outcome result = {0};
    bool level = true;
    size_t seen = 0;
    for (const bit *b = p->bits; b < p->bits + p->count; b++) {
        while (seen < sda->count && sda->edges[seen].time <= b->time)
            level = sda->edges[seen++].level;
        result.compared += b->from_part;
        if (level == b->level)
            continue;
        result.differing += b->from_part;
        result.disturbed += !b->from_part;
        if (!result.first_at)
            result.first_at = b->time;
    }
    return result;
}

static outcome replay(const capture *source, const char *settings)
{
    const char *path = test_data_path(format_text("captures/eeprom-%s.vcd", source->name));
    static player p;
    p = (player){.scl = true, .sda = true};
    p.machine = boot("nt68f62", "lda #$55\nwait: sta CLRWDT\n jmp wait");
    crtmcu_error error;
    if (!crtmcu_add_part(p.machine, "rom", format_text("24c02,scl=SCL,sda=SDA,%s", settings),
                         &error))
        fail_msg("%s", error.message);
    const edge_log *sda = log_edges(p.machine, "SDA");
    play_file(&p, path);
    assert_true(p.count > 0);
    run_until(p.machine, p.bits[p.count - 1].time + 10 * US);
    outcome result = compare(&p, sda);
    assert_int_equal(result.compared, source->acknowledges + 8 * source->bytes_read);
    return result;
}

static void the_model_drives_every_bit_as_the_real_part_did(void **state)
{
    (void)state;
    const capture *const captures[] = {&page_wrap, &busy_1ms, &ready_4ms};
    for (size_t i = 0; i < COUNT_OF(captures); i++) {
        outcome result = replay(captures[i], REAL_PART);
        if (result.differing || result.disturbed)
            fail_msg("%s: %u of the part's bits and %u of the master's differ, from %lld ns on",
                     captures[i]->name, result.differing, result.disturbed,
                     (long long)(result.first_at / NS));
    }
}

/*
 * The master writes 00 to 0F from address 8, and reads back 08 to 0F and 00 to 07. With pages of 8
 * it would read eight of FF, then 08 to 0F: 44 bits differ in the first half and 8 in the second.
 */
static void a_wrong_page_size_differs_in_the_bytes_read_back(void **state)
{
    (void)state;
    assert_int_equal(replay(&page_wrap, "page=8,write=3.5ms").differing, 44 + 8);
}

/* After each of 32 writes, the real part refused its address at 1.01, 2.04 and 3.08 ms. */
static void too_short_a_write_time_differs_in_every_refusal(void **state)
{
    (void)state;
    assert_int_equal(replay(&busy_1ms, "page=16,write=1ms").differing, 32 * 3);
}

/*
 * The master writes n to address n, for n from 0 to 127, 4 ms apart. A slower part misses the odd
 * ones: three acknowledges each, and the 256 zero bits of those 64 bytes when they are read back.
 */
static void too_long_a_write_time_differs_in_every_second_write(void **state)
{
    (void)state;
    assert_int_equal(replay(&ready_4ms, "page=16,write=5ms").differing, 64 * 3 + 256);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_model_drives_every_bit_as_the_real_part_did),
        cmocka_unit_test(a_wrong_page_size_differs_in_the_bytes_read_back),
        cmocka_unit_test(too_short_a_write_time_differs_in_every_refusal),
        cmocka_unit_test(too_long_a_write_time_differs_in_every_second_write),
    };
    return run_both_ways(tests);
}
