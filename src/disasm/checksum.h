/*
 * Keeps a ROM's check of itself passing after a patch, by experiment.
 *
 * A copy of the machine boots the original, which shows the range that is summed and the way that
 * the firmware goes after it. Then copies boot the patched ROM with one repair after another, until
 * one goes the same way. The first repair stores the sum that the firmware itself has worked out,
 * and so needs no knowledge of the algorithm. The others are those of balance.h.
 */
#ifndef DISASM_CHECKSUM_H
#define DISASM_CHECKSUM_H

#include "machine/machine.h"

#include <crtmcu/dump.h>

struct crtmcu_original {
    uint8_t bytes[CPU_ADDRESSES];
    char *snapshot; /* NULL if the machine could not be saved */
    size_t snapshot_size;
    uint32_t rom_base;

    /* What crtmcu_mend_checksum() gives. */
    crtmcu_checksum result;
    uint8_t mended[CPU_ADDRESSES];
};

/* Each is documented at the public function with crtmcu_ before its name. */
crtmcu_original *original_new(crtmcu *machine, crtmcu_error *error);
void original_free(crtmcu_original *self);
const crtmcu_checksum *mend_checksum(crtmcu_original *self, const crtmcu *patched,
                                     crtmcu_error *error);

#endif
