/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for MAP_ANONYMOUS */
#define _DEFAULT_SOURCE 1

#include "cpu/native/pages.h"

#include "cpu/native/backend.h"

#if NATIVE_HAS_BACKEND

#include <sys/mman.h>

void *pages_map(size_t size)
{
    void *base = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return base == MAP_FAILED ? NULL : base;
}

void pages_unmap(void *base, size_t size)
{
    munmap(base, size);
}

bool pages_make_writable(void *base, size_t size)
{
    return mprotect(base, size, PROT_READ | PROT_WRITE) == 0;
}

bool pages_make_executable(void *base, size_t size)
{
    return mprotect(base, size, PROT_READ | PROT_EXEC) == 0;
}

#endif
