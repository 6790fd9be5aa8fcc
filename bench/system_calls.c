/*
 * How much slower a client's ordinary system calls are under `crtmcu exec`. This program times
 * itself outside and inside in turns, and takes the fastest round of each. Times are wall time.
 */
#include "measure.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define PLAIN_FILE BUILD_DIR "/crtmcu"

enum { TURNS = 5, ROUNDS = 7 };

static int zero, null;

static void require(int succeeded)
{
    if (succeeded)
        return;
    perror("system_calls");
    exit(EXIT_FAILURE);
}

static void ask_parent(void)
{
    require(getppid() > 0);
}

static void copy_byte(void)
{
    char byte;
    require(read(zero, &byte, 1) == 1 && write(null, &byte, 1) == 1);
}

static void stat_descriptor(void)
{
    struct stat status;
    require(fstat(zero, &status) == 0);
}

static void stat_path(void)
{
    struct stat status;
    require(stat(PLAIN_FILE, &status) == 0);
}

static void open_path(void)
{
    require(close(open(PLAIN_FILE, O_RDONLY)) == 0);
}

/* The preloaded library never sees this one, so it is trapped, as it is in a static program. */
static void open_directly(void)
{
    require(close((int)syscall(SYS_openat, AT_FDCWD, PLAIN_FILE, O_RDONLY)) == 0);
}

static void run_quietly(const char *const *words)
{
    command_line program = {0};
    for (; *words; words++)
        add_words(&program, *words, NULL);
    measure(&program);
}

static void start_program(void)
{
    run_quietly((const char *[]){"/bin/true", NULL});
}

static void search_headers(void)
{
    run_quietly((const char *[]){"grep", "-rl", "I2C_SLAVE", "/usr/include/linux", NULL});
}

static void compile_file(void)
{
    const char *source = SOURCE_DIR "/bench/measure.c";
    run_quietly((const char *[]){"cc", "-O2", "-S", "-o", "-", "-D_DEFAULT_SOURCE", source, NULL});
}

static const struct {
    const char *name;
    void (*run)(void);
    int repeats;
} workloads[] = {
    {"getppid", ask_parent, 50000},         {"read and write", copy_byte, 20000},
    {"fstat", stat_descriptor, 20000},      {"stat", stat_path, 2000},
    {"open and close", open_path, 2000},    {"the same, static", open_directly, 1000},
    {"start a program", start_program, 10}, {"grep -r", search_headers, 1},
    {"compile a file", compile_file, 1},
};

enum { COUNT = sizeof workloads / sizeof workloads[0] };

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static void time_workloads(void)
{
    zero = open("/dev/zero", O_RDONLY);
    null = open("/dev/null", O_WRONLY);
    for (size_t i = 0; i < COUNT; i++) {
        double best = 0;
        for (int round = 0; round < ROUNDS; round++) {
            double began = microseconds();
            for (int repeat = 0; repeat < workloads[i].repeats; repeat++)
                workloads[i].run();
            double each = (microseconds() - began) / workloads[i].repeats;
            best = round == 0 || each < best ? each : best;
        }
        printf("%s %f\n", workloads[i].name, best);
    }
}

static void keep_best(const command_line *program, double *best)
{
    char *line = (char *)measure(program).output;
    for (size_t i = 0; i < COUNT; i++) {
        double each = strtod(line + strlen(workloads[i].name), &line);
        best[i] = best[i] == 0 || each < best[i] ? each : best[i];
        line++;
    }
}

int main(int argc, char **argv)
{
    if (argc > 1) {
        time_workloads();
        return EXIT_SUCCESS;
    }
    static command_line outside, inside;
    add_words(&outside, argv[0], "time", NULL);
    add_words(&inside, BUILD_DIR "/crtmcu", "exec", "--", argv[0], "time", NULL);
    double plain[COUNT] = {0};
    double served[COUNT] = {0};
    for (int turn = 0; turn < TURNS; turn++) {
        keep_best(&outside, plain);
        keep_best(&inside, served);
    }
    printf("%-16s %12s %12s %6s\n", "under exec", "outside, us", "inside, us", "ratio");
    for (size_t i = 0; i < COUNT; i++)
        printf("%-16s %12.2f %12.2f %6.2f\n", workloads[i].name, plain[i], served[i],
               served[i] / plain[i]);
    return EXIT_SUCCESS;
}
