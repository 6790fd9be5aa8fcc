/*
 * /dev/i2c-N as a file. This program starts itself under `crtmcu exec` twice: as it is, and without
 * the preloaded libraries, as a static program runs.
 */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "exec/assert_fails.h"
#include "support/test.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

/* Bytes 8 to 11 of the reference firmware's EDID. */
#define IDENTITY "0E546268"

static unsigned number;
static const char *name;
static const char *path;

static int at_edid(int file)
{
    assert_int_equal(ioctl(file, I2C_SLAVE, 0x50UL), 0);
    return file;
}

static int open_edid(void)
{
    return at_edid(open(path, O_RDWR));
}

static bool reads_identity(int file)
{
    uint8_t bytes[4];
    return write(file, "\x08", 1) == 1 && read(file, bytes, 4) == 4 &&
           strcmp(hex_text(bytes, 4), IDENTITY) == 0;
}

static void assert_works_and_close(int file)
{
    assert_true(reads_identity(file));
    assert_int_equal(close(file), 0);
}

static void assert_child_succeeds(pid_t child)
{
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void positioned_and_vectored_calls_are_transfers(void **state)
{
    (void)state;
    int file = open_edid();
    uint8_t bytes[4];
    assert_int_equal(pwrite(file, "\x08", 1, 99), 1);
    assert_int_equal(pread(file, bytes, 4, 7), 4);
    assert_string_equal(hex_text(bytes, 4), IDENTITY);
    /* Each buffer is a transfer of its own, so the second offset replaces the first. */
    assert_int_equal(writev(file, (struct iovec[]){{"\x00", 1}, {"\x08", 1}}, 2), 2);
    assert_int_equal(readv(file, (struct iovec[]){{bytes + 3, 1}, {bytes, 3}}, 2), 4);
    assert_string_equal(hex_text(bytes, 4), "5462680E");
    close(file);
}

static void stdio_works(void **state)
{
    (void)state;
    FILE *streams[] = {fopen(path, "r+"), fdopen(open(path, O_RDWR), "r+")};
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        uint8_t bytes[4];
        assert_non_null(streams[i]);
        setvbuf(streams[i], NULL, _IONBF, 0);
        at_edid(fileno(streams[i]));
        assert_int_equal(fwrite("\x08", 1, 1, streams[i]), 1);
        assert_int_equal(fread(bytes, 1, 4, streams[i]), 4);
        assert_string_equal(hex_text(bytes, 4), IDENTITY);
        fclose(streams[i]);
    }
}

static void copies_of_a_descriptor_share_its_address(void **state)
{
    (void)state;
    int file = open(path, O_RDWR);
    int copies[] = {dup(file), fcntl(file, F_DUPFD_CLOEXEC, 600), dup2(file, 40),
                    dup3(file, 41, O_CLOEXEC), dup2(file, 700)};
    assert_int_equal(copies[1], 600);
    assert_int_equal(copies[2], 40);
    assert_int_equal(fcntl(40, F_GETFD), 0);
    assert_int_equal(fcntl(41, F_GETFD), FD_CLOEXEC);
    assert_works_and_close(at_edid(file));
    for (size_t i = 0; i < COUNT_OF(copies); i++)
        assert_works_and_close(copies[i]);
}

static bool is_traced(void)
{
    char text[2048] = "";
    FILE *status = fopen("/proc/self/status", "r");
    assert_true(fread(text, 1, sizeof text - 1, status) > 0);
    fclose(status);
    return !strstr(text, "TracerPid:\t0\n");
}

static void tracing_lasts_only_while_a_descriptor_is_low(void **state)
{
    (void)state;
    int file = open_edid();
    assert_false(is_traced());
    assert_int_equal(dup2(file, 40), 40);
    assert_true(is_traced());
    close(40);
    assert_false(is_traced());
    close(file);
}

static void a_closed_standard_stream_gets_the_next_open(void **state)
{
    (void)state;
    int saved = dup(STDIN_FILENO);
    close(STDIN_FILENO);
    assert_int_equal(open_edid(), STDIN_FILENO);
    assert_true(reads_identity(STDIN_FILENO));
    dup2(saved, STDIN_FILENO);
    close(saved);
}

