#include "exec/node.h"

#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

int node_create(void)
{
    int node = memfd_create(NODE_NAME, MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (node < 0 || (fchmod(node, 0666) == 0 && fcntl(node, F_ADD_SEALS, NODE_SEALS) == 0))
        return node;
    close(node);
    return -1;
}
