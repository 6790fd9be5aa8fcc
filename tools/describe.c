/* Writes what derives from a family's table: firmware headers, and the register reference. */
#include "chip/family.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_BIT = 16, PAGE_WIDTH = 100 };

typedef char bit_names[8][LONGEST_BIT]; /* bit 7 first */

static void split_bits(const char *bits, bit_names names)
{
    for (int i = 0; i < 8; i++) {
        size_t length = strcspn(bits, " ");
        snprintf(names[i], LONGEST_BIT, "%.*s", (int)length, bits);
        bits += length + (bits[length] == ' ');
    }
}

/* "/ENDDC" becomes ENDDC, and "MD1/2" MD1_2. False for an unused bit or a fixed digit. */
static bool make_identifier(char *name)
{
    if (name[0] == '/')
        memmove(name, name + 1, strlen(name));
    if (strcmp(name, "H+V") == 0)
        snprintf(name, LONGEST_BIT, "HPLUSV");
    for (char *slash = strchr(name, '/'); slash; slash = strchr(name, '/'))
        *slash = '_';
    return name[0] >= 'A' && name[0] <= 'Z';
}

/* `earlier` are the bits that the same register has been given already. */
static void print_bits(bool assembly, const char *owner, const char *bits, const char *earlier)
{
    bit_names names;
    bit_names known = {""};
    if (!bits)
        return;
    split_bits(bits, names);
    if (earlier)
        split_bits(earlier, known);
    for (int i = 0; i < 8; i++) {
        if (strcmp(names[i], known[i]) == 0 || !make_identifier(names[i]))
            continue;
        printf(assembly ? "%s_%s = $%02X\n" : "#define %s_%s 0x%02X\n", owner, names[i], 0x80 >> i);
    }
}

/* Wraps the text's lines at spaces. Each line of the output begins with `prefix`. */
static void print_wrapped(const char *prefix, const char *text, const char *first,
                          const char *later)
{
    for (const char *indent = first; *text;) {
        size_t line = strcspn(text, "\n");
        size_t length = line;
        size_t room = PAGE_WIDTH - strlen(prefix) - strlen(indent);
        while (length > room || (length < line && text[length] != ' '))
            length--;
        printf("%s%s%.*s\n", prefix, indent, (int)length, text);
        indent = length < line ? later : first;
        text += length + (text[length] != '\0');
    }
}

static void print_comment(bool assembly, const register_text *text)
{
    const char *prefix = assembly ? "; " : " * ";
    fputs(assembly ? "\n" : "\n/*\n", stdout);
    print_wrapped(prefix, text->summary, "", "");
    print_wrapped(prefix, text->bits, "  ", "    ");
    fputs(assembly ? "" : " */\n", stdout);
}

static void print_header(const chip_variant *variant, bool assembly)
{
    printf(assembly ? "; The %s family's registers, generated from its table.\n"
                    : "/* The %s family's registers, generated from its table. */\n",
           variant->info.family);
    puts(assembly ? ".ifndef CRTMCU_REGISTERS\nCRTMCU_REGISTERS = 1"
                  : "#ifndef CRTMCU_REGISTERS\n#define CRTMCU_REGISTERS");
    for (int address = 0; address < variant->family->register_count; address++) {
        const register_row *row = &variant->family->registers[address];
        if (!row->name)
            continue;
        print_comment(assembly, &variant->family->texts[address]);
        printf(assembly ? "%s = $%02X\n" : "#define %s (*(volatile unsigned char *)0x%02X)\n",
               row->name, address);
        print_bits(assembly, row->name, row->read_bits, NULL);
        print_bits(assembly, row->name, row->write_bits, row->read_bits);
    }
    puts(assembly ? "\n.endif" : "\n#endif");
}

static void print_row(int address, const register_row *row, const char *access, const char *bits)
{
    bit_names names;
    split_bits(bits, names);
    printf("| $%02X | %s |", address, row->name);
    printf(row->write_bits && strcmp(access, "R") == 0 ? " |" : " $%02X |", row->reset);
    printf(" %s |", access);
    for (int i = 0; i < 8; i++)
        printf(" %s |", names[i]);
    putchar('\n');
}

