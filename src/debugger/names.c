#include "debugger/names.h"

#include "format/places.h"
#include "format/text.h"
#include "machine/symbols.h"

#include <stdio.h>
#include <string.h>

enum { END_OF_STACK = 0x200 };

size_t name_length(const char *text)
{
    return strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
}

/* "$A" stays a number, as in ca65. */
bool is_dollar_name(const char *text)
{
    size_t length = name_length(text + 1);
    return length && (text_hex_digit(text[1]) < 0 || (length == 1 && text[1] == 'a'));
}

static bool find_cpu_register(const char *name, meaning *found)
{
    static const char *const names[] = {
        [CRTMCU_PC] = "pc", [CRTMCU_A] = "a",  [CRTMCU_X] = "x",
        [CRTMCU_Y] = "y",   [CRTMCU_SP] = "s", [CRTMCU_P] = "p",
    };
    for (int i = 0; i <= CRTMCU_P; i++) {
        *found = (meaning){{OP_CPU_REGISTER, i}, 0};
        if (text_equal_nocase(name + (*name == '$'), names[i]) ||
            (i == CRTMCU_SP && text_equal_nocase(name, "$sp")))
            return true;
    }
    return false;
}

static bool find_chip_register(const chip_variant *variant, const char *name, bool in_any_case,
                               meaning *found)
{
    for (unsigned address = 0; address < CHIP_MAX_REGISTERS; address++) {
        if (!variant_has_register(variant, address))
            continue;
        const char *own = variant->family->registers[address].name;
        *found = (meaning){{OP_NUMBER, address}, 1};
        if (in_any_case ? text_equal_nocase(own, name) : strcmp(own, name) == 0)
            return true;
    }
    return false;
}

/* The bare CPU has its code in RAM too. Only a debug file tells how long a variable is. */
meaning meaning_at(const crtmcu *machine, uint16_t address)
{
    const crtmcu_chip *info = machine_chip_of(machine);
    const address_info *known = machine->symbols.debug.at;
    const place *holder = place_at(&machine->symbols, address);
    bool is_code =
        known ? known[address].is_instruction : !info->rom_size && address >= END_OF_STACK;
    meaning found = {{OP_NUMBER, address}, address - info->ram_base < info->ram_size && !is_code};
    if (found.load && known && holder && holder->start == address)
        found.load = holder->end - holder->start;
    return found;
}

static bool find_symbol(crtmcu *machine, const char *name, meaning *found, crtmcu_error *error)
{
    uint16_t address = 0;
    if (!machine_parse_address(machine, name, &address, error))
        return false;
    *found = meaning_at(machine, address);
    return true;
}

static bool find_word(const char *name, bool in_condition, meaning *found)
{
    static const char *const words[] = {"cycles", "value", "old"};
    for (int i = 0; i < (in_condition ? 3 : 1); i++) {
        *found = (meaning){{(operation_kind)(OP_CYCLES + i), 0}, 0};
        if (strcmp(name, words[i]) == 0)
            return true;
    }
    return false;
}

/* The kit's headers name a bit's mask REGISTER_BIT. Either part may hold underscores too. */
static bool find_bit_mask(const chip_variant *variant, const char *name, meaning *found)
{
    for (unsigned address = 0; address < CHIP_MAX_REGISTERS; address++) {
        if (!variant_has_register(variant, address))
            continue;
        const register_row *row = &variant->family->registers[address];
        const char *rest = name;
        if (!text_take(&rest, row->name) || !text_take(&rest, "_"))
            continue;
        int bit = take_bit_name(&rest, row->read_bits);
        if (bit < 0)
            bit = take_bit_name(&rest, row->write_bits);
        if (bit >= 0) {
            *found = (meaning){{OP_NUMBER, 1 << bit}, 0};
            return true;
        }
    }
    return false;
}

/*
 * cc65's own stack pointer is the symbol `sp`, so that name means S only where there is none. The
 * kit's masks come before symbols, where one of $80 would be taken for a variable.
 */
bool look_up_name(crtmcu *machine, const char *name, bool in_condition, meaning *found,
                  crtmcu_error *error)
{
    const chip_variant *variant = machine->chip.variant;
    crtmcu_error about_symbol = {""};
    if (find_cpu_register(name, found) || find_word(name, in_condition, found) ||
        find_chip_register(variant, name, false, found) ||
        (!strpbrk(name, "abcdefghijklmnopqrstuvwxyz") && find_bit_mask(variant, name, found)) ||
        (*name != '$' && find_symbol(machine, name, found, &about_symbol)) ||
        find_chip_register(variant, name, true, found) || find_bit_mask(variant, name, found) ||
        (text_equal_nocase(name, "sp") && find_cpu_register("s", found)))
        return true;
    *found = (meaning){{OP_PIN, variant_find_pin(variant, name)}, 0};
    return found->operation.argument >= 0 ||
           FAIL(error, "\"%s\" is no register or pin%s%s", name, *name == '$' ? "" : ", and ",
                about_symbol.message);
}

/* The kit writes S_C for S/C, and HPLUSV for H+V. */
static bool take_spelling(const char **cursor, const char *name)
{
    for (; *name; name++) {
        const char own[] = {*name, '\0'};
        if (!text_take(cursor, own) && !(*name == '/' && text_take(cursor, "_")) &&
            !(*name == '+' && text_take(cursor, "PLUS")))
            return false;
    }
    return true;
}

int take_bit_name(const char **cursor, const char *bits)
{
    for (int bit = 7; bits && bit >= 0; bit--) {
        char name[LONGEST_NAME];
        bits += *bits == '/';
        int length = (int)strcspn(bits, " ");
        snprintf(name, sizeof name, "%.*s", length, bits);
        bits += length + (bits[length] == ' ');
        const char *at = *cursor + (**cursor == '/');
        if (*name != '-' && take_spelling(&at, name) && !name_length(at)) {
            *cursor = at;
            return bit;
        }
    }
    return -1;
}
