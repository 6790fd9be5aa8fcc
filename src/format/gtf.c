#include "format/gtf.h"

/* The standard's names. */
enum {
    CELL_GRAN = 8,      /* pixels */
    MIN_PORCH = 1,      /* lines */
    V_SYNC_RQD = 3,     /* lines */
    H_SYNC_PERCENT = 8, /* of the line */
    MIN_VSYNC_BP = 550, /* microseconds */
    C_PRIME = 30,       /* percent */
    M_PRIME = 300,      /* percent times kHz */
};

static uint32_t nearest(double value)
{
    if (value <= 0)
        return 0;
    return value < UINT32_MAX ? (uint32_t)(value + 0.5) : UINT32_MAX;
}

static bool fill_line(video_axis *h, uint32_t width, double line_us)
{
    uint32_t active = nearest((double)width / CELL_GRAN) * CELL_GRAN;
    double duty = C_PRIME - M_PRIME * line_us / 1000;
    if (duty <= 0)
        return false;
    uint32_t blank = nearest(active * duty / (100 - duty) / (2 * CELL_GRAN)) * 2 * CELL_GRAN;
    uint32_t total = active + blank;
    uint32_t sync = nearest(H_SYNC_PERCENT / 100.0 * total / CELL_GRAN) * CELL_GRAN;
    /* Hsync ends in the middle of the blanking, unless it would then start inside the picture. */
    uint32_t sync_end = active + (sync > blank / 2 ? sync : blank / 2);
    *h = (video_axis){active, sync_end - sync, sync_end, total, .positive = false};
    return sync > 0 && sync <= blank;
}

bool gtf_compute(uint16_t width, uint16_t height, double field_hz, bool interlaced,
                 video_mode *mode, crtmcu_error *error)
{
    uint32_t fields = interlaced ? 2 : 1;
    double half_line = interlaced ? 0.5 : 0;
    uint32_t lines = nearest((double)height / fields);
    double estimate_us = (1e6 / field_hz - MIN_VSYNC_BP) / (lines + MIN_PORCH + half_line);
    if (estimate_us < 1)
        return FAIL(error, "GTF gives a line rate above 1 MHz; lower the rate or the height");

    uint32_t sync_and_back_porch = nearest(MIN_VSYNC_BP / estimate_us);
    double field_lines = lines + MIN_PORCH + sync_and_back_porch + half_line;
    double line_hz = field_hz * field_lines;
    if (!fill_line(&mode->h, width, 1e6 / line_hz))
        return FAIL(error, "GTF leaves no room for Hsync in so small or slow a mode; give a "
                           "modeline");
    mode->v = (video_axis){
        .active = fields * lines,
        .sync_start = fields * (lines + MIN_PORCH),
        .sync_end = fields * (lines + MIN_PORCH + V_SYNC_RQD),
        .total = nearest(fields * field_lines),
        .positive = true,
    };
    mode->pixel_hz = nearest(line_hz * mode->h.total);
    mode->interlaced = interlaced;
    return true;
}
