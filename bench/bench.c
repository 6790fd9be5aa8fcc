/*
 * The speed and memory of the crtmcu command, beside cc65's sim65 in the same run. It prints the
 * tables of docs/speed.md, which has the method. `bench WORD` runs only the rows with WORD in their
 * name; `bench dumps` and `bench costs` run those tables.
 */
#include "beebjit.h"
#include "measure.h"

#include <glob.h>
#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 3, START_UP_ROUNDS = 40, CHIP_MHZ = 4, EDID_READS = 2000, MAX_STRAPS = 8 };

#define VIDEO "1280x1024@85"

static const struct {
    const char *name;
    const char *family;
} chips[] = {
    {"nt68f62", "nt6862"}, {"nt6862", "nt6862"}, {"nt68p61a", "nt68p61a"}, {"wt6016", "wt6016"}};

enum { CHIP_COUNT = sizeof chips / sizeof chips[0] };

#define CHIP_COLUMNS "| NT68F62 | NT6862 | NT68P61A | WT6016 |"

typedef struct text {
    char chars[FILENAME_MAX];
} text;

static _Noreturn void give_up(const char *what, const char *why)
{
    fprintf(stderr, "\nbench: %s %s\n", what, why);
    exit(EXIT_FAILURE);
}

static void keep_best(double *best, double mhz)
{
    *best = mhz > *best ? mhz : *best;
}

static double mhz_of(const measurement *run)
{
    return number_after(run, "\"cycles\":") / run->cpu_seconds / 1e6;
}

static double sim65_mhz(const char *image)
{
    static command_line line;
    text path;
    snprintf(path.chars, sizeof path.chars, BUILD_DIR "/bench/%s-sim6502.bin", image);
    line = (command_line){0};
    add_words(&line, "sim65", "--cycles", path.chars, NULL);
    measurement run = measure(&line);
    return number_after(&run, "") / run.cpu_seconds / 1e6;
}

static void begin_run(command_line *line, const char *chip, const char *video)
{
    *line = (command_line){0};
    add_words(line, BUILD_DIR "/crtmcu", "run", "--chip", chip, "--json", "--video", video, NULL);
}

/* ---- Firmware in the makers' style ---- */

/* NAME.json says what is true of NAME.bin, and NAME.lua is its board. */
typedef struct dump {
    json_t *facts;
    text stem;
    text image;
    text board;
    text straps[MAX_STRAPS];
} dump;

static const char *fact(const dump *self, const char *name)
{
    const char *value = json_string_value(json_object_get(self->facts, name));
    if (!value)
        give_up(self->stem.chars, "lacks its chip or its video");
    return value;
}

static void begin_dump_run(command_line *line, dump *self)
{
    begin_run(line, fact(self, "chip"), fact(self, "video"));
    add_words(line, self->image.chars, "--board", self->board.chars, NULL);
    const char *pin;
    json_t *level;
    text *strap = self->straps;
    json_object_foreach(json_object_get(self->facts, "straps"), pin, level)
    {
        if (json_integer_value(level) != 0 || strap == self->straps + MAX_STRAPS)
            continue;
        snprintf(strap->chars, sizeof strap->chars, "--at=0s:%s=0", pin);
        add_words(line, strap++->chars, NULL);
    }
}

/* Firmware that is stuck before its picture would flatter the figure. */
static void require_picture(dump *self)
{
    static command_line line;
    char until[32];
    snprintf(until, sizeof until, "--until=0x%X",
             (unsigned)json_integer_value(json_object_get(self->facts, "picture_on")));
    begin_dump_run(&line, self);
    add_words(&line, "--for=20s", until, NULL);
    measure(&line);
}

