#include "disasm/balance.h"

enum { MIN_FILL = 16, FIRST_VECTOR = 0xFFFA };

const char *const sum_names[SUM_KIND_COUNT] = {
    [SUM_OF_BYTES] = "8-bit sum",
    [SUM_BY_XOR] = "XOR",
    [SUM_WITH_CARRY] = "8-bit sum with carries",
    [SUM_OF_WORDS] = "sum of words",
    [SUM_IN_16_BITS] = "16-bit sum",
    [SUM_CRC_CCITT] = "CRC-16",
    [SUM_CRC_REFLECTED_CCITT] = "CRC-16",
    [SUM_CRC_IBM] = "CRC-16",
};

typedef struct spare_run {
    unsigned end; /* just past it */
    unsigned size;
} spare_run;

/* The longest run of fill that the patch leaves alone. */
static spare_run find_fill(const summed_rom *rom, const uint8_t *patched)
{
    spare_run best = {0};
    unsigned size = 0;
    for (unsigned at = rom->first; at <= rom->last && at < FIRST_VECTOR; at++) {
        uint8_t byte = rom->original[at];
        bool is_fill = patched[at] == byte && !rom->log->marks[at];
        size = !is_fill ? 0 : size && rom->original[at - 1] == byte ? size + 1 : 1;
        if (size >= best.size && size >= MIN_FILL)
            best = (spare_run){at + 1, size};
    }
    return best;
}

/* A byte or two between the fill and the end are those with which the maker balanced the sum. */
static spare_run find_spare(const summed_rom *rom, const uint8_t *patched, unsigned width)
{
    spare_run fill = find_fill(rom, patched);
    unsigned end = rom->last < FIRST_VECTOR ? rom->last + 1 : FIRST_VECTOR;
    bool is_makers = fill.size && end - fill.end <= width;
    for (unsigned at = fill.end; is_makers && at < end; at++)
        is_makers = !rom->log->marks[at];
    return is_makers ? (spare_run){end, fill.size + end - fill.end} : fill;
}

static unsigned crc_step(sum_kind kind, unsigned crc, uint8_t byte)
{
    unsigned reflected = kind == SUM_CRC_IBM ? 0xA001 : 0x8408;
    crc ^= kind == SUM_CRC_CCITT ? (unsigned)byte << 8 : byte;
    for (int bit = 0; bit < 8; bit++)
        crc = kind == SUM_CRC_CCITT ? (crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0)) & UINT16_MAX
                                    : crc >> 1 ^ (crc & 1 ? reflected : 0);
    return crc;
}

/* Over the range up to, but not with, `end`. */
static unsigned sum_of(const summed_rom *rom, sum_kind kind, const uint8_t *bytes, unsigned end)
{
    unsigned sum = 0;
    for (unsigned at = rom->first; at < end; at++) {
        if (kind >= SUM_CRC_CCITT)
            sum = crc_step(kind, sum, bytes[at]);
        else if (kind == SUM_BY_XOR)
            sum ^= bytes[at];
        else
            sum += (unsigned)bytes[at] << (kind == SUM_OF_WORDS ? (at - rom->first) % 2 * 8 : 0);
    }
    return sum;
}

/* Once the CRC after the spare word is the original's, it stays so up to the next difference. */
static bool balance_crc(const summed_rom *rom, sum_kind kind, unsigned end, uint8_t *patched)
{
    unsigned before = sum_of(rom, kind, patched, end - 2);
    unsigned wanted = sum_of(rom, kind, rom->original, end);
    for (unsigned word = 0; word <= UINT16_MAX; word++) {
        patched[end - 2] = (uint8_t)word;
        patched[end - 1] = (uint8_t)(word >> 8);
        if (crc_step(kind, crc_step(kind, before, patched[end - 2]), patched[end - 1]) == wanted)
            return true;
    }
    return false;
}

/* Fill has room in one direction, so it may take the long way round 16 bits. */
static bool spread_over(spare_run fill, unsigned shortfall, uint8_t *patched)
{
    uint8_t byte = patched[fill.end - 1];
    bool lowers = byte > INT8_MAX;
    unsigned room = lowers ? byte : UINT8_MAX - (unsigned)byte;
    unsigned left = (lowers ? 0 - shortfall : shortfall) & UINT16_MAX;
    for (unsigned i = 1; left && i <= fill.size; i++) {
        unsigned part = left < room ? left : room;
        patched[fill.end - i] = (uint8_t)(lowers ? byte - part : byte + part);
        left -= part;
    }
    return !left;
}

bool balance(const summed_rom *rom, sum_kind kind, uint8_t *patched)
{
    spare_run spare = find_spare(rom, patched, kind >= SUM_OF_WORDS ? 2 : 1);
    if (!spare.size)
        return false;
    if (kind >= SUM_CRC_CCITT)
        return balance_crc(rom, kind, spare.end, patched);
    unsigned wanted = sum_of(rom, kind, rom->original, rom->last + 1);
    unsigned sum = sum_of(rom, kind, patched, rom->last + 1);
    uint8_t *last = &patched[spare.end - 1];
    if (kind == SUM_IN_16_BITS)
        return spread_over(find_fill(rom, patched), wanted - sum, patched);
    if (kind == SUM_OF_WORDS) {
        uint8_t *low = last - 1 - (spare.end - rom->first) % 2;
        unsigned word = (low[0] | (unsigned)low[1] << 8) + wanted - sum;
        low[0] = (uint8_t)word;
        low[1] = (uint8_t)(word >> 8);
    } else if (kind == SUM_WITH_CARRY) {
        *last = (uint8_t)((*last + wanted % UINT8_MAX + UINT8_MAX - sum % UINT8_MAX) % UINT8_MAX);
    } else {
        *last = (uint8_t)(kind == SUM_BY_XOR ? *last ^ wanted ^ sum : *last + wanted - sum);
    }
    return true;
}
