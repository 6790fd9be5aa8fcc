/* Passing a descriptor to another process over a Unix socket. */
#ifndef APP_EXEC_CHANNEL_H
#define APP_EXEC_CHANNEL_H

#include <stdbool.h>

bool channel_send_fd(int channel, int fd);

/* Returns -1 if the other end closed without sending one. */
int channel_receive_fd(int channel);

#endif
