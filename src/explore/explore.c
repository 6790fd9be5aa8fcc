/*
 * The order of the work. First a search finds a board with a picture (search.c). Then experiments
 * on that board find the keys, the ranges, the outputs and DDC, and at last the files are written.
 */
#include "explore/explore.h"

#include "board/parts/i2c_part.h"
#include "disasm/disassemble.h"
#include "explore/family.h"
#include "explore/results.h"
#include "explore/search.h"
#include "machine/parts.h"
#include "sim/sized.h"

#include <stdio.h>
#include <stdlib.h>

enum { TEXT_COUNT = CRTMCU_EXPLORED_CODE_LOG + 1 };

typedef struct written_files {
    crtmcu_exploration public;
    text_buffer texts[TEXT_COUNT];
} written_files;

typedef struct explorer {
    workshop shop;
    rig rig;
    results found;
    code_log *log;
    code_map *map;
    traffic calls; /* as they were before a host or a patch added to them */
} explorer;

static void search_on(explorer *self, const crtmcu_fit *fit, int share)
{
    workshop *shop = &self->shop;
    recipe start = recipe_bare(chip_variant_named(fit->chip->name));
    start.eeprom = shop->options.eeprom;
    start.eeprom_size = shop->options.eeprom_size;
    self->found.fit = *fit;
    shop->executed = (code_set){0};
    for (int round = 0; round < 2; round++) {
        shop->allowance = shop->spent + (shop->options.budget - shop->spent) / share * 7 / 8;
        search_board(&self->rig, &start);
        if (shop->options.chip || package_for(&self->rig.bench) == start.variant)
            break;
        start.variant = package_for(&self->rig.bench);
    }
}

/* Where the code suits several families, each gets its turn until one shows a picture. */
static void find_board(explorer *self)
{
    self->shop.stage = "looking for a board";
    chip_candidates chips = find_candidates(&self->rig.bench);
    self->found.likelier_chip = chips.likelier;
    int best = 0;
    int best_reach = 0;
    for (int i = 0; i < chips.count; i++) {
        search_on(self, &chips.fits[i], i + 1 < chips.count ? 2 : 1);
        int reach = code_count(&self->rig.result.code, NULL);
        if (self->rig.result.score || self->shop.options.fit_board)
            return;
        best = reach > best_reach ? i : best;
        best_reach = reach > best_reach ? reach : best_reach;
    }
    if (best + 1 < chips.count)
        search_on(self, &chips.fits[best], 1);
}

static const char *kind_of_users_part(const bench *b, const callee *called)
{
    const part_list *parts = &b->machine->board.parts;
    const net *pins = b->machine->chip.pins;
    for (size_t i = 0; i < parts->count; i++) {
        const char *spec = parts->parts[i]->spec;
        const i2c_part *each = (const i2c_part *)parts->parts[i];
        if (!strstr(spec, "sda=") || parts->parts[i]->kind == &connector_kind)
            continue;
        if (each->sda == &pins[called->sda] && each->address == called->address)
            return each->base.kind == &device_kind ? "device" : spec;
    }
    return "";
}

