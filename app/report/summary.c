#include "report/activity.h"
#include "report/findings.h"
#include "report/readings.h"
#include "report/report.h"
#include "report/video.h"
#include "setup/reference.h"

#include <crtmcu/debug.h>
#include <crtmcu/monitor.h>
#include <stdio.h>
#include <string.h>

enum { MAX_RESETS_SHOWN = 3, MAX_BYTES_SHOWN = 16 };

enum { EDID_BLOCK = 128, EDID_DESCRIPTORS = 54, EDID_DESCRIPTOR = 18, EDID_NAME_TAG = 0xFC };

static void begin_line(const char *label)
{
    printf("  %-7s", label);
}

static void print_time(crtmcu_time time)
{
    if (time >= CRTMCU_SECOND)
        printf("%.6g s", (double)time / CRTMCU_SECOND);
    else if (time >= CRTMCU_MS)
        printf("%.4g ms", (double)time / CRTMCU_MS);
    else
        printf("%.5g us", (double)time / CRTMCU_US);
}

static void print_headline(crtmcu *machine, ending how, const char *image)
{
    uint16_t pc = (uint16_t)crtmcu_get(machine, CRTMCU_PC);
    printf("%s ran %s for ", crtmcu_chip_of(machine)->title,
           image ? image : "the reference firmware");
    print_time(crtmcu_now(machine));
    printf(" (%lld cycles)", (long long)crtmcu_cycles(machine));
    if (how == ENDED_BY_UNTIL)
        printf(", and reached $%04X", pc);
    else if (how == ENDED_BY_UNDEFINED_OPCODE)
        printf(", and met the undefined opcode $%02X at $%04X", crtmcu_peek(machine, pc), pc);
    else if (how == ENDED_BY_INTERRUPT)
        fputs(", and was interrupted", stdout);
    puts(".");
    begin_line("CPU");
    printf("PC=$%04X A=$%02X X=$%02X Y=$%02X S=$%02X P=$%02X\n", pc, crtmcu_get(machine, CRTMCU_A),
           crtmcu_get(machine, CRTMCU_X), crtmcu_get(machine, CRTMCU_Y),
           crtmcu_get(machine, CRTMCU_SP), crtmcu_get(machine, CRTMCU_P));
}

static void print_undefined_opcode(const crtmcu_undefined_opcode *found)
{
    begin_line("Opcode");
    puts(found->meaning);
    begin_line("Came");
    puts(found->path);
    if (found->call_count) {
        begin_line("Within");
        puts(found->call_chain);
    }
}

static void print_resets(const crtmcu *machine)
{
    size_t count = 0;
    for (const crtmcu_reset *reset; (reset = crtmcu_reset_at(machine, count)); count++) {
        if (count >= MAX_RESETS_SHOWN)
            continue;
        begin_line("Reset");
        printf("%s, at ", reset->cause);
        print_time(reset->time);
        putchar('\n');
    }
    if (count > MAX_RESETS_SHOWN) {
        begin_line("Reset");
        printf("and %zu more\n", count - MAX_RESETS_SHOWN);
    }
}

/* Over DDC1 the block can begin anywhere, and wrap round. */
static bool find_edid(const crtmcu_transfer *transfer, uint8_t edid[EDID_BLOCK])
{
    static const uint8_t header[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
    size_t starts = transfer->is_ddc1 ? transfer->read_size : 1;
    for (size_t start = 0; start < starts && transfer->read_size >= EDID_BLOCK; start++) {
        for (size_t i = 0; i < EDID_BLOCK; i++) {
            size_t at = start + i;
            edid[i] = transfer->read[at < transfer->read_size ? at : at - EDID_BLOCK];
        }
        if (memcmp(edid, header, sizeof header) == 0)
            return true;
    }
    return false;
}

static void print_edid(const uint8_t edid[EDID_BLOCK])
{
    unsigned maker = (unsigned)edid[8] << 8 | edid[9];
    printf("the EDID of %c%c%c", '@' + (maker >> 10 & 31), '@' + (maker >> 5 & 31),
           '@' + (maker & 31));
    for (int at = EDID_DESCRIPTORS; at + EDID_DESCRIPTOR < EDID_BLOCK; at += EDID_DESCRIPTOR) {
        if (edid[at] || edid[at + 1] || edid[at + 3] != EDID_NAME_TAG)
            continue;
        fputs(" \"", stdout);
        for (int i = at + 5; i < at + EDID_DESCRIPTOR && edid[i] >= ' ' && edid[i] <= '~'; i++)
            putchar(edid[i]);
        putchar('"');
    }
    unsigned sum = 0;
    for (int i = 0; i < EDID_BLOCK; i++)
        sum += edid[i];
    printf(", checksum %s", sum % 256 ? "wrong" : "good");
}

static void print_hex(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size && i < MAX_BYTES_SHOWN; i++)
        printf(i ? " %02X" : "%02X", bytes[i]);
    if (size > MAX_BYTES_SHOWN)
        fputs(" ...", stdout);
}

