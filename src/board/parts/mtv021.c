#include "board/parts/mtv021.h"

#include "board/parts/builtin_font.h"
#include "board/parts/i2c_part.h"

#include <string.h>

enum { ADDRESS = 0x3D };

enum { IS_ROW = 0x80, ATTRIBUTE_PLANE = 0x20, ROW_BITS = 0x0F };
enum { STARTS_BURST = 0x40, COLUMN_BITS = 0x1F };
enum { CLEAR_WINDOWS = 0x04, CLEAR_RAM = 0x02 };

/* The states say what the next byte of a write can be. */
typedef enum bus_state { AWAITS_ROW, AWAITS_ROW_OR_COLUMN, AWAITS_DATA, IN_BURST } bus_state;

enum { MAX_UTF8_BYTES = 4 };

typedef struct mtv021 {
    i2c_part i2c;
    osd_ram ram;
    bus_state state;
    bool in_attribute_plane;
    uint8_t row;
    uint8_t column;

    osd_glyph_map map;
    osd_font font; /* This has only the glyphs that the board gave. */
    char text[OSD_ROWS * (OSD_COLUMNS * MAX_UTF8_BYTES + 1) + 1];
} mtv021;

const osd_ram *mtv021_ram(const part *base)
{
    return &((const mtv021 *)base)->ram;
}

/* ---- The bus ---- */

/* Inferred: the bits that clear things act once, and read as 0. */
static void write_mode(osd_ram *ram, uint8_t value)
{
    uint8_t *controls = ram->attributes[OSD_CONTROL_ROW];
    controls[OSD_MODE] = value & (uint8_t) ~(CLEAR_WINDOWS | CLEAR_RAM);
    if (value & CLEAR_WINDOWS)
        memset(controls, 0, (size_t)OSD_WINDOWS * OSD_WINDOW_BYTES);
    if (value & CLEAR_RAM) {
        memset(ram->glyphs, 0, sizeof ram->glyphs);
        memset(ram->attributes, 0, OSD_ROWS * sizeof ram->attributes[0]);
    }
}

/* Inferred: the row sizes and the control registers answer in both planes. */
static void store(mtv021 *self, uint8_t value)
{
    bool is_cell = self->row < OSD_ROWS && self->column < OSD_COLUMNS;
    self->i2c.base.info.writes++;
    if (is_cell && !self->in_attribute_plane)
        self->ram.glyphs[self->row][self->column] = value;
    else if (self->row == OSD_CONTROL_ROW && self->column == OSD_MODE)
        write_mode(&self->ram, value);
    else
        self->ram.attributes[self->row][self->column] = value;
}

static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    mtv021 *self = (mtv021 *)i2c;
    if (self->state == IN_BURST) {
        store(self, byte);
        self->column = (self->column + 1) & COLUMN_BITS;
        self->row = (uint8_t)((self->row + (self->column == 0)) & ROW_BITS);
    } else if (self->state == AWAITS_DATA) {
        store(self, byte);
        self->state = AWAITS_ROW_OR_COLUMN;
    } else if (byte & IS_ROW) {
        self->row = byte & ROW_BITS;
        self->in_attribute_plane = byte & ATTRIBUTE_PLANE;
        self->state = AWAITS_ROW_OR_COLUMN;
    } else if (self->state == AWAITS_ROW_OR_COLUMN) {
        self->column = byte & COLUMN_BITS;
        self->state = byte & STARTS_BURST ? IN_BURST : AWAITS_DATA;
    }
    return true;
}

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    (void)for_reading;
    ((mtv021 *)i2c)->state = AWAITS_ROW;
    return address == i2c->address;
}

/* Inferred: all is cleared, but for a line of 768 dots and a place near the picture's corner. */
static void reset(i2c_part *i2c)
{
    osd_ram *ram = &((mtv021 *)i2c)->ram;
    uint8_t *controls = ram->attributes[OSD_CONTROL_ROW];
    *ram = (osd_ram){0};
    controls[OSD_TOP] = 16;
    controls[OSD_LEFT] = 15;
    controls[OSD_LINE_LENGTH] = 64;
}