static void children_inherit_descriptors(void **state)
{
    (void)state;
    int file = open_edid();
    int files[] = {file, dup2(file, 40)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        pid_t child = fork();
        if (child == 0) {
            execl("/proc/self/exe", "child", "inherited", format_text("%d", files[i]), NULL);
            _exit(1);
        }
        assert_child_succeeds(child);
        close(files[i]);
    }
}

static void opens_go_on_to_the_limit_of_descriptors(void **state)
{
    (void)state;
    struct rlimit before;
    getrlimit(RLIMIT_NOFILE, &before);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &(struct rlimit){1024, before.rlim_max}), 0);
    int files[1024] = {0};
    size_t count = 0;
    while ((files[count] = open(path, O_RDWR)) >= 0)
        count++;
    assert_int_equal(errno, EMFILE);
    assert_true(count > 1000);
    while (count-- > 0) {
        assert_true(count % 100 != 0 || reads_identity(at_edid(files[count])));
        close(files[count]);
    }
    setrlimit(RLIMIT_NOFILE, &before);
}

static void *ask_repeatedly(void *file)
{
    uint8_t offset = 8;
    for (int i = 0; i < 30; i++) {
        uint8_t byte = 0;
        struct i2c_msg messages[] = {{0x50, 0, 1, &offset}, {0x50, I2C_M_RD, 1, &byte}};
        int own = open(path, O_RDWR);
        int used = i % 2 ? own : *(int *)file;
        if (ioctl(used, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, 2}) != 2 || byte != 0x0E)
            return NULL;
        close(own);
    }
    return file;
}

static void threads_share_the_bus(void **state)
{
    (void)state;
    int file = open_edid();
    pthread_t threads[4];
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, ask_repeatedly, &file), 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *result = NULL;
        pthread_join(threads[i], &result);
        assert_non_null(result);
    }
    close(file);
}

static volatile sig_atomic_t signal_count;

static void count_signal(int ignored)
{
    (void)ignored;
    signal_count++;
}

/* Each read moves the EDID's offset on, so a repeated or lost transfer shifts all that follow. */
static void assert_reads_survive_signals(int file, int flags)
{
    uint8_t whole[128];
    uint8_t pieces[128];
    assert_int_equal(write(file, "", 1), 1);
    assert_int_equal(read(file, whole, sizeof whole), sizeof whole);
    assert_int_equal(write(file, "", 1), 1);
    signal_count = 0;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = count_signal, .sa_flags = flags}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 300}, {0, 300}}, NULL);
    bool may_be_interrupted = !flags && !getenv("LD_PRELOAD");
    size_t done = 0;
    while (done < sizeof pieces) {
        if (read(file, pieces + done, 1) == 1)
            done++;
        else if (errno != EINTR || !may_be_interrupted)
            break;
    }
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    assert_true(signal_count > 0);
    assert_int_equal(done, sizeof pieces);
    assert_memory_equal(pieces, whole, sizeof whole);
}

static void signals_neither_repeat_nor_lose_a_transfer(void **state)
{
    (void)state;
    int file = open_edid();
    assert_reads_survive_signals(file, SA_RESTART);
    assert_reads_survive_signals(file, 0);
    assert_reads_survive_signals(dup2(file, 40), SA_RESTART);
    close(40);
    close(file);
}

