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

#ifdef __cplusplus
}
#endif

#endif
