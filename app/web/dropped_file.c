#include "web/dropped_file.h"

#include "setup/eeprom_dump.h"
#include "setup/reset_vector.h"
#include "setup/symbols.h"

#include <crtmcu/board.h>
#include <crtmcu/monitor.h>
#include <crtmcu/reference.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SMALLEST_ROM = 4096 };
enum { EDID_BLOCK = 128, EDID_AT_EXTENSION_COUNT = 126 };

/* No chip has a larger ROM, so its reasons for refusing an image hold for all. */
#define LARGEST_CHIP "nt68f62"

static const uint8_t edid_header[] = {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0};

bool dropped_file_set(dropped_file *self, const char *name, const void *bytes, size_t size,
                      app_error *error)
{
    unsigned char *copy = calloc(size + 1, 1);
    if (!copy)
        return FAIL(error, "out of memory");
    self->content = (file_content){memcpy(copy, bytes, size), size};
    snprintf(self->name, sizeof self->name, "%s", name);
    return true;
}

const char *file_kind_name(file_kind kind)
{
    static const char *const names[] = {
        [FILE_SNAPSHOT] = "snapshot", [FILE_FIRMWARE] = "firmware", [FILE_FONT] = "font",
        [FILE_GLYPH_MAP] = "glyphs",  [FILE_BOARD] = "board",       [FILE_EEPROM] = "eeprom",
        [FILE_EDID] = "edid",         [FILE_LABELS] = "labels",     [FILE_DEBUG] = "debug",
        [FILE_SOURCE] = "source",
    };
    return names[kind];
}

/* ---- Reading ---- */

bool load_dropped_image(crtmcu *machine, const dropped_file *file, int32_t load_at,
                        app_error *error)
{
    crtmcu_error cause;
    if (!crtmcu_load_image(machine, file->name, file->content.bytes, file->content.size, load_at,
                           &cause))
        return FAIL(error, "%s", cause.message);
    return check_reset_vector(machine, &(options){.image = file->name}, false, error);
}

static bool starts_on(const char *chip, const dropped_file *file, int32_t load_at, app_error *error)
{
    crtmcu_error cause;
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = chip, .no_native = true), &cause);
    bool starts = machine ? load_dropped_image(machine, file, load_at, error)
                          : FAIL(error, "%s", cause.message);
    crtmcu_free(machine);
    return starts;
}

/* A padded or repeated image may be placed on a smaller ROM only. */
bool is_firmware(const dropped_file *file, int32_t load_at, app_error *error)
{
    if (starts_on(LARGEST_CHIP, file, load_at, error))
        return true;
    uint64_t sizes_tried = 0;
    const crtmcu_chip *chip = NULL;
    for (size_t i = 0; (chip = crtmcu_chip_at(i)); i++) {
        uint64_t size_bit = 1ULL << chip->rom_size / SMALLEST_ROM;
        if (chip->rom_size && !(sizes_tried & size_bit) &&
            starts_on(chip->name, file, load_at, NULL))
            return true;
        sizes_tried |= size_bit;
    }
    return false;
}

/* ---- Telling the kinds apart ---- */

/* `extensions` has a space after each. */
static bool has_extension(const dropped_file *file, const char *extensions)
{
    const char *dot = strrchr(file->name, '.');
    for (size_t length; dot && (length = strcspn(extensions, " ")); extensions += length + 1)
        if (strlen(dot) == length && strncasecmp(dot, extensions, length) == 0)
            return true;
    return false;
}

static bool begins_with(const dropped_file *file, const void *start, size_t size)
{
    return file->content.size >= size && memcmp(file->content.bytes, start, size) == 0;
}

