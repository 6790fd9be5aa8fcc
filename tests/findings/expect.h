/* What the tests of findings share: the families, and checks of a machine's list. */
#ifndef FINDINGS_EXPECT_H
#define FINDINGS_EXPECT_H

#include "support/rig.h"

/* `sections` are the datasheet's own numbers or headings. */
static const struct family {
    const char *chip;
    unsigned stack_top;
    const char *write_only, *read_only, *pwm, *scl, *sda;
    struct {
        const char *ram, *map, *interrupts, *watchdog, *ports, *ddc1;
    } sections;
} families[] = {
    /* clang-format off */
    {"nt68f62", 0xFF, "PT2DIR", "HCNTL", "DACH0", "P31", "P30",
     {"section 3", "sections 3 to 5", "section 11", "section 10", "section 12", "section 15.1"}},
    {"nt6862", 0xFF, "BT", "IRQPOLL", "DACH12", "P31", "P30",
     {"section 3", "sections 3 to 5", "section 11", "section 10", "section 12", "section 15.1"}},
    {"nt68p61a", 0xFF, "IEX", "IRQX", "DACH0", "P31", "P30",
     {"section 4", "sections 3 to 5", "section 11", "section 10", "section 12", "section 15.1"}},
    {"wt6016", 0x9F, "PBOE", NULL, "DUTY0", "PD0", "PD1",
     {"RAM", "ROM, RAM and Register Map", "Interrupt Control", "Watch-Dog Timer", "I/O Ports",
      "DDC Interface"}},
    /* clang-format on */
};

#define NT68F62 (&families[0])
#define NT6862 (&families[1])
#define NT68P61A (&families[2])
#define WT6016 (&families[3])

#define FOR_EACH_FAMILY(name)                                                                      \
    for (const struct family *(name) = families; (name) < families + COUNT_OF(families); (name)++)

#define FEED_FOR_EVER "\nfeed: lda #$55\n sta CLRWDT\n jmp feed\n"

/* With the stack set. The program may use TOP, WRITE_ONLY and PWM. */
static inline crtmcu *start(const struct family *f, const char *program)
{
    return boot(f->chip, format_text("TOP = %u\nWRITE_ONLY = %s\nPWM = %s\n ldx #TOP\n txs\n%s",
                                     f->stack_top, f->write_only, f->pwm, program));
}

static inline crtmcu *ran(const struct family *f, const char *program)
{
    crtmcu *machine = start(f, program);
    run_to(machine, "halt", 50 * MS);
    return machine;
}

static inline void expect_no_more_than(const crtmcu *machine, size_t count)
{
    const crtmcu_finding *extra = crtmcu_finding_at(machine, count);
    if (extra)
        fail_msg("%s: %s at $%04X: %s", crtmcu_chip_of(machine)->name, extra->id, extra->pc,
                 extra->message);
}

static inline void expect_none(const crtmcu *machine)
{
    expect_no_more_than(machine, 0);
}

typedef struct expected {
    const char *id;
    const char *label; /* of the instruction at fault, or NULL */
    const char *pin;
    int64_t count;       /* 0 for 1 */
    const char *message; /* a part of it */
    const char *section;
} expected;

static inline const crtmcu_finding *expect_at(const crtmcu *machine, size_t index, expected wanted)
{
    const crtmcu_finding *found = crtmcu_finding_at(machine, index);
    if (!found) {
        fail_msg("%s: no %s (%s)", crtmcu_chip_of(machine)->name, wanted.id, wanted.message);
        abort();
    }
    assert_string_equal(found->id, wanted.id);
    assert_contains(found->message, wanted.message);
    assert_contains(found->rule, format_text("(datasheet: %s)", wanted.section));
    assert_string_equal(found->pin ? found->pin : "none", wanted.pin ? wanted.pin : "none");
    assert_int_equal(found->count, wanted.count ? wanted.count : 1);
    uint16_t pc = found->pc;
    if (wanted.label)
        assert_true(crtmcu_parse_address(machine, wanted.label, &pc, NULL));
    assert_int_equal(found->pc, pc);
    return found;
}

static inline const crtmcu_finding *expect_only(const crtmcu *machine, expected wanted)
{
    const crtmcu_finding *found = expect_at(machine, 0, wanted);
    expect_no_more_than(machine, 1);
    return found;
}

#endif
