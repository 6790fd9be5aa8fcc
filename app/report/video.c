#include "report/video.h"

#include "setup/snapshot.h"

#include <crtmcu/monitor.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { MAX_MODES_SHOWN = 4 };

typedef struct shown_modes {
    const char *names[MAX_MODES_SHOWN];
    size_t count;
    bool has_more;
} shown_modes;

static void print_if_gtf(shown_modes *shown, const char *mode)
{
    double line_hz = 0;
    for (size_t i = 0; i < shown->count; i++)
        if (strcmp(shown->names[i], mode) == 0)
            return;
    if (!crtmcu_video_is_gtf(mode, &line_hz))
        return;
    if (shown->count == MAX_MODES_SHOWN) {
        shown->has_more = true;
        return;
    }
    shown->names[shown->count++] = mode;
    printf("  Video  %.*s is no standard mode, so the GTF formula made it, at %.2f kHz\n",
           (int)strcspn(mode, ",\r\n"), mode, line_hz / 1000);
}

void print_formula_modes(const crtmcu *machine)
{
    static const char input[] = ":video=";
    shown_modes shown = {0};
    size_t cursor = 0;
    for (const char *mode; (mode = snapshot_next_option(machine, OPTION_VIDEO, &cursor));)
        print_if_gtf(&shown, mode);
    cursor = 0;
    for (const char *at; (at = snapshot_next_option(machine, OPTION_AT, &cursor));) {
        const char *what = strchr(at, ':');
        if (what && strncasecmp(what, input, strlen(input)) == 0)
            print_if_gtf(&shown, what + strlen(input));
    }
    if (shown.has_more)
        puts("  Video  and it made further modes");
}
