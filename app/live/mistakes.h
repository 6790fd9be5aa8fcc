/* Where clients break the rules of DDC on one bus. Zeroed, it has seen nothing. */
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
    MISTAKE_EDID_WRITE,
    MISTAKE_COUNT
} mistake_id;

typedef struct mistakes {
    struct {
        unsigned long count;
        crtmcu_time first_time;
        char first[192];
    } made[MISTAKE_COUNT];
    crtmcu_ddc_message pending; /* the last request; its `command` is NULL once the reply is read */
    crtmcu_time pending_since;

    /* The reply to the last request, if that was for capabilities. It may be read in pieces. */
    struct {
        size_t size; /* is 0 after any other request */
        size_t read;
        crtmcu_time ended; /* when the last piece was read */
    } fragment;

    bool is_edid_writable;
} mistakes;

void mistakes_check(mistakes *self, const struct i2c_msg *messages, size_t count,
                    const crtmcu_transfer *transfer);

/* Prints a line for each kind that was made, and gives whether there was any. */
bool mistakes_report(const mistakes *self, unsigned bus);

#endif