static void print_registers(const chip_family *family)
{
    puts("| Address | Name | Reset | Access | 7 | 6 | 5 | 4 | 3 | 2 | 1 | 0 |");
    puts("| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |");
    for (int address = 0; address < family->register_count; address++) {
        const register_row *row = &family->registers[address];
        if (row->read_bits && row->write_bits && strcmp(row->read_bits, row->write_bits) == 0) {
            print_row(address, row, "RW", row->read_bits);
            continue;
        }
        if (row->read_bits)
            print_row(address, row, "R", row->read_bits);
        if (row->write_bits)
            print_row(address, row, "W", row->write_bits);
    }
}

/* Neighbours such as the PWMs share the text of their bits, which follows the last of them. */
static void print_texts(const chip_family *family)
{
    for (int address = 0; address < family->register_count; address++) {
        const register_text *text = &family->texts[address];
        if (!text->summary)
            continue;
        printf("\n**%s** ($%02X).\n", family->registers[address].name, address);
        print_wrapped("", text->summary, "", "");
        int next = address + 1;
        while (next < family->register_count && !family->texts[next].summary)
            next++;
        if (!*text->bits ||
            (next < family->register_count && family->texts[next].bits == text->bits))
            continue;
        putchar('\n');
        print_wrapped("", text->bits, "- ", "  ");
    }
}

static void print_pins(const chip_family *family)
{
    static const char *const traits[] = {
        [PIN_PLAIN] = "",
        [PIN_PULLED_UP] = "Pulled up inside",
        [PIN_PULLED_DOWN] = "Pulled down inside",
        [PIN_OPEN_DRAIN] = "Can be open drain",
    };
    puts("| Name | Other names | 40-pin | 42-pin | Note |\n| --- | --- | --- | --- | --- |");
    for (int pin = 0; pin < family->pin_count; pin++) {
        const pin_row *row = &family->pins[pin];
        printf("| %s | %s |", row->name, row->other_names);
        for (int column = 0; column < PACKAGE_COUNT; column++)
            printf(row->numbers[column] ? " %d |" : " - |", row->numbers[column]);
        printf(" %s |\n", traits[row->trait]);
    }
}

static void print_reading(const reading_row *row)
{
    printf("\n### `%s`\n\n%s (%s)\n\n", row->id, row->question, row->section);
    puts("| Choice | Used by | The model |\n| --- | --- | --- |");
    for (size_t i = 0; i < reading_row_choice_count(row); i++) {
        bool released = i == row->release_0_1;
        printf("| `%s` |%s%s%s | %s |\n", row->choices[i].name, i == 0 ? " default" : "",
               i == 0 && released ? "," : "", released ? " release 0.1" : "", row->choices[i].text);
    }
}

static void print_reference(const chip_variant *variant)
{
    printf("# %s family: registers, pins and readings\n\n", variant->info.title);
    puts(
        "`make docs` generates this page from the family's table. A `/` before a bit's name means");
    puts("active low. An unused bit is `-`, which reads as 0, or the digit that it reads as or "
         "must be\nwritten as.\n\n## Registers\n");
    print_registers(variant->family);
    puts("\n## What they do\n\nTimes and rates are those with an 8 MHz crystal.");
    print_texts(variant->family);
    puts("\n## Pins\n");
    print_pins(variant->family);
    if (variant->family->reading_count)
        puts("\n## Readings\n\nThe datasheet leaves these open, so each is a "
             "[choice](readings.md).");
    for (size_t i = 0; i < variant->family->reading_count; i++)
        print_reading(&variant->family->readings[i]);
}

int main(int argc, char **argv)
{
    const chip_variant *variant = argc == 3 ? chip_variant_named(argv[1]) : NULL;
    if (variant && strcmp(argv[2], "md") == 0) {
        print_reference(variant);
    } else if (variant && (strcmp(argv[2], "h") == 0 || strcmp(argv[2], "inc") == 0)) {
        print_header(variant, argv[2][0] == 'i');
    } else {
        fputs("usage: describe FAMILY h|inc|md\n", stderr);
        return EXIT_FAILURE;
    }
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
