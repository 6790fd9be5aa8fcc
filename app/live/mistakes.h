/* Where clients break the rules of DDC/CI on one bus. Zeroed, it has seen nothing. */
#ifndef APP_LIVE_MISTAKES_H
#define APP_LIVE_MISTAKES_H

#include <crtmcu/host.h>
#include <linux/i2c.h>

typedef enum mistake_id {
    MISTAKE_SOURCE,
    MISTAKE_LENGTH,
    MISTAKE_CHECKSUM,
    MISTAKE_EARLY_READ,
    MISTAKE_EARLY_COMMAND,
    MISTAKE_COUNT
} mistake_id;

typedef struct mistakes {
    struct {
        unsigned long count;
        crtmcu_time first_time;
        char first[100];
    } made[MISTAKE_COUNT];
    crtmcu_ddc_message pending; /* the last request; its `command` is NULL once the reply is read */
    crtmcu_time pending_since;
} mistakes;

void mistakes_check(mistakes *self, const struct i2c_msg *messages, size_t count,
                    const crtmcu_transfer *transfer);

/* Prints a line for each kind that was made, and gives whether there was any. */
bool mistakes_report(const mistakes *self, unsigned bus);

#endif
