#include "format/image_origin.h"

#include <string.h>

enum { PAGE = 0x100, LOWEST_ROM = 0x8000, JSR = 0x20, RTI = 0x40, JMP = 0x4C, RTS = 0x60 };

/* Code has an entry in every hundred bytes or so. Random bytes have hardly any. */
enum { MAX_BYTES_PER_ENTRY = 512 };

typedef struct code_block {
    const uint8_t *bytes;
    size_t size; /* without the vectors, which follow */
} code_block;

static size_t word_at(const uint8_t *bytes)
{
    return bytes[0] | (size_t)bytes[1] << 8;
}

/* A routine begins where nothing can fall into it. */
static bool begins_routine(const code_block *code, size_t at)
{
    return at < code->size + NMI_SIZE &&
           (at == 0 || code->bytes[at - 1] == RTS || code->bytes[at - 1] == RTI ||
            (at >= 3 && code->bytes[at - 3] == JMP));
}

/* Counts the places that begin a routine and that a vector, a JSR or a JMP leads to. */
static size_t count_entries(const code_block *code, size_t origin)
{
    uint8_t seen[(VECTORS_START + NMI_SIZE - LOWEST_ROM) / 8 + 1] = {0};
    size_t count = 0;
    for (size_t at = 0; at + 1 < code->size + VECTORS_SIZE; at++) {
        bool is_target = at >= code->size
                             ? (at - code->size) % 2 == 0
                             : at && (code->bytes[at - 1] == JSR || code->bytes[at - 1] == JMP);
        size_t target = word_at(code->bytes + at) - origin;
        if (is_target && begins_routine(code, target) && !(seen[target / 8] >> target % 8 & 1)) {
            seen[target / 8] |= (uint8_t)(1 << target % 8);
            count++;
        }
    }
    return count;
}

/* IRQ may be unused. The NMI vector may be left out, so its bytes may be the code's last. */
static bool holds_vectors(const code_block *code, size_t origin)
{
    size_t reset = word_at(code->bytes + code->size + 2);
    size_t irq = word_at(code->bytes + code->size + 4);
    size_t size = code->size + NMI_SIZE;
    return reset - origin < size && (irq - origin < size || irq == 0 || irq == 0xFFFF);
}

/* Whether the opcode is SEI, CLD, an immediate load or a JMP, with which firmware usually begins.
 */
static bool begins_reset(uint8_t opcode)
{
    return opcode && strchr("\x78\xD8\xA2\xA9\xA0\x4C", opcode);
}

uint16_t origin_before_gap(const source *file)
{
    /* A file of whole pages is a ROM's dump. */
    if (file->size <= VECTORS_SIZE || file->size % PAGE == 0 ||
        file->size - VECTORS_SIZE > VECTORS_START - LOWEST_ROM)
        return 0;
    code_block code = {file->bytes, file->size - VECTORS_SIZE};
    size_t without_gap = VECTORS_START - code.size;
    size_t reset = word_at(code.bytes + code.size + 2);
    size_t best = 0;
    size_t best_count = 0;
    size_t second_count = 0;
    for (size_t origin = LOWEST_ROM; origin + NMI_SIZE <= without_gap; origin++) {
        bool is_likely = origin % PAGE == 0 || origin == reset;
        size_t count = is_likely && holds_vectors(&code, origin) ? count_entries(&code, origin) : 0;
        size_t lesser = count < best_count ? count : best_count;
        second_count = lesser > second_count ? lesser : second_count;
        best = count > best_count ? origin : best;
        best_count = count > best_count ? count : best_count;
    }
    if (!best)
        return 0;
    size_t as_it_stands = count_entries(&code, without_gap);
    /* If the file would run as it stands, only much better evidence may move it. */
    size_t margin = reset - without_gap < code.size ? 2 : 0;
    bool is_clear =
        best_count > 2 * second_count && best_count > 2 * as_it_stands + margin &&
        best_count > code.size / MAX_BYTES_PER_ENTRY &&
        (best_count > 1 || (reset == best && best % PAGE == 0 && begins_reset(code.bytes[0])));
    return is_clear ? (uint16_t)best : 0;
}
