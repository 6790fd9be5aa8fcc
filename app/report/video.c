#include "report/video.h"

#include "setup/snapshot.h"

#include <crtmcu/monitor.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static void add_if_gtf(formula_modes *found, const char *name)
{
    formula_mode mode = {name, (int)strcspn(name, ",\r\n"), 0};
    for (size_t i = 0; i < found->count; i++)
        if (found->modes[i].name_length == mode.name_length &&
            strncmp(found->modes[i].name, name, (size_t)mode.name_length) == 0)
            return;
    if (!crtmcu_video_is_gtf(name, &mode.line_hz))
        return;
    if (found->count == MAX_FORMULA_MODES)
        found->has_more = true;
    else
        found->modes[found->count++] = mode;
}

formula_modes find_formula_modes(const crtmcu *machine)
{
    static const char input[] = ":video=";
    formula_modes found = {0};
    size_t cursor = 0;
    for (const char *mode; (mode = snapshot_next_option(machine, OPTION_VIDEO, &cursor));)
        add_if_gtf(&found, mode);
    cursor = 0;
    for (const char *at; (at = snapshot_next_option(machine, OPTION_AT, &cursor));) {
        const char *what = strchr(at, ':');
        if (what && strncasecmp(what, input, strlen(input)) == 0)
            add_if_gtf(&found, what + strlen(input));
    }
    return found;
}

void print_formula_modes(const crtmcu *machine)
{
    formula_modes found = find_formula_modes(machine);
    for (const formula_mode *each = found.modes; each < found.modes + found.count; each++)
        printf("  Video  %.*s is no standard mode, so the GTF formula made it, at %.2f kHz\n",
               each->name_length, each->name, each->line_hz / 1000);
    if (found.has_more)
        puts("  Video  The formula made further modes too.");
}
