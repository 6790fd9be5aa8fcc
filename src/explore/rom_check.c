/* Whether a long read of the ROM is a checksum: one byte is changed, and copies boot with that. */
#include "disasm/checksum.h"
#include "explore/results.h"
#include "machine/memory.h"

/* With several bits, the repair of a sum does not also suit an XOR. */
enum { DAMAGE = 0x5A };

/* One whose change does no harm but to the sum. */
static uint16_t choose_victim(const results *found, const code_log *log)
{
    const rom_scan *scan = &found->checksum;
    unsigned unused = 0;
    for (unsigned address = scan->first; address < scan->last; address++) {
        bool is_used = log->marks[address] || code_has(&found->shop->executed, address);
        unused = is_used ? 0 : unused + 1;
        if (unused > MAX_INSTRUCTION_SIZE)
            return (uint16_t)address;
    }
    return scan->first;
}

void try_checksum(rig *on, results *found, const code_log *log)
{
    bench *b = &on->bench;
    rom_scan *scan = &found->checksum;
    if (!scan->is_found || !workshop_is_open(b->shop))
        return;
    bench_restore(b, &on->start);
    bench_video(b, first_mode(b->board.mode)->name);
    crtmcu_original *original = b->machine ? original_new(b->machine, NULL) : NULL;
    if (!original)
        return;
    scan->victim = choose_victim(found, log);
    machine_poke(b->machine, scan->victim, original->bytes[scan->victim] ^ DAMAGE);
    const crtmcu_checksum *result = mend_checksum(original, b->machine, NULL);
    if (result) {
        scan->state = result->state;
        scan->method = result->method;
        /* A read that passes over no code copies a font, or the like. */
        scan->is_found = result->state != CRTMCU_CHECKSUM_NONE;
        for (unsigned at = CODE_BASE; at < CODE_END; at++)
            if (at != scan->victim && result->memory[at] != original->bytes[at])
                scan->repair = (uint16_t)at;
    }
    original_free(original);
    bench_restore(b, &on->lit);
}
