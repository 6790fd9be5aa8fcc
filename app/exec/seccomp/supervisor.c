#include "exec/seccomp/supervisor.h"

#include "exec/seccomp/fd_calls.h"
#include "exec/seccomp/path_calls.h"
#include "exec/seccomp/transfers.h"

#include <errno.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Linux 6.6 added these. They hand the caller's processor straight to the supervisor and back. */
#ifndef SECCOMP_IOCTL_NOTIF_SET_FLAGS
#define SECCOMP_IOCTL_NOTIF_SET_FLAGS SECCOMP_IOW(4, __u64)
#define SECCOMP_USER_NOTIF_FD_SYNC_WAKE_UP 1UL
#endif

static void *receive_calls(void *argument)
{
    supervisor *self = argument;
    struct pollfd events[] = {{self->listener, POLLIN, 0}, {self->stop_event, POLLIN, 0}};
    for (;;) {
        if (poll(events, 2, -1) < 0)
            continue;
        /* The listener hangs up when the last process under the filter has ended. */
        if (events[1].revents || events[0].revents & POLLHUP)
            return NULL;
        call next;
        if (events[0].revents & POLLIN && call_receive(&next, self->listener))
            call_reply(&next, call_takes_path(next.type) ? handle_path_call(self, &next)
                                                         : handle_fd_call(self, &next));
    }
}

static dev_t device_of(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? status.st_dev : 0;
}

bool supervisor_start(supervisor *self, int listener, tracer_link link, const char *root,
                      monitor *monitors, const int *nodes, size_t count)
{
    *self = (supervisor){.root = root,
                         .tracer = link,
                         .sys_device = device_of("/sys"),
                         .proc_device = device_of("/proc"),
                         .listener = listener,
                         .stop_event = eventfd(0, EFD_CLOEXEC)};
    if (self->stop_event < 0 || stat("/dev", &self->dev_status) != 0)
        return false;
    ioctl(listener, SECCOMP_IOCTL_NOTIF_SET_FLAGS, SECCOMP_USER_NOTIF_FD_SYNC_WAKE_UP);
    for (; self->bus_count < count; self->bus_count++) {
        served_bus *bus = &self->buses[self->bus_count];
        *bus = (served_bus){.monitor = &monitors[self->bus_count], .node = nodes[self->bus_count]};
        if (fstat(bus->node, &bus->node_status) != 0 || !transfers_start(bus))
            return false;
    }
    errno = pthread_create(&self->receiver, NULL, receive_calls, self);
    self->is_receiving = errno == 0;
    return self->is_receiving;
}

void supervisor_stop(supervisor *self)
{
    if (self->is_receiving && eventfd_write(self->stop_event, 1) == 0)
        pthread_join(self->receiver, NULL);
    for (size_t i = 0; i < self->bus_count; i++)
        transfers_stop(&self->buses[i]);
    close(self->stop_event);
    close(self->listener);
    free(self->files);
}
