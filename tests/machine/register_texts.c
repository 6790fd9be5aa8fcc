/* The registers' descriptions keep up with the tables. */
#include "support/test.h"

#include <crtmcu/debug.h>
#include <crtmcu/registers.h>

/* Returns 0 for bit 7, or -1 if no bit has that name. */
static int place_of(const char *bits, const char *name, size_t length)
{
    for (int place = 0; bits && place < 8; place++) {
        size_t own = strcspn(bits, " ");
        if (own == length && strncmp(bits, name, length) == 0)
            return place;
        bits += own + (bits[own] == ' ');
    }
    return -1;
}

/* Returns a mask of the places that one line describes. */
static unsigned places_in(const char *line, const char *bits)
{
    size_t head = strcspn(line, ":");
    size_t first = strcspn(line, ".:");
    const char *last = first < head ? line + first + 2 : line;
    int from = place_of(bits, line, first);
    int to = place_of(bits, last, (size_t)(line + head - last));
    return from < 0 || to < from ? 0 : (2U << to) - (1U << from);
}

static void check_side(const char *name, const char *bits, const char *lines)
{
    unsigned described = 0;
    for (const char *line = lines; *line; line = strchr(line, '\n') + 1)
        described |= places_in(line, bits);
    for (int place = 0; bits && place < 8; place++) {
        size_t length = strcspn(bits, " ");
        if (length > 1 && !(described >> place & 1))
            fail_msg("bit %.*s of %s has no description", (int)length, bits, name);
        bits += length + (bits[length] == ' ');
    }
}

static void every_register_and_bit_is_described_and_no_other(void **state)
{
    (void)state;
    size_t count = 0;
    for (size_t chip = 0; crtmcu_chip_at(chip); chip++) {
        crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = crtmcu_chip_at(chip)->name), NULL);
        const crtmcu_register_info *each = NULL;
        for (size_t i = 0; (each = crtmcu_register_at(machine, i)); i++, count++) {
            const char *lines = crtmcu_register_bits_text(machine, each->address);
            assert_non_null(crtmcu_register_text(machine, each->address));
            check_side(each->name, each->read_bits, lines);
            check_side(each->name, each->write_bits, lines);
            for (const char *line = lines; *line; line = strchr(line, '\n') + 1)
                if (!places_in(line, each->read_bits) && !places_in(line, each->write_bits))
                    fail_msg("%s has no bit for \"%.20s\"", each->name, line);
        }
        assert_null(crtmcu_register_text(machine, 0x80));
        crtmcu_free(machine);
    }
    assert_true(count > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_register_and_bit_is_described_and_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
