/* What the fuzz targets share. */
#ifndef SUPPORT_FUZZ_H
#define SUPPORT_FUZZ_H

#include <crtmcu/crtmcu.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* A broken promise is a finding, as a crash is. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

/* Any number picks one of the parts. */
const char *fuzz_chip(size_t number);
crtmcu *fuzz_machine(const char *chip);

/* The bytes with a NUL after them, for the caller to free. */
char *fuzz_text(const uint8_t *bytes, size_t size);

/* The path of a file that holds the bytes until the next call. */
const char *fuzz_file(const uint8_t *bytes, size_t size);

/* Reads the text, so that a bad pointer or size shows. */
void fuzz_take_text(void *user, const char *text, size_t size);

#endif
