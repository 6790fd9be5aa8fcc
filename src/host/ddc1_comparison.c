#include "host/ddc1_comparison.h"

#include <string.h>

/* The further clocks keep the capture's pace, between DDC1's 25 kHz and a slow frame rate. */
#define MIN_PERIOD (40 * CRTMCU_US)
#define MAX_PERIOD (20 * CRTMCU_MS)

void ddc1_add_captured(ddc1_comparison *self, const bus_step *pulse, crtmcu_time now)
{
    size_t index = self->captured_count++;
    crtmcu_time period = index ? pulse->rise - self->times[index - 1] : MAX_PERIOD;
    if (!index || period < self->shortest_period)
        self->shortest_period = period;
    self->offset = now - pulse->rise;
    self->times[index] = pulse->rise;
    self->captured[index] = pulse->level;
}

void ddc1_add_simulated(ddc1_comparison *self, bool level)
{
    self->simulated[self->simulated_count++] = level;
}

static size_t first_low(const bool *bits, size_t count)
{
    size_t index = 0;
    while (index < count && bits[index])
        index++;
    return index;
}

/* The search leaves out the high bits with which a monitor begins. */
static size_t best_shift(const ddc1_comparison *self)
{
    size_t length = self->captured_count < DDC1_ROUND ? self->captured_count : DDC1_ROUND;
    size_t last = self->simulated_count - self->captured_count;
    size_t best = 0;
    size_t fewest = SIZE_MAX;
    size_t first = first_low(self->simulated, last);
    for (size_t shift = first; shift <= last; shift++) {
        size_t misses = 0;
        for (size_t i = 0; i < length; i++)
            misses += self->captured[i] != self->simulated[shift + i];
        if (misses < fewest) {
            fewest = misses;
            best = shift;
        }
    }
    return best;
}

static void try_to_align(ddc1_comparison *self)
{
    size_t count = self->captured_count;
    size_t extra = self->simulated_count - count;
    if (count < DDC1_FRAME || memcmp(self->captured, self->simulated + extra, count) == 0)
        self->shift = extra;
    else if (extra == (size_t)2 * DDC1_ROUND)
        self->shift = best_shift(self);
    else
        return;
    self->is_aligned = true;
    self->final_count = self->shift + count;
    while (self->final_count < self->simulated_count)
        self->final_count += DDC1_ROUND;
}

crtmcu_time ddc1_next_period(ddc1_comparison *self)
{
    if (!self->is_aligned)
        try_to_align(self);
    if (self->is_aligned && self->simulated_count == self->final_count)
        return 0;
    return self->shortest_period > MIN_PERIOD ? self->shortest_period : MIN_PERIOD;
}

/* Gives where the first byte begins: null bits are high, and an EDID begins with a low bit. */
static size_t first_frame(const bool *bits, size_t count)
{
    size_t low = first_low(bits, count);
    size_t best = low;
    size_t fewest = SIZE_MAX;
    for (size_t start = low; start < low + DDC1_FRAME; start++) {
        size_t misses = 0;
        for (size_t i = start + DDC1_FRAME - 1; i < count; i += DDC1_FRAME)
            misses += !bits[i];
        if (misses < fewest) {
            fewest = misses;
            best = start;
        }
    }
    return best;
}

static void compare_bits(const ddc1_comparison *self, size_t at, crtmcu_difference item,
                         comparison *to)
{
    item.time = self->times[at];
    item.machine_time = item.time + self->offset;
    for (unsigned i = 0; i < item.bits; i++) {
        item.captured |= (uint8_t)(self->captured[at + i] << (7 - i));
        item.simulated |= (uint8_t)(self->simulated[self->shift + at + i] << (7 - i));
    }
    comparison_keep(to, &item);
}

void ddc1_compare(const ddc1_comparison *self, comparison *to)
{
    size_t count = self->captured_count;
    if (count < DDC1_FRAME)
        return;
    bool is_silent = first_low(self->simulated, self->simulated_count) == self->simulated_count;
    size_t start = is_silent ? self->shift + first_frame(self->captured, count)
                             : first_frame(self->simulated, self->simulated_count);
    for (int64_t byte = 0; start + 8 <= self->shift + count; start += DDC1_FRAME, byte++) {
        if (start < self->shift)
            continue;
        size_t at = start - self->shift;
        crtmcu_difference item = {
            .role = CRTMCU_ROLE_DDC1, .byte = byte % DDC1_BLOCK + 1, .bits = 8};
        compare_bits(self, at, item, to);
        to->ddc1_bytes++;
        item.role = CRTMCU_ROLE_DDC1_NULL;
        item.bits = 1;
        if (at + 8 < count)
            compare_bits(self, at + 8, item, to);
    }
}
