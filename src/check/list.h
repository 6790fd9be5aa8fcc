/* The findings so far: one for each rule and place, with a count. */
#ifndef CHECK_LIST_H
#define CHECK_LIST_H

#include "chip/chip.h"
#include "sim/error.h"

typedef enum rule {
    RULE_UNINITIALISED,
    RULE_WRITE_ONLY_READ,
    RULE_READ_ONLY_WRITE,
    RULE_ROM_WRITE,
    RULE_UNMAPPED_WRITE,
    RULE_UNMAPPED_EXECUTE,
    RULE_STACK_WRAP,
    RULE_STACK_OUTSIDE_RAM,
    RULE_STACK_OVERRUN,
    RULE_INTERRUPT_NOT_CLEARED,
    RULE_WATCHDOG,
    RULE_PWM_ZERO,
    RULE_MUST_BE_ZERO,
    RULE_ADC_RANGE,
    RULE_DDC1_UNDERRUN,
    RULE_CONTENTION,
    RULE_I2C_TIMING,
    RULE_SYNC_TIMING,
    RULE_COUNT
} rule;

/* Random bytes as firmware would break rules in thousands of places. */
enum { MAX_FINDINGS = 256, NO_PIN = -1 };

typedef struct finding {
    crtmcu_finding info;
    rule rule;
    int pin;
    char message[160];
    char rule_text[160];
} finding;

typedef struct finding_list {
    chip *chip;
    size_t count;
    finding entries[MAX_FINDINGS];
    /* May be NULL. It is called for every occurrence, with the count already raised. */
    void (*on_finding)(void *user, const crtmcu_finding *found);
    void *on_finding_user;
} finding_list;

/* The place is the pin, or without one `pc`. The message is formatted only the first time. */
void finding_add(finding_list *self, rule broken, uint16_t pc, int pin, const char *format, ...)
    PRINTF_LIKE(5, 6);

/* From index 0 until NULL. */
const char *finding_id_at(size_t index);

void finding_list_serialize(finding_list *self, serializer *s);

#endif
