#include "exec/edid_probe.h"

#include <crtmcu/host.h>
#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define SLICE (1 * CRTMCU_MS)
#define RETRY_DELAY (100 * CRTMCU_MS)

enum { SEGMENT_ADDRESS = 0x30, AT_EXTENSION_COUNT = 126 };

/* Linux tries a block five times. The host ends a transfer that takes too long by itself. */
enum { ATTEMPTS = 5, MAX_SLICES = 2000 };

/* Returns NULL if the machine stops first. */
static const crtmcu_transfer *await_last_transfer(crtmcu *machine)
{
    size_t last = 0;
    while (crtmcu_transfer_at(machine, last + 1))
        last++;
    for (int i = 0; i < MAX_SLICES; i++) {
        if (crtmcu_transfer_at(machine, last)->status != CRTMCU_TRANSFER_UNFINISHED)
            return crtmcu_transfer_at(machine, last);
        crtmcu_run(machine, crtmcu_now(machine) + SLICE);
    }
    return NULL;
}

static bool read_block(crtmcu *machine, size_t block, uint8_t *bytes)
{
    uint8_t segment = (uint8_t)(block / 2);
    uint8_t offset = (uint8_t)(block % 2 * EDID_BLOCK);
    crtmcu_i2c_message messages[] = {
        {.address = SEGMENT_ADDRESS, .length = 1, .data = &segment},
        {.address = CRTMCU_EDID_ADDRESS, .length = 1, .data = &offset},
        {.address = CRTMCU_EDID_ADDRESS, .flags = CRTMCU_I2C_READ, .length = EDID_BLOCK}};
    /* Only an E-DDC monitor answers the segment's address, so segment 0 goes without it. */
    size_t first = segment ? 0 : 1;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        crtmcu_time time = crtmcu_now(machine);
        const crtmcu_transfer *done =
            crtmcu_i2c_transfer(machine, time, messages + first, 3 - first, NULL)
                ? await_last_transfer(machine)
                : NULL;
        if (!done)
            return false;
        if (done->status == CRTMCU_TRANSFER_OK) {
            memcpy(bytes, done->read, EDID_BLOCK);
            return true;
        }
        crtmcu_run(machine, crtmcu_now(machine) + RETRY_DELAY);
    }
    return false;
}

static void read_edid(crtmcu *machine, probed_edid *edid)
{
    static const uint8_t header[] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00};
    if (!read_block(machine, 0, edid->bytes) || memcmp(edid->bytes, header, sizeof header) != 0)
        return;
    size_t blocks = 1;
    while (blocks <= edid->bytes[AT_EXTENSION_COUNT] && blocks < MAX_EDID_BLOCKS &&
           read_block(machine, blocks, edid->bytes + blocks * EDID_BLOCK))
        blocks++;
    edid->size = blocks * EDID_BLOCK;
}

/* The copy of the machine would otherwise add to the traces, and repeat a board file's output. */
static bool discard_output(void)
{
    int nowhere = open("/dev/null", O_WRONLY);
    DIR *descriptors = nowhere < 0 ? NULL : opendir("/proc/self/fd");
    if (!descriptors)
        return false;
    for (const struct dirent *entry; (entry = readdir(descriptors));) {
        int fd = (int)strtol(entry->d_name, NULL, 10);
        if (fd != dirfd(descriptors))
            dup2(nowhere, fd);
    }
    closedir(descriptors);
    return true;
}

void probe_edid(monitor *target, probed_edid *edid)
{
    edid->size = 0;
    probed_edid *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return;
    pid_t child = target->has_stopped ? -1 : fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (discard_output())
            read_edid(target->ready.machine, shared);
        _exit(0);
    }
    if (child > 0 && waitpid(child, NULL, 0) == child)
        *edid = *shared;
    munmap(shared, sizeof *shared);
}
