#include "monitor/osd.h"

#include <string.h>

/* These are the bits of a cell's attribute, and of a window's second byte. */
enum { COLOUR = 0x07, BLINKS = 0x08, BACKGROUND_SHIFT = 4 };
enum { WINDOW_ON = 0x04, WINDOW_BRIGHT = 0x02, WINDOW_SHADOW = 0x01 };

enum { BLACK = OSD_OPAQUE };

/* These three are inferred. */
#define BLINK_HALF_PERIOD (500 * MILLISECOND)
enum { WINDOW_SHADOW_DOTS = 4, MIN_LINE_LENGTH = 384 };

void osd_screen_read(osd_screen *self, const part *osd)
{
    memset(self, 0, sizeof *self);
    if (!osd || !(mtv021_ram(osd)->attributes[OSD_CONTROL_ROW][OSD_MODE] & OSD_ON))
        return;
    self->is_on = true;
    self->ram = *mtv021_ram(osd);
    bool is_read[OSD_GLYPH_COUNT] = {0};
    for (int row = 0; row < OSD_ROWS; row++)
        for (int column = 0; column < OSD_COLUMNS; column++) {
            uint8_t number = self->ram.glyphs[row][column];
            if (!is_read[number])
                self->glyphs[number] = mtv021_glyph(osd, number);
            is_read[number] = true;
            if (self->ram.attributes[row][column] & BLINKS)
                self->hides_blinking = (int)(osd->chip->sim->now / BLINK_HALF_PERIOD % 2);
        }
}

static int at_most(int value, int max)
{
    return value < max ? value : max;
}

/* The right and the bottom edge are just outside the rectangle. */
static void fill(osd_layer *self, int left, int top, int right, int bottom, uint8_t dot)
{
    for (int y = top; y < at_most(bottom, self->lines); y++)
        for (int x = left; x < at_most(right, OSD_DOTS); x++)
            self->dots[y][x] = dot;
}

static void draw_window(osd_layer *self, const uint8_t bytes[OSD_WINDOW_BYTES], const int *row_tops)
{
    int top = row_tops[bytes[0] >> 4];
    int bottom = row_tops[at_most((bytes[0] & 0x0F) + 1, OSD_ROWS)];
    int left = (bytes[1] >> 3) * OSD_GLYPH_WIDTH;
    int right = ((bytes[2] >> 3) + 1) * OSD_GLYPH_WIDTH;
    if (!(bytes[1] & WINDOW_ON) || top >= bottom || left >= right)
        return;
    int shift = WINDOW_SHADOW_DOTS;
    if (bytes[1] & WINDOW_SHADOW)
        fill(self, left + shift, top + shift, right + shift, bottom + shift, BLACK);
    fill(self, left, top, right, bottom,
         (uint8_t)(OSD_OPAQUE | (bytes[1] & WINDOW_BRIGHT ? 0 : OSD_DIM) | (bytes[2] & COLOUR)));
}

/* A border surrounds the glyph's dots in black, and a shadow lies to their right and below. */
static unsigned black_edge(const osd_glyph *glyph, int y, uint8_t mode)
{
    unsigned near = glyph->rows[y] | (y > 0 ? glyph->rows[y - 1] : 0U);
    if (!(mode & OSD_BORDER))
        return 0;
    if (mode & OSD_SHADOW)
        return near | near << 1;
    near |= y + 1 < OSD_GLYPH_HEIGHT ? glyph->rows[y + 1] : 0U;
    return near | near << 1 | near >> 1;
}

typedef struct cell {
    int row;
    int column;
    int top;
    int height;    /* This is in lines. */
    int dot_width; /* This is 2 in a row of double width, and else 1. */
} cell;

static void draw_cell(osd_layer *self, const osd_screen *screen, cell at)
{
    static const osd_glyph blank = {{0}};
    const osd_ram *ram = &screen->ram;
    uint8_t attribute = ram->attributes[at.row][at.column];
    uint8_t background = attribute >> BACKGROUND_SHIFT & COLOUR;
    bool is_hidden = (attribute & BLINKS) && screen->hides_blinking;
    const osd_glyph *glyph = is_hidden ? &blank : &screen->glyphs[ram->glyphs[at.row][at.column]];
    for (int line = 0; line < at.height; line++) {
        int y = line * OSD_GLYPH_HEIGHT / at.height;
        unsigned edge = black_edge(glyph, y, ram->attributes[OSD_CONTROL_ROW][OSD_MODE]);
        for (int x = 0; x < OSD_GLYPH_WIDTH * at.dot_width; x++) {
            uint8_t *dot = &self->dots[at.top + line][at.column * OSD_GLYPH_WIDTH + x];
            unsigned bit = 1U << x / at.dot_width;
            if (glyph->rows[y] & bit)
                *dot = OSD_OPAQUE | (attribute & COLOUR);
            else if (edge & bit)
                *dot = BLACK;
            else if (background)
                *dot = OSD_OPAQUE | background;
        }
    }
}

/* Bits 6 and 5 of the height give 18, 36 or 54 lines, and bits 4 to 0 add repeated lines. */
static int height_of(const osd_ram *ram, int row)
{
    uint8_t code = ram->attributes[OSD_CONTROL_ROW][OSD_HEIGHT];
    int height = OSD_GLYPH_HEIGHT * (code & 0x40 ? 2 + (code >> 5 & 1) : 1) + (code & 0x1F);
    return ram->attributes[row][OSD_ROW_SIZE] & OSD_DOUBLE_HEIGHT ? 2 * height : height;
}

void osd_layer_draw(osd_layer *self, const osd_screen *screen)
{
    const osd_ram *ram = &screen->ram;
    const uint8_t *controls = ram->attributes[OSD_CONTROL_ROW];
    self->lines = 0;
    if (!screen->is_on)
        return;
    int row_tops[OSD_ROWS + 1] = {0};
    for (int row = 0; row < OSD_ROWS; row++)
        row_tops[row + 1] =
            row_tops[row] + height_of(ram, row) + (controls[OSD_ROW_SPACING] & 0x1F);
    int line_length = OSD_GLYPH_WIDTH * (controls[OSD_LINE_LENGTH] & 0x7F);
    self->lines = row_tops[OSD_ROWS];
    self->top = 4 * controls[OSD_TOP] + 1;
    self->left = 6 * controls[OSD_LEFT] + 49;
    self->line_length = line_length > MIN_LINE_LENGTH ? line_length : MIN_LINE_LENGTH;
    fill(self, 0, 0, OSD_DOTS, self->lines, 0);
    /* The first window lies on top. */
    for (size_t window = OSD_WINDOWS; window-- > 0;)
        draw_window(self, &controls[window * OSD_WINDOW_BYTES], row_tops);
    for (int row = 0; row < OSD_ROWS; row++) {
        int width = ram->attributes[row][OSD_ROW_SIZE] & OSD_DOUBLE_WIDTH ? 2 : 1;
        for (int column = 0; column < OSD_COLUMNS; column += width)
            draw_cell(self, screen, (cell){row, column, row_tops[row], height_of(ram, row), width});
    }
}