static void note_users_parts(explorer *self)
{
    results *found = &self->found;
    bench *b = &self->rig.bench;
    recipe bare = recipe_bare(found->board.variant);
    bench_build(b, &bare);
    if (!b->machine)
        return;
    found->has_users_connector = b->machine->board.host.was_moved;
    for (size_t i = 0; i < b->machine->board.parts.count; i++) {
        put(&found->taken_names, " ");
        for (const char *c = b->machine->board.parts.parts[i]->name; *c; c++)
            put(&found->taken_names, "%c", *c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
        put(&found->taken_names, " ");
    }
    for (int i = 0; i < found->callee_count; i++) {
        const char *kind = kind_of_users_part(b, &found->callees[i]);
        snprintf(found->users_parts[i], sizeof found->users_parts[i], "%.*s",
                 (int)strcspn(kind, ","), kind);
    }
}

static void take_stock(explorer *self)
{
    results *found = &self->found;
    const bench *b = &self->rig.bench;
    found->picture = self->rig.result;
    found->lit_time = self->rig.dark_began;
    if (found->picture.has_crashed)
        found->lit_time = self->rig.boot.duration + SECOND;
    for (size_t i = 0; b->machine && i < b->board.variant->family->reading_count; i++)
        found->readings[i] = b->machine->chip.readings[i].info;
}

static void find_wait(explorer *self)
{
    bench *b = &self->rig.bench;
    found_wait wait;
    bench_restore(b, &self->rig.lit);
    if (b->machine && waiting_find(b->machine, &wait))
        memcpy(self->found.waiting, wait.text, sizeof wait.text);
}

static void find_keys_and_ranges(rig *on, results *found)
{
    workshop *shop = on->bench.shop;
    memset(found->ranges, 0, sizeof found->ranges);
    memset(found->outputs, 0, sizeof found->outputs);
    shop->stage = "trying the keys";
    /* The ranges matter more, so the keys get no more than half of what is left. */
    shop->allowance = shop->spent + (shop->options.budget - shop->spent) / 2;
    search_keys(on, &found->keys);
    shop->has_cut_step |= !workshop_is_open(shop);
    shop->allowance = shop->options.budget;
    shop->stage = "measuring the ranges";
    find_ranges(on, found);
    find_modes(on, found);
}

/*
 * A device that only some modes call was missing while the ranges were measured, and may have ended
 * them. True if a second round is due, for which half of the budget must be left.
 */
static bool add_late_devices(rig *on)
{
    const workshop *shop = on->bench.shop;
    recipe plan = on->bench.board;
    if (shop->spent > shop->options.budget / 2)
        return false;
    recipe_adopt(&plan, &on->bench.traffic);
    if (plan.device_count == on->bench.board.device_count)
        return false;
    /* Even if the old board has to come back, its bench has forgotten the calls that it heard. */
    rig_change_board(on, &plan);
    return true;
}

static void experiment(explorer *self)
{
    results *found = &self->found;
    rig *on = &self->rig;
    workshop *shop = &self->shop;
    found->keys = (key_results){.opener = -1, .analog = on->bench.analog_inputs};
    bench_log(&on->bench, self->log);
    if (on->result.score) {
        find_keys_and_ranges(on, found);
        if (add_late_devices(on))
            find_keys_and_ranges(on, found);
        shop->stage = "watching the outputs";
        find_outputs(on, found);
    } else if (!on->result.has_crashed) {
        find_wait(self);
    }
    self->calls = on->bench.traffic;
    found->board = on->bench.board;
    take_stock(self);
    shop->stage = "asking over DDC";
    if (!on->result.has_crashed)
        find_ddc(on, found);
    bench_log(&on->bench, NULL);
    shop->stage = "looking for the limits in the ROM";
    find_limit_bytes(on, found);
    try_checksum(on, found, self->log);
    found->is_complete = workshop_is_open(shop) && !shop->has_cut_step;
}

/* The TDA9112 keeps its usual range of frame rates, unless the firmware has a limit beyond it. */
static void narrow_lock_range(recipe *plan, const rate_range *frames)
{
    enum { LOWEST_LOCK = 49500, HIGHEST_LOCK = 185500 };
    const rate_limit *ends = frames->ends;
    bool is_beyond =
        frames->is_known && ((ends[END_MIN].outside && ends[END_MIN].outside < LOWEST_LOCK) ||
                             (ends[END_MAX].outside && ends[END_MAX].outside > HIGHEST_LOCK));
    for (int i = 0; i < plan->device_count; i++)
        plan->devices[i].locks_widely &= is_beyond;
}

/* A mute in a register is numbered by its device, whose place may change. */
static void drop_devices(results *found, const traffic *calls, bool keeps_uncalled)
{
    recipe old = found->board;
    int *mute = &found->picture.mute;
    found->fallback_count =
        recipe_drop_unused(&found->board, calls, keeps_uncalled, found->fallbacks);
    int index = (*mute - FIRST_DEVICE_SIGNAL) / 256;
    if (*mute < FIRST_DEVICE_SIGNAL || index >= old.device_count)
        return;
    const device_plan *holder = &old.devices[index];
    const device_plan *moved = recipe_device_at(
        &found->board,
        &(callee){.scl = holder->scl, .sda = holder->sda, .address = holder->address});
    if (moved)
        *mute += 256 * ((int)(moved - found->board.devices) - index);
}

/* The smaller EEPROM and the named parts must still give a picture. */
static void finish_board(explorer *self)
{
    results *found = &self->found;
    self->shop.stage = "checking the board";
    self->shop.allowance = NEVER;
    found->callee_count = self->calls.count;
    memcpy(found->callees, self->calls.callees, sizeof found->callees);
    recipe tight = found->board;
    recipe_adopt(&tight, &self->calls);
    recipe_tighten(&tight, &self->calls, self->map, &self->shop.executed);
    narrow_lock_range(&tight, &found->ranges[AXIS_V]);
    recipe plain = tight;
    bool is_plain = found->picture.score && recipe_replace_idle_deflection(&plain, &self->calls);
    if (is_plain)
        rig_assess(&self->rig, &plain);
    if (!is_plain || self->rig.result.score < found->picture.score)
        rig_assess(&self->rig, &tight);
    if (self->rig.result.score || !found->picture.score) {
        found->board = self->rig.bench.board;
        found->picture.picture_time = self->rig.result.picture_time;
    }
    /* A device may be called late, so it is known to be unused only after all the experiments. */
    traffic_merge(&self->calls, &self->rig.bench.traffic);
    drop_devices(found, &self->calls, !found->picture.score || !found->is_complete);
    if (self->shop.options.fit_board)
        note_users_parts(self);
}

static void trace_code(explorer *self)
{
    results *found = &self->found;
    const crtmcu_dump *dump = self->shop.options.dump;
    code_map *map = self->map = code_map_load(dump, found->board.variant, NULL);
    if (!map) {
        workshop_fail(&self->shop, "out of memory");
        return;
    }
    for (unsigned address = CODE_BASE; address < CODE_END; address++)
        if (code_has(&self->shop.executed, address))
            self->log->marks[address] |= LOG_CODE;
    map->log = self->log;
    code_map_trace(map, found->board.variant, dump);
    for (unsigned address = CODE_BASE; address < CODE_END; address++) {
        instruction at;
        if (map->marks[address] & MARK_REACHED && code_map_decode(map, address, &at))
            code_add(&found->instructions, address);
    }
}

static void write_code(explorer *self, text_buffer *texts)
{
    const crtmcu_chip *info = &self->found.board.variant->info;
    text_buffer *out = &texts[CRTMCU_EXPLORED_SOURCE];
    code_map *map = self->map;
    if (!disassemble(map, NULL, "firmware.s", text_append, out) ||
        !write_labels(map, NULL, text_append, &texts[CRTMCU_EXPLORED_LABELS]))
        out->has_failed = true;
    code_log_write(self->log, map->bytes, info->rom_base, info->rom_size, text_append,
                   &texts[CRTMCU_EXPLORED_CODE_LOG]);
}

static written_files *write_files(explorer *self)
{
    results *found = &self->found;
    written_files *made = calloc(1, sizeof *made);
    if (!made)
        return NULL;
    made->public = (crtmcu_exploration){found->board.variant->info.name, found->picture.score,
                                        first_mode(found->board.mode)->name, found->lit_time};
    write_code(self, made->texts);
    write_summary(found, &made->texts[CRTMCU_EXPLORED_SUMMARY]);
    write_json(found, &made->texts[CRTMCU_EXPLORED_JSON]);
    write_report(found, &made->texts[CRTMCU_EXPLORED_REPORT]);
    write_board(found, &made->texts[CRTMCU_EXPLORED_BOARD]);
    write_scenario(found, &made->texts[CRTMCU_EXPLORED_SCENARIO]);
    for (int i = 0; i < TEXT_COUNT; i++) {
        if (made->texts[i].has_failed) {
            exploration_free(&made->public);
            return NULL;
        }
    }
    return made;
}

static bool read_options(crtmcu_explore_options *options, const crtmcu_explore_options *given,
                         crtmcu_error *error)
{
    if (!copy_sized(options, sizeof *options, given, "crtmcu_explore_options", error))
        return false;
    const crtmcu_dump *dump = options->dump;
    if (!dump || dump->size < offsetof(crtmcu_dump, entries) || !dump->name)
        return FAIL(error, "the dump needs a size and a name");
    if (options->budget < 0 || options->budget > CRTMCU_TIME_MAX)
        return FAIL(error, "the budget must be a time of up to 23 days");
    const chip_variant *variant = options->chip ? chip_variant_named(options->chip) : NULL;
    if (options->chip && (!variant || !variant->family->register_count))
        return FAIL(error, "\"%s\" is no monitor's chip (`crtmcu chips` lists them)",
                    options->chip);
    size_t size = options->eeprom_size;
    if (options->eeprom && (size < 128 || size > 65536 || size & (size - 1)))
        return FAIL(error,
                    "the EEPROM's content has %zu bytes, but the 24C01 to 24C512 hold a power "
                    "of two from 128 to 65536",
                    size);
    options->budget = options->budget ? options->budget : CRTMCU_EXPLORE_BUDGET;
    options->image_path = options->image_path ? options->image_path : options->dump->name;
    return true;
}

crtmcu_exploration *explore(const crtmcu_explore_options *options, crtmcu_error *error)
{
    explorer *self = calloc(1, sizeof *self);
    if (!self || !read_options(&self->shop.options, options, error)) {
        if (!self)
            error_set(error, "out of memory");
        free(self);
        return NULL;
    }
    const char *name = self->shop.options.dump->name;
    self->found.name = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
    self->found.shop = self->rig.bench.shop = &self->shop;
    self->found.is_chip_given = self->shop.options.chip;
    self->log = code_log_new();
    if (self->log)
        find_board(self);
    else
        workshop_fail(&self->shop, "out of memory");
    if (!self->shop.has_failed)
        experiment(self);
    if (!self->shop.has_failed)
        trace_code(self);
    if (!self->shop.has_failed)
        finish_board(self);
    written_files *made = self->shop.has_failed ? NULL : write_files(self);
    if (!made)
        error_set(error, "%s", self->shop.has_failed ? self->shop.error.message : "out of memory");
    rig_clear(&self->rig);
    free(self->map);
    free(self->log);
    text_buffer_free(&self->found.taken_names);
    free(self);
    return made ? &made->public : NULL;
}

void exploration_free(crtmcu_exploration *exploration)
{
    written_files *self = (written_files *)exploration;
    for (int i = 0; self && i < TEXT_COUNT; i++)
        text_buffer_free(&self->texts[i]);
    free(self);
}

const char *exploration_text(const crtmcu_exploration *exploration, crtmcu_explored which)
{
    if ((unsigned)which >= TEXT_COUNT)
        return NULL;
    const text_buffer *text = &((const written_files *)exploration)->texts[which];
    return text->chars ? text->chars : "";
}
