#include "disasm/guess.h"

#include <string.h>

enum {
    MAX_FAMILIES = 8,
    SEVERE_PENALTY = 3, /* the penalty for what no working firmware does; a stray access costs 1 */
    MIN_LEAD = 3,
    MIN_ACCESSES = 3,
    ACCESSES_PER_STRAY = 4, /* with fewer, even the best family fits too badly to be named */
};

static bool is_watchdog(const chip_variant *variant, const instruction *at)
{
    return at->writes && accesses_directly(at) && variant_has_register(variant, at->operand) &&
           at->operand == variant->family->watchdog_address;
}

/* Indexed accesses are left out: a base such as $00 says nothing about where they land. */
static void count_access(crtmcu_fit *fit, const chip_variant *variant, const instruction *at)
{
    unsigned address = at->operand;
    if (variant_has_register(variant, address)) {
        const register_row *row = &variant->family->registers[address];
        if (at->reads && !row->read_bits)
            fit->write_only_reads++;
        else if (at->writes && !row->write_bits)
            fit->read_only_writes++;
        else
            fit->register_accesses++;
        /* A watchdog with a named bit takes any value; the others need their key. */
        if (is_watchdog(variant, at) && masks_of(row->write_bits).named)
            fit->watchdog_clears++;
    } else if (address < variant->info.ram_base) {
        fit->empty_accesses++;
    } else if (address < variant->info.rom_base && !variant_has_ram(variant, address)) {
        fit->outside_ram++;
    }
}

static void weigh_constant(crtmcu_fit *fit, const code_map *map, const instruction *load)
{
    for (instruction at = *load; code_map_step_keeping(map, load, &at);) {
        if (load->op.mnemonic == MNEMONIC_ldx && at.op.mnemonic == MNEMONIC_txs)
            fit->stacks_outside_ram += !variant_has_ram(map->variant, 0x0100U + load->operand);
        if (stores_loaded(load, &at) && is_watchdog(map->variant, &at)) {
            bit_masks key = masks_of(map->variant->family->registers[at.operand].write_bits);
            fit->watchdog_clears += !key.named && key.ones == load->operand;
        }
    }
}

static const chip_variant *part_for(const chip_variant *first, const code_map *map)
{
    const chip_variant *best = first;
    for (size_t i = 0; chip_variant_at(i); i++) {
        const chip_variant *each = chip_variant_at(i);
        if (each->family != first->family)
            continue;
        bool holds = each->info.rom_base <= map->first;
        if (best->info.rom_base <= map->first ? holds && each->info.rom_size < best->info.rom_size
                                              : each->info.rom_size > best->info.rom_size)
            best = each;
    }
    return best;
}

static crtmcu_fit weigh(code_map *map, const chip_variant *variant, const crtmcu_dump *dump)
{
    crtmcu_fit fit = {.chip = &variant->info};
    fit.holds_image = variant->info.rom_base <= map->first || dump_fits(dump, variant);
    code_map_follow(map, variant, dump);
    for (unsigned address = map->first; address <= map->last; address++) {
        instruction at;
        if (!(map->marks[address] & MARK_REACHED) || !code_map_decode(map, address, &at))
            continue;
        if (accesses_directly(&at))
            count_access(&fit, variant, &at);
        if (at.op.mode == IMMEDIATE && at.op.kind == OPCODE_LOAD)
            weigh_constant(&fit, map, &at);
    }
    return fit;
}

static unsigned strays(const crtmcu_fit *fit)
{
    return fit->write_only_reads + fit->read_only_writes + fit->empty_accesses + fit->outside_ram;
}

static unsigned penalty(const crtmcu_fit *fit)
{
    return strays(fit) + (fit->holds_image ? 0U : SEVERE_PENALTY) +
           (fit->watchdog_clears ? 0U : SEVERE_PENALTY) +
           (fit->stacks_outside_ram ? SEVERE_PENALTY : 0U);
}

static bool is_better(const crtmcu_fit *fit, const crtmcu_fit *other)
{
    return fit->holds_image != other->holds_image ? fit->holds_image
                                                  : penalty(fit) < penalty(other);
}

static bool first_stands_out(const crtmcu_fit *fits, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (penalty(&fits[i]) < penalty(fits) + MIN_LEAD)
            return false;
    return fits->holds_image && fits->register_accesses >= MIN_ACCESSES &&
           fits->register_accesses >= ACCESSES_PER_STRAY * strays(fits);
}

void guess_family(code_map *map, const crtmcu_dump *dump, crtmcu_fit_callback *callback, void *user)
{
    crtmcu_fit fits[MAX_FAMILIES] = {0};
    size_t count = 0;
    for (size_t i = 0; chip_variant_at(i) && count < MAX_FAMILIES; i++) {
        const chip_variant *variant = chip_variant_at(i);
        /* A family's variants are next to each other. */
        if (!variant->family->register_count ||
            (i && chip_variant_at(i - 1)->family == variant->family))
            continue;
        crtmcu_fit fit = weigh(map, part_for(variant, map), dump);
        size_t place = count++;
        for (; place && is_better(&fit, &fits[place - 1]); place--)
            fits[place] = fits[place - 1];
        fits[place] = fit;
    }
    fits->stands_out = first_stands_out(fits, count);
    for (size_t i = 0; i < count; i++)
        callback(user, &fits[i]);
}
