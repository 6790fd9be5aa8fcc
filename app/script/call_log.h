/*
 * All that has gone into a board file's Lua: the calls of its callbacks, and the levels and times
 * that they asked for. The sandbox is repeatable, so playing this to a fresh one rebuilds its
 * state, closures and all. That is how snapshots keep it, which makes these bytes part of their
 * format.
 */
#ifndef APP_SCRIPT_CALL_LOG_H
#define APP_SCRIPT_CALL_LOG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CALL_LOG_MAX_MB = 4 };

/* Zeroed, it is empty. */
typedef struct call_log {
    uint8_t *bytes;
    size_t size;
    size_t capacity;
    size_t played; /* less than `size` only while it is being played */
    bool playing;
    bool is_broken; /* it grew too long, or ended while it was played */
} call_log;

/* Notes the value, of so many bytes, and gives it back. While playing, gives the one noted. */
uint64_t call_log_pass(call_log *self, uint64_t value, int size);

/* Takes a copy, and keeps `played`. False if it is too long, or memory is short. */
bool call_log_replace(call_log *self, const void *bytes, size_t size);

#endif
