#include "cpu/isa/relatives.h"

#include <stdio.h>

enum { PATTERN_SIZE = 10 };

/* In a pattern, Z stands for the next byte, W for the next word and R for a branch's target. */
/* clang-format off */
static const struct {
    char on_65c02[PATTERN_SIZE];
    char on_nmos[PATTERN_SIZE];
} patterns[256] = {
    [0x02] = {"nop", "jam"},                    [0x03] = {"nop", "slo (Z,x)"},
    [0x04] = {"tsb Z", "nop Z"},                [0x07] = {"rmb0 Z", "slo Z"},
    [0x0B] = {"nop", "anc #Z"},                 [0x0C] = {"tsb W", "nop W"},
    [0x0F] = {"bbr0 Z,R", "slo W"},             [0x12] = {"ora (Z)", "jam"},
    [0x13] = {"nop", "slo (Z),y"},              [0x14] = {"trb Z", "nop Z,x"},
    [0x17] = {"rmb1 Z", "slo Z,x"},             [0x1A] = {"inc a", "nop"},
    [0x1B] = {"nop", "slo W,y"},                [0x1C] = {"trb W", "nop W,x"},
    [0x1F] = {"bbr1 Z,R", "slo W,x"},           [0x22] = {"nop", "jam"},
    [0x23] = {"nop", "rla (Z,x)"},              [0x27] = {"rmb2 Z", "rla Z"},
    [0x2B] = {"nop", "anc #Z"},                 [0x2F] = {"bbr2 Z,R", "rla W"},
    [0x32] = {"and (Z)", "jam"},                [0x33] = {"nop", "rla (Z),y"},
    [0x34] = {"bit Z,x", "nop Z,x"},            [0x37] = {"rmb3 Z", "rla Z,x"},
    [0x3A] = {"dec a", "nop"},                  [0x3B] = {"nop", "rla W,y"},
    [0x3C] = {"bit W,x", "nop W,x"},            [0x3F] = {"bbr3 Z,R", "rla W,x"},
    [0x42] = {"nop", "jam"},                    [0x43] = {"nop", "sre (Z,x)"},
    [0x44] = {"nop", "nop Z"},                  [0x47] = {"rmb4 Z", "sre Z"},
    [0x4B] = {"nop", "alr #Z"},                 [0x4F] = {"bbr4 Z,R", "sre W"},
    [0x52] = {"eor (Z)", "jam"},                [0x53] = {"nop", "sre (Z),y"},
    [0x54] = {"nop", "nop Z,x"},                [0x57] = {"rmb5 Z", "sre Z,x"},
    [0x5A] = {"phy", "nop"},                    [0x5B] = {"nop", "sre W,y"},
    [0x5C] = {"nop", "nop W,x"},                [0x5F] = {"bbr5 Z,R", "sre W,x"},
    [0x62] = {"nop", "jam"},                    [0x63] = {"nop", "rra (Z,x)"},
    [0x64] = {"stz Z", "nop Z"},                [0x67] = {"rmb6 Z", "rra Z"},
    [0x6B] = {"nop", "arr #Z"},                 [0x6F] = {"bbr6 Z,R", "rra W"},
    [0x72] = {"adc (Z)", "jam"},                [0x73] = {"nop", "rra (Z),y"},
    [0x74] = {"stz Z,x", "nop Z,x"},            [0x77] = {"rmb7 Z", "rra Z,x"},
    [0x7A] = {"ply", "nop"},                    [0x7B] = {"nop", "rra W,y"},
    [0x7C] = {"jmp (W,x)", "nop W,x"},          [0x7F] = {"bbr7 Z,R", "rra W,x"},
    [0x80] = {"bra R", "nop #Z"},               [0x82] = {"nop", "nop #Z"},
    [0x83] = {"nop", "sax (Z,x)"},              [0x87] = {"smb0 Z", "sax Z"},
    [0x89] = {"bit #Z", "nop #Z"},              [0x8B] = {"nop", "ane #Z"},
    [0x8F] = {"bbs0 Z,R", "sax W"},             [0x92] = {"sta (Z)", "jam"},
    [0x93] = {"nop", "sha (Z),y"},              [0x97] = {"smb1 Z", "sax Z,y"},
    [0x9B] = {"nop", "tas W,y"},                [0x9C] = {"stz W", "shy W,x"},
    [0x9E] = {"stz W,x", "shx W,y"},            [0x9F] = {"bbs1 Z,R", "sha W,y"},
    [0xA3] = {"nop", "lax (Z,x)"},              [0xA7] = {"smb2 Z", "lax Z"},
    [0xAB] = {"nop", "lax #Z"},                 [0xAF] = {"bbs2 Z,R", "lax W"},
    [0xB2] = {"lda (Z)", "jam"},                [0xB3] = {"nop", "lax (Z),y"},
    [0xB7] = {"smb3 Z", "lax Z,y"},             [0xBB] = {"nop", "las W,y"},
    [0xBF] = {"bbs3 Z,R", "lax W,y"},           [0xC2] = {"nop", "nop #Z"},
    [0xC3] = {"nop", "dcp (Z,x)"},              [0xC7] = {"smb4 Z", "dcp Z"},
    [0xCB] = {"wai", "axs #Z"},                 [0xCF] = {"bbs4 Z,R", "dcp W"},
    [0xD2] = {"cmp (Z)", "jam"},                [0xD3] = {"nop", "dcp (Z),y"},
    [0xD4] = {"nop", "nop Z,x"},                [0xD7] = {"smb5 Z", "dcp Z,x"},
    [0xDA] = {"phx", "nop"},                    [0xDB] = {"stp", "dcp W,y"},
    [0xDC] = {"nop", "nop W,x"},                [0xDF] = {"bbs5 Z,R", "dcp W,x"},
    [0xE2] = {"nop", "nop #Z"},                 [0xE3] = {"nop", "isc (Z,x)"},
    [0xE7] = {"smb6 Z", "isc Z"},               [0xEB] = {"nop", "sbc #Z"},
    [0xEF] = {"bbs6 Z,R", "isc W"},             [0xF2] = {"sbc (Z)", "jam"},
    [0xF3] = {"nop", "isc (Z),y"},              [0xF4] = {"nop", "nop Z,x"},
    [0xF7] = {"smb7 Z", "isc Z,x"},             [0xFA] = {"plx", "nop"},
    [0xFB] = {"nop", "isc W,y"},                [0xFC] = {"nop", "nop W,x"},
    [0xFF] = {"bbs7 Z,R", "isc W,x"},
};
/* clang-format on */

static void expand(const char *pattern, const uint8_t *memory, uint16_t address, char *text)
{
    const char *end = text + RELATIVE_TEXT_SIZE;
    for (uint16_t next = address + 1; *pattern; pattern++) {
        size_t room = (size_t)(end - text);
        uint8_t byte = memory[next];
        if (*pattern == 'Z')
            text += snprintf(text, room, "$%02X", byte);
        else if (*pattern == 'W')
            text += snprintf(text, room, "$%02X%02X", memory[(uint16_t)(next + 1)], byte);
        else if (*pattern == 'R')
            text += snprintf(text, room, "$%04X", (uint16_t)(next + 1 + (int8_t)byte));
        else
            *text++ = *pattern;
        if (*pattern == 'Z')
            next++;
    }
    *text = '\0';
}

void format_as_65c02(const uint8_t *memory, uint16_t address, char text[RELATIVE_TEXT_SIZE])
{
    expand(patterns[memory[address]].on_65c02, memory, address, text);
}

void format_as_nmos(const uint8_t *memory, uint16_t address, char text[RELATIVE_TEXT_SIZE])
{
    expand(patterns[memory[address]].on_nmos, memory, address, text);
}
