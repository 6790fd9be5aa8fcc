#include "check/list.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *id;
    topic topic;
    const char *text;
} rules[RULE_COUNT] = {
    [RULE_UNINITIALISED] = {"uninitialised-read", TOPIC_RAM, "RAM is undetermined at power-up"},
    [RULE_WRITE_ONLY_READ] = {"write-only-read", TOPIC_MAP, "the register can only be written"},
    [RULE_READ_ONLY_WRITE] = {"read-only-write", TOPIC_MAP, "the register can only be read"},
    [RULE_ROM_WRITE] = {"rom-write", TOPIC_MAP, "a store does not change ROM"},
    [RULE_UNMAPPED_WRITE] = {"unmapped-write", TOPIC_MAP, "the address has no RAM or register"},
    [RULE_UNMAPPED_EXECUTE] = {"unmapped-execute", TOPIC_MAP, "only ROM and RAM can hold code"},
    [RULE_STACK_WRAP] = {"stack-wrap", TOPIC_RAM, "the stack has only $0100 to $01FF"},
    [RULE_STACK_OUTSIDE_RAM] = {"stack-outside-ram", TOPIC_RAM, "firmware must point S into RAM"},
    [RULE_STACK_OVERRUN] = {"stack-overrun", TOPIC_RAM,
                            "the stack and the variables share one RAM"},
    [RULE_INTERRUPT_NOT_CLEARED] = {"interrupt-not-cleared", TOPIC_INTERRUPTS,
                                    "a handler must clear its request before it returns"},
    [RULE_WATCHDOG] = {"watchdog-reset", TOPIC_WATCHDOG,
                       "firmware must clear the watchdog about twice a second, or more often"},
    [RULE_PWM_ZERO] = {"pwm-zero", TOPIC_PWM, "a value of $00 makes a PWM's output unstable"},
    [RULE_MUST_BE_ZERO] = {"must-be-zero", TOPIC_MAP, "bits marked 0 must be written as 0"},
    [RULE_ADC_RANGE] = {"adc-range", TOPIC_ADC, "the ADC is linear only from 30% to 70% of VDD"},
    [RULE_DDC1_UNDERRUN] = {"ddc1-underrun", TOPIC_DDC1,
                            "the next byte must be written before the shift register is empty"},
    [RULE_CONTENTION] = {"contention", TOPIC_PORTS,
                         "an output that drives high must not be pulled low"},
    [RULE_I2C_TIMING] = {"i2c-timing", TOPIC_I2C_TIMING, "the DDC lines have least times"},
    [RULE_SYNC_TIMING] = {"sync-timing", TOPIC_SYNC_TIMING, "the sync inputs have a range"},
};

const char *finding_id_at(size_t index)
{
    return index < RULE_COUNT ? rules[index].id : NULL;
}

static void describe(finding *entry, const chip_variant *variant, rule broken, int pin)
{
    const char *section = variant->limits->sections[rules[broken].topic];
    if (section)
        snprintf(entry->rule_text, sizeof entry->rule_text, "%s (datasheet: %s)",
                 rules[broken].text, section);
    else
        snprintf(entry->rule_text, sizeof entry->rule_text, "%s", rules[broken].text);
    entry->rule = broken;
    entry->pin = pin;
    entry->info.id = rules[broken].id;
    entry->info.message = entry->message;
    entry->info.rule = entry->rule_text;
    entry->info.pin = pin == NO_PIN ? NULL : variant->family->pins[pin].name;
}

static finding *find(finding_list *self, rule broken, uint16_t pc, int pin)
{
    for (finding *each = self->entries; each < self->entries + self->count; each++)
        if (each->rule == broken && each->pin == pin && (pin != NO_PIN || each->info.pc == pc))
            return each;
    return NULL;
}

void finding_add(finding_list *self, rule broken, uint16_t pc, int pin, const char *format, ...)
{
    finding *entry = find(self, broken, pc, pin);
    if (!entry && self->count == MAX_FINDINGS)
        return;
    if (!entry) {
        entry = &self->entries[self->count++];
        entry->info = (crtmcu_finding){.pc = pc, .time = self->chip->sim->now};
        describe(entry, self->chip->variant, broken, pin);
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(entry->message, sizeof entry->message, format, arguments);
        va_end(arguments);
    }
    entry->info.count++;
    if (self->on_finding)
        self->on_finding(self->on_finding_user, &entry->info);
}

static bool is_printable(const char *text)
{
    while (*text >= ' ' && *text <= '~')
        text++;
    return !*text;
}

void finding_list_serialize(finding_list *self, serializer *s)
{
    const chip_variant *variant = self->chip->variant;
    self->count = (size_t)serialize_choice(s, (int64_t)self->count, MAX_FINDINGS);
    for (finding *each = self->entries; each < self->entries + self->count; each++) {
        rule broken = (rule)serialize_choice(s, each->rule, RULE_COUNT - 1);
        int pin = (int)serialize_number(s, each->pin, NO_PIN, variant->family->pin_count - 1);
        const char *message = serialize_text(s, each->message);
        serialize_word(s, &each->info.pc);
        serialize_counter64(s, &each->info.count);
        serialize_past_time(s, &each->info.time);
        if (serializer_is_loading(s) && serializer_require(s, is_printable(message))) {
            describe(each, variant, broken, pin);
            snprintf(each->message, sizeof each->message, "%s", message);
        }
    }
}
