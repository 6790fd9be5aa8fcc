/*
 * Finds I2C transfers on any two pins, and keeps a summary for each address that is called. Every
 * pair of pins is decoded both ways round. Only a real bus gives a START and then
 * nine clocks in quick succession, with data that holds still while the clock is high.
 */
#ifndef EXPLORE_TRAFFIC_H
#define EXPLORE_TRAFFIC_H

#include "explore/pins.h"

enum { EEPROM_ADDRESS = 0x50 /* and the next seven */ };
/* An LM1247's subaddress has its low byte first. Its registers are in this page. */
enum { LM1247_REGISTER_PAGE = 0x84 };
enum { MAX_CALLEES = 40, MAX_READ_SITES = 4, NO_REGISTER = -1 };

/* A register that is read, or with NO_REGISTER a read that no subaddress came before. */
typedef struct read_site {
    int32_t subaddress;
    sim_time first;
    uint8_t value; /* the first byte of the last such read */
} read_site;

/* How much of a memory the transfers need, if its pointer has one byte or if it has two. */
typedef struct memory_extent {
    uint32_t size;
    uint32_t page; /* the smallest within which no write would wrap */
} memory_extent;

typedef struct callee {
    uint8_t scl;
    uint8_t sda;
    uint8_t address;
    bool is_bit_banged;
    bool has_answered;
    bool has_refused_data;
    bool has_refused_read;
    sim_time first;
    uint16_t first_pc;
    unsigned writes; /* Messages without a byte do not count. */
    unsigned reads;

    bool has_short_pointer;     /* A read has followed a write of one byte. */
    bool has_long_pointer;      /* A read has followed a write of two, with a repeated START. */
    bool may_have_long_pointer; /* The same happened with a STOP between. */
    memory_extent extents[2];
    read_site sites[MAX_READ_SITES];
    int site_count;

    uint8_t top_subaddress;
    unsigned osd_writes;   /* those that begin as an MTV021's do, with a row and a column */
    bool has_lm1247_write; /* One had $84, the page of an LM1247's registers, and then data. */

    uint32_t head;      /* the first two bytes of the last write */
    unsigned last_size; /* of that write, or 0 once a read has followed it */
} callee;

typedef struct bus_decoder {
    sim_time last_clock; /* or the START */
    callee *target;
    unsigned bytes; /* after the address */
    uint16_t bits;  /* They follow a leading 1. */
    bool is_read;
    bool is_restart;
    int8_t site;
} bus_decoder;

typedef struct traffic {
    callee callees[MAX_CALLEES];
    int count;

    /* The last byte of data that went to or came from an EEPROM. */
    uint8_t memory_byte;
    bool is_memory_read;
    unsigned memory_bytes; /* It counts them. */

    chip *chip;
    /* `position` counts the bytes of the message before this one, so it is at least 1. */
    void (*wrote)(void *owner, const callee *target, unsigned position, uint8_t value);
    void *owner;

    pin_set levels;
    pin_set heard;      /* the pins whose edges the owner passes on */
    pin_set bus_clocks; /* These two are the lines on which a device has answered. */
    pin_set bus_data;
    pin_set started[CHIP_MAX_PINS]; /* by SCL: the SDAs that are in a transfer */
    bus_decoder decoders[CHIP_MAX_PINS][CHIP_MAX_PINS]; /* by SCL and SDA */
} traffic;

/* Drops the transfers under way and reads the levels anew, as after a jump in time. */
void traffic_resume(traffic *self);

void traffic_edge(traffic *self, int pin, bool level);

/* Takes over the addresses that `from` knows, with none of their transfers counted. */
void traffic_inherit(traffic *self, const traffic *from);

/* Adds what an heir has heard since. */
void traffic_merge(traffic *self, const traffic *heir);

/* 1 or 2: how many bytes of subaddress the firmware sends before it reads. */
int callee_pointer_bytes(const callee *self);

#endif
