/* A snapshot's envelope: its mark, version, size and checksum. docs/snapshots.md has the layout. */
#ifndef FORMAT_SNAPSHOT_H
#define FORMAT_SNAPSHOT_H

#include "format/source.h"
#include "sim/error.h"
#include "sim/serializer.h"

#define SNAPSHOT_MARK "crtmcu snapshot\n"

enum { SNAPSHOT_MAX_MB = 16 };

/* When saving, call these before and after the sections. */
void snapshot_begin(serializer *s);
void snapshot_end(serializer *s);

/* Checks the envelope, and readies a serializer to load the sections. */
bool snapshot_unwrap(serializer *s, const source *file, crtmcu_error *error);

#endif
