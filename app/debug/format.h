/* Times, places and bits as both debuggers write them. */
#ifndef APP_DEBUG_FORMAT_H
#define APP_DEBUG_FORMAT_H

#include <crtmcu/debug.h>

/* Returned by value, so that it can stand among printf()'s arguments. */
typedef struct phrase {
    char text[400];
} phrase;

/* Adds to its text, as far as there is room. */
void phrase_extend(phrase *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* In the form of a register's bits. */
#define FLAG_BITS "N V - - D I Z C"

/* Exact to the nanosecond, as `goto` takes it: "12.34525ms". */
phrase format_time(crtmcu_time time);

/* "$8003 <main+3>" */
phrase format_address(const crtmcu *machine, uint16_t address);

/* The same, and " at main.c:12" if it has a line. */
phrase format_place(const crtmcu *machine, uint16_t address);

/* The name of a bit, or "" if it is unused. `bits` may be NULL. */
phrase bit_name(const char *bits, int bit);

/* "INTV=1 INTMR=0"; nothing where the bits only number those of one value. */
phrase format_bits(const char *bits, unsigned value);

/* "$2A (42)", "-5", or the bytes of what is no number. "$FB (251 or -5)" has no known type. */
phrase format_value(crtmcu *machine, const crtmcu_value *value);

/* NULL if there is none. It lasts as crtmcu_register_at()'s result does. */
const crtmcu_register_info *register_by_address(crtmcu *machine, int32_t address);

#endif
