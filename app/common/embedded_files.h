/* Files that the build puts into the command, with embed_files() of cmake/embed.cmake. */
#ifndef APP_COMMON_EMBEDDED_FILES_H
#define APP_COMMON_EMBEDDED_FILES_H

#include <stddef.h>
#include <string.h>

typedef struct embedded_file {
    const char *name;           /* NULL after the last */
    const unsigned char *bytes; /* followed by a NUL */
    size_t size;
} embedded_file;

extern const embedded_file embedded_lua[];
extern const embedded_file embedded_kit[];      /* the sources for `crtmcu new` */
extern const embedded_file embedded_firmware[]; /* the boot ROM and the generated headers */
extern const embedded_file embedded_sources[];  /* the reference firmware's */

/* NULL if there is none of that name. */
static inline const embedded_file *find_embedded_file(const embedded_file *files, const char *name)
{
    while (files->name && strcmp(files->name, name) != 0)
        files++;
    return files->name ? files : NULL;
}

#endif