/* An EEPROM may begin with the EDID, and is then longer than the EDID says. */
static bool is_edid(const dropped_file *file)
{
    uint8_t edid[CRTMCU_LONG_EDID_MAX];
    size_t size = 0;
    return crtmcu_parse_long_edid(file->name, file->content.bytes, file->content.size, edid, &size,
                                  NULL) &&
           memcmp(edid, edid_header, sizeof edid_header) == 0 &&
           (size / EDID_BLOCK <= 2 || size / EDID_BLOCK <= edid[EDID_AT_EXTENSION_COUNT] + 1U);
}

/* A larger file than this allows is more likely a ROM whose vectors are damaged. */
static bool is_eeprom(const dropped_file *file, const crtmcu_part *eeprom)
{
    file_content memory = {0};
    bool is_dump = eeprom_dump_decode(file->name, &file->content, &memory, NULL);
    free(memory.bytes);
    return is_dump &&
           (memory.size < SMALLEST_ROM || (eeprom && memory.size == eeprom->memory_size) ||
            strstr(file->name, "24c") || strstr(file->name, "24C"));
}

/* These readers need a machine, so they get one that is thrown away. */
static bool is_for_machine(const dropped_file *file, file_kind *kind)
{
    const char *name = file->name;
    const void *bytes = file->content.bytes;
    size_t size = file->content.size;
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = LARGEST_CHIP, .no_native = true), NULL);
    bool is_known = machine && crtmcu_add_part(machine, "osd", "mtv021,scl=SCL1,sda=SDA1", NULL);
    if (is_known && crtmcu_osd_load_font(machine, "osd", name, bytes, size, NULL))
        *kind = FILE_FONT;
    else if (is_known && crtmcu_osd_load_glyph_map(machine, "osd", name, bytes, size, NULL))
        *kind = FILE_GLYPH_MAP;
    else if (is_known && crtmcu_load_symbols(machine, name, bytes, size, NULL))
        *kind = has_source_lines(machine) ? FILE_DEBUG : FILE_LABELS;
    else
        is_known = false;
    crtmcu_free(machine);
    return is_known;
}

static bool is_known_by_name(const dropped_file *file, file_kind *kind)
{
    static const struct {
        const char *extensions;
        file_kind kind;
    } names[] = {
        {".snap ", FILE_SNAPSHOT}, {".font ", FILE_FONT},
        {".tbl ", FILE_GLYPH_MAP}, {".lua ", FILE_BOARD},
        {".edid ", FILE_EDID},     {".eeprom .eep .e2p ", FILE_EEPROM},
        {".dbg ", FILE_DEBUG},     {".lbl .sym .vice .vs .mlb ", FILE_LABELS},
    };
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        if (has_extension(file, names[i].extensions)) {
            *kind = names[i].kind;
            return true;
        }
    return false;
}

file_kind kind_of_file(const dropped_file *file, const crtmcu_part *eeprom)
{
    static const char snapshot[] = "crtmcu snapshot\n";
    static const char ponyprog[] = "E2P!Lanc";
    file_kind kind = FILE_FIRMWARE;
    if (begins_with(file, snapshot, strlen(snapshot)))
        return FILE_SNAPSHOT;
    if (begins_with(file, ponyprog, strlen(ponyprog)))
        return FILE_EEPROM;
    /* Notepad adds ".txt" to a name. */
    if (strstr(file->name, ".lua.txt"))
        return FILE_BOARD;
    if (is_known_by_name(file, &kind) || is_firmware(file, CRTMCU_AT_END, NULL))
        return kind;
    if (is_edid(file))
        return FILE_EDID;
    if (is_eeprom(file, eeprom))
        return FILE_EEPROM;
    if (has_extension(file, ".c .h .s .asm .inc .a65 "))
        return FILE_SOURCE;
    if (is_for_machine(file, &kind))
        return kind;
    bool is_small = file->content.size < SMALLEST_ROM;
    if (has_extension(file, ".reg .inf .log ") ||
        (is_small &&
         (has_extension(file, ".txt ") || begins_with(file, edid_header, sizeof edid_header))))
        return FILE_EDID;
    return FILE_FIRMWARE;
}
