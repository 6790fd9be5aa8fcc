/*
 * The speed and memory of the crtmcu command, beside cc65's sim65 in the same run. docs/speed.md
 * has the method. `bench WORD` runs only the rows with WORD in their name.
 */
#include "measure.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { ROUNDS = 5, START_UP_ROUNDS = 40, CHIP_MHZ = 4, EDID_READS = 2000 };

#define VIDEO "1280x1024@85"

static const struct {
    const char *name;
    const char *family;
} chips[] = {
    {"nt68f62", "nt6862"}, {"nt6862", "nt6862"}, {"nt68p61a", "nt68p61a"}, {"wt6016", "wt6016"}};

enum { CHIP_COUNT = sizeof chips / sizeof chips[0] };

typedef struct work {
    const char *name;
    const char *image;    /* NULL for the reference firmware */
    const char *duration; /* NULL to run the image to its end, as sim65 then does too */
    const char *option;   /* may be NULL */
    bool reads_edids;
} work;

static const work works[] = {
    {"sieve", "sieve", NULL, NULL, false},
    {"sort", "sort", NULL, NULL, false},
    {"interrupts", "interrupts", NULL, NULL, false},
    {"sieve, composite sync", "sieve", NULL, "--video=" VIDEO ",composite", false},
    {"sieve, no findings", "sieve", NULL, "--no-findings", false},
    {"reference firmware", NULL, "200s", NULL, false},
    {"polling", "polling", "400s", NULL, false},
    {"EDID reads", NULL, "20s", NULL, true},
};

static void begin_run(command_line *line, size_t chip)
{
    *line = (command_line){0};
    add_words(line, BUILD_DIR "/crtmcu", "run", "--chip", chips[chip].name, "--json", "--video",
              VIDEO, NULL);
}

static double best_of(double best, double mhz)
{
    return mhz > best ? mhz : best;
}

/* A run whose reads fail or run out would flatter the figure. */
static bool kept_reading(const measurement *run)
{
    size_t unfinished = count_in(run, "\"unfinished\"");
    return unfinished > 0 && unfinished + count_in(run, "\"ok\": true") == EDID_READS;
}

static bool compare(const work *row, size_t chip)
{
    static command_line ours;
    static command_line theirs;
    char image[FILENAME_MAX];
    char their_image[FILENAME_MAX];
    snprintf(image, sizeof image, BUILD_DIR "/bench/%s-%s.bin", row->image ? row->image : "",
             chips[chip].family);
    snprintf(their_image, sizeof their_image, BUILD_DIR "/bench/%s-sim6502.bin",
             row->duration ? "sieve" : row->image);
    begin_run(&ours, chip);
    add_words(&ours, "--for", row->duration ? row->duration : "1000s", row->image ? image : NULL,
              NULL);
    add_words(&ours, row->duration ? NULL : "--until=finished", row->option, NULL);
    for (int i = 0; row->reads_edids && i < EDID_READS; i++)
        add_words(&ours, "--at=20ms:i2c=w1@0x50 0 r128", NULL);
    theirs = (command_line){0};
    add_words(&theirs, "sim65", "--cycles", their_image, NULL);

    double mhz = 0;
    double their_mhz = 0;
    for (int round = 0; round < ROUNDS; round++) {
        measurement run = measure(&theirs);
        their_mhz = best_of(their_mhz, number_after(&run, "") / run.cpu_seconds / 1e6);
        run = measure(&ours);
        mhz = best_of(mhz, number_after(&run, "\"cycles\":") / run.cpu_seconds / 1e6);
        if (!count_in(&run, "\"findings\": []") || (row->reads_edids && !kept_reading(&run)))
            return false;
    }
    printf("%-22s %-9s %6.0f %6.0f %8.1f %12.0f\n", row->name, chips[chip].name, mhz, their_mhz,
           mhz / their_mhz, mhz / CHIP_MHZ);
    return true;
}

static double min_wall_ms(const command_line *line)
{
    double min = 1e9;
    for (int round = 0; round < START_UP_ROUNDS; round++) {
        double ms = measure(line).wall_seconds * 1e3;
        min = ms < min ? ms : min;
    }
    return min;
}

static double peak_mb(size_t chip, const char *duration, const char *vcd)
{
    static command_line line;
    begin_run(&line, chip);
    add_words(&line, "--for", duration, vcd, "--probe=HSYNC,VSYNC,SDA", NULL);
    return measure(&line).peak_mb;
}

static void measure_costs(void)
{
    static command_line line;
    printf("\n%-9s %11s %9s %9s %12s %12s\n", "chip", "start-up ms", "MB, 10 s", "100 s",
           "VCD, 2 s", "VCD, 20 s");
    for (size_t chip = 0; chip < CHIP_COUNT; chip++) {
        begin_run(&line, chip);
        add_words(&line, "--for", "1cy", NULL);
        printf("%-9s %11.1f %9.1f %9.1f %12.1f %12.1f\n", chips[chip].name, min_wall_ms(&line),
               peak_mb(chip, "10s", NULL), peak_mb(chip, "100s", NULL),
               peak_mb(chip, "2s", "--vcd=/dev/null"), peak_mb(chip, "20s", "--vcd=/dev/null"));
    }
    line = (command_line){0};
    add_words(&line, "true", NULL);
    printf("%-9s %11.1f\n", "/bin/true", min_wall_ms(&line));
}

int main(int argc, char **argv)
{
    const char *wanted = argc > 1 ? argv[1] : "";
    setvbuf(stdout, NULL, _IOLBF, 0);
    printf("%-22s %-9s %6s %6s %8s %12s\n", "work", "chip", "MHz", "sim65", "x sim65",
           "x real time");
    for (const work *row = works; row < works + sizeof works / sizeof works[0]; row++) {
        for (size_t chip = 0; chip < CHIP_COUNT && strstr(row->name, wanted); chip++) {
            if (compare(row, chip))
                continue;
            fprintf(stderr, "bench: %s did not run cleanly on the %s\n", row->name,
                    chips[chip].name);
            return 1;
        }
    }
    if (strstr("start-up and memory", wanted))
        measure_costs();
    return 0;
}
