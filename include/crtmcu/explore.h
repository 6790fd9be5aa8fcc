/*
 * From an unknown dump to a working monitor, by experiment. docs/explore.md has the method.
 *
 *     crtmcu_exploration *found = crtmcu_explore(CRTMCU_EXPLORE(.dump = &dump), &error);
 *     puts(crtmcu_exploration_text(found, CRTMCU_EXPLORED_BOARD));
 *     crtmcu_exploration_free(found);
 *
 * The same options always give the same result.
 */
#ifndef CRTMCU_EXPLORE_H
#define CRTMCU_EXPLORE_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A budget is simulated time, summed over all experiments. */
#define CRTMCU_EXPLORE_BUDGET (3000 * CRTMCU_SECOND)

/* Every member but `size` and `dump` may be 0. */
typedef struct crtmcu_explore_options {
    size_t size; /* sizeof(crtmcu_explore_options) */
    const crtmcu_dump *dump;
    const char *image_path; /* what the scenario calls the dump; by default its name */
    crtmcu_time budget;     /* 0 for CRTMCU_EXPLORE_BUDGET */

    /* What the user knows already. */
    const char *chip;
    const uint8_t *eeprom; /* all of the first EEPROM, whose size it also tells */
    size_t eeprom_size;
    const char *board_source; /* a board file, which the written one begins with */
    /* Fits that board to each new machine. Whatever it returns, *board is given to free_board. */
    bool (*fit_board)(void *user, crtmcu *machine, void **board, crtmcu_error *error);
    void (*free_board)(void *user, void *board);

    /* `stage` is a phrase such as "trying the keys". False cancels, and crtmcu_explore() fails. */
    bool (*progress)(void *user, const char *stage, crtmcu_time spent);
    void *user;

    /*
     * Calls work(jobs, i) once for each i below count, on any threads, and returns when all are
     * done. It changes only the speed. The other callbacks stay on the caller's thread.
     */
    void (*run_jobs)(void *user, size_t count, void (*work)(void *jobs, size_t index), void *jobs);
} crtmcu_explore_options;

#define CRTMCU_EXPLORE(...)                                                                        \
    (&(crtmcu_explore_options){.size = sizeof(crtmcu_explore_options), __VA_ARGS__})

typedef struct crtmcu_exploration {
    const char *chip;
    bool has_picture;
    const char *video;   /* the mode in which the board was tried */
    crtmcu_time settled; /* from power-up until the picture is steady, or the firmware is stuck */
} crtmcu_exploration;

/* It fails for what is no firmware. Firmware that shows no picture is a result. */
crtmcu_exploration *crtmcu_explore(const crtmcu_explore_options *options, crtmcu_error *error);
void crtmcu_exploration_free(crtmcu_exploration *exploration);

typedef enum crtmcu_explored {
    CRTMCU_EXPLORED_SUMMARY,  /* a few lines for a terminal */
    CRTMCU_EXPLORED_JSON,     /* one object */
    CRTMCU_EXPLORED_REPORT,   /* Markdown, which refers to "screenshot.png" */
    CRTMCU_EXPLORED_BOARD,    /* a board file */
    CRTMCU_EXPLORED_SCENARIO, /* It expects the board as "board.lua" beside it. */
    CRTMCU_EXPLORED_SOURCE,   /* the disassembly, for ca65 */
    CRTMCU_EXPLORED_LABELS,   /* its labels, for crtmcu_load_symbols() */
    CRTMCU_EXPLORED_CODE_LOG  /* what ran, for crtmcu_code_log_load() */
} crtmcu_explored;

/* The text lasts until the exploration is freed. It is NULL for a value that this version lacks. */
const char *crtmcu_exploration_text(const crtmcu_exploration *exploration, crtmcu_explored which);

#ifdef __cplusplus
}
#endif

#endif
