/*
 * libumockdev, loaded on demand. It brings GLib and some twenty libraries more, which would slow
 * the start of every other subcommand if the command were linked with it.
 */
#ifndef APP_EXEC_MOCK_LIBRARY_H
#define APP_EXEC_MOCK_LIBRARY_H

#include <stdbool.h>
#include <umockdev.h>

#define MOCK_PRELOAD "libumockdev-preload.so.0"

typedef struct mock_library {
    __typeof__(umockdev_testbed_new) *testbed_new;
    __typeof__(umockdev_testbed_get_root_dir) *get_root_dir;
    __typeof__(umockdev_testbed_attach_ioctl) *attach_ioctl;
    __typeof__(umockdev_testbed_detach_ioctl) *detach_ioctl;
    __typeof__(umockdev_ioctl_base_new) *handler_new;
    __typeof__(umockdev_ioctl_client_get_request) *get_request;
    __typeof__(umockdev_ioctl_client_get_arg) *get_arg;
    __typeof__(umockdev_ioctl_client_complete) *complete;
    __typeof__(umockdev_ioctl_data_resolve) *resolve;
    __typeof__(g_signal_connect_data) *connect;
    __typeof__(g_object_get_data) *get_data;
    __typeof__(g_object_set_data_full) *set_data;
    __typeof__(g_object_unref) *unref;
    __typeof__(g_log_set_default_handler) *set_log_handler;
} mock_library;

extern mock_library mock;

/* Fills `mock`. */
bool mock_library_load(void);

#endif