static void compare_dump(const char *facts_path)
{
    static dump self;
    static command_line line;
    self.facts = json_load_file(facts_path, 0, NULL);
    snprintf(self.stem.chars, sizeof self.stem.chars, "%.*s",
             (int)(strlen(facts_path) - strlen(".json")), facts_path);
    snprintf(self.image.chars, sizeof self.image.chars, "%.1000s.bin", self.stem.chars);
    snprintf(self.board.chars, sizeof self.board.chars, "%.1000s.lua", self.stem.chars);
    require_picture(&self);
    double theirs = 0;
    double ours[2] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        keep_best(&theirs, sim65_mhz("sieve"));
        for (int interprets = 0; interprets < 2; interprets++) {
            begin_dump_run(&line, &self);
            add_words(&line, "--for=200s", interprets ? "--no-native" : NULL, NULL);
            measurement run = measure(&line);
            keep_best(&ours[interprets], mhz_of(&run));
        }
    }
    printf("| %s | %s | %.0f | %.0f, %.1f× | %.0f, %.1f× |\n", strrchr(self.stem.chars, '/') + 1,
           fact(&self, "chip"), theirs, ours[0], ours[0] / theirs, ours[1], ours[1] / theirs);
    json_decref(self.facts);
}

static void compare_dumps_in(const char *folder, const char *subfolder)
{
    text pattern;
    snprintf(pattern.chars, sizeof pattern.chars, "%s/%s/*.json", folder, subfolder);
    glob_t found;
    if (glob(pattern.chars, 0, NULL, &found) != 0) {
        fprintf(stderr, "bench: skipped %s (is CRTMCU_TEST_DATA right?)\n", pattern.chars);
        return;
    }
    for (size_t i = 0; i < found.gl_pathc; i++)
        compare_dump(found.gl_pathv[i]);
    globfree(&found);
}

static void compare_dumps(void)
{
    const char *data = getenv("CRTMCU_TEST_DATA");
    puts("| Firmware | Chip | sim65 | crtmcu | With `--no-native` |\n"
         "| --- | --- | --- | --- | --- |");
    compare_dumps_in(data ? data : SOURCE_DIR "/../shared", "dumps");
    compare_dumps_in(BUILD_DIR, "standins");
    puts("");
}

/* ---- The project's own works ---- */

typedef struct work {
    const char *name;
    const char *image;    /* NULL for the reference firmware */
    const char *duration; /* NULL to run the image to its end, as sim65 then does too */
    const char *option;   /* may be NULL */
    bool reads_edids;
    bool suits_beebjit;
} work;

static const work works[] = {
    {.name = "sieve", .image = "sieve", .suits_beebjit = true},
    {.name = "sieve, composite sync", .image = "sieve", .option = "--video=" VIDEO ",composite"},
    {.name = "sieve, `--no-native`", .image = "sieve", .option = "--no-native"},
    {.name = "sort", .image = "sort", .suits_beebjit = true},
    {.name = "sort, `--no-native`", .image = "sort", .option = "--no-native"},
    {.name = "interrupts", .image = "interrupts"},
    {.name = "reference firmware", .duration = "200s"},
    {.name = "polling", .image = "polling", .duration = "400s"},
    {.name = "EDID reads", .duration = "20s", .reads_edids = true},
};

/* NULL unless the user has said where it is. */
static const char *beebjit_path(void)
{
    const char *path = getenv("CRTMCU_BEEBJIT");
    return path && *path ? path : NULL;
}

/* A run whose reads fail or run out would flatter the figure. */
static bool kept_reading(const measurement *run)
{
    size_t unfinished = count_in(run, "\"unfinished\"");
    return unfinished > 0 && unfinished + count_in(run, "\"ok\": true") == EDID_READS;
}

static double work_mhz(const work *row, size_t chip)
{
    static command_line line;
    text image;
    snprintf(image.chars, sizeof image.chars, BUILD_DIR "/bench/%s-%s.bin",
             row->image ? row->image : "", chips[chip].family);
    begin_run(&line, chips[chip].name, VIDEO);
    add_words(&line, "--for", row->duration ? row->duration : "1000s",
              row->image ? image.chars : NULL, NULL);
    add_words(&line, row->duration ? NULL : "--until=finished", row->option, NULL);
    for (int i = 0; row->reads_edids && i < EDID_READS; i++)
        add_words(&line, "--at=20ms:i2c=w1@0x50 0 r128", NULL);
    measurement run = measure(&line);
    if (!count_in(&run, "\"findings\": []") || (row->reads_edids && !kept_reading(&run)))
        give_up(row->name, "did not run cleanly");
    return mhz_of(&run);
}

