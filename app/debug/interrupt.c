/* Unlike catch_interrupts(), this serves for any number of Ctrl-Cs. */
#include "debug/commands.h"

#include <signal.h>
#include <time.h>

static volatile sig_atomic_t stop_requested;
static volatile sig_atomic_t terminated;
static double deadline; /* of the monotonic clock, in seconds; 0 for none */

static double wall_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void stop_commands_after(int seconds)
{
    deadline = seconds ? wall_seconds() + seconds : 0;
}

static void note_signal(int number)
{
    stop_requested = 1;
    if (number != SIGINT)
        terminated = 1;
}

/* Without SA_RESTART, so that a wait for a command ends too. */
void catch_stop_signals(void)
{
    struct sigaction action = {.sa_handler = note_signal};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGHUP, &action, NULL);
}

bool take_stop_request(void)
{
    bool requested = stop_requested || terminated || (deadline > 0 && wall_seconds() > deadline);
    if (requested)
        stop_requested = 0;
    return requested;
}

bool was_terminated(void)
{
    return terminated;
}
