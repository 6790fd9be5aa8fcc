/* The names and phrases that the board file, the scenario and the report share. */
#ifndef EXPLORE_WORDING_H
#define EXPLORE_WORDING_H

#include "explore/results.h"

typedef struct phrase {
    char text[64];
} phrase;

/* "P13", "DAC2" or "register $17 of deflection". */
phrase signal_name(const recipe *plan, int signal);

/* "low", "high" and so on, for a pin's signal or BLINKS. */
const char *level_name(int value);

/* An input of the ADC goes by that name. */
pin_label input_name(const results *found, int pin);

/* The name that a part gets, which is none of the user's. */
phrase part_name(const results *found, const char *wanted);
phrase output_part_name(const results *found, int signal);
phrase ladder_part_name(const results *found, int pin);

/* A button's name, or that of a key within its ladder. */
phrase key_name(const results *found, int index);

bool has_key_on(const results *found, int pin);

/* Whether a `keys` part can stand for the ladder, whose keys then all lie below its rest. */
bool is_plain_ladder(const results *found, int pin);

/* The pin of the mute, or NO_PIN_INDEX. */
int mute_pin(const results *found);

/* Says what an output does, in phrases with semicolons between. */
void describe_output(const results *found, int signal, text_buffer *out);

/* The rows of the board's first on-screen display, in ASCII and with " / " between; or "". */
void read_osd(crtmcu *machine, char *text, size_t size);

/* Writes a string in double quotes, as both JSON and Lua read it. */
void put_quoted(text_buffer *out, const char *text);

/* Writes words as lines of up to 100 columns. The lines begin with `first`, and then with `rest`.
 */
void put_wrapped(text_buffer *out, const char *first, const char *rest, const char *words);

/* One thing that was found. */
typedef struct claim {
    const char *topic;
    const char *statement;
    const char *evidence;
    bool is_guess;
} claim;

/* Reports them in the order of the report. A claim lasts until the callback returns. */
typedef void claim_callback(text_buffer *out, const claim *each, int index);
void list_claims(const results *found, claim_callback *callback, text_buffer *out);

/* What the device is, and why it is taken for that. Returns whether that is a guess. */
bool describe_device(const results *found, int index, text_buffer *statement,
                     text_buffer *evidence);

#endif