static void every_path_to_the_node_works(void **state)
{
    (void)state;
    int dev = open("/dev", O_RDONLY | O_DIRECTORY);
    int root = open("/", O_PATH);
    int file = open_edid();
    const char *link = scratch_path("monitor");
    assert_int_equal(symlink(path, link), 0);
    const char *paths[] = {format_text("//dev/.//%s", name), format_text("/usr/../dev/%s", name),
                           format_text("/dev/char/89:%u", number), link,
                           format_text("/dev/fd/%d", file)};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        assert_works_and_close(at_edid(open(paths[i], O_RDWR)));
    assert_works_and_close(at_edid(openat(dev, name, O_RDWR)));
    assert_works_and_close(at_edid(openat(root, path + 1, O_RDWR)));
    assert_int_equal(chdir("/dev"), 0);
    assert_works_and_close(at_edid(open(name, O_RDWR | O_CREAT | O_TRUNC, 0666)));
    assert_int_equal(fchdir(root), 0);
    const char *link_to_descriptor = scratch_path("descriptor");
    assert_int_equal(symlink(format_text("/proc/self/fd/%d", file), link_to_descriptor), 0);
    assert_works_and_close(at_edid(open(link_to_descriptor, O_RDWR)));
    struct stat status;
    assert_int_equal(stat(link, &status), 0);
    assert_true(S_ISCHR(status.st_mode));
    char resolved[PATH_MAX];
    assert_string_equal(realpath(link, resolved), path);
    assert_fails(open(link, O_RDWR | O_NOFOLLOW), ELOOP);
    assert_fails(open(format_text("%s/", path), O_RDWR), ENOTDIR);
    assert_fails(open(path, O_RDWR | O_CREAT | O_EXCL, 0666), EEXIST);
    assert_fails(open(format_text("/dev/i2c-0%u", number), O_RDWR), ENOENT);
    close(file);
    close(root);
    close(dev);
}

static void it_is_character_device_89(void **state)
{
    (void)state;
    int file = open_edid();
    int dev = open("/dev", O_RDONLY);
    struct stat found[4];
    assert_int_equal(stat(path, &found[0]), 0);
    assert_int_equal(lstat(path, &found[1]), 0);
    assert_int_equal(fstat(file, &found[2]), 0);
    assert_int_equal(fstatat(dev, name, &found[3], 0), 0);
    for (size_t i = 0; i < COUNT_OF(found); i++) {
        assert_true(S_ISCHR(found[i].st_mode));
        assert_int_equal(found[i].st_rdev, makedev(89, number));
        assert_int_equal(found[i].st_ino, found[0].st_ino);
    }
    struct statx extended;
    assert_int_equal(statx(file, "", AT_EMPTY_PATH, STATX_TYPE, &extended), 0);
    assert_true(S_ISCHR(extended.stx_mode));
    assert_int_equal(extended.stx_rdev_major, 89);
    assert_int_equal(faccessat(dev, name, R_OK | W_OK, AT_EACCESS), 0);
    assert_fails(access(path, X_OK), EACCES);
    close(dev);
    close(file);
}

static void dev_lists_it_among_the_hosts_other_devices(void **state)
{
    (void)state;
    DIR *dev = opendir("/dev");
    for (int pass = 0; pass < 2; pass++, rewinddir(dev)) {
        int seen = 0;
        for (const struct dirent *entry; (entry = readdir(dev));)
            seen += entry->d_type == DT_CHR &&
                    (strcmp(entry->d_name, name) == 0 || strcmp(entry->d_name, "null") == 0);
        assert_int_equal(seen, 2);
    }
    closedir(dev);
    glob_t matches;
    assert_int_equal(glob("/dev/i2c-*", 0, NULL, &matches), 0);
    assert_int_equal(matches.gl_pathc, 1);
    assert_string_equal(matches.gl_pathv[0], path);
    globfree(&matches);
}

static void errors_are_the_kernels(void **state)
{
    (void)state;
    uint8_t byte = 0;
    int file = open_edid();
    int read_only = at_edid(open(path, O_RDONLY));
    int write_only = at_edid(open(path, O_WRONLY));
    assert_fails(write(read_only, "", 1), EBADF);
    assert_fails(read(write_only, &byte, 1), EBADF);
    void *forbidden = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_fails(read(file, forbidden, 1), EFAULT);
    assert_fails(write(file, forbidden, 1), EFAULT);
    assert_fails(ioctl(file, I2C_FUNCS, forbidden), EFAULT);
    assert_fails(ioctl(file, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){forbidden, 1}), EFAULT);
    assert_fails(fstat(file, forbidden), EFAULT);
    assert_fails(lseek(file, 0, SEEK_SET), ESPIPE);
    assert_fails(pread(file, &byte, 1, -1), EINVAL);
    assert_fails(fsync(file), EINVAL);
    assert_fails(ioctl(file, FIONREAD, &(int){0}), ENOTTY);
    assert_int_equal(ioctl(file, I2C_TENBIT, 1UL), 0);
    assert_fails(read(file, &byte, 1), EAFNOSUPPORT);
    close(write_only);
    close(read_only);
    close(file);
}

