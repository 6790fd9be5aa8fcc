/*
 * Playing captures on a machine's pins: Value Change Dumps, and the CSV of sigrok and Saleae.
 * docs/replay.md describes what is played.
 *
 * A file is read a piece at a time through a callback, so it may be of any length. Errors that
 * offer a way out name the command's options: --scl, --sda and --map stand for `scl`, `sda` and
 * `mappings`. Free a replay or a stimulus before its machine.
 */
#ifndef CRTMCU_REPLAY_H
#define CRTMCU_REPLAY_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Reads up to *size bytes, and sets *size to their number, which is 0 only at the end of the file.
 * To fail, it puts a sentence in `error`, which is never NULL, and returns false.
 */
typedef bool crtmcu_read_callback(void *user, void *buffer, size_t *size, crtmcu_error *error);

/* Gets a sentence about a file that can be played, but is probably not as it was meant. */
typedef void crtmcu_warning_callback(void *user, const char *text);

/* ---- Replay: a captured I2C master plays on the DDC lines, and the answers are compared. ---- */

typedef struct crtmcu_replay_options {
    size_t size;      /* sizeof(crtmcu_replay_options) */
    const char *name; /* what errors call the file */
    crtmcu_read_callback *read;
    void *user;
    const char *scl; /* the capture's signals; NULL for "SCL" and "SDA" */
    const char *sda;
    crtmcu_time start;             /* the machine's time at the capture's time 0; up to a day */
    crtmcu_warning_callback *warn; /* It may be NULL, and gets `user`. */
    const uint8_t *ignored;        /* 7-bit addresses whose messages are played, but not compared */
    size_t ignored_count;
    bool compares_ddc1; /* Nothing else may drive the machine's VSYNC then. */
    const char *vsync;  /* DDC1's clock; NULL for "VSYNC" or "VCLK", if the capture has one */
} crtmcu_replay_options;

typedef enum crtmcu_replay_status {
    CRTMCU_REPLAY_UNFINISHED,
    CRTMCU_REPLAY_ENDED,     /* The whole capture was played. */
    CRTMCU_REPLAY_SCL_STUCK, /* The simulated slave held SCL low for a second. */
    CRTMCU_REPLAY_UNDEFINED_OPCODE,
    CRTMCU_REPLAY_FAILED /* The file is damaged or unreadable, or memory is short. */
} crtmcu_replay_status;

/* What a clock carries. The slave drives SDA for the address's and a write's ACK, and a read. */
typedef enum crtmcu_i2c_role {
    CRTMCU_ROLE_NONE, /* It leads up to a START or STOP, or is outside any message. */
    CRTMCU_ROLE_ADDRESS,
    CRTMCU_ROLE_ADDRESS_ACK,
    CRTMCU_ROLE_WRITE,
    CRTMCU_ROLE_WRITE_ACK,
    CRTMCU_ROLE_READ,
    CRTMCU_ROLE_READ_ACK,
    CRTMCU_ROLE_DDC1,     /* Its `byte` counts from 1 to 128, and its `transfer` is 0. */
    CRTMCU_ROLE_DDC1_NULL /* the ninth bit of such a byte */
} crtmcu_i2c_role;

/* A byte or an acknowledge that is not the same in the simulation as in the capture. */
typedef struct crtmcu_difference {
    crtmcu_i2c_role role;
    int64_t transfer;         /* from 1; a repeated START begins no new one */
    int64_t message;          /* of the transfer, from 1 */
    int64_t byte;             /* of the message, where 0 is the address */
    crtmcu_time time;         /* of its first rise of SCL, in the capture */
    crtmcu_time machine_time; /* of the same rise */
    uint8_t address;          /* the message's first byte, with the direction in bit 0 */
    unsigned bits;            /* 1 for an acknowledge, and under 8 for a byte that was cut short */
    uint8_t captured;         /* the levels of SDA, from bit 7 down */
    uint8_t simulated;
} crtmcu_difference;

typedef struct crtmcu_replay_result {
    crtmcu_replay_status status;
    bool matches; /* The whole capture was played, held an answer, and differed nowhere. */
    int64_t transfers;
    int64_t acknowledges; /* the slave's, given or refused */
    int64_t bytes_read;
    int64_t skipped_clocks; /* outside any message */
    int64_t difference_count;
    crtmcu_time stretched; /* how long the simulated slave delayed the master in all */
    crtmcu_time stuck_at;  /* for CRTMCU_REPLAY_SCL_STUCK, the capture's time of the missing rise */
    int64_t ignored_messages;
    int64_t ddc1_bytes;
} crtmcu_replay_result;

typedef struct crtmcu_replay crtmcu_replay;

/* Reads the file's header, and finds its two signals. */
crtmcu_replay *crtmcu_replay_new(crtmcu *machine, const crtmcu_replay_options *options,
                                 crtmcu_error *error);
void crtmcu_replay_free(crtmcu_replay *replay);

/* Runs the machine for up to 20 ms, and gives whether there is more to play. */
bool crtmcu_replay_advance(crtmcu_replay *replay);

/*
 * Ends the replay, early if need be, and gives its result, which lasts until free. It fills in
 * `error` if the status is CRTMCU_REPLAY_FAILED.
 */
const crtmcu_replay_result *crtmcu_replay_finish(crtmcu_replay *replay, crtmcu_error *error);

/* The first 50 differences, from index 0 until NULL. */
const crtmcu_difference *crtmcu_difference_at(const crtmcu_replay *replay, size_t index);

/* ---- Stimulus: pins follow a file's signals, and nothing is compared. ---- */

typedef struct crtmcu_mapping {
    const char *signal;
    const char *pin;
} crtmcu_mapping;

/* A signal that has the name of a pin drives that pin, unless a mapping has either of them. */
typedef struct crtmcu_stimulus_options {
    size_t size;      /* sizeof(crtmcu_stimulus_options) */
    const char *name; /* what errors call the file */
    crtmcu_read_callback *read;
    void *user;
    const crtmcu_mapping *mappings;
    size_t mapping_count;
    crtmcu_warning_callback *warn; /* It may be NULL, and gets `user`. */
} crtmcu_stimulus_options;

typedef struct crtmcu_stimulus crtmcu_stimulus;

crtmcu_stimulus *crtmcu_stimulus_new(crtmcu *machine, const crtmcu_stimulus_options *options,
                                     crtmcu_error *error);
void crtmcu_stimulus_free(crtmcu_stimulus *stimulus);

/*
 * Call it before each run: it schedules the inputs for a run up to *until. Where they are many, it
 * makes *until earlier, so that memory stays bounded.
 */
bool crtmcu_stimulus_schedule(crtmcu_stimulus *stimulus, crtmcu_time *until, crtmcu_error *error);

#ifdef __cplusplus
}
#endif

#endif
