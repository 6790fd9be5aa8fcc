#include "cpu/native/backend.h"
#include "cpu/native/native.h"
#include "cpu/native/pages.h"

#include <string.h>

#if NATIVE_HAS_BACKEND

enum { PAGE = 0x100 };

/* One mapping holds the code, and after it the tables. */
enum {
    MAPPING_SIZE = CACHE_CODE_SIZE + (sizeof(native_cache) / PAGES_ALIGNMENT + 1) * PAGES_ALIGNMENT
};

/* Gives 0 unless a push and a pull are both plain accesses to memory. */
static uint16_t plain_stack_cell(const cpu *core, unsigned s)
{
    uint16_t cell = core->stack_cells[s];
    bool is_trapped = core->traps[cell] & (traps_for(ACCESS_PUSH) | traps_for(ACCESS_PULL));
    return is_trapped || cell % PAGE != s ? 0 : cell;
}

static void update_stack_tables(cpu *core, unsigned s)
{
    native_frame *frame = &core->engines.native.frame;
    const uint16_t *cells = frame->stack_bytes;
    frame->stack_bytes[s] = plain_stack_cell(core, s);
    for (unsigned top = s ? s : 1; top <= s + 1; top++)
        frame->stack_words[top] = cells[top] == cells[top - 1] + 1 ? cells[top - 1] : 0;
}

static bool open_cache(cpu *core)
{
    uint8_t *mapping = pages_map(MAPPING_SIZE);
    if (!mapping)
        return false;
    native_cache *cache = (void *)(mapping + CACHE_CODE_SIZE);
    cache->code = mapping;
    core->engines.native.cache = cache;
    for (unsigned s = 0; s < PAGE; s++)
        update_stack_tables(core, s);
    return true;
}

void native_free(cpu *core)
{
    native_state *self = &core->engines.native;
    if (self->cache)
        pages_unmap(self->cache->code, MAPPING_SIZE);
    self->cache = NULL;
    self->is_stale = false;
}

void cache_flush(cpu *core)
{
    native_cache *cache = core->engines.native.cache;
    for (size_t base = 0; base < CPU_ADDRESSES; base += PAGE) {
        if (!cache->page_is_used[base / PAGE])
            continue;
        memset(&cache->entries[base], 0, PAGE * sizeof *cache->entries);
        for (native_cell *cell = &cache->cells[base]; cell < &cache->cells[base + PAGE]; cell++)
            *cell = (native_cell){.gains_traps = cell->gains_traps, .gains_mark = cell->gains_mark};
    }
    memset(cache->page_is_used, 0, sizeof cache->page_is_used);
    cache->code_size = 0;
    core->engines.native.is_stale = false;
}

static bool assumptions_hold(cpu *core, uint16_t address)
{
    native_cell *cell = &core->engines.native.cache->cells[address];
    bool gains_traps = core->traps[address] & cell->absent_traps;
    bool gains_mark = cell->lacks_mark && cpu_has_idle_mark(core, address);
    if (gains_traps || gains_mark) {
        cell->gains_traps |= gains_traps;
        cell->gains_mark |= gains_mark;
        return false;
    }
    return !cell->is_code ||
           (cell->byte == core->bytes[address] && core->traps[address] & TRAP_WRITE);
}

/* This can be called from within translated code, so the flush is left to native_run(). */
void native_invalidate(cpu *core, uint32_t base, uint32_t size)
{
    native_state *self = &core->engines.native;
    if (!self->cache)
        return;
    for (uint32_t address = base; address < base + size; address++) {
        if (core->stack_cells[address % PAGE] == address)
            update_stack_tables(core, address % PAGE);
        if (self->cache->page_is_used[address / PAGE] && !assumptions_hold(core, (uint16_t)address))
            self->is_stale = true;
    }
}

/* A later region knows more of the program, so it wins. Within one, an address's first node does.
 */
static void add_entries(native_cache *cache)
{
    for (int i = cache->region.count / 2 - 1; i >= 0; i--) {
        const region_node *node = &cache->region.nodes[i];
        const region_node *careful = &cache->region.nodes[node->twin];
        if (!node->op)
            continue;
        native_entry *entry = &cache->entries[node->pc];
        *entry = (native_entry){.code = node->is_entry ? node->code : careful->code,
                                .careful_code = careful->code,
                                .owed = (int16_t)node->owed,
                                .needs = (int16_t)node->needs};
        memcpy(entry->pins, cache->region.pins, sizeof entry->pins);
    }
}

static bool add_region(cpu *core, int max_instructions)
{
    native_cache *cache = core->engines.native.cache;
    if (core->engines.native.is_stale ||
        cache->code_size > CACHE_CODE_SIZE - 2 * REGION_MAX_INSTRUCTIONS * MAX_INSTRUCTION_CODE)
        cache_flush(core);
    region_build(&cache->region, core, max_instructions);
    if (!pages_make_writable(cache->code, CACHE_CODE_SIZE))
        return false;
    if (!cache->code_size)
        backend_write_routines(cache);
    backend_write_region(cache);
    add_entries(cache);
    core->engines.counters.translations++;
    return pages_make_executable(cache->code, CACHE_CODE_SIZE);
}

int native_translate(cpu *core, int max_instructions)
{
    native_state *self = &core->engines.native;
    if (!region_can_hold(core, core->pc))
        return 0;
    if ((self->cache || open_cache(core)) && add_region(core, max_instructions))
        return max_instructions - self->cache->region.instructions_left;
    /* The system has refused, so the interpreter does everything from here on. */
    native_free(core);
    self->is_on = false;
    return 0;
}

#endif