static void flags_locks_and_polling_work(void **state)
{
    (void)state;
    int file = open_edid();
    int other = open_edid();
    assert_int_equal(ioctl(file, FIONBIO, &(int){1}), 0);
    assert_int_equal(fcntl(file, F_GETFL) & (O_ACCMODE | O_NONBLOCK), O_RDWR | O_NONBLOCK);
    assert_int_equal(ioctl(file, FIOCLEX), 0);
    assert_int_equal(fcntl(file, F_GETFD), FD_CLOEXEC);
    struct pollfd event = {file, POLLIN | POLLOUT, 0};
    assert_int_equal(poll(&event, 1, 0), 1);
    assert_int_equal(event.revents, POLLIN | POLLOUT);
    assert_int_equal(flock(file, LOCK_EX), 0);
    assert_fails(flock(other, LOCK_EX | LOCK_NB), EWOULDBLOCK);
    assert_works_and_close(file);
    assert_int_equal(flock(other, LOCK_EX), 0);
    close(other);
}

static void ordinary_files_work_at_high_numbers(void **state)
{
    (void)state;
    int file = open(scratch_file("plain", "text", 4), O_RDONLY);
    char text[5] = "";
    assert_int_equal(dup2(file, 800), 800);
    assert_int_equal(read(800, text, 4), 4);
    assert_string_equal(text, "text");
    assert_fails(ioctl(800, I2C_SLAVE, 0x50UL), ENOTTY);
    close(800);
    close(file);
}

/* No host has a bus of this number, so a broken guard would give ENXIO and touch nothing. */
static void a_node_of_a_real_bus_cannot_be_opened(void **state)
{
    (void)state;
    const char *node = scratch_path("real");
    if (mknod(node, S_IFCHR | 0600, makedev(89, 0xFFFFF)) != 0)
        skip(); /* Only root may make a node. */
    assert_fails(open(node, O_RDWR), EPERM);
}

static int start_under_exec(const char *self)
{
    command_result result = run_shell("'" BUILD_DIR "/crtmcu' exec -- sh -ec "
                                      "'\"$0\" inside; env -u LD_PRELOAD \"$0\" inside' '%s'",
                                      self);
    printf("%s%s", result.out, result.err);
    return result.status;
}

int main(int argc, char **argv)
{
    const char *bus = getenv("CRTMCU_BUS");
    if (argc < 2 || !bus)
        return start_under_exec(argv[0]);
    /* LeakSanitizer cannot run at the exit of a traced process. */
    if (argc == 3)
        _exit(!reads_identity((int)strtol(argv[2], NULL, 10)));
    number = (unsigned)strtoul(bus, NULL, 10);
    name = format_text("i2c-%u", number);
    path = format_text("/dev/%s", name);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(positioned_and_vectored_calls_are_transfers),
        cmocka_unit_test(stdio_works),
        cmocka_unit_test(copies_of_a_descriptor_share_its_address),
        cmocka_unit_test(tracing_lasts_only_while_a_descriptor_is_low),
        cmocka_unit_test(a_closed_standard_stream_gets_the_next_open),
        cmocka_unit_test(children_inherit_descriptors),
        cmocka_unit_test(opens_go_on_to_the_limit_of_descriptors),
        cmocka_unit_test(threads_share_the_bus),
        cmocka_unit_test(signals_neither_repeat_nor_lose_a_transfer),
        cmocka_unit_test(every_path_to_the_node_works),
        cmocka_unit_test(it_is_character_device_89),
        cmocka_unit_test(dev_lists_it_among_the_hosts_other_devices),
        cmocka_unit_test(errors_are_the_kernels),
        cmocka_unit_test(flags_locks_and_polling_work),
        cmocka_unit_test(ordinary_files_work_at_high_numbers),
        cmocka_unit_test(a_node_of_a_real_bus_cannot_be_opened),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
