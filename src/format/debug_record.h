/* One line of ld65's debug file: `span id=3,seg=1,start=0x10,name="a,b"`. */
#ifndef FORMAT_DEBUG_RECORD_H
#define FORMAT_DEBUG_RECORD_H

#include "format/text.h"

typedef enum record_key {
    KEY_ID,
    KEY_NAME,
    KEY_FILE,
    KEY_LINE,
    KEY_SPAN,
    KEY_TYPE,
    KEY_SEG,
    KEY_START,
    KEY_SIZE,
    KEY_VAL,
    KEY_SYM,
    KEY_PARENT,
    KEY_ONAME,
    KEY_MAJOR,
    KEY_SCOPE,
    KEY_SC,
    KEY_OFFS,
    KEY_REF,
    KEY_COUNT
} record_key;

typedef struct debug_record {
    const char *values[KEY_COUNT]; /* each runs on to the line's end; NULL if it is not there */
    size_t name_length;            /* the name's value begins after its quote */
} debug_record;

/* `text` is what follows the line's first word. Other keys are passed over. */
bool record_parse(debug_record *self, const char *text);

/* False if it is missing or no number. */
bool record_number(const debug_record *self, record_key key, uint32_t *value);

/* Takes the next of a list such as "3+7+12", from a cursor that may be NULL. */
bool record_next(const char **list, uint32_t *value);

#endif
