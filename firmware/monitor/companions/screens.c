#include "screens.h"

#include "../full/controls.h"
#include "../full/keys.h"
#include "../mode.h"
#include "../picture.h"
#include "osd.h"

/* These are the menu's columns, and its last row. */
enum { AT_LABEL = 2, AT_VALUE = 14, AT_BAR = 18, AT_MODE_NAME = 16, AT_RATES = 6 };
enum { RATES_ROW = OSD_ROWS - 1 };

enum { PER_BAR_CELL = 10, HALF_ROW = OSD_COLUMNS / 2 };

/* A message's headline has twice the size, so the message is one row higher than it has rows. */
enum { HEADLINE_ROW = 1, DETAIL_ROW = 3 };

/* This headline has an even length, so it can be centred only in a narrower box. */
enum { OUT_OF_RANGE_COLUMNS = 28 };

enum { HIGHLIGHT_WINDOW, LIST_WINDOW, FRAME_WINDOW };

/* These are the lines of a frame without sync, and about those of any chip's own sync. */
enum { FREE_RUNNING_LINES = 525, BURN_IN_LINES = 950 };

/* A line rate that overflows the counter is taken to be 135 kHz. */
enum { LIKELY_FAST_H = 13500 };

/* They stand in the order of control_codes. The last three are the gains. */
static const char *const names[CONTROL_COUNT] = {
    "Brightness",  "Contrast",  "H position", "H size", "V position", "V size", "Pincushion",
    "Pin balance", "Trapezoid", "Rotation",   "Red",    "Green",      "Blue",
};
static const uint8_t bar_colours[CONTROL_COUNT] = {
    YELLOW, YELLOW, WHITE, WHITE, WHITE, WHITE, WHITE, WHITE, WHITE, WHITE, RED, GREEN, BLUE,
};

uint8_t screen;

/* It takes three cells, and is aligned to the right. */
static void print_number(uint16_t number)
{
    osd_put(number < 100 ? ' ' : '0' + number / 100);
    osd_put(number < 10 ? ' ' : '0' + number / 10 % 10);
    osd_put('0' + number % 10);
}

static void print_rates(void)
{
    uint16_t h_rate = (mode_sync.h_rate + 5) / 10;
    osd_fill(' ', screen == MENU ? AT_RATES : AT_RATES - 1);
    if (mode_sync.h_rate == H_TOO_FAST) {
        osd_print("---.-");
    } else {
        print_number(h_rate / 10);
        osd_put('.');
        osd_put('0' + h_rate % 10);
    }
    osd_print(" kHz  ");
    print_number((mode_sync.v_rate / 50 + 1) >> 1);
    osd_print(" Hz");
}

static void draw_value(uint8_t index)
{
    uint8_t row = OSD_GLYPHS + FIRST_CONTROL_ROW + index;
    uint8_t cells = (controls[index] + PER_BAR_CELL / 2U) / PER_BAR_CELL;
    osd_begin(row, 0);
    osd_put(index == selected_control ? '>' : ' ');
    osd_end();
    osd_begin(row, AT_VALUE);
    print_number(controls[index]);
    osd_put(' ');
    osd_fill(OSD_BLOCK, AT_BAR + cells);
    osd_fill('-', AT_BAR + CONTROL_MAX / PER_BAR_CELL);
    osd_end();
}

static void print_menu_row(uint8_t row)
{
    if (row == 0) {
        osd_print("MENU");
        osd_fill(' ', AT_MODE_NAME);
        osd_print(burning_in ? (const char *)"Burn-in" : mode_name);
    } else if (row < RATES_ROW) {
        osd_print(names[row - FIRST_CONTROL_ROW]);
    } else if (!burning_in) {
        print_rates();
    }
}

/* A row of double width shows only its even columns. */
static void print_headline(const char *text)
{
    for (; *text; ++text) {
        osd_put(*text);
        osd_put(' ');
    }
}

static void print_message_row(uint8_t row)
{
    if (row == HEADLINE_ROW)
        print_headline(screen == NO_SIGNAL ? "  NO SIGNAL" : "OUT OF RANGE");
    else if (row == DETAIL_ROW && screen == NO_SIGNAL)
        osd_print("  Check the signal cable");
    else if (row == DETAIL_ROW)
        print_rates();
}

static void draw_label(uint8_t row)
{
    osd_begin(OSD_GLYPHS + row, AT_LABEL);
    if (screen == MENU)
        print_menu_row(row);
    else
        print_message_row(row);
    osd_end();
}

static bool is_control_row(uint8_t row)
{
    return screen == MENU && (uint8_t)(row - FIRST_CONTROL_ROW) < CONTROL_COUNT;
}

static void draw_colours(uint8_t row, bool is_right_half)
{
    uint8_t colour = is_control_row(row) || row == DETAIL_ROW ? WHITE : YELLOW;
    osd_begin(OSD_ATTRIBUTES + row, is_right_half ? HALF_ROW : 0);
    osd_fill(colour, is_right_half ? AT_BAR : HALF_ROW);
    if (is_right_half) {
        osd_fill(is_control_row(row) ? bar_colours[row - FIRST_CONTROL_ROW] : colour, OSD_COLUMNS);
        /* The row's size follows its last cell. */
        if (row == HEADLINE_ROW)
            osd_put(screen == MENU ? 0 : OSD_DOUBLE_SIZE);
    }
    osd_end();
}

void screen_draw(uint8_t pass, uint8_t row)
{
    if (pass >= RIGHT_COLOURS)
        draw_colours(row, pass == RIGHT_COLOURS);
    else if (pass == LABELS)
        draw_label(row);
    else if (is_control_row(row))
        draw_value(row - FIRST_CONTROL_ROW);
}

static uint16_t lines_of_frame(void)
{
    uint16_t h_rate = mode_sync.h_rate == H_TOO_FAST ? LIKELY_FAST_H : mode_sync.h_rate;
    if (burning_in)
        return BURN_IN_LINES;
    if (!mode_sync.v_rate)
        return FREE_RUNNING_LINES;
    return (uint16_t)(h_rate * 1000UL / mode_sync.v_rate);
}

void screen_show(void)
{
    uint8_t rows = MESSAGE_ROWS + 1;
    uint8_t columns = screen == OUT_OF_RANGE ? OUT_OF_RANGE_COLUMNS : OSD_COLUMNS;
    uint8_t selected = selected_control + FIRST_CONTROL_ROW;
    if (screen == MENU) {
        rows = OSD_ROWS;
        osd_window(HIGHLIGHT_WINDOW, selected << 4 | selected, AT_BAR, BLUE | OSD_BRIGHT);
        osd_window(LIST_WINDOW, FIRST_CONTROL_ROW << 4 | (RATES_ROW - 1), columns, BLACK);
        osd_window(FRAME_WINDOW, RATES_ROW, columns, BLUE);
    } else {
        osd_window(FRAME_WINDOW, MESSAGE_ROWS - 1, columns, screen == NO_SIGNAL ? BLUE : RED);
    }
    osd_show(rows, columns, lines_of_frame());
}
