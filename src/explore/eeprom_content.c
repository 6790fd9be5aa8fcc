/*
 * Content for an EEPROM that the firmware will not take blank. A short pattern is repeated through
 * all of it, which satisfies a signature wherever that lies, and with zeros a plain sum. The
 * patterns come from the constants and the tables that the firmware uses after its first read.
 */
#include "explore/moves.h"
#include "explore/parallel.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PATTERNS = 96 };

/* A pattern of this period fits a short signature at any address, in as many trials. */
enum { SHORT_PERIOD = 4 };

typedef struct content_trials {
    int device;
    uint8_t patterns[MAX_PATTERNS][FILL_SIZE];
    move_list lists[MAX_PATTERNS];
    int count;
} content_trials;

static void add_pattern(content_trials *self, const uint8_t pattern[FILL_SIZE])
{
    for (int i = 0; i < self->count; i++)
        if (memcmp(self->patterns[i], pattern, FILL_SIZE) == 0)
            return;
    if (self->count < MAX_PATTERNS)
        memcpy(self->patterns[self->count++], pattern, FILL_SIZE);
}

/* Once a pattern has got past one comparison, the next is met by a change to one of its bytes. */
static void add_constant(content_trials *self, const device_plan *eeprom, uint8_t value)
{
    for (int changed = 0; changed < SHORT_PERIOD; changed++) {
        uint8_t pattern[FILL_SIZE];
        for (int i = 0; i < FILL_SIZE; i++)
            pattern[i] = eeprom->is_filled && i % SHORT_PERIOD != changed ? eeprom->fill[i] : value;
        add_pattern(self, pattern);
    }
}

static void add_table_at(content_trials *self, const uint8_t *table, int period, int shift)
{
    uint8_t pattern[FILL_SIZE];
    for (int i = 0; i < FILL_SIZE; i++)
        pattern[(i + shift) % FILL_SIZE] = table[i % period];
    add_pattern(self, pattern);
}

/* A longer signature, such as the model's name, is tried only where a read begins. */
static void add_table(content_trials *self, const uint8_t *table, const callee *read)
{
    for (int shift = 0; shift < SHORT_PERIOD; shift++)
        add_table_at(self, table, SHORT_PERIOD, shift);
    for (const read_site *site = read->sites; site < read->sites + read->site_count; site++)
        add_table_at(self, table, FILL_SIZE,
                     site->subaddress == NO_REGISTER ? 0 : site->subaddress % FILL_SIZE);
}

static void list_patterns(content_trials *self, const bench *b, const callee *read)
{
    const device_plan *eeprom = &b->board.devices[self->device];
    const uint8_t *rom = b->machine->chip.cpu.bytes;
    sim_time first_read = read->sites[0].first;
    add_pattern(self, (const uint8_t[FILL_SIZE]){0});
    for (unsigned address = CODE_BASE; address < CODE_END; address++) {
        if (!code_has(&b->seen.code, address) || bench_first_run(b, address) < first_read)
            continue;
        instruction at = instruction_in(rom, (uint16_t)address);
        bool compares = at.op.kind == OPCODE_COMPARE || at.op.mnemonic == MNEMONIC_eor;
        if (compares && at.op.mode == IMMEDIATE)
            add_constant(self, eeprom, (uint8_t)at.operand);
        else if (at.reads && at.op.operand_size == 2 && at.operand >= CODE_BASE &&
                 at.operand <= CODE_END - FILL_SIZE)
            add_table(self, rom + at.operand, read);
    }
}

static void run_from_start(rig *on)
{
    bench_video(&on->bench, first_mode(on->bench.board.mode)->name);
    bench_run(&on->bench, on->result.last_step + REACTION_TIME);
}

static void try_pattern(void *owner, rig *on, int index)
{
    content_trials *self = owner;
    bench *b = &on->bench;
    recipe plan = b->board;
    plan.devices[self->device].is_filled = true;
    memcpy(plan.devices[self->device].fill, self->patterns[index], FILL_SIZE);
    bench_restore(b, &on->start);
    const part *eeprom = b->machine ? bench_part(b, self->device) : NULL;
    for (size_t i = 0; eeprom && i < eeprom->info.memory_size; i++)
        eeprom->info.memory[i] = self->patterns[index][i % FILL_SIZE];
    run_from_start(on);
    offer_move(on, b, &plan, &self->lists[index]);
}

/* The first call of an EEPROM of ours that is read, or NULL. */
static const callee *first_read_eeprom(const bench *b)
{
    for (const callee *each = b->traffic.callees; each < b->traffic.callees + b->traffic.count;
         each++) {
        const device_plan *device = recipe_device_at(&b->board, each);
        if (device && device->model == MODEL_EEPROM && !device->is_left_off && each->site_count)
            return each;
    }
    return NULL;
}

void find_content_moves(rig *on, move_list *found)
{
    bench *b = &on->bench;
    const callee *read = b->board.eeprom ? NULL : first_read_eeprom(b);
    content_trials *self = read ? calloc(1, sizeof *self) : NULL;
    if (read && !self)
        workshop_fail(b->shop, "out of memory");
    if (!self)
        return;
    self->device = (int)(recipe_device_at(&b->board, read) - b->board.devices);
    bench_restore(b, &on->start);
    run_from_start(on);
    if (b->machine)
        list_patterns(self, b, read);
    rig_run_trials(on, self->count, try_pattern, self);
    for (int i = 0; i < self->count; i++)
        merge_moves(found, &self->lists[i]);
    free(self);
}
