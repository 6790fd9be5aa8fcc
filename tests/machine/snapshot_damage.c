/* Damaged snapshots. CRTMCU_DAMAGE_ROUNDS makes the last test longer. */
/* CTest label: slow */
#include "sim/random.h"
#include "support/command.h"
#include "support/rig.h"

#include <unistd.h>

enum { AT_VERSION = 16, AT_SIZE = 20, HEAD_SIZE = 24, USUAL_ROUNDS = 1, PATIENCE_SECONDS = 20 };

/* The reference firmware on its board, in a transfer, with inputs still to come. */
static snapshot busy_machine(const char *chip, bool composite)
{
    command_result result = run_crtmcu(
        "run --chip %s --video 640x480@60%s --at 1ms:RESET=0 --at 2ms:RESET=z "
        "--at 3ms:keys=up --at '%s' --at '35100us:i2c=w1@0x50 0 r2' --at 35200us:video=800x600@60 "
        "--at 35300us:keys=none --for 35ms --save busy.snap",
        chip, composite ? ",composite" : "",
        composite ? "34500us:i2c=w1@0x50 0 r4" : "34ms:ddc1=2");
    assert_string_equal(result.err, "");
    snapshot saved = {0};
    saved.bytes = (uint8_t *)read_whole_file(scratch_path("busy.snap"), &saved.size);
    return saved;
}

static void assert_load_fails(const uint8_t *bytes, size_t size, const char *cause)
{
    crtmcu_error error;
    assert_null(crtmcu_load("file", bytes, size, NULL, &error));
    assert_contains(error.message, cause);
}

/* Each has a block of its own, so that a sanitizer sees a read past its end. */
static void every_truncation_is_refused_as_one(void **state)
{
    (void)state;
    snapshot saved = busy_machine("wt6016", false);
    assert_load_fails(saved.bytes, 0, "file is empty");
    for (size_t size = 1; size < saved.size; size++) {
        uint8_t *part = malloc(size);
        assert_non_null(part);
        assert_load_fails(memcpy(part, saved.bytes, size), size, "file is truncated");
        free(part);
    }
}

static void every_changed_byte_is_refused(void **state)
{
    (void)state;
    snapshot saved = busy_machine("wt6016", false);
    for (size_t i = 0; i < saved.size; i++) {
        uint8_t old = saved.bytes[i];
        saved.bytes[i] ^= (uint8_t)(1 << i % 8);
        const char *cause = "file is damaged";
        if (i < AT_VERSION)
            cause = "file is not a crtmcu snapshot";
        else if (i < AT_SIZE && saved.bytes[i] > old)
            cause = "from a newer crtmcu";
        else if (i < HEAD_SIZE && saved.bytes[i] > old)
            cause = "file is truncated";
        assert_load_fails(saved.bytes, saved.size, cause);
        saved.bytes[i] = old;
    }
}

/* Unlike the library's, it goes by half bytes. */
static void put_checksum_right(snapshot saved)
{
    uint32_t table[16];
    for (uint32_t i = 0; i < 16; i++) {
        table[i] = i;
        for (int bit = 0; bit < 4; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1) * 0xEDB88320U;
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < saved.size - 4; i++) {
        crc ^= saved.bytes[i];
        crc = crc >> 4 ^ table[crc & 15];
        crc = crc >> 4 ^ table[crc & 15];
    }
    for (size_t i = 0; i < 4; i++)
        saved.bytes[saved.size - 4 + i] = (uint8_t)(~crc >> 8 * i);
}

static void discard(void *user, const char *text, size_t size)
{
    (void)user;
    (void)text;
    (void)size;
}

static bool loads_and_runs(snapshot saved)
{
    put_checksum_right(saved);
    crtmcu_error error;
    crtmcu *machine = crtmcu_load("file", saved.bytes, saved.size, NULL, &error);
    if (!machine) {
        assert_memory_equal(error.message, "file", 4);
        return false;
    }
    alarm(PATIENCE_SECONDS);
    crtmcu_run(machine, crtmcu_now(machine) + 1500 * US);
    double value = 0;
    for (size_t i = 0; crtmcu_part_at(machine, i); i++)
        crtmcu_signal(machine, crtmcu_part_at(machine, i)->name, &value, NULL);
    assert_true(crtmcu_save(machine, discard, NULL, NULL));
    alarm(0);
    crtmcu_free(machine);
    return true;
}

/* Memories, which take any value, are long runs or in the section of the CPU. */
static bool is_memory(snapshot saved, size_t at, size_t cpu_begins, size_t cpu_ends)
{
    return (at > cpu_begins + 80 && at < cpu_ends) ||
           (at + 9 < saved.size && memcmp(saved.bytes + at - 8, saved.bytes + at - 7, 16) == 0 &&
            saved.bytes[at] == 0xFF);
}

static size_t find_tag(snapshot saved, const char *tag)
{
    size_t at = HEAD_SIZE;
    while (memcmp(saved.bytes + at, tag, 4) != 0)
        at += 8 + (saved.bytes[at + 4] | (size_t)saved.bytes[at + 5] << 8);
    return at;
}

static void change_each_byte(const char *chip, bool composite, uint64_t *random)
{
    snapshot saved = busy_machine(chip, composite);
    assert_true(loads_and_runs(saved));
    size_t cpu_begins = find_tag(saved, "CPU ");
    size_t cpu_ends = find_tag(saved, "CHIP");
    size_t outcomes[2] = {0};
    for (size_t i = HEAD_SIZE; i < saved.size - 4; i++) {
        if (is_memory(saved, i, cpu_begins, cpu_ends))
            continue;
        uint8_t old = saved.bytes[i];
        uint64_t draw = random_next(random);
        /* Most keep bit 7, and with it the length of a number. */
        const uint8_t changes[] = {old ^ 2, old & 0x80, old | 0x7E, old ^ (draw >> 8 & 0x7F),
                                   old ^ (uint8_t)(1 << (draw >> 8 & 7))};
        saved.bytes[i] = changes[draw % sizeof changes];
        outcomes[loads_and_runs(saved)]++;
        saved.bytes[i] = old;
    }
    assert_true(outcomes[0] > 100 && outcomes[1] > 100);
}

/* A hang ends the program by SIGALRM. */
static void a_change_with_the_checksum_put_right_is_refused_or_runs(void **state)
{
    (void)state;
    static const char *const chips[] = {"nt68f62", "nt68p61a", "wt6016", "nt6862"};
    const char *given = getenv("CRTMCU_DAMAGE_ROUNDS");
    long rounds = given ? strtol(given, NULL, 10) : USUAL_ROUNDS;
    uint64_t random = (uint64_t)rounds;
    for (long round = 0; round < rounds; round++)
        for (size_t i = 0; i < COUNT_OF(chips); i++)
            change_each_byte(chips[i], ((size_t)round + i) % 2, &random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_truncation_is_refused_as_one),
        cmocka_unit_test(every_changed_byte_is_refused),
        cmocka_unit_test(a_change_with_the_checksum_put_right_is_refused_or_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
