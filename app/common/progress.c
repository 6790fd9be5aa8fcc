#include "common/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define ERASE_REST "\033[K"

static const double first_delay = 1.0; /* seconds */
static const double interval = 0.1;

static struct {
    enum { NOT_BEGUN, ENABLED, DISABLED } state;
    double began;
    double next;
    bool is_drawn;
    const char *stage;
} line;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void begin(void)
{
    const char *terminal = getenv("TERM");
    bool is_watched = isatty(STDERR_FILENO) && terminal && strcmp(terminal, "dumb") != 0;
    line.state = is_watched ? ENABLED : DISABLED;
    line.began = seconds_now();
    line.next = line.began + first_delay;
}

static bool is_in_background(void)
{
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void format_time_left(char *text, size_t size, double seconds)
{
    if (seconds < 120)
        snprintf(text, size, ", %.0f s left", seconds);
    else if (seconds < 2 * 3600)
        snprintf(text, size, ", %.0f min left", seconds / 60);
    else if (seconds < 1000 * 3600)
        snprintf(text, size, ", %.0f h left", seconds / 3600);
}

void progress_show(double done, crtmcu_time simulated)
{
    if (line.state == NOT_BEGUN)
        begin();
    if (line.state == DISABLED)
        return;
    double now = seconds_now();
    if (now < line.next)
        return;
    line.next = now + interval;
    if (is_in_background())
        return;
    char share[16] = "";
    char left[32] = "";
    done = done > 1 ? 1 : done;
    if (done >= 0)
        snprintf(share, sizeof share, "%d%%, ", (int)(done * 100));
    if (done > 0)
        format_time_left(left, sizeof left, (now - line.began) * (1 - done) / done);
    /* The cursor goes back to the start, so that a line from elsewhere writes over this one. */
    fprintf(stderr, "%s%s%s%.2f s simulated%s" ERASE_REST "\r", line.stage ? line.stage : "",
            line.stage ? ": " : "", share, (double)simulated / CRTMCU_SECOND, left);
    line.is_drawn = true;
}

void progress_name_stage(const char *stage)
{
    line.stage = stage;
}

void progress_clear(void)
{
    if (line.is_drawn)
        fputs("\r" ERASE_REST, stderr);
    line.is_drawn = false;
}

void progress_disable(void)
{
    progress_clear();
    line.state = DISABLED;
}