static const i2c_behaviour behaviour = {addressed, write_byte, NULL, NULL, reset};

/* ---- Glyphs and text ---- */

osd_glyph mtv021_glyph(const part *base, uint8_t number)
{
    const mtv021 *self = (const mtv021 *)base;
    return self->font.has[number] ? self->font.glyphs[number]
                                  : builtin_font_glyph(self->map.characters[number]);
}

bool mtv021_load_font(part *base, const source *file, crtmcu_error *error)
{
    return osd_font_parse(&((mtv021 *)base)->font, file, error);
}

bool mtv021_load_glyph_map(part *base, const source *file, crtmcu_error *error)
{
    return osd_glyph_map_parse(&((mtv021 *)base)->map, file, error);
}

static char *put_utf8(char *out, uint32_t character)
{
    static const uint8_t leads[MAX_UTF8_BYTES] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *out++ = (char)(leads[more] | character >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (character >> 6 * more & 0x3F));
    return out;
}

/* This leaves out the spaces at both ends, and gives the end of what it wrote. */
static char *put_row(const mtv021 *self, int row, char *start)
{
    int step = self->ram.attributes[row][OSD_ROW_SIZE] & OSD_DOUBLE_WIDTH ? 2 : 1;
    char *out = start;
    char *end = start;
    for (int column = 0; column < OSD_COLUMNS; column += step) {
        uint32_t character = self->map.characters[self->ram.glyphs[row][column]];
        if (character != ' ')
            end = out = put_utf8(out, character);
        else if (out != start)
            *out++ = ' ';
    }
    return end;
}

const char *mtv021_text(part *base)
{
    mtv021 *self = (mtv021 *)base;
    bool is_on = self->ram.attributes[OSD_CONTROL_ROW][OSD_MODE] & OSD_ON;
    char *out = self->text;
    for (int row = 0; is_on && row < OSD_ROWS; row++) {
        char *end = put_row(self, row, out);
        if (end != out)
            *end++ = '\n';
        out = end;
    }
    *out = '\0';
    return self->text;
}

/* ---- On the board ---- */

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    mtv021 *self = (mtv021 *)base;
    base->info.memory = (uint8_t *)&self->ram;
    base->info.memory_size = sizeof self->ram;
    osd_glyph_map_ascii(&self->map);
    reset(&self->i2c);
    return i2c_part_configure(&self->i2c, &behaviour, ADDRESS, given, error);
}

static void serialize_glyphs(mtv021 *self, serializer *s)
{
    for (int number = 0; number < OSD_GLYPH_COUNT; number++) {
        uint32_t *character = &self->map.characters[number];
        *character = (uint32_t)serialize_number(s, *character, ' ', UINT32_MAX);
        if (!serializer_require(s, osd_character_is_valid(*character)))
            *character = ' ';
        serialize_bool(s, &self->font.has[number]);
        for (int y = 0; self->font.has[number] && y < OSD_GLYPH_HEIGHT; y++)
            serialize_word(s, &self->font.glyphs[number].rows[y]);
    }
}

static void serialize_mtv021(part *base, serializer *s)
{
    mtv021 *self = (mtv021 *)base;
    i2c_part_serialize(&self->i2c, s);
    serialize_bytes(s, &self->ram, sizeof self->ram);
    self->state = (bus_state)serialize_choice(s, self->state, IN_BURST);
    serialize_bool(s, &self->in_attribute_plane);
    self->row = (uint8_t)serialize_choice(s, self->row, ROW_BITS);
    self->column = (uint8_t)serialize_choice(s, self->column, COLUMN_BITS);
    serialize_glyphs(self, s);
}

const part_kind mtv021_kind = {
    .name = "mtv021",
    .size = sizeof(mtv021),
    .configure = configure,
    .fit = i2c_part_fit,
    .supply_changed = i2c_part_supply_changed,
    .serializer = serialize_mtv021,
};