static void compare_work(const work *row)
{
    double theirs = 0;
    double ours[CHIP_COUNT] = {0};
    double beebjits = 0;
    for (int round = 0; round < ROUNDS; round++) {
        if (beebjit_path() && row->suits_beebjit)
            keep_best(&beebjits, beebjit_mhz(beebjit_path(), row->image));
        keep_best(&theirs, sim65_mhz(row->duration ? "sieve" : row->image));
        for (size_t chip = 0; chip < CHIP_COUNT; chip++)
            keep_best(&ours[chip], work_mhz(row, chip));
    }
    printf("| %s | %.0f |", row->name, theirs);
    for (size_t chip = 0; chip < CHIP_COUNT; chip++) {
        if (row->reads_edids)
            printf(" %.0f, %.0f× real time |", ours[chip], ours[chip] / CHIP_MHZ);
        else
            printf(" %.0f, %.1f× |", ours[chip], ours[chip] / theirs);
    }
    if (beebjits > 0)
        printf(" %.0f, %.1f× |", beebjits, beebjits / theirs);
    else if (beebjit_path())
        printf(" |");
    puts("");
}

static void compare_works(const char *wanted)
{
    int printed = 0;
    for (const work *row = works; row < works + sizeof works / sizeof works[0]; row++) {
        if (!strstr(row->name, wanted))
            continue;
        if (printed++ == 0)
            printf("| Work | sim65 " CHIP_COLUMNS "%s\n| --- | --- | --- | --- | --- | --- |%s\n",
                   beebjit_path() ? " beebjit |" : "", beebjit_path() ? " --- |" : "");
        compare_work(row);
    }
    if (printed)
        puts("");
}

/* ---- Start-up and memory ---- */

static double min_wall_ms(const command_line *line)
{
    double min = 1e9;
    for (int round = 0; round < START_UP_ROUNDS; round++) {
        double ms = measure(line).wall_seconds * 1e3;
        min = ms < min ? ms : min;
    }
    return min;
}

static void measure_costs(void)
{
    static const struct {
        const char *name;
        const char *duration;
        const char *vcd; /* may be NULL */
        bool is_timed;
    } rows[] = {
        {"A whole run of one cycle", "1cy", NULL, true},
        {"A whole run of 10 ms", "10ms", NULL, true},
        {"Peak memory for 10 s", "10s", NULL, false},
        {"For 100 s", "100s", NULL, false},
        {"For 2 s, writing a VCD of the syncs and SDA", "2s", "--vcd=/dev/null", false},
        {"For 20 s, writing that VCD", "20s", "--vcd=/dev/null", false},
    };
    static command_line line;
    puts("| Cost " CHIP_COLUMNS "\n| --- | --- | --- | --- | --- |");
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        printf("| %s |", rows[i].name);
        for (size_t chip = 0; chip < CHIP_COUNT; chip++) {
            begin_run(&line, chips[chip].name, VIDEO);
            add_words(&line, "--for", rows[i].duration, rows[i].vcd, "--probe=HSYNC,VSYNC,SDA",
                      NULL);
            if (rows[i].is_timed)
                printf(" %.1f ms |", min_wall_ms(&line));
            else
                printf(" %.1f MB |", measure(&line).peak_mb);
        }
        puts("");
    }
    line = (command_line){0};
    add_words(&line, "true", NULL);
    printf("\nStarting `/bin/true` takes %.1f ms.\n", min_wall_ms(&line));
}

int main(int argc, char **argv)
{
    const char *wanted = argc > 1 ? argv[1] : "";
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (!*wanted || strcmp(wanted, "dumps") == 0)
        compare_dumps();
    compare_works(wanted);
    if (!*wanted || strcmp(wanted, "costs") == 0)
        measure_costs();
    return 0;
}
