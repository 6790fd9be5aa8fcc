#include "exec/launcher.h"

#include "common/error.h"
#include "exec/channel.h"
#include "exec/seccomp/filter.h"

#include <errno.h>
#include <unistd.h>

static bool choose_method(launcher *self)
{
    const char *wanted = getenv(METHOD_VARIABLE);
    if (wanted && strcmp(wanted, METHOD_UMOCKDEV) == 0)
        self->obstacle = METHOD_VARIABLE " asks for umockdev";
    else if (!wanted || !*wanted || strcmp(wanted, METHOD_SECCOMP) == 0)
        self->obstacle = filter_obstacle();
    else
        return REPORT_ERROR(METHOD_VARIABLE " is \"%s\"; set it to " METHOD_SECCOMP
                                            " or " METHOD_UMOCKDEV ", or unset it",
                            wanted);
    self->job.has_filter = !self->obstacle;
    return true;
}

bool launcher_open(launcher *self, char **command, size_t monitor_count)
{
    *self =
        (launcher){.subreaper = {.channel = -1, .answers = -1},
                   .job = {.command = command, .buses = self->buses, .bus_count = monitor_count}};
    bool opened = choose_method(self) && host_buses_find(&self->host) &&
                  host_buses_avoid(&self->host, self->buses, monitor_count) &&
                  subreaper_open(&self->subreaper, &self->job);
    if (!opened)
        launcher_close(self);
    return opened;
}

void launcher_close(launcher *self)
{
    subreaper_close(&self->subreaper);
    host_buses_free(&self->host);
}

/* If no listener comes, COMMAND's process has given the reason and its status follows. */
static bool supervise(launcher *self, monitor *monitors)
{
    int listener = channel_receive_fd(self->subreaper.channel);
    if (listener < 0)
        return true;
    self->has_supervisor = true;
    tracer_link link = {self->subreaper.pid, self->subreaper.answers};
    if (!supervisor_start(&self->supervisor, listener, link, self->bed.paths.root, monitors,
                          self->bed.nodes, self->job.bus_count))
        return REPORT_ERROR("cannot serve the device: %s", strerror(errno));
    /* A process that Ctrl-C has ended meanwhile cannot take the byte. */
    return write(self->subreaper.channel, "", 1) == 1 || errno == EPIPE;
}

bool launcher_start(launcher *self, monitor *monitors)
{
    self->has_testbed = true;
    if (!testbed_open(&self->bed, &self->job, &self->host, monitors))
        return false;
    if (self->obstacle)
        print_warning("%s, so the device is served through LD_PRELOAD. Static and Go programs see "
                      "the host's buses in place of the monitor; pread, readv, stdio, openat and "
                      "copied or inherited descriptors fail; a program's 51st open device ends it",
                      self->obstacle);
    for (size_t i = 0; i < self->job.bus_count; i++)
        monitor_start_clock(&monitors[i]);
    bool is_started = subreaper_start_command(&self->subreaper, &self->bed.paths);
    bool is_served = !is_started || !self->job.has_filter || supervise(self, monitors);
    subreaper_close_channel(&self->subreaper);
    return is_served;
}

void launcher_stop(launcher *self, monitor *monitors)
{
    for (size_t i = 0; i < self->job.bus_count; i++)
        monitor_unplug(&monitors[i]);
    if (self->has_supervisor)
        supervisor_stop(&self->supervisor);
    if (self->has_testbed)
        testbed_close(&self->bed);
}
