/*
 * Tracks which bits of RAM and of the CPU's registers are uninitialised (tainted), through each
 * instruction, as Valgrind's Memcheck does. Copying such bits is no fault; a branch, an address or
 * a register write that depends on them is.
 *
 * Tainted cells carry traps, and every step is observed while a register is tainted. Firmware that
 * initialises its variables therefore pays nothing. Two limits in shadow.c bound the cost for the
 * rest.
 */
#ifndef CHECK_SHADOW_H
#define CHECK_SHADOW_H

#include "check/list.h"

typedef struct taint {
    uint8_t bits;
    uint16_t origin; /* the cell that was never set; 0 without bits */
} taint;

typedef struct shadow {
    finding_list *list;
    taint *cells; /* one for each byte of RAM; none if the chip's RAM starts cleared */
    uint32_t cell_count;
    uint32_t first_address;
    taint a;
    taint x;
    taint y;
    taint p;
    int steps_held;         /* since the registers were last free of taint */
    int64_t steps_followed; /* since power-up */
} shadow;

/* Takes the RAM's place and size from the chip's table. Gives false if memory is short. */
bool shadow_init(shadow *self, finding_list *list);
void shadow_free(shadow *self);

/* Makes all of RAM unknown, or known. */
void shadow_fill(shadow *self, bool unknown);
void shadow_define(shadow *self, uint16_t address);

static inline bool shadow_is_in_registers(const shadow *self)
{
    return self->a.bits | self->x.bits | self->y.bits | self->p.bits;
}

void shadow_follow(shadow *self, const cpu_step *step);
void shadow_serialize(shadow *self, serializer *s);

/* ---- Private to shadow.c and shadow_flow.c, which has the instructions ---- */

taint shadow_read(shadow *self, const cpu_access *access);
void shadow_write(shadow *self, const cpu_step *step, const cpu_access *access, taint value);

/* Reports `what` if the value is tainted. */
void shadow_use(shadow *self, const cpu_step *step, taint value, const char *what);
void shadow_flow(shadow *self, const cpu_step *step);

#endif
