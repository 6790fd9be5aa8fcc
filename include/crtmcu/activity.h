/* What firmware is doing: what it waits for, and its I2C traffic. docs/activity.md has the rules.
 */
#ifndef CRTMCU_ACTIVITY_H
#define CRTMCU_ACTIVITY_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct crtmcu_wait {
    /* "pin", "register", "sync", "interrupt", "i2c-answer", "i2c-status" or "nothing" */
    const char *kind;
    const char *message; /* such as "polls PT1 at $8036 until P16 is low" */
    uint16_t pc;
    int32_t address; /* of the register or the RAM, or on the I2C bus; otherwise -1 */
    const char *pin; /* NULL unless it waits for just one */
    bool level;      /* that it waits for on that pin */
} crtmcu_wait;

/*
 * Runs a copy of the machine a little further, and says what its firmware waits for. NULL if it
 * does not wait, or if the machine cannot be saved. The caller frees the result.
 */
crtmcu_wait *crtmcu_find_wait(crtmcu *machine);
void crtmcu_wait_free(crtmcu_wait *wait);

/* Listens for the I2C messages of which the chip is the master, on any pins. Its size is fixed. */
typedef struct crtmcu_traffic crtmcu_traffic;

/* Free it before the machine. If the machine goes back in time, it hears nothing twice. */
crtmcu_traffic *crtmcu_traffic_new(crtmcu *machine, crtmcu_error *error);
void crtmcu_traffic_free(crtmcu_traffic *traffic);

/*
 * Attaches the counts to the machine, for a snapshot that is saved now. A listener that is made
 * for the loaded machine, before it runs, goes on from them.
 */
bool crtmcu_traffic_keep(crtmcu_traffic *traffic, crtmcu_error *error);

/* An address that has been called on a bus. */
typedef struct crtmcu_i2c_target {
    const char *scl;
    const char *sda;
    uint8_t address; /* of 7 bits */
    int64_t writes;  /* This and the next count the messages whose address was acknowledged. */
    int64_t reads;
    int64_t unanswered;
    crtmcu_time first;
    uint16_t first_pc; /* where the CPU was as the first address ended; 0 if before a snapshot */
} crtmcu_i2c_target;

/* In the order of their first calls, from index 0 until NULL. */
const crtmcu_i2c_target *crtmcu_traffic_target_at(const crtmcu_traffic *traffic, size_t index);

enum { CRTMCU_MESSAGES_KEPT = 64, CRTMCU_MESSAGE_BYTES_KEPT = 16 };

typedef struct crtmcu_heard_message {
    const crtmcu_i2c_target *target;
    crtmcu_time time; /* at which its address ended */
    bool is_read;
    bool is_answered;
    size_t size; /* after the address; only the first of these bytes are kept */
    uint8_t bytes[CRTMCU_MESSAGE_BYTES_KEPT];
} crtmcu_heard_message;

/* The latest messages, from the oldest at index 0 until NULL. */
const crtmcu_heard_message *crtmcu_traffic_message_at(const crtmcu_traffic *traffic, size_t index);

#ifdef __cplusplus
}
#endif

#endif
