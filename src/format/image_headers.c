#include "format/image_headers.h"

#include <string.h>

enum { ABSENT = -1, RESET_VECTOR = 0xFFFC, TOP = 0x10000, PAGE = 0x100, CTRL_Z = 0x1A };

struct header_format {
    size_t size;
    size_t origin_at;
    int length_at; /* ABSENT if the block is the rest of the file */
    bool is_atari; /* $FFFF comes first, and the length is given as the last address. */
};

static const header_format formats[] = {
    {4, 0, 2, true},       /* 64tass --atari-xex */
    {4, 0, 2, false},      /* dasm -f2, and the Apple II format of 64tass and ACME */
    {4, 2, 0, false},      /* 64tass --nonlinear, which ends with a length of 0 */
    {2, 0, ABSENT, false}, /* Commodore's PRG: the default of 64tass and dasm, and ACME's cbm */
    {3, 0, ABSENT, false}, /* 64tass --long-address */
};

typedef struct block {
    size_t origin;
    size_t length;
    const uint8_t *bytes;
} block;

static size_t word_at(const uint8_t *bytes)
{
    return bytes[0] | (size_t)bytes[1] << 8;
}

/* At the end of the file, or at a header that makes no sense, this returns false. */
static bool next_block(const source *file, const header_format *format, size_t *at, block *found)
{
    size_t left = file->size - *at;
    const uint8_t *header = file->bytes + *at;
    if (format->origin_at && left == 2 && word_at(header) == 0)
        *at += 2;
    size_t mark = format->is_atari && left >= 2 && word_at(header) == 0xFFFF ? 2 : 0;
    if (left <= mark + format->size || (format->is_atari && !mark && *at == 0) ||
        (format->size == 3 && header[2] != 0))
        return false;
    header += mark;
    left -= mark + format->size;
    *found = (block){word_at(header + format->origin_at), left, header + format->size};
    if (format->length_at != ABSENT)
        found->length = word_at(header + format->length_at);
    if (format->is_atari)
        found->length = found->length < found->origin ? 0 : found->length + 1 - found->origin;
    if (!found->length || found->length > left || found->origin + found->length > TOP)
        return false;
    *at += mark + format->size + found->length;
    return true;
}

/* Returns -1 if no block has the address, or if the headers do not account for the file. */
static int byte_at(const source *file, const header_format *format, size_t address)
{
    int value = -1;
    size_t at = 0;
    for (block each; next_block(file, format, &at, &each);)
        if (address - each.origin < each.length)
            value = each.bytes[address - each.origin];
    return at == file->size ? value : -1;
}

static bool is_code(int value)
{
    return value > 0x00 && value < 0xFF;
}

/* Whether the reset vector points at code, if the last of the bytes lies just before `end`. */
static bool starts_well(const uint8_t *bytes, size_t size, size_t end)
{
    if (size < end - RESET_VECTOR)
        return false;
    size_t reset = word_at(bytes + size - (end - RESET_VECTOR));
    return reset < end && end - reset <= size && is_code(bytes[size - (end - reset)]);
}

const header_format *headers_detect(const source *file)
{
    /* A ROM dump may begin with any two bytes, and those must stay. */
    if (file->size % PAGE == 0 && starts_well(file->bytes, file->size, TOP))
        return NULL;
    for (size_t i = 0; i < sizeof formats / sizeof formats[0]; i++) {
        int low = byte_at(file, &formats[i], RESET_VECTOR);
        int high = byte_at(file, &formats[i], RESET_VECTOR + 1);
        if (low >= 0 && high >= 0 &&
            is_code(byte_at(file, &formats[i], (size_t)high << 8 | (size_t)low)))
            return &formats[i];
    }
    return NULL;
}

bool headers_read(const source *file, const header_format *format, record_sink *sink, void *context,
                  crtmcu_error *error)
{
    size_t at = 0;
    for (block each; next_block(file, format, &at, &each);)
        for (size_t i = 0; i < each.length; i++)
            if (!sink(context, each.origin + i, each.bytes[i], error))
                return false;
    return true;
}

size_t raw_find_end(const uint8_t *bytes, size_t *size)
{
    size_t kept = *size;
    while (kept % PAGE &&
           (bytes[kept - 1] == '\r' || bytes[kept - 1] == '\n' || bytes[kept - 1] == CTRL_Z))
        kept--;
    bool is_sound = starts_well(bytes, *size, TOP);
    if (kept < *size && (kept % PAGE == 0 || !is_sound) && starts_well(bytes, kept, TOP)) {
        *size = kept;
        return 0;
    }
    if (*size % PAGE != PAGE - 2 || !starts_well(bytes, *size, TOP - 2))
        return 0;
    /* An image may truly begin two bytes into a page, but then its reset vector points there. */
    bool is_whole = is_sound && word_at(bytes + *size - 4) + *size == TOP &&
                    word_at(bytes + *size - 2) + *size != TOP - 2;
    return is_whole ? 0 : 2;
}

bool raw_is_evident(const source *file)
{
    enum { SAMPLE = 64, LOWEST_ROM = 0x8000 };
    /* Records may be followed by whatever was in a disk's sector. */
    if (file->size % PAGE || !starts_well(file->bytes, file->size, TOP) ||
        (file->bytes[0] && strchr(":S;", file->bytes[0])))
        return false;
    size_t reset = word_at(file->bytes + file->size - (TOP - RESET_VECTOR));
    const uint8_t *code = file->bytes + file->size - (TOP - reset);
    size_t high = 0;
    size_t controls = 0;
    for (size_t i = 0; i < SAMPLE && reset + i < TOP; i++) {
        high += code[i] >= 0x80 && code[i] != 0xFF;
        controls += code[i] < '\t' || (code[i] > '\r' && code[i] < ' ');
    }
    return reset >= LOWEST_ROM && high >= 4 && controls >= 1;
}
