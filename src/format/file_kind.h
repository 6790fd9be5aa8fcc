/* Names for the kinds of file that are given by mistake. */
#ifndef FORMAT_FILE_KIND_H
#define FORMAT_FILE_KIND_H

#include "format/source.h"

/* Returns words that follow "is", such as "a ZIP archive", or NULL. */
const char *foreign_file_kind(const source *file);

#endif
