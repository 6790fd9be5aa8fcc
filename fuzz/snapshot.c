/* Snapshots, with the size and checksum put right so that the sections are reached. */
#include "support/fuzz.h"

enum { AT_SIZE = 20, HEAD_SIZE = 24, CHECKSUM_SIZE = 4 };

/* Far shorter than any run, as a forged wave may have an edge every nanosecond. */
#define RUN_TIME (30 * CRTMCU_US)

static void put_32(uint8_t *bytes, uint32_t value)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

/* The fuzzer gains nothing from following this. */
#ifdef __clang__
__attribute__((no_sanitize("coverage", "address", "undefined")))
#endif
static uint32_t
checksum(const uint8_t *bytes, size_t size)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? UINT32_C(0xEDB88320) : 0);
    }
    return ~crc;
}

static void ignore(void *user, const char *bytes, size_t size)
{
    (void)user;
    (void)bytes;
    (void)size;
}

static void try_snapshot(const uint8_t *bytes, size_t size)
{
    crtmcu_error error = {""};
    crtmcu *machine = crtmcu_load("input", bytes, size, NULL, &error);
    if (!machine) {
        REQUIRE(strstr(error.message, "input"));
        return;
    }
    crtmcu_input(machine, 0, "i2c=w1@0x50 0 r1", NULL);
    crtmcu_run(machine, crtmcu_now(machine) + RUN_TIME);
    crtmcu_input(machine, 0, "video=640x480@60,composite", NULL);
    crtmcu_run(machine, crtmcu_now(machine) + RUN_TIME);
    REQUIRE(crtmcu_save(machine, ignore, NULL, NULL));
    crtmcu_free(machine);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    uint8_t *mended = (uint8_t *)fuzz_text(bytes, size);
    if (size >= HEAD_SIZE + CHECKSUM_SIZE && bytes[size - 1] != 0) {
        put_32(mended + AT_SIZE, (uint32_t)size);
        put_32(mended + size - CHECKSUM_SIZE, checksum(mended, size - CHECKSUM_SIZE));
    }
    try_snapshot(mended, size);
    free(mended);
    return 0;
}
