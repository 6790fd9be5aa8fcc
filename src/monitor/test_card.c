/* A grid for geometry, and in a circle bars for colour and steps for brightness and contrast. */
#include "monitor/test_card.h"

#include "monitor/arithmetic.h"

#include <stdio.h>
#include <string.h>

enum { BLACK = 0x000000, WHITE = 0xFFFFFF, GREY = 0x010101 };

/* In pixels. Places are from the centre. */
enum { CELL = 40, BORDER = 10, RADIUS = 200, LABEL_Y = 140, DOT = 2 };

static int grey(int level)
{
    return level * GREY;
}

static bool is_on_grid(float place)
{
    return magnitude(place - CELL * round_nearest(place / CELL)) < 1;
}

static int cell_of(float place)
{
    return (int)round_down(place / CELL);
}

/* Which of `count` equal strips across the circle. */
static int strip_of(float x, int count)
{
    return (int)((x + RADIUS) * (float)count / (2 * RADIUS));
}

/* Whether the point lies within `radius` of the origin. */
static bool is_within(float x, float y, float radius)
{
    return x * x + y * y < radius * radius;
}

static int in_circle(float x, float y)
{
    static const int bars[] = {0xD8D8D8, 0xD8D800, 0x00D8D8, 0x00D800,
                               0xD800D8, 0xD80000, 0x0000D8, BLACK};
    if (y < -160)
        return WHITE;
    if (y < -120)
        return magnitude(x) < 100 ? grey(8 * (cell_of(x + 100) + 1)) : WHITE;
    if (y < -20)
        return bars[strip_of(x, 8)];
    if (y < 20)
        return is_on_grid(x) || magnitude(y) < 1 ? WHITE : BLACK;
    if (y < 60) {
        float along = x + RADIUS;
        return grey((int)(120 + 110 * sine(along * (0.15F + along / 330))));
    }
    if (y < 120)
        return grey(255 * strip_of(x, 10) / 9);
    if (y < 160)
        return magnitude(x) < 100 ? BLACK : WHITE;
    return magnitude(x) < 20 ? 0xD80000 : 0xD8D800;
}

static int colour_at(float x, float y)
{
    if (magnitude(x) > TUBE_WIDTH / 2.0F - BORDER || magnitude(y) > TUBE_HEIGHT / 2.0F - BORDER)
        return (cell_of(x) + cell_of(y)) % 2 ? WHITE : BLACK;
    if (is_within(x, y, RADIUS - 1))
        return in_circle(x, y);
    if (is_within(x, y, RADIUS + 1))
        return WHITE;
    float across = magnitude(x) - 6 * CELL;
    float down = magnitude(y) - 4 * CELL;
    bool is_in_corner_circle = is_within(across, down, CELL - 1);
    if ((is_within(across, down, CELL + 1) && !is_in_corner_circle) || is_on_grid(x) ||
        is_on_grid(y))
        return grey(232);
    return is_in_corner_circle ? grey(24) : grey(88);
}

void test_card_draw(picture *card)
{
    memset(card, 0, sizeof *card);
    for (int y = 0; y < 2 * TUBE_HEIGHT; y++)
        for (int x = 0; x < 2 * TUBE_WIDTH; x++) {
            int colour = colour_at(((float)(x - TUBE_WIDTH) + 0.5F) / 2,
                                   ((float)(y - TUBE_HEIGHT) + 0.5F) / 2);
            uint8_t *pixel = card->pixels[y / 2][x / 2];
            for (int gun = 0; gun < 3; gun++)
                pixel[gun] = (uint8_t)(pixel[gun] + (colour >> (16 - 8 * gun) & 0xFF) / 4);
        }
}

enum { GLYPH_WIDTH = 5, GLYPH_HEIGHT = 7, PITCH = (GLYPH_WIDTH + 1) * DOT, LONGEST_LABEL = 16 };

static void draw_glyph(picture *card, char letter, int left, int top)
{
    static const char letters[] = "0123456789.kHz";
    /* A byte a column, with bit 0 at the top. */
    static const uint8_t glyphs[][GLYPH_WIDTH] = {
        {0x3E, 0x41, 0x41, 0x41, 0x3E}, {0x00, 0x42, 0x7F, 0x40, 0x00},
        {0x62, 0x51, 0x49, 0x49, 0x46}, {0x22, 0x41, 0x49, 0x49, 0x36},
        {0x18, 0x14, 0x12, 0x7F, 0x10}, {0x27, 0x45, 0x45, 0x45, 0x39},
        {0x3E, 0x49, 0x49, 0x49, 0x32}, {0x01, 0x01, 0x79, 0x05, 0x03},
        {0x36, 0x49, 0x49, 0x49, 0x36}, {0x26, 0x49, 0x49, 0x49, 0x3E},
        {0x00, 0x00, 0x40, 0x00, 0x00}, {0x7F, 0x10, 0x28, 0x44, 0x00},
        {0x7F, 0x08, 0x08, 0x08, 0x7F}, {0x44, 0x64, 0x54, 0x4C, 0x44},
    };
    const char *found = strchr(letters, letter);
    for (int y = 0; found && y < GLYPH_HEIGHT * DOT; y++)
        for (int x = 0; x < GLYPH_WIDTH * DOT; x++)
            if (glyphs[found - letters][x / DOT] >> (y / DOT) & 1)
                memset(card->pixels[top + y][left + x], 0xFF, 3);
}

void test_card_label(picture *card, int h_rate, int v_rate)
{
    char text[48];
    int length =
        snprintf(text, sizeof text, "%d.%dkHz %dHz", h_rate / 10, h_rate % 10, (v_rate + 5) / 10);
    for (int i = 0; i < length && length <= LONGEST_LABEL; i++)
        draw_glyph(card, text[i], (TUBE_WIDTH - length * PITCH + DOT) / 2 + i * PITCH,
                   TUBE_HEIGHT / 2 + LABEL_Y - GLYPH_HEIGHT * DOT / 2);
}
