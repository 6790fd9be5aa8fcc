/* The MTV021 on-screen display. Its glyph numbers are ASCII. */
#ifndef MONITOR_OSD_H
#define MONITOR_OSD_H

#include <stdint.h>

enum { OSD_ROWS = 15, OSD_COLUMNS = 30, OSD_BLOCK = 0x7F };

/* A row's number is added to one of these planes. */
enum { OSD_GLYPHS = 0x80, OSD_ATTRIBUTES = 0xA0 };

/* This is a row's size, which is in column 30 of the attribute plane. */
enum { OSD_DOUBLE_SIZE = 0x03 };

enum { BLACK, BLUE, GREEN, CYAN, RED, MAGENTA, YELLOW, WHITE };

/* A window is dim unless this is added to its colour. */
enum { OSD_BRIGHT = 0x20 };

/*
 * These write consecutive cells of one row. They use the EEPROM's page buffer, so nothing else
 * may use it from osd_begin() to osd_end().
 */
void osd_begin(uint8_t plane_and_row, uint8_t column);
void osd_put(uint8_t byte);
void osd_print(const char *text);
void osd_fill(uint8_t byte, uint8_t end_column);
void osd_end(void);

void osd_hide(void);

/* Switches the display off, and clears its cells and windows. */
void osd_clear(void);

/*
 * Of the four windows, the first lies on top. Each begins at the left edge. `rows` has its first
 * row in bits 7-4, and its last in bits 3-0.
 */
void osd_window(uint8_t window, uint8_t rows, uint8_t columns, uint8_t colour);

/* Switches the display on, with that many rows and columns centred in a frame of `lines`. */
void osd_show(uint8_t rows, uint8_t columns, uint16_t lines);

#endif
