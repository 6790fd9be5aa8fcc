/* One thing that the user does to the board, parsed from WHAT=VALUE. */
#ifndef BOARD_INPUT_H
#define BOARD_INPUT_H

#include "board/part_list.h"
#include "board/transfer.h"
#include "chip/family.h"
#include "format/video_mode.h"

typedef enum input_kind {
    INPUT_PIN,
    INPUT_VIDEO,
    INPUT_TRANSFER,
    INPUT_I2C_RATE,
    INPUT_KEYS
} input_kind;

typedef struct input {
    input_kind kind;
    union {
        struct {
            int index;
            drive strength;
            int millivolts;
        } pin;
        video_mode video;
        transfer *transfer; /* the caller's to free */
        uint32_t rate_hz;
        struct {
            part *ladder;
            unsigned held;
        } keys;
    };
} input;

bool input_parse(const chip_variant *variant, const part_list *parts, const char *assignment,
                 input *parsed, crtmcu_error *error);
bool input_name_is_taken(const chip_variant *variant, const char *name);

/* variant_find_pin() with an error that lists the pins. */
bool find_pin(const chip_variant *variant, const char *name, int *pin, crtmcu_error *error);

#endif
