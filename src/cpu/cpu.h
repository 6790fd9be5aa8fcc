/*
 * The 6502: 151 opcodes with the NMOS part's bus cycles, on a 64K map.
 *
 * Each instruction is written once, in instructions.h, and compiled twice:
 * - exact.c runs it a bus cycle at a time. It brings the machine up to each cycle, samples the
 *   interrupt lines, calls the chip for its registers, and keeps a record.
 * - fast.c runs it straight on `bytes`, while no event is due. It gives up, with nothing changed,
 *   on an instruction that touches a cell marked in `traps`, which exact.c then runs. Only the
 *   plain register accesses of direct.def it can make itself.
 *
 * run.c chooses between them, and lets idle.c skip loops that change nothing.
 *
 * Observers hear of interrupts, resets and each step that meets one of their traps, and perhaps
 * of others. They set traps where they must not miss one, so that all else stays fast.
 */
#ifndef CPU_CPU_H
#define CPU_CPU_H

#include "cpu/idle/idle.h"
#include "sim/serializer.h"

enum { CPU_ADDRESSES = 0x10000 };

enum {
    FLAG_C = 0x01,
    FLAG_Z = 0x02,
    FLAG_I = 0x04,
    FLAG_D = 0x08,
    FLAG_B = 0x10,
    FLAG_ONE = 0x20,
    FLAG_V = 0x40,
    FLAG_N = 0x80,
};

/* Where the vectors usually are, and their places from there. */
enum { CPU_VECTORS = 0xFFFA, VECTOR_NMI = 0, VECTOR_RESET = 2, VECTOR_IRQ = 4 };

enum {
    TRAP_READ = 0x01,  /* a register: the chip answers reads */
    TRAP_WRITE = 0x02, /* not RAM: the chip gets writes */
    TRAP_FETCH = 0x04, /* an instruction here may fetch from a register, or overwrite itself */
    TRAP_BREAK = 0x08, /* a breakpoint */
    TRAP_WATCH = 0x10, /* the debugger's: any access but a fetch or a dummy read */
    TRAP_CHECK = 0x20, /* the findings': likewise */
    TRAP_STACK = 0x40, /* the findings': a push or a pull */
    TRAP_FIRST = 0x80, /* the findings': an instruction that begins here */
};

/* Those that matter where an instruction begins. */
enum { TRAPS_AT_OPCODE = TRAP_FETCH | TRAP_BREAK | TRAP_FIRST };

enum { TRAPS_OF_CHIP = TRAP_READ | TRAP_WRITE };

/* Those that matter to an access. */
static inline unsigned traps_for(access_kind kind)
{
    unsigned traps = kind >= ACCESS_REWRITE ? TRAP_WRITE : TRAP_READ;
    if (kind > ACCESS_DUMMY)
        traps |= TRAP_WATCH | TRAP_CHECK;
    return kind == ACCESS_PUSH || kind == ACCESS_PULL ? traps | TRAP_STACK : traps;
}

typedef enum cpu_cell { CELL_RAM, CELL_ROM, CELL_REGISTER } cpu_cell;

typedef enum cpu_stop {
    CPU_STOP_TIME,
    CPU_STOP_BREAKPOINT,
    CPU_STOP_UNDEFINED_OPCODE,
    CPU_STOP_REQUESTED
} cpu_stop;

typedef struct cpu_bus {
    void (*access)(void *owner, cpu_access *access); /* for a read, it fills in the value */
    /*
     * Until when, if no event comes first, making this access again and again changes nothing that
     * making it once more does not, and reads the same in `bits`. 0 if not even now.
     */
    sim_time (*repeats_until)(void *owner, const cpu_access *access, uint8_t bits);
    void *owner;
} cpu_bus;

typedef void cpu_tracer(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value);

typedef struct cpu_observer {
    void (*stepped)(void *owner, const cpu_step *step); /* the CPU is as the step left it */
    void *owner;
    bool every_step; /* keeps fast.c out; its owner may change this at any time */
    struct cpu_observer *next;
} cpu_observer;

