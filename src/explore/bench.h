/*
 * A machine with instruments on it. An experiment is a trial: it goes back to a checkpoint, gives
 * some inputs, runs, and reads the observation. It depends on nothing that another trial did, so
 * trials can run side by side (parallel.h). All that benches share is in struct workshop.
 */
#ifndef EXPLORE_BENCH_H
#define EXPLORE_BENCH_H

#include "disasm/code_log.h"
#include "explore/code_set.h"
#include "explore/recipe.h"
#include "machine/machine.h"

#include <crtmcu/explore.h>

/* A signal is anything that the firmware sets: a pin, a PWM, or a register of an I2C device. */
enum {
    FIRST_PWM_SIGNAL = CHIP_MAX_PINS,
    FIRST_DEVICE_SIGNAL = FIRST_PWM_SIGNAL + CHIP_MAX_PWMS,
    SIGNAL_COUNT = FIRST_DEVICE_SIGNAL + 256 * MAX_DEVICES,
};

/* A pin's signal is what its port drives: 0, 1 (which includes letting go), or this. */
enum { PIN_HAS_OTHER_USE = 2 };

/* Its times count from the beginning of the observation. */
typedef struct signal_history {
    uint8_t before;
    uint8_t value;
    unsigned changes;
    sim_time first_change;
    sim_time previous_change; /* the last but one */
    sim_time last_change;
    sim_time away; /* how long it differed from `before`, up to the last change */
} signal_history;

typedef struct observation {
    sim_time began;
    sim_time duration;
    sim_time last_new_code;
    bool has_crashed; /* It met an undefined opcode. */
    code_set code;
    signal_history signals[SIGNAL_COUNT];
} observation;

typedef struct checkpoint {
    text_buffer snapshot;
    uint8_t signals[SIGNAL_COUNT];
    pin_set held;
} checkpoint;

typedef struct workshop {
    crtmcu_explore_options options;
    const char *stage;
    sim_time spent;
    sim_time allowance; /* Trials stop running once this much is spent. */
    int trials;
    code_set executed;
    bool has_cut_step; /* The search or the keys ended for want of budget. */
    bool has_failed;   /* Cancelling counts as failing. */
    crtmcu_error error;
} workshop;

typedef struct bench bench;

typedef struct pin_listener {
    edge_listener listener;
    bench *owner;
    int pin;
} pin_listener;

struct bench {
    workshop *shop;
    recipe board;
    recipe built; /* A trial may change `board`, but the parts stay those of this one. */
    pin_roles roles;
    crtmcu *machine; /* After a failure it is NULL, and the functions below do nothing. */
    void *users_board;
    code_log *log; /* may be NULL */

    observation seen;
    sim_time first_run[CODE_SIZE]; /* for each instruction of seen.code */
    int cost;                      /* what a simulated second takes from the budget */
    pin_set held;                  /* by the board, or at any time in this trial */
    bool is_patched;               /* What runs now says nothing about the real firmware. */

    /* These gather over all trials since the bench was built. */
    traffic traffic;
    uint64_t registers_read;
    uint64_t registers_written;
    pin_set analog_inputs;
    pin_set driven_low; /* by the firmware, and not in answer to an experiment that held the pin */
    uint64_t readings_met; /* a bit for each of the family's */
    unsigned pwms_written;

    int16_t last_written[CHIP_MAX_REGISTERS];
    pin_listener listeners[CHIP_MAX_PINS];
    cpu_observer observer;
};

/* Records the first failure. */
void workshop_fail(workshop *self, const char *message);

/* Takes simulated time from the budget, and reports the progress. */
void workshop_charge(workshop *self, sim_time work);

static inline bool workshop_is_open(const workshop *self)
{
    return !self->has_failed && self->spent < self->allowance;
}

/* Makes a new machine, which stands at time 0 with no video. It begins an observation. */
void bench_build(bench *self, const recipe *plan);
void bench_clear(bench *self);

/* Builds a bench that takes the original's checkpoints. Whatever `self` held is overwritten. */
void bench_build_like(bench *self, const bench *original, workshop *shop);

/* Adds what such a bench has gathered. */
void bench_gather(bench *self, const bench *copy);

/* Adds all that runs from now on to the log, on later machines too. NULL ends that. */
void bench_log(bench *self, code_log *log);

/* `to` is zeroed, or holds an earlier checkpoint. It serves any bench with the same recipe. */
void bench_save(bench *self, checkpoint *to);

/* Both begin an observation. */
void bench_restore(bench *self, const checkpoint *from);
void bench_observe(bench *self);

void bench_video(bench *self, const char *mode);
void bench_hold(bench *self, int pin, int millivolts);
void bench_release(bench *self, int pin);

/* Returns false if it could not run: the firmware has crashed, or the workshop is not open. */
bool bench_run(bench *self, sim_time duration);

/* Runs until `patience` has passed without an instruction that is new to the observation. */
void bench_settle(bench *self, sim_time patience);

/* The part that the recipe's device of that index has become. It must not be left off. */
part *bench_part(const bench *self, int index);

sim_time bench_now(const bench *self);

/* When an instruction of seen.code first ran, from the beginning of the observation. */
static inline sim_time bench_first_run(const bench *self, unsigned address)
{
    return self->first_run[address - CODE_BASE];
}

sim_time signal_time_away(const observation *seen, int signal);

#endif
