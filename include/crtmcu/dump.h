/* Examining and patching a dump. docs/disasm.md and docs/debugger.md have the rules. */
#ifndef CRTMCU_DUMP_H
#define CRTMCU_DUMP_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The code/data log: which bytes of an image ran, and which were read. ---- */

typedef struct crtmcu_code_log crtmcu_code_log;

/* An empty log of the image that the machine holds. It may outlive the machine. */
crtmcu_code_log *crtmcu_code_log_new(const crtmcu *machine, crtmcu_error *error);
void crtmcu_code_log_free(crtmcu_code_log *log);

/*
 * Adds what this machine runs from now on, in place of any machine before. Instructions that
 * differ from the log's image are left out. Pass NULL, or free the log, before the machine is
 * freed.
 */
void crtmcu_code_log_watch(crtmcu_code_log *log, crtmcu *machine);

/* Adds what a file holds. It refuses the log of another image. */
bool crtmcu_code_log_load(crtmcu_code_log *log, const char *name, const void *bytes, size_t size,
                          crtmcu_error *error);
void crtmcu_code_log_save(const crtmcu_code_log *log, crtmcu_text_callback *callback, void *user);

typedef enum crtmcu_listing {
    CRTMCU_LISTING_SOURCE, /* as from crtmcu_disassemble() */
    CRTMCU_LISTING_LABELS  /* the source's labels, for crtmcu_load_symbols() */
} crtmcu_listing;

/* As crtmcu_disassemble(), with the help of a log, which may be NULL. */
bool crtmcu_disassemble_with_log(const crtmcu *machine, const crtmcu_dump *dump,
                                 const crtmcu_code_log *log, crtmcu_listing what,
                                 crtmcu_text_callback *callback, void *user, crtmcu_error *error);

/*
 * Finds the instructions in the machine's ROM as the disassembler does. `is_code` has an element
 * for each of the 65536 addresses. Those that are true beforehand are known to be instructions.
 */
bool crtmcu_find_code(const crtmcu *machine, bool *is_code, crtmcu_error *error);

/* ---- Patching ---- */

/* One instruction in ca65's syntax, with the machine's symbols. Gives its size, or 0. */
size_t crtmcu_assemble(const crtmcu *machine, uint16_t address, const char *text, uint8_t bytes[3],
                       crtmcu_error *error);

/* A machine as it is before any patch. It may outlive the machine. */
typedef struct crtmcu_original crtmcu_original;

crtmcu_original *crtmcu_original_new(crtmcu *machine, crtmcu_error *error);
void crtmcu_original_free(crtmcu_original *original);

/* All 64K, of which the ROM is meant. */
const uint8_t *crtmcu_original_memory(const crtmcu_original *original);

typedef enum crtmcu_checksum_state {
    CRTMCU_CHECKSUM_NONE,   /* The firmware sums no ROM as it boots. */
    CRTMCU_CHECKSUM_PASSES, /* The patched ROM boots as the original does. */
    CRTMCU_CHECKSUM_MENDED, /* It does so with the changes in `memory`. */
    CRTMCU_CHECKSUM_FAILS
} crtmcu_checksum_state;

typedef struct crtmcu_checksum {
    crtmcu_checksum_state state;
    uint16_t first; /* of the range that is summed */
    uint16_t last;
    uint16_t pc;           /* of an instruction that reads it */
    const char *method;    /* of the repair, such as "8-bit sum" */
    const uint8_t *memory; /* all 64K, with the patch and the repair */
} crtmcu_checksum;

/*
 * Boots copies of the original to find its ROM checksum, and a repair that keeps it right for the
 * patched machine's ROM. It changes no machine. The result lasts until the next call.
 */
const crtmcu_checksum *crtmcu_mend_checksum(crtmcu_original *original, const crtmcu *patched,
                                            crtmcu_error *error);

#ifdef __cplusplus
}
#endif

#endif
