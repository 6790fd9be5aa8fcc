#include "osd.h"

#include "../extended/store.h"
#include "../full/eeprom.h"
#include "companions.h"

/* A transfer is a row, a column that starts a burst, and up to half a row of cells. */
enum { AT_ROW, AT_COLUMN, AT_CELLS, BURST = 0x40 };
#define message eeprom_message

/* These are the control registers' row, and their columns. The five from TOP on are adjacent. */
enum { CONTROLS = OSD_ATTRIBUTES + 15, WINDOW_BYTES = 3, TOP = 12, MODE = 17 };
enum { WINDOW_ON = 0x04 };
enum { DISPLAY_ON = 0x80, CLEAR_WINDOWS = 0x04, CLEAR_RAM = 0x02 };

/* A line has 12 × 61 dots, and the display's 360 begin 6 × 28 + 49 dots after flyback. */
enum { LINE_LENGTH = 61, LEFT = 28 };

/* A cell takes a 24th of the frame. Its height is 1, 2 or 3 times a glyph's, and some more lines.
 */
enum { CELLS_PER_FRAME = 24, GLYPH_LINES = 18, TWICE = 0x40, THRICE = 0x60 };

/* The top and the height cannot follow a frame beyond these. */
enum { MIN_LINES = 262, MAX_LINES = 1850 };

static uint8_t length;

void osd_begin(uint8_t plane_and_row, uint8_t column)
{
#ifdef EXTENDED
    store_buffered_page = STORE_NO_PAGE;
#endif
    message[AT_ROW] = plane_and_row;
    message[AT_COLUMN] = BURST | column;
    length = AT_CELLS;
}

void osd_end(void)
{
    companion_send(OSD_CHIP, message, length);
    message[AT_COLUMN] += length - AT_CELLS;
    length = AT_CELLS;
}

void osd_put(uint8_t byte)
{
    if (length == sizeof message)
        osd_end();
    message[length] = byte;
    ++length;
}

void osd_print(const char *text)
{
    for (; *text; ++text)
        osd_put(*text);
}

void osd_fill(uint8_t byte, uint8_t end_column)
{
    uint8_t count = end_column + (BURST + AT_CELLS) - message[AT_COLUMN] - length;
    for (; (int8_t)count > 0; --count)
        osd_put(byte);
}

static void set_mode(uint8_t mode)
{
    osd_begin(CONTROLS, MODE);
    osd_put(mode);
    osd_end();
}

void osd_hide(void)
{
    set_mode(0);
}

/* The bits that clear are not known to reset themselves. */
void osd_clear(void)
{
    set_mode(CLEAR_WINDOWS | CLEAR_RAM);
    osd_hide();
}

void osd_window(uint8_t window, uint8_t rows, uint8_t columns, uint8_t colour)
{
    osd_begin(CONTROLS, window * WINDOW_BYTES);
    osd_put(rows);
    osd_put(WINDOW_ON | colour >> 4);
    osd_put((columns - 1) << 3 | (colour & WHITE));
    osd_end();
}

static uint8_t code_of_height(uint8_t height)
{
    if (height >= 3 * GLYPH_LINES)
        return height + (THRICE - 3 * GLYPH_LINES);
    if (height >= 2 * GLYPH_LINES)
        return height + (TWICE - 2 * GLYPH_LINES);
    return height - GLYPH_LINES;
}

void osd_show(uint8_t rows, uint8_t columns, uint16_t lines)
{
    uint8_t height;
    if (lines < MIN_LINES)
        lines = MIN_LINES;
    if (lines > MAX_LINES)
        lines = MAX_LINES;
    height = lines / CELLS_PER_FRAME;
    if (height < GLYPH_LINES)
        height = GLYPH_LINES;
    osd_begin(CONTROLS, TOP);
    /* The picture begins about a 32nd of the frame after flyback, and the top counts 4 lines. */
    osd_put((lines + (lines >> 5) - rows * height) >> 3);
    osd_put(LEFT + OSD_COLUMNS - columns); /* A step is half a cell. */
    osd_put(code_of_height(height));
    osd_put(LINE_LENGTH);
    osd_put(0); /* The rows have no space between them. */
    osd_put(DISPLAY_ON);
    osd_end();
}
