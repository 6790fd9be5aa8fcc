#include "support/i2c_nt6862.h"

const channel channels[2] = {
    {0, "SCL0", "SDA0", 0x19, 0x1C, 0x21, 0x22, 0x23, 0x24, 0x25},
    {1, "SCL1", "SDA1", 0x1A, 0x1D, 0x26, 0x27, 0x28, 0x29, 0x2A},
};

/* RAM that the test shares with the firmware. */
enum { REQUEST = 0x80, ADDRESS, VALUE, HANDLED, SENT, RECEIVED, OUTBOX = 0x100, INBOX = 0x200 };
enum { REQUEST_WRITE = 0x01, REQUEST_READ = 0x80, BOX_SIZE = 128 };

static const char firmware[] = "request = $80\n"
                               "address = $81\n"
                               "value = $82\n"
                               "handled = $83\n"
                               "sent = $84\n"
                               "received = $85\n"
                               "pending = $86\n"
                               "outbox = $100\n"
                               "inbox = $200\n"
                               "       ldx #$FF\n"
                               "       txs\n"
                               "       lda #0\n"
                               "       sta handled\n"
                               "       sta sent\n"
                               "       sta received\n"
                               "       cli\n"
                               "done:  lda #0\n"
                               "       sta request\n"
                               "idle:  lda #$55\n"
                               "       sta CLRWDT\n"
                               "       lda request\n"
                               "       beq idle\n"
                               "       bmi read\n"
                               "       ldx address\n"
                               "       lda value\n"
                               "       sta 0,x\n"
                               "       jmp done\n"
                               "read:  ldx address\n"
                               "       lda 0,x\n"
                               "       jmp done\n"
                               "irq:   pha\n"
                               "       lda FLAGS\n"
                               "       and ENABLES\n"
                               "       sta FLAGS\n"
                               "       sta pending\n"
                               "       ora handled\n"
                               "       sta handled\n"
                               "       lda pending\n"
                               "       and #$14 ; INTA, INTRX\n"
                               "       beq :+\n"
                               "       ldy received\n"
                               "       lda RXDAT\n"
                               "       sta inbox,y\n"
                               "       inc received\n"
                               ":      lda pending\n"
                               "       and #$08 ; INTTX\n"
                               "       beq :+\n"
                               "       ldy sent\n"
                               "       lda outbox,y\n"
                               "       sta TXDAT\n"
                               "       inc sent\n"
                               ":      pla\n"
                               "       rti\n";

crtmcu *boot_ddc(const char *chip, const channel *served)
{
    crtmcu *machine =
        boot(chip, format_text("FLAGS = %d\nENABLES = %d\nRXDAT = %d\nTXDAT = %d\n%s", served->irq,
                               served->ieirq, served->rxdat, served->txdat, firmware));
    run_to(machine, "idle", 1 * MS);
    return machine;
}

void join_channels(crtmcu *machine)
{
    wire(machine, "SCL1", "SCL0");
    wire(machine, "SDA1", "SDA0");
}

crtmcu *boot_slave(const char *chip, const channel *served)
{
    crtmcu *machine = boot_ddc(chip, served);
    put(machine, served->con, 0);
    /* §9: channel 1's pins carry PWM until it is enabled, so it joins the bus after that. */
    if (served->number == 1)
        join_channels(machine);
    return machine;
}

static uint8_t request(crtmcu *machine, uint8_t kind, uint8_t address, uint8_t value)
{
    /* Past the loop's clearing of the last request. */
    while (crtmcu_peek(machine, REQUEST) != 0)
        run_for(machine, 1);
    crtmcu_poke(machine, ADDRESS, address);
    crtmcu_poke(machine, VALUE, value);
    crtmcu_poke(machine, REQUEST, kind);
    run_to(machine, "done", crtmcu_now(machine) + 1 * MS);
    return (uint8_t)crtmcu_get(machine, CRTMCU_A);
}

void put(crtmcu *machine, uint8_t address, unsigned value)
{
    request(machine, REQUEST_WRITE, address, (uint8_t)value);
}

uint8_t get(crtmcu *machine, uint8_t address)
{
    return request(machine, REQUEST_READ, address, 0);
}

void await_flag(crtmcu *machine, const channel *ch, unsigned flag)
{
    crtmcu_time limit = crtmcu_now(machine) + 20 * MS;
    while (!(crtmcu_peek(machine, ch->irq) & flag)) {
        if (crtmcu_now(machine) > limit)
            fail_msg("flag $%02X of channel %u was not set", flag, ch->number);
        run_for(machine, 1 * US);
    }
    put(machine, ch->irq, flag);
}

void serve(crtmcu *machine, const channel *served, const char *hex)
{
    size_t count = strlen(hex) / 2;
    assert_true(count <= BOX_SIZE);
    for (size_t i = 0; i < BOX_SIZE; i++) {
        const char *digits = i < count ? format_text("%.2s", hex + 2 * i) : "FF";
        crtmcu_poke(machine, (uint16_t)(OUTBOX + i), (uint8_t)strtoul(digits, NULL, 16));
    }
    crtmcu_poke(machine, SENT, 0);
    put(machine, served->ieirq, INTA | INTRX | INTTX);
}

const char *received(crtmcu *machine)
{
    uint8_t bytes[BOX_SIZE];
    run_for(machine, 50 * US);
    size_t count = crtmcu_peek(machine, RECEIVED);
    assert_true(count <= BOX_SIZE);
    for (size_t i = 0; i < count; i++)
        bytes[i] = crtmcu_peek(machine, (uint16_t)(INBOX + i));
    return hex_text(bytes, count);
}

unsigned handled_flags(crtmcu *machine)
{
    run_for(machine, 50 * US);
    return crtmcu_peek(machine, HANDLED);
}
