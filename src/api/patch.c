/* Assembling an instruction, and keeping a ROM's checksum right. */
#include "disasm/assembler.h"
#include "disasm/checksum.h"

size_t crtmcu_assemble(const crtmcu *machine, uint16_t address, const char *text, uint8_t bytes[3],
                       crtmcu_error *error)
{
    return assemble(machine, address, text, bytes, error);
}

crtmcu_original *crtmcu_original_new(crtmcu *machine, crtmcu_error *error)
{
    return original_new(machine, error);
}

void crtmcu_original_free(crtmcu_original *original)
{
    original_free(original);
}

const uint8_t *crtmcu_original_memory(const crtmcu_original *original)
{
    return original->bytes;
}

const crtmcu_checksum *crtmcu_mend_checksum(crtmcu_original *original, const crtmcu *patched,
                                            crtmcu_error *error)
{
    return mend_checksum(original, patched, error);
}
