#include "exec/mock_library.h"

#include "common/command.h"
#include "common/shared_library.h"

#include <dlfcn.h>

mock_library mock;

static const wanted_function functions[] = {
    {"umockdev_testbed_new", &mock.testbed_new},
    {"umockdev_testbed_get_root_dir", &mock.get_root_dir},
    {"umockdev_testbed_attach_ioctl", &mock.attach_ioctl},
    {"umockdev_testbed_detach_ioctl", &mock.detach_ioctl},
    {"umockdev_ioctl_base_new", &mock.handler_new},
    {"umockdev_ioctl_client_get_request", &mock.get_request},
    {"umockdev_ioctl_client_get_arg", &mock.get_arg},
    {"umockdev_ioctl_client_complete", &mock.complete},
    {"umockdev_ioctl_data_resolve", &mock.resolve},
    {"g_signal_connect_data", &mock.connect},
    {"g_object_get_data", &mock.get_data},
    {"g_object_set_data_full", &mock.set_data},
    {"g_object_unref", &mock.unref},
    {"g_log_set_default_handler", &mock.set_log_handler},
    {0},
};

/* umockdev warns of every client that is killed in mid-call, which is no fault. */
static void print_if_fatal(const gchar *domain, GLogLevelFlags level, const gchar *message,
                           gpointer user)
{
    (void)domain;
    (void)user;
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL))
        print_error("umockdev: %s", message);
}

static bool refuse(void)
{
    return REPORT_ERROR("exec needs umockdev (on Debian, install umockdev): %s", dlerror());
}

bool mock_library_load(void)
{
    /* Without the preload, COMMAND would start all the same, and see the host's buses. */
    void *preload = dlopen(MOCK_PRELOAD, RTLD_LAZY | RTLD_LOCAL);
    if (!preload)
        return refuse();
    dlclose(preload);
    if (!shared_library_load("libumockdev.so.0", functions))
        return refuse();
    mock.set_log_handler(print_if_fatal, NULL);
    return true;
}
