/*
 * Prints the file type of the bus, the EDID's maker and the brightness. The tests build it both
 * statically and with _FORTIFY_SOURCE, which turns its read() into __read_chk().
 */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static void require(int holds, const char *what)
{
    if (holds)
        return;
    perror(what);
    exit(EXIT_FAILURE);
}

int main(int argc, char **argv)
{
    static const unsigned char request[] = {0x51, 0x82, 0x01, 0x10, 0xAC};
    /* The compiler leaves the check out where it knows the size. */
    static volatile size_t reply_size = 11;
    unsigned char maker[2];
    unsigned char reply[11];
    struct stat status;
    require(argc == 2 && stat(argv[1], &status) == 0, "stat");
    int bus = open(argv[1], O_RDWR);
    require(bus >= 0, "open");
    require(ioctl(bus, I2C_SLAVE, 0x50UL) == 0 && write(bus, "\x08", 1) == 1, "offset");
    require(read(bus, maker, sizeof maker) == sizeof maker, "EDID");
    require(ioctl(bus, I2C_SLAVE, 0x37UL) == 0, "address");
    require(write(bus, request, sizeof request) == sizeof request, "request");
    nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    require(read(bus, reply, reply_size) == sizeof reply, "reply");
    printf("%s %02x%02x %d/%d\n", S_ISCHR(status.st_mode) ? "device" : "file", maker[0], maker[1],
           reply[9], reply[7]);
    return EXIT_SUCCESS;
}
