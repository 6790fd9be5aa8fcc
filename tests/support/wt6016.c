#include "support/wt6016.h"

enum { LDA_ABSOLUTE = 0xAD, PATCH = 0xFF10 };
enum { LOGGED = 0x80, SENT = 0x81, STATUSES = 0x90, BUFFERS = 0xB0, LOG_SIZE = 0x20 };

crtmcu *boot_wt6016(const char *program)
{
    return boot("wt6016", format_text("ldx #$9F\n txs\n%s", program));
}

unsigned wt6016_load(crtmcu *machine, unsigned address)
{
    const uint8_t code[] = {LDA_ABSOLUTE, (uint8_t)address, (uint8_t)(address >> 8)};
    for (size_t i = 0; i < sizeof code; i++)
        assert_true(crtmcu_poke(machine, (uint16_t)(PATCH + i), code[i]));

    unsigned resume = crtmcu_get(machine, CRTMCU_PC);
    crtmcu_set(machine, CRTMCU_PC, PATCH);
    run_to(machine, format_text("%zu", PATCH + sizeof code), crtmcu_now(machine) + MS);
    crtmcu_set(machine, CRTMCU_PC, resume);
    return crtmcu_get(machine, CRTMCU_A);
}

void wt6016_await(crtmcu *machine, unsigned bits)
{
    crtmcu_time limit = crtmcu_now(machine) + 100 * MS;
    while (!(crtmcu_peek(machine, INTCON) & bits)) {
        assert_true(crtmcu_now(machine) < limit);
        run_for(machine, 2 * US);
    }
}

unsigned wt6016_take_count(crtmcu *machine)
{
    wt6016_await(machine, FRDY);
    unsigned low = wt6016_load(machine, SYNC2) & 0x03;
    return wt6016_load(machine, SYNC1) << 2 | low;
}

const char *wt6016_clock_vsync(crtmcu *machine, unsigned pulses)
{
    char *levels = format_text("%*s", (int)pulses, "");
    crtmcu_time first = crtmcu_now(machine) + 2 * US;
    send_pulses(machine, "VSYNC", (pulse_train){first, 2 * US, 10 * US, (int)pulses, false});
    for (unsigned i = 0; i < pulses; i++) {
        run_until(machine, first + i * 10 * US + 7 * US);
        levels[i] = crtmcu_level(machine, "SDA1") ? '1' : '0';
    }
    return levels;
}

static const char ddc_firmware[] = "        lda #0\n"
                                   "        sta logged\n"
                                   "        sta sent\n"
                                   "        lda #control\n"
                                   "        sta DDCCON\n"
                                   "        lda #$10\n" /* IEN_D */
                                   "        sta INTCON\n"
                                   "        cli\n"
                                   "        jmp halt\n"
                                   "nmi:    pha\n"
                                   "        lda DDCCON\n"
                                   "        bmi ddc2b\n"
                                   "        jsr send\n"
                                   "        pla\n"
                                   "        rti\n"
                                   "ddc2b:  ldx logged\n"
                                   "        inc logged\n"
                                   "        sta statuses,x\n"
                                   "        ldy DDCDATA\n"
                                   "        sty buffers,x\n"
                                   "        and #$28\n" /* RW without STOP */
                                   "        cmp #$20\n"
                                   "        bne let_go\n"
                                   "        jsr send\n"
                                   "let_go: lda #control\n"
                                   "        sta DDCCON\n"
                                   "        pla\n"
                                   "        rti\n"
                                   "send:   ldx sent\n"
                                   "        inc sent\n"
                                   "        lda bytes,x\n"
                                   "        sta DDCDATA\n"
                                   "        rts\n";

crtmcu *wt6016_serve_ddc(unsigned ddccon, const char *bytes)
{
    crtmcu *machine = boot_wt6016(
        format_text("logged = %d\nsent = %d\nstatuses = %d\nbuffers = %d\ncontrol = %u\n"
                    "%sbytes: .byte %s",
                    LOGGED, SENT, STATUSES, BUFFERS, ddccon, ddc_firmware, bytes));
    run_to(machine, "halt", 100 * US);
    return machine;
}

static const char *logged(crtmcu *machine, unsigned address)
{
    run_for(machine, 30 * US); /* for the handler to see the STOP */
    uint8_t bytes[LOG_SIZE];
    unsigned count = crtmcu_peek(machine, LOGGED);
    assert_in_range(count, 0, LOG_SIZE);
    for (unsigned i = 0; i < count; i++)
        bytes[i] = crtmcu_peek(machine, (uint16_t)(address + i));
    return hex_text(bytes, count);
}

const char *wt6016_logged_statuses(crtmcu *machine)
{
    return logged(machine, STATUSES);
}

const char *wt6016_logged_buffers(crtmcu *machine)
{
    return logged(machine, BUFFERS);
}
