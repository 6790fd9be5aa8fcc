/*
 * Emulated MHz of the crtmcu command beside cc65's sim65, on the same 6502 code in the same run.
 * The two take turns, and each is credited with its best round, by processor time.
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 5 };

typedef struct measurement {
    double mhz;
    long peak_kb;
} measurement;

static const char *const workloads[] = {"sieve", "sort"};

static const struct {
    const char *name;
    const char *family;
} chips[] = {{"nt68f62", "nt6862"}, {"nt68p61a", "nt68p61a"}, {"wt6016", "wt6016"}};

static const char *const videos[] = {"1280x1024@85", "1280x1024@85,composite"};

static void give_up(const char *program)
{
    fprintf(stderr, "bench: %s failed\n", program);
    exit(EXIT_FAILURE);
}

/* Runs a program, in whose output the count of cycles follows `label`. */
static void measure(const char *const *argv, const char *label, measurement *best)
{
    int ends[2];
    if (pipe(ends) != 0)
        give_up("pipe");
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        execvp(argv[0], (char *const *)argv);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    char output[4096] = "";
    FILE *stream = fdopen(ends[0], "r");
    output[fread(output, 1, sizeof output - 1, stream)] = '\0';
    fclose(stream);
    int status = 0;
    struct rusage usage;
    const char *count = strstr(output, label);
    if (wait4(child, &status, 0, &usage) != child || status != 0 || !count)
        give_up(argv[0]);
    double microseconds = 1e6 * (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                          (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
    double mhz = strtod(count + strlen(label), NULL) / microseconds;
    best->mhz = mhz > best->mhz ? mhz : best->mhz;
    best->peak_kb = usage.ru_maxrss > best->peak_kb ? usage.ru_maxrss : best->peak_kb;
}

static void compare(const char *workload, size_t chip, const char *video)
{
    char ours[FILENAME_MAX];
    char theirs[FILENAME_MAX];
    snprintf(ours, sizeof ours, BUILD_DIR "/bench/%s-%s.bin", workload, chips[chip].family);
    snprintf(theirs, sizeof theirs, BUILD_DIR "/bench/%s-sim6502.bin", workload);
    const char *command = BUILD_DIR "/crtmcu";
    const char *const crtmcu[] = {command,    "run",    ours,    "--chip", chips[chip].name,
                                  "--video",  video,    "--for", "1000s",  "--until",
                                  "finished", "--json", NULL};
    const char *const sim65[] = {"sim65", "--cycles", theirs, NULL};
    measurement of_crtmcu = {0};
    measurement of_sim65 = {0};
    for (int round = 0; round < ROUNDS; round++) {
        measure(sim65, "", &of_sim65);
        measure(crtmcu, "\"cycles\":", &of_crtmcu);
    }
    printf("%-9s %-9s %-23s %6.0f %6.0f %6.1f %7.1f\n", workload, chips[chip].name, video,
           of_crtmcu.mhz, of_sim65.mhz, of_crtmcu.mhz / of_sim65.mhz,
           (double)of_crtmcu.peak_kb / 1024);
    fflush(stdout);
}

int main(void)
{
    printf("%-9s %-9s %-23s %6s %6s %6s %7s\n", "workload", "chip", "video", "MHz", "sim65",
           "ratio", "peak MB");
    for (size_t w = 0; w < sizeof workloads / sizeof workloads[0]; w++)
        for (size_t chip = 0; chip < sizeof chips / sizeof chips[0]; chip++)
            for (size_t v = 0; v < sizeof videos / sizeof videos[0]; v++)
                compare(workloads[w], chip, videos[v]);
    return EXIT_SUCCESS;
}
