/* All that an exploration has found, and the steps that find it and write it out. */
#ifndef EXPLORE_RESULTS_H
#define EXPLORE_RESULTS_H

#include "debugger/waiting.h"
#include "explore/assess.h"
#include "format/edid.h"

#include <crtmcu/dump.h>

enum { MAX_STANDARD_MODES = 96 };
enum { MAX_LIMIT_BYTES = 6, MAX_RATE_STEPS = 8, MAX_KEYS_FOUND = 32, EFFECT_SIZE = 160 };

typedef struct limit_byte {
    uint16_t address;
    uint8_t value;
    uint8_t wider;  /* a value with which the firmware took the rate outside the limit */
    bool is_proven; /* Without this, changes to the byte have only narrowed the range. */
    bool is_shared; /* It moves the other axis too, so it is not proven. */
    int far_step; /* the least step that moved the limit far; negative if that narrowed the range */
    bool needs_carry; /* It took `wider` with the low byte turned over. */
} limit_byte;

/* Line rates are in Hz, and frame rates in mHz. */
typedef struct rate_limit {
    int inside;
    int outside; /* 0 if no rate that was tried is beyond it */
    limit_byte bytes[MAX_LIMIT_BYTES];
    int byte_count;
} rate_limit;

typedef enum axis { AXIS_H, AXIS_V, AXIS_COUNT } axis;
enum { END_MIN, END_MAX, END_COUNT };

typedef struct rate_range {
    bool is_known;
    bool has_gaps;
    sim_time slowest_lock;
    int other_rate; /* that of the other axis, at which this one was measured */
    rate_limit ends[END_COUNT];
} rate_range;

enum { STATE_ON, STATE_STANDBY, STATE_SUSPEND, STATE_OFF, STATE_COUNT };
enum { BLINKS = PIN_HAS_OTHER_USE + 1 };

/* A pin or a PWM. */
typedef struct output {
    bool is_used;
    uint8_t states[STATE_COUNT]; /* its signal in each DPMS state; for a pin, perhaps BLINKS */
    sim_time start_pulse;        /* the length of a pulse that comes only after power-up */
    struct {
        int from_hz;
        uint8_t value;
    } steps[MAX_RATE_STEPS]; /* by line rate; the last one is overwritten if there are more */
    int step_count;
} output;

typedef enum input_role {
    INPUT_IS_KEY,
    INPUT_IS_POWER_KEY,
    INPUT_MAY_BE_KEY,
    INPUT_STOPS_PICTURE,
    INPUT_IS_READ,
    INPUT_SELECTS /* This is a key too, and is listed as one. */
} input_role;

/* What pulling a pin low does, or what a span of voltages on an input of the ADC does. */
typedef struct reaction {
    input_role role;
    int pin;
    int low_mv;
    int high_mv;
    bool needs_opener; /* It has its effect only after the opening key. */
    bool is_prompt;    /* It acts while it is held, and not only when it is let go. */
    uint16_t code;     /* an instruction that runs only with it held, or 0 */
    int signal;        /* a pin or a PWM that it changes for good, or NO_SIGNAL */
    uint8_t value;
    char effect[EFFECT_SIZE];
} reaction;

typedef struct key_results {
    bool is_known;
    reaction list[MAX_KEYS_FOUND];
    int count;
    int opener; /* the key that does the most, such as to open a menu; or -1 */
    pin_set analog;
    int16_t idle_from_mv[CHIP_MAX_PINS]; /* From here up to the supply, an input does nothing. */
} key_results;

typedef struct ddc_results {
    bool is_known;
    bool serves_edid;
    uint8_t edid[EDID_BLOCK];
    bool has_ddc1;
    bool acknowledges_ddc_ci;
    bool speaks_ddc_ci;
    uint8_t feature; /* the first that it gave a value for, or 0 */
    uint16_t feature_value;
    char capabilities[400];
} ddc_results;

typedef struct rom_scan {
    bool is_found;
    uint16_t pc;
    uint16_t first;
    uint16_t last;
    sim_time ended;

    /* What a change to the byte at `victim` did. The state is NONE if that was not tried. */
    uint16_t victim;
    crtmcu_checksum_state state;
    const char *method;
    uint16_t repair; /* the last byte that mending the sum changed */
} rom_scan;

typedef struct results {
    const workshop *shop;
    recipe board;
    assessment picture;
    crtmcu_fit fit;
    bool is_chip_given;
    const crtmcu_chip *likelier_chip; /* than the one that was given; or NULL */
    crtmcu_reading readings[CHIP_MAX_READINGS];
    const char *name; /* the dump's, without its folder */
    bool has_users_connector;
    bool is_complete;  /* The budget was enough. */
    sim_time lit_time; /* when the trials with a steady picture began */
    callee callees[MAX_CALLEES];
    int callee_count;
    char users_parts[MAX_CALLEES][LONGEST_PART_NAME + 1]; /* the kinds, for callees of the user's */
    text_buffer taken_names;            /* those of the user's parts, each between two spaces */
    device_plan fallbacks[MAX_DEVICES]; /* the devices that were taken off the board again */
    int fallback_count;
    rate_range ranges[AXIS_COUNT];
    bool shows_mode[MAX_STANDARD_MODES]; /* by the index of video_mode_name() */
    int mode_count;
    output outputs[FIRST_DEVICE_SIGNAL];
    bool knows_outputs;
    sim_time state_times[STATE_COUNT]; /* when the outputs were read in each DPMS state */
    key_results keys;
    ddc_results ddc;
    rom_scan checksum;
    char waiting[WAIT_TEXT_SIZE]; /* what stuck firmware waits for */
    code_set instructions;
} results;

/* ---- The experiments. Each takes a rig that has been assessed. ---- */

void find_ranges(rig *on, results *found);
void find_modes(rig *on, results *found);
void find_outputs(rig *on, results *found);
void find_keys(rig *on, key_results *found);

/* As find_keys(), but it may change the rig's board for one on which the keys work. */
void search_keys(rig *on, key_results *found);
void find_ddc(rig *on, results *found);

/* Notices a ROM checksum, and finds the bytes that hold the limits of the known ranges. */
void find_limit_bytes(rig *on, results *found);

/* Finds out whether the scan that find_limit_bytes() has noticed is a checksum. */
void try_checksum(rig *on, results *found, const code_log *log);

mode_name mode_on_axis(const results *found, axis which, int rate);

static inline bool is_key(const reaction *each)
{
    return each->role <= INPUT_MAY_BE_KEY;
}

static inline int reaction_mv(const reaction *each)
{
    return (each->low_mv + each->high_mv) / 2;
}

#define KEY_REST_TIME (250 * MILLISECOND)

/* ---- The files ---- */

void write_board(const results *found, text_buffer *out);
void write_scenario(const results *found, text_buffer *out);
void write_report(const results *found, text_buffer *out);
void write_summary(const results *found, text_buffer *out);
void write_json(const results *found, text_buffer *out);

#endif
