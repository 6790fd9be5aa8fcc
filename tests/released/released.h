/*
 * The programs in this folder stand for those that users wrote against release 0.1. They see that
 * release's headers alone, and run on the present shared library. A failure means that the library
 * has broken its promise, so mend the library and not the test.
 */
#ifndef RELEASED_H
#define RELEASED_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include <crtmcu/crtmcu.h>

#define US CRTMCU_US
#define MS CRTMCU_MS

/* The CPU runs at half of the 8 MHz crystal. */
#define CYCLE (250 * CRTMCU_NS)

/* These come from counter.s. The first instruction is fetched in cycle 8. */
enum { COUNT = 0x80, RESET = 0xFF00, LOOP = 0xFF07, TICK = 0xFF10 };
enum { CYCLES_BEFORE_LOOP = 8 + 9, LOOP_CYCLES = 34 };

typedef struct buffer {
    size_t size;
    char bytes[1 << 18]; /* A NUL follows the content. */
} buffer;

/* This is a crtmcu_text_callback. */
static inline void append(void *user, const char *text, size_t size)
{
    buffer *self = user;
    assert_true(self->size + size < sizeof self->bytes);
    memcpy(self->bytes + self->size, text, size);
    self->size += size;
    self->bytes[self->size] = '\0';
}

/* The result lasts until the next call. */
static inline const buffer *read_file(const char *path)
{
    static buffer content;
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    content.size = fread(content.bytes, 1, sizeof content.bytes - 1, file);
    fclose(file);
    return &content;
}

static inline crtmcu *boot_counter(const crtmcu_options *options)
{
    crtmcu *machine = crtmcu_new(options, NULL);
    assert_non_null(machine);
    const buffer *file = read_file(COUNTER ".bin");
    assert_true(crtmcu_load_image(machine, "a.bin", file->bytes, file->size, CRTMCU_AT_END, NULL));
    file = read_file(COUNTER ".dbg");
    assert_true(crtmcu_load_symbols(machine, "a.dbg", file->bytes, file->size, NULL));
    return machine;
}

static inline int make_machine(void **state)
{
    *state = boot_counter(CRTMCU_OPTIONS(.chip = "nt68f62"));
    return 0;
}

static inline int free_machine(void **state)
{
    crtmcu_free(*state);
    return 0;
}

/* The test's state is an NT68F62 with counter.s, at time 0. */
#define MACHINE_TEST(name) cmocka_unit_test_setup_teardown(name, make_machine, free_machine)

#endif
