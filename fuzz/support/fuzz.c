#include "support/fuzz.h"

#include <stdio.h>
#include <unistd.h>

void fuzz_fail(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: expected %s\n", file, line, condition);
    abort();
}

const char *fuzz_chip(size_t number)
{
    size_t count = 1;
    while (crtmcu_chip_at(count))
        count++;
    return crtmcu_chip_at(number % count)->name;
}

crtmcu *fuzz_machine(const char *chip)
{
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = chip), NULL);
    REQUIRE(machine);
    return machine;
}

char *fuzz_text(const uint8_t *bytes, size_t size)
{
    char *text = calloc(size + 1, 1);
    REQUIRE(text);
    return memcpy(text, bytes, size);
}

const char *fuzz_file(const uint8_t *bytes, size_t size)
{
    static FILE *file;
    static char path[32];
    if (!file)
        file = tmpfile();
    REQUIRE(file);
    REQUIRE(pwrite(fileno(file), bytes, size, 0) == (ssize_t)size);
    REQUIRE(ftruncate(fileno(file), (off_t)size) == 0);
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    return path;
}

void fuzz_take_text(void *user, const char *text, size_t size)
{
    (void)user;
    REQUIRE(!memchr(text, '\0', size));
}