typedef struct cpu {
    uint8_t bytes[CPU_ADDRESSES];
    uint8_t traps[CPU_ADDRESSES];
    uint16_t entries[CPU_ADDRESSES]; /* how fast.c runs what begins there: see entries.h */
    uint16_t stack_cells[256]; /* by S: the cell of `bytes` behind each address of the stack */
    uint16_t vectors;

    uint16_t pc;
    uint8_t a;
    uint8_t x;
    uint8_t y;
    uint8_t s;
    uint8_t p;
    int64_t cycle; /* the next one; cycle 0 begins at time 0 */

    bool irq;           /* the line is active */
    bool irq_as_nmi;    /* it is to take NMI's vector, as the WT6016's INT0 does */
    bool nmi;           /* an edge is latched */
    bool interrupt_due; /* the last instruction saw one of them in time */
    bool held;          /* in reset */
    bool reset_due;
    int64_t stopped_at; /* the cycle of the last stop at a breakpoint, so that a run can leave it */

    sim *sim;
    sim_clock crystal;
    cpu_bus bus;
    cpu_tracer *tracer;
    void *tracer_user;
    cpu_observer *observers;
    cpu_step step;       /* exact.c's present one, or its last */
    bool stop_requested; /* by an observer or a listener: the run ends before the next step */

    /* The engines' own, which snapshots do not keep. */
    bool has_entries;
    bool trace_all;    /* no cycle may go unseen */
    sim_time due_time; /* of the next event, as last seen */
    int64_t due;       /* the first cycle that begins at or after it */
    int64_t met;       /* if after `cycle`: the machine has gone ahead to there, as run.c says */
    unsigned samples;  /* whether each cycle of the step sees an interrupt, the first in bit 7 */
    int calm;          /* cycles from the step's start in which only memory can matter */
    idle_finder idle;
} cpu;

/* `self` is zeroed. All cells begin as ROM that holds $FF, and a reset sequence is due. */
void cpu_init(cpu *self, sim *world, int64_t crystal_hz, cpu_bus bus);
void cpu_map(cpu *self, uint32_t base, uint32_t size, cpu_cell kind);

/* Part of the stack's page stands for other RAM. The chip gets all accesses but the stack's own,
 * and observers hear of them. */
void cpu_mirror_stack(cpu *self, uint16_t base, uint16_t size, uint16_t target);

void cpu_set_trap(cpu *self, uint16_t address, uint8_t trap, bool set);
void cpu_add_traps(cpu *self, uint32_t base, uint32_t size, uint8_t trap);

/* Whoever changes `bytes` outside RAM says so, since code there is decoded ahead. */
void cpu_invalidate(cpu *self, uint32_t base, uint32_t size);

/* They hear of a step in the order in which they were added. */
void cpu_add_observer(cpu *self, cpu_observer *observer);
void cpu_remove_observer(cpu *self, cpu_observer *observer);

/* Holding it abandons the instruction under way; letting go starts the reset sequence. */
void cpu_hold(cpu *self, bool held);

/* Goes on from `address`, in place of a reset sequence that is due. */
void cpu_jump(cpu *self, uint16_t address);

/* A cycle is two periods of the crystal. */
static inline sim_time cpu_cycle_time(const cpu *self, int64_t cycle)
{
    return clock_time(&self->crystal, 2 * cycle);
}

/* The first cycle that begins at or after `time`, which is within a machine's reach. */
static inline int64_t cpu_cycle_from(const cpu *self, sim_time time)
{
    return time > 0 ? clock_tick(&self->crystal, time - 1) / 2 + 1 : 0;
}

/* Runs whole instructions until `end` is reached or passed, and the machine with them. */
cpu_stop cpu_run(cpu *self, sim_time end);

/* It comes first, as it sets the time. Memory is left to the chip. */
void cpu_serialize(cpu *self, serializer *s);
void cpu_serialize_memory(cpu *self, serializer *s, uint32_t base, uint32_t size);

#endif