static void print_bytes(const crtmcu_transfer *transfer)
{
    uint8_t edid[EDID_BLOCK];
    fputs(": ", stdout);
    if (find_edid(transfer, edid))
        print_edid(edid);
    else
        print_hex(transfer->read, transfer->read_size);
}

static void print_transfer(const crtmcu_transfer *transfer)
{
    static const char *const failures[] = {
        [CRTMCU_TRANSFER_UNFINISHED] = "the run ended first",
        [CRTMCU_TRANSFER_ADDRESS_NAK] = "the address was not acknowledged",
        [CRTMCU_TRANSFER_DATA_NAK] = "a byte was not acknowledged",
        [CRTMCU_TRANSFER_TIMEOUT] = "the bus was held for 50 ms",
        [CRTMCU_TRANSFER_SDA_STUCK] = "SDA stayed low",
        [CRTMCU_TRANSFER_ARBITRATION_LOST] = "another device pulled SDA low",
        [CRTMCU_TRANSFER_UNFRAMED] = "the bits on SDA have no null bits",
    };
    begin_line(transfer->is_ddc1 ? "DDC1" : "DDC2B");
    if (transfer->status != CRTMCU_TRANSFER_OK) {
        printf("failed: %s\n", failures[transfer->status]);
        return;
    }
    if (transfer->read_size)
        printf("read %zu byte%s in ", transfer->read_size, transfer->read_size == 1 ? "" : "s");
    else
        fputs("acknowledged in ", stdout);
    print_time(transfer->ended - transfer->began);
    if (transfer->read_size)
        print_bytes(transfer);
    putchar('\n');
}

static void print_lines(crtmcu *machine)
{
    bool begun = false;
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++) {
        double active = 0;
        if (strcmp(part->kind, "line") != 0 || !crtmcu_signal(machine, part->name, &active, NULL))
            continue;
        if (!begun)
            begin_line("Lines");
        printf("%s%s %s", begun ? ", " : "", part->name, active != 0 ? "on" : "off");
        begun = true;
    }
    if (begun)
        putchar('\n');
}

static void print_osd(const char *text)
{
    begin_line("OSD");
    if (!*text)
        puts("shows no text");
    for (const char *end; (end = strchr(text, '\n')); text = end + 1) {
        printf("\"%.*s\"\n", (int)(end - text), text);
        if (end[1])
            begin_line("");
    }
}

static void print_i2c_parts(crtmcu *machine)
{
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++) {
        const char *text = crtmcu_osd_text(machine, part->name, NULL);
        if (text)
            print_osd(text);
        if (text || !part->memory || strcmp(part->kind, "eeprom") == 0)
            continue;
        begin_line("I2C");
        printf("%s holds ", part->name);
        print_hex(part->memory, part->memory_size);
        printf(" after %lld write%s\n", (long long)part->writes, part->writes == 1 ? "" : "s");
    }
}

static void print_wait(crtmcu *machine)
{
    crtmcu_wait *wait = is_wait_worth_finding(machine) ? crtmcu_find_wait(machine) : NULL;
    if (!wait)
        return;
    begin_line("Waits");
    puts(wait->message);
    crtmcu_wait_free(wait);
}

void report_summary(crtmcu *machine, ending how, const char *image, const crtmcu_traffic *traffic)
{
    print_headline(machine, how, image);
    if (how == ENDED_BY_UNDEFINED_OPCODE)
        print_undefined_opcode(crtmcu_explain_undefined_opcode(machine));
    else if (how != ENDED_BY_UNTIL)
        print_wait(machine);
    print_resets(machine);
    if (!image && crtmcu_parse_address(machine, "mode_name", &(uint16_t){0}, NULL)) {
        begin_line("Mode");
        reference_print_mode(machine);
    }
    print_formula_modes(machine);
    print_lines(machine);
    traffic_print(traffic, stdout, "  Bus    ");
    print_i2c_parts(machine);
    for (size_t i = 0; crtmcu_transfer_at(machine, i); i++)
        print_transfer(crtmcu_transfer_at(machine, i));
    readings_print_met(machine, stdout);
    if (crtmcu_finding_at(machine, 0))
        puts("Findings:");
    findings_print(machine, stdout, "  ");
}
