/* ST's TDA9112 deflection processor. docs/companions.md lists what is inferred. */
#ifndef BOARD_PARTS_TDA9112_H
#define BOARD_PARTS_TDA9112_H

#include "board/parts/part.h"

typedef enum tda9112_register {
    TDA9112_HDUTY,
    TDA9112_HPOS,
    TDA9112_HMOIRE,
    TDA9112_BREF,
    TDA9112_VSIZE = 0x07,
    TDA9112_VPOS,
    TDA9112_SCOR,
    TDA9112_CCOR,
    TDA9112_VMOIRE,
    TDA9112_PCC,
    TDA9112_KEYST,
    TDA9112_TCC,
    TDA9112_BCC,
    TDA9112_HSIZE,
    TDA9112_PCAC,
    TDA9112_PARAL,
    TDA9112_TCAC,
    TDA9112_BCAC,
    TDA9112_SYNC_CONTROL = 0x16,
    TDA9112_OUTPUT_CONTROL,
    TDA9112_REGISTER_COUNT
} tda9112_register;

extern const part_kind tda9112_kind;

/* This gives the field that is in effect, scaled to 8 bits. */
uint8_t tda9112_level(const part *base, tda9112_register which);

/* Whether both the horizontal and the vertical output run. */
bool tda9112_is_scanning(const part *base);

bool tda9112_h_is_locked(const part *base);
bool tda9112_v_is_locked(const part *base);

/* This takes "xray", for the X-ray pin above its threshold of 7.9 V, or "none". */
bool tda9112_parse_input(const part *base, const char *text, bool *xray, crtmcu_error *error);
void tda9112_set_xray(part *base, bool is_high);

#endif
