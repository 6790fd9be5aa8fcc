/* The reference boards, the on-screen display and the tube. */
#include "board/parts/mtv021.h"
#include "format/video_mode.h"
#include "machine/parts.h"
#include "monitor/reference_board.h"
#include "monitor/tube.h"

bool crtmcu_add_reference_board(crtmcu *machine, const char *name, crtmcu_error *error)
{
    return reference_board_add(machine, name, error);
}

const char *crtmcu_osd_text(crtmcu *machine, const char *name, crtmcu_error *error)
{
    part *osd = part_list_of_kind(&machine->board.parts, &mtv021_kind, name, error);
    return osd ? mtv021_text(osd) : NULL;
}

bool crtmcu_osd_load_font(crtmcu *machine, const char *name, const char *file_name,
                          const void *bytes, size_t size, crtmcu_error *error)
{
    part *osd = part_list_of_kind(&machine->board.parts, &mtv021_kind, name, error);
    return osd && mtv021_load_font(osd, &(source){file_name, bytes, size}, error);
}

bool crtmcu_osd_load_glyph_map(crtmcu *machine, const char *name, const char *file_name,
                               const void *bytes, size_t size, crtmcu_error *error)
{
    part *osd = part_list_of_kind(&machine->board.parts, &mtv021_kind, name, error);
    return osd && mtv021_load_glyph_map(osd, &(source){file_name, bytes, size}, error);
}

crtmcu_tube *crtmcu_tube_new(crtmcu_error *error)
{
    return tube_new(error);
}

void crtmcu_tube_free(crtmcu_tube *tube)
{
    tube_free(tube);
}

const crtmcu_tube_state *crtmcu_tube_update(crtmcu_tube *tube, crtmcu *machine)
{
    return tube_update(tube, machine);
}

const uint8_t *crtmcu_tube_pixels(crtmcu_tube *tube)
{
    return tube_pixels(tube);
}

const char *crtmcu_tube_control_at(const crtmcu_tube *tube, size_t index, int *value)
{
    return tube_control_at(tube, index, value);
}

bool crtmcu_video_is_gtf(const char *mode, double *line_hz)
{
    video_mode timing;
    if (!video_mode_is_gtf(mode, &timing))
        return false;
    *line_hz = (double)timing.pixel_hz / timing.h.total;
    return true;
}
