/* Memory from the operating system, which is never writable and executable at once. */
#ifndef CPU_NATIVE_PAGES_H
#define CPU_NATIVE_PAGES_H

#include <stdbool.h>
#include <stddef.h>

/* Sizes and offsets are multiples of this, which is the largest page size in common use. */
enum { PAGES_ALIGNMENT = 0x10000 };

/* Gives zeroed, writable memory that costs nothing until it is touched, or NULL. */
void *pages_map(size_t size);
void pages_unmap(void *base, size_t size);

/* Each takes the other right away, and returns false if the system refuses. */
bool pages_make_writable(void *base, size_t size);
bool pages_make_executable(void *base, size_t size);

#endif
