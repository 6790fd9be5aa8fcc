/*
 * What going back costs after a simulated minute and after ten, and how much memory history takes.
 * The firmware is the reference firmware, and for the worst case a loop that polls a register.
 * Times are processor time.
 */
#include <crtmcu/debug.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum { RUNS = 12, REPEATS = 20, LARGEST_FILE = 16 << 20 };

static crtmcu_error error;

static void require(bool succeeded, const char *what)
{
    if (succeeded)
        return;
    fprintf(stderr, "step_back: %s failed: %s\n", what, error.message);
    exit(EXIT_FAILURE);
}

static double milliseconds(void)
{
    return 1e3 * (double)clock() / CLOCKS_PER_SEC;
}

static void load(crtmcu *machine, const char *path, bool is_image)
{
    static char bytes[LARGEST_FILE];
    FILE *file = fopen(path, "rb");
    require(file, path);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    require(is_image ? crtmcu_load_image(machine, path, bytes, size, CRTMCU_AT_END, &error)
                     : crtmcu_load_symbols(machine, path, bytes, size, &error),
            path);
}

static crtmcu *make_machine(bool polls)
{
    /* lda PT0; lda #$55; sta CLRWDT; jmp $FFF0; and the vectors */
    static const uint8_t poller[16] = {0xA5, 0x00, 0xA9, 0x55, 0x85, 0x20, 0x4C,
                                       0xF0, 0xFF, 0,    0,    0,    0xF0, 0xFF};
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = "nt68f62"), &error);
    require(machine && crtmcu_add_part(machine, "eeprom", "24c16,scl=SCL1,sda=SDA1", &error) &&
                crtmcu_input(machine, 0, "video=1280x1024@85", &error),
            "the board");
    if (polls) {
        require(crtmcu_load_image(machine, "poller", poller, sizeof poller, CRTMCU_AT_END, &error),
                "the image");
    } else {
        load(machine, BUILD_DIR "/firmware/nt6862.bin", true);
        load(machine, BUILD_DIR "/firmware/nt6862.dbg", false);
    }
    return machine;
}

static double time_move(crtmcu_debugger *debugger, crtmcu_move move)
{
    double began = milliseconds();
    require(crtmcu_debugger_move(debugger, move, true, 0)->cause == CRTMCU_HALT_DONE, "a move");
    return milliseconds() - began;
}

/* The first move after a run costs most, by how far the run has got from its last checkpoint. */
static void time_moves(crtmcu *machine, crtmcu_debugger *debugger, const char *name,
                       crtmcu_move move)
{
    double worst = 0;
    double total = 0;
    for (int run = 0; run < RUNS; run++) {
        crtmcu_time end = crtmcu_now(machine) + (run + 1) * 97 * CRTMCU_MS;
        crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, end);
        for (int i = 0; i < REPEATS; i++) {
            double spent = time_move(debugger, move);
            worst = spent > worst ? spent : worst;
            total += spent;
        }
    }
    printf("  %-14s %5.1f ms at worst, %.1f ms on average\n", name, worst,
           total / (RUNS * REPEATS));
}

static void measure(crtmcu *machine, crtmcu_debugger *debugger, const char *name, int minutes)
{
    static const struct {
        const char *name;
        crtmcu_move move;
    } moves[] = {{"reverse-stepi", CRTMCU_MOVE_INSTRUCTION},
                 {"reverse-step", CRTMCU_MOVE_STEP},
                 {"reverse-next", CRTMCU_MOVE_NEXT}};
    crtmcu_time end = minutes * 60 * CRTMCU_SECOND;
    crtmcu_time start = crtmcu_now(machine);
    double began = milliseconds();
    crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, end);
    double speed = (double)(end - start) / CRTMCU_MS / (milliseconds() - began);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%s, %d min: %.0f times real time, history %.1f MB, process %.1f MB\n", name, minutes,
           speed, (double)crtmcu_debugger_history(debugger)->bytes / (1 << 20),
           (double)usage.ru_maxrss / 1024);
    for (size_t i = 0; i < sizeof moves / sizeof moves[0]; i++)
        time_moves(machine, debugger, moves[i].name, moves[i].move);
    end = crtmcu_now(machine);
    began = milliseconds();
    crtmcu_debugger_frame_at(debugger, 0);
    printf("  %-14s %5.1f ms\n", "backtrace", milliseconds() - began);
    began = milliseconds();
    crtmcu_debugger_seek(debugger, end / 2);
    printf("  %-14s %5.1f ms\n", "goto half-way", milliseconds() - began);
    crtmcu_debugger_seek(debugger, end);
}

int main(void)
{
    for (int polls = 0; polls < 2; polls++) {
        crtmcu *machine = make_machine(polls);
        crtmcu_debugger *debugger = crtmcu_debugger_new(machine, &error);
        require(debugger, "the debugger");
        measure(machine, debugger, polls ? "polling loop" : "reference firmware", 1);
        if (!polls)
            measure(machine, debugger, "reference firmware", 10);
        crtmcu_debugger_free(debugger);
        crtmcu_free(machine);
    }
    return EXIT_SUCCESS;
}
