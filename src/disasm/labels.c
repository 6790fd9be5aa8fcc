#include "disasm/labels.h"

#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_reserved(const chip_variant *variant, const char *name)
{
    for (int each = MNEMONIC_UNDEFINED + 1; each < MNEMONIC_COUNT; each++)
        if (text_equal_nocase(mnemonic_names[each], name))
            return true;
    /* The CPU's registers, and ca65's prefixes for address sizes. */
    static const char *const words[] = {"a", "x", "y", "s", "z", "f"};
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
        if (text_equal_nocase(words[i], name))
            return true;
    for (unsigned address = 0; address < (unsigned)variant->family->register_count; address++)
        if (variant_has_register(variant, address) &&
            strcmp(variant->family->registers[address].name, name) == 0)
            return true;
    /* Names of this form are reserved for generated labels. */
    return (*name == 'L' || *name == 'D') && strlen(name) == 5 && text_hex_run(name + 1) == 4;
}

static bool is_identifier(const char *name)
{
    size_t length = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
    return !name[length] && length <= LONGEST_LABEL && !text_is_digit(*name);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const symbol *)a)->name, ((const symbol *)b)->name);
}

static bool is_linkers(const char *name)
{
    return strncmp(name, "__", 2) == 0;
}

static bool take_symbols(labels *self, const chip_variant *variant, const symbol_table *table)
{
    if (!table->count)
        return true;
    symbol *sorted = malloc(table->count * sizeof *sorted);
    if (!sorted)
        return false;
    memcpy(sorted, table->symbols, table->count * sizeof *sorted);
    qsort(sorted, table->count, sizeof *sorted, by_name);
    for (size_t i = 0; i < table->count;) {
        const symbol *each = &sorted[i];
        bool unique = true;
        for (; i < table->count && by_name(each, &sorted[i]) == 0; i++)
            unique = unique && sorted[i].address == each->address;
        const char *old = self->at[each->address];
        if (unique && !each->is_constant && is_identifier(each->name) &&
            !is_reserved(variant, each->name) && (!old || is_linkers(old)))
            self->at[each->address] = each->name;
    }
    free(sorted);
    return true;
}

static bool is_taken(const labels *self, const char *name)
{
    for (unsigned address = 0; address < MAP_SIZE; address++)
        if (self->at[address] && strcmp(self->at[address], name) == 0)
            return true;
    return false;
}

/* The second subroutine of a kind has its address after the name. */
static void take_guess(void *user, uint16_t address, const char *name)
{
    labels *self = user;
    if (self->at[address] || self->guessed_count == MAX_GUESSED_NAMES)
        return;
    char *text = self->guessed[self->guessed_count++];
    snprintf(text, sizeof self->guessed[0], "%s", name);
    if (is_taken(self, text))
        snprintf(text, sizeof self->guessed[0], "%s_%04X", name, address);
    if (!is_taken(self, text))
        self->at[address] = text;
}

static void name_handler(labels *self, const code_map *map, unsigned vector, const char *name)
{
    uint16_t handler = code_map_word(map, vector);
    if (map->marks[vector] & MARK_POINTER && map->marks[handler] & MARK_TARGET &&
        !self->at[handler] && !is_taken(self, name))
        self->at[handler] = name;
}

labels *labels_make(const code_map *map, const symbol_table *symbols)
{
    labels *self = calloc(1, sizeof *self);
    if (!self || !take_symbols(self, map->variant, symbols)) {
        free(self);
        return NULL;
    }
    name_handler(self, map, RESET_VECTOR, "reset");
    name_handler(self, map, IRQ_VECTOR, "irq");
    name_handler(self, map, NMI_VECTOR, "nmi");
    if (map->variant->info.rom_size && !name_subroutines(map, take_guess, self)) {
        free(self);
        return NULL;
    }
    for (unsigned address = 0; address < MAP_SIZE; address++) {
        unsigned marks = map->marks[address];
        if (!(marks & (MARK_TARGET | MARK_DATA))) {
            if (!(marks & MARK_PRESENT))
                self->at[address] = NULL;
        } else if (variant_has_register(map->variant, address)) {
            self->at[address] = map->variant->family->registers[address].name;
        } else if (!self->at[address]) {
            snprintf(self->made_up[address], sizeof self->made_up[address], "%c%04X",
                     marks & MARK_TARGET ? 'L' : 'D', address);
            self->at[address] = self->made_up[address];
        }
    }
    return self;
}
