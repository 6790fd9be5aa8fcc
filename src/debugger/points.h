/*
 * Breakpoints of all kinds, called "points" here. While they are armed, traps and listeners record
 * what happens within a step, and stop the run after it. points_check() then evaluates the
 * conditions, between two instructions.
 */
#ifndef DEBUGGER_POINTS_H
#define DEBUGGER_POINTS_H

#include "debugger/expression.h"
#include "debugger/i2c_sniffer.h"

enum { ANY = -1, MAX_POINTS = 1024, LONGEST_WATCH = 1024, MAX_ENTRIES = 16 };

/* What is needed to describe a hit later, when the machine is back at that position. */
typedef struct hit {
    int number; /* 0 for none */
    int64_t cycle;
    trigger_values cause;
    uint16_t pc; /* of the step */
    uint16_t address;
    bool wrote;
    int pin;
    size_t finding; /* for machine_finding_at() */
} hit;

typedef struct point {
    crtmcu_breakpoint info;
    struct points *list;
    char *what;
    char *condition_text;
    expression condition;
    hit pending;
    crtmcu_log_callback *log; /* NULL unless it is a log point */
    void *log_user;

    uint16_t entries[MAX_ENTRIES]; /* info.address, then other routines of that name */
    unsigned size;                 /* of watched memory */
    uint8_t bytes[LONGEST_WATCH];  /* as they were before this step */
    expression watched;
    int64_t last_value;
    int wanted; /* a vector's place or an I2C address; or ANY */
    i2c_sniffer sniffer;
} point;

typedef struct points {
    crtmcu *machine;
    crtmcu_debugger *debugger;
    point *all[MAX_POINTS];
    size_t count;
    int last_number;
    bool armed;
    bool is_logging; /* A log point is calling back in mid-move, so nothing may replay history. */
    cpu_observer observer;
    uint16_t watchers[CPU_ADDRESSES]; /* how many want TRAP_WATCH on each cell */
} points;

/* ---- point_list.c. Any change to the list disarms the points. ---- */

point *points_add(points *self, crtmcu_trigger trigger, const char *what, const char *condition,
                  crtmcu_error *error);
point *points_find(const points *self, int number);
bool point_set_condition(point *self, const char *condition, crtmcu_error *error);
void points_delete(points *self, point *unwanted);
void points_describe(const points *self, const hit *which, char *text, size_t size);

/* ---- points.c ---- */

/* False if memory is short. The machine must not be restored while they are armed. */
bool points_arm(points *self);
void points_disarm(points *self);

bool points_need_run_up(const points *self);

/* Call this after each run. It gives the first point that stops here, if any. */
hit points_check(points *self, bool logs);

/* Takes the machine's present state as the baseline, and drops pending hits. */
void points_refresh(points *self);

/* Reports each access to the cell to the CPU's observers. Calls nest. */
void points_trap(points *self, uint16_t address, bool set);

#endif
