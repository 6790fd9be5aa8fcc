#include "exec/channel.h"

#include <stdalign.h>
#include <string.h>
#include <sys/socket.h>

/* A descriptor can only travel with at least one byte of data. */
typedef struct envelope {
    char byte;
    struct iovec data;
    alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
    struct msghdr message;
} envelope;

static void prepare(envelope *self)
{
    *self = (envelope){.data = {&self->byte, 1},
                       .message = {.msg_iov = &self->data,
                                   .msg_iovlen = 1,
                                   .msg_control = self->control,
                                   .msg_controllen = sizeof self->control}};
}

bool channel_send_fd(int channel, int fd)
{
    envelope sent;
    prepare(&sent);
    struct cmsghdr *head = (struct cmsghdr *)sent.control;
    head->cmsg_len = CMSG_LEN(sizeof fd);
    head->cmsg_level = SOL_SOCKET;
    head->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(head), &fd, sizeof fd);
    return sendmsg(channel, &sent.message, MSG_NOSIGNAL) == 1;
}

int channel_receive_fd(int channel)
{
    envelope received;
    prepare(&received);
    int fd = -1;
    if (recvmsg(channel, &received.message, MSG_CMSG_CLOEXEC) == 1 &&
        CMSG_FIRSTHDR(&received.message))
        memcpy(&fd, CMSG_DATA((struct cmsghdr *)received.control), sizeof fd);
    return fd;
}
