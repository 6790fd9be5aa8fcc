#include "format/image.h"

#include "format/image_records.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct staged_byte {
    size_t line; /* that set it, or 0 */
    uint8_t value;
} staged_byte;

/* Records gather here, so that an error leaves the caller's memory alone. */
typedef struct staging {
    const text_reader *reader;
    const image_target *target;
    staged_byte *bytes;
    staged_byte security;
    uint64_t lowest;
    uint64_t highest;
    size_t first_line_outside; /* or 0 */
} staging;

static uint64_t last_address(const image_target *target)
{
    return (uint64_t)target->base + target->size - 1;
}

static size_t size_to_hold(const image_target *target, uint64_t lowest, uint64_t highest)
{
    return highest <= last_address(target) ? (size_t)(last_address(target) - lowest + 1) : 0;
}

static bool load_raw(const source *file, const image_target *target, uint8_t *memory,
                     size_t *needed, crtmcu_error *error)
{
    if (target->load_at == IMAGE_AT_END) {
        if (file->size > target->size) {
            *needed = file->size;
            return FAIL(error, "%s is %zu bytes; %s holds %" PRIu32, file->name, file->size,
                        target->holder, target->size);
        }
        memcpy(memory + (target->size - file->size), file->bytes, file->size);
        return true;
    }
    uint64_t first = (uint32_t)target->load_at;
    uint64_t last = first + file->size - 1;
    if (first < target->base || last > last_address(target)) {
        *needed = size_to_hold(target, first, last);
        return FAIL(error,
                    "%s is %zu bytes and would lie at $%04" PRIX64 "-$%04" PRIX64
                    "; %s holds $%04" PRIX32 "-$%04" PRIX64,
                    file->name, file->size, first, last, target->holder, target->base,
                    last_address(target));
    }
    memcpy(memory + (first - target->base), file->bytes, file->size);
    return true;
}

/* A byte outside the target does not stop the reading, as the error gives the whole range. */
static bool stage_byte(void *context, uint64_t address, uint8_t value, crtmcu_error *error)
{
    staging *stage = context;
    if (address == 0 && stage->target->security) {
        stage->security = (staged_byte){.line = stage->reader->line, .value = value};
        return true;
    }
    if (address < stage->lowest)
        stage->lowest = address;
    if (address > stage->highest)
        stage->highest = address;
    if (address < stage->target->base || address > last_address(stage->target)) {
        if (!stage->first_line_outside)
            stage->first_line_outside = stage->reader->line;
        return true;
    }
    staged_byte *byte = &stage->bytes[address - stage->target->base];
    if (byte->line && byte->value != value)
        return FAIL_AT_LINE(stage->reader, error,
                            "sets $%04" PRIX64 " to %02X, but line %zu set it to %02X", address,
                            value, byte->line, byte->value);
    *byte = (staged_byte){.line = stage->reader->line, .value = value};
    return true;
}

static bool commit(const staging *stage, uint8_t *memory, size_t *needed, crtmcu_error *error)
{
    const image_target *target = stage->target;
    if (stage->lowest > stage->highest)
        return FAIL(error, "%s has no data in its records", stage->reader->name);
    if (stage->first_line_outside) {
        *needed = size_to_hold(target, stage->lowest, stage->highest);
        return FAIL(error,
                    "%s:%zu: data lies outside the memory: the file spans $%04" PRIX64
                    "-$%04" PRIX64 "; %s holds $%04" PRIX32 "-$%04" PRIX64,
                    stage->reader->name, stage->first_line_outside, stage->lowest, stage->highest,
                    target->holder, target->base, last_address(target));
    }
    if (stage->security.line)
        *target->security = stage->security.value;
    for (size_t i = 0; i < target->size; i++)
        if (stage->bytes[i].line)
            memory[i] = stage->bytes[i].value;
    return true;
}

static bool load_records(text_reader *reader, record_format format, const image_target *target,
                         uint8_t *memory, size_t *needed, crtmcu_error *error)
{
    if (target->load_at != IMAGE_AT_END)
        return FAIL(error, "%s holds %s records, which have their own addresses; drop --load-at",
                    reader->name, format == RECORDS_INTEL ? "Intel HEX" : "Motorola");
    staging stage = {
        .reader = reader,
        .target = target,
        .bytes = calloc(target->size, sizeof(staged_byte)),
        .lowest = UINT64_MAX,
    };
    if (!stage.bytes)
        return FAIL(error, "%s: out of memory", reader->name);
    bool loaded = records_read(reader, format, stage_byte, &stage, error) &&
                  commit(&stage, memory, needed, error);
    free(stage.bytes);
    return loaded;
}

static bool load_by_content(const source *file, text_reader *reader, const image_target *target,
                            uint8_t *memory, size_t *needed, crtmcu_error *error)
{
    record_format format = records_detect(reader);
    if (format != RECORDS_NONE)
        return load_records(reader, format, target, memory, needed, error);
    /* A listing or a hex dump, given by mistake: its last bytes cannot be vectors into ROM. */
    if (reader->is_plain && reader->has_line_end && target->load_at == IMAGE_AT_END)
        return FAIL(error,
                    "%s is text with no Intel HEX or S-records in it; if it is a raw image, give "
                    "--load-at",
                    file->name);
    return load_raw(file, target, memory, needed, error);
}

bool image_load(const source *file, const image_target *target, uint8_t *memory, size_t *needed,
                crtmcu_error *error)
{
    *needed = 0;
    if (file->size == 0)
        return FAIL(error, "%s is empty", file->name);
    text_reader reader;
    if (!text_open(&reader, file, error))
        return false;
    bool loaded = load_by_content(file, &reader, target, memory, needed, error);
    text_close(&reader);
    return loaded;
}
