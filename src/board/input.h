/* One thing that the user does to the board. It is made from typed values, or parsed from text. */
#ifndef BOARD_INPUT_H
#define BOARD_INPUT_H

#include "board/part_list.h"
#include "board/pin.h"
#include "board/transfer.h"
#include "format/video_mode.h"

typedef enum input_kind {
    INPUT_PIN,
    INPUT_VIDEO,
    INPUT_TRANSFER,
    INPUT_I2C_RATE,
    INPUT_KEYS,
    INPUT_XRAY,
    INPUT_CONTACT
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
        transfer *transfer; /* The caller owns it. */
        uint32_t rate_hz;
        struct {
            part *ladder;  /* It may be NULL. */
            unsigned held; /* a bit for each of its keys */
            bool sets_buttons;
            uint8_t pressed[MAX_PARTS / 8]; /* a bit for each part on the board */
        } keys;
        struct {
            part *which;
            bool closed;
        } contact;
        struct {
            part *deflection;
            bool is_high;
        } xray;
    };
} input;

bool input_of_drive(const chip_variant *variant, const crtmcu_pin *pin, crtmcu_drive level,
                    input *made, crtmcu_error *error);
bool input_of_voltage(const chip_variant *variant, const crtmcu_pin *pin, int millivolts,
                      input *made, crtmcu_error *error);
bool input_of_messages(const chip_variant *variant, const crtmcu_i2c_message *messages,
                       size_t count, input *made, crtmcu_error *error);
bool input_of_rate(const chip_variant *variant, uint32_t hz, input *made, crtmcu_error *error);

enum { INPUT_TEXT_SIZE = 48 };

/* Writes a pin's input or a rate as input_parse() reads it. Any other kind gives an empty text. */
void input_format(const chip_variant *variant, const input *what, char text[INPUT_TEXT_SIZE]);

/* Parses WHAT=VALUE. */
bool input_parse(const chip_variant *variant, const part_list *parts, const char *assignment,
                 input *parsed, crtmcu_error *error);
bool input_name_is_taken(const chip_variant *variant, const char *name);

#endif
