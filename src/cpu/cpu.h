/*
 * The 6502: 151 opcodes with the NMOS part's bus cycles, on a 64K map.
 *
 * Using it. A chip calls cpu_init() with its bus, and cpu_map() for its RAM and registers. It
 * drives the interrupt inputs by setting `irq` and `nmi`, and reset with cpu_hold(). cpu_run() is
 * the main loop of the whole simulation: it runs instructions, and fires the scheduler's events
 * when their cycles come. Between runs, struct cpu is exact and anyone may read it.
 *
 * Memory. `bytes` holds RAM and ROM, and `traps` has a byte of TRAP_ bits for each address. An
 * access that hits no trap is a plain load or store. TRAP_READ and TRAP_WRITE send it to the chip
 * through cpu_bus. The other traps belong to observers.
 *
 * Observers. The findings, the debugger and the profiler get a cpu_step, with every bus cycle, for
 * each interrupt, reset, undefined opcode and instruction that hits an observer's trap. They may
 * get others too, so they set traps only where they must not miss one, and all else stays fast.
 *
 * Engines. run.c picks one for each stretch of a run, and engines.h is their whole interface.
 * - The exact engine (interp/exact.c) makes one bus cycle at a time, syncs the machine to it and
 *   samples the interrupt lines. It is the reference, and all that --no-shortcuts uses.
 * - The fast engine (interp/fast.c) is a threaded interpreter on decoded ops. It keeps the
 *   registers in locals and counts cycles down to the next event. It bails out of an instruction
 *   that hits a trap, with nothing changed, and the exact engine runs that one. The usual accesses
 *   to the chip's registers go through registers.h instead. interp/interrupt.c takes it from a
 *   request into the handler.
 * - The native engine (native/) translates hot code in ROM to the host's machine code.
 * - The idle engine (idle/) skips iterations of a loop that changes nothing.
 * - The counting engine (counting/) skips iterations of a loop that only counts.
 * Which engine ran must never show in a result, a trace or a snapshot.
 *
 * Instructions. isa/opcodes.h has the properties of each opcode. Its behaviour is written once, in
 * interp/instructions.h, and compiled into both interpreters, each with its own bus functions.
 *
 * Tests. tests/cpu/ holds the table and both interpreters against public single-step cases and
 * interrupt traces. shortcuts.c there and in tests/machine/, and native.c, compare the engines.
 */
#ifndef CPU_CPU_H
#define CPU_CPU_H

#include "cpu/engine_state.h"
#include "sim/serializer.h"

/* The usual address of the vectors, and the offset of each from it. */
enum { CPU_VECTORS = 0xFFFA, VECTOR_NMI = 0, VECTOR_RESET = 2, VECTOR_IRQ = 4 };

enum {
    TRAP_READ = 0x01,  /* This is a register, so the chip answers reads. */
    TRAP_WRITE = 0x02, /* This is not RAM, so the chip gets writes. */
    TRAP_FETCH = 0x04, /* An instruction here may fetch from a register, or overwrite itself. */
    TRAP_BREAK = 0x08, /* The run stops before an instruction that begins here. */
    TRAP_WATCH = 0x10, /* The debugger hears of any access but a fetch or a dummy read. */
    TRAP_CHECK = 0x20, /* The findings hear of any access but a fetch or a dummy read. */
    TRAP_STACK = 0x40, /* The findings hear of a push or a pull. */
    TRAP_FIRST = 0x80, /* The findings hear of an instruction that begins here. */
};

/* The traps that matter where an instruction begins. */
enum { TRAPS_AT_OPCODE = TRAP_FETCH | TRAP_BREAK | TRAP_FIRST };

enum { TRAPS_OF_CHIP = TRAP_READ | TRAP_WRITE };

/* The traps that matter to an access. */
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
     * Gives the time until which, if no event comes first, repeating this access has no further
     * effect and reads the same in `bits`. Gives 0 if the chip cannot promise that even now.
     */
    sim_time (*repeats_until)(void *owner, const cpu_access *access, uint8_t bits);
    void *owner;
    /*
     * The address, or -1, of a register such as the watchdog's: of several equal writes to it with
     * no event between, only the first and the last matter, and no read can tell of them.
     */
    int repeatable_write;
} cpu_bus;

typedef void cpu_tracer(void *user, int64_t cycle, bool write, uint16_t address, uint8_t value);

typedef struct cpu_observer {
    void (*stepped)(void *owner, const cpu_step *step); /* the CPU is as the step left it */
    void *owner;
    bool every_step; /* It rules out all shortcuts. The owner may change it at any time. */
    struct cpu_observer *next;
} cpu_observer;

typedef struct cpu {
    /* The memory map. */
    uint8_t bytes[CPU_ADDRESSES];
    uint8_t traps[CPU_ADDRESSES];
    uint16_t stack_cells[256]; /* by S: the cell of `bytes` behind each address of the stack */
    uint16_t vectors;

    /* The processor. */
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
    bool interrupt_due; /* the last instruction polled one of them in time */
    bool held;          /* in reset */
    bool reset_due;
    int64_t stopped_at; /* the cycle of the last stop at a breakpoint, so that a run can leave it */

    /* What it is connected to. */
    sim *sim;
    sim_clock crystal;
    cpu_bus bus;
    cpu_tracer *tracer;
    void *tracer_user;
    cpu_observer *observers;
    bool traps_rti;      /* The findings hear of every RTI, as if it had hit TRAP_STACK. */
    cpu_step step;       /* the exact engine's present step, or its last */
    bool stop_requested; /* by an observer or a listener: the run ends before the next step */

    cpu_engines engines; /* private to src/cpu */
} cpu;

/* `self` is zeroed. All cells begin as ROM that holds $FF, and a reset sequence is due. */
void cpu_init(cpu *self, sim *world, int64_t crystal_hz, cpu_bus bus);
void cpu_map(cpu *self, uint32_t base, uint32_t size, cpu_cell kind);

/* Lets hot code be translated, where the host can. cpu_free() gives back the memory for that. */
void cpu_allow_native(cpu *self);
void cpu_free(cpu *self);

/* Part of the stack's page stands for other RAM. The chip gets all accesses but the stack's own,
 * and observers hear of them. */
void cpu_mirror_stack(cpu *self, uint16_t base, uint16_t size, uint16_t target);

void cpu_set_trap(cpu *self, uint16_t address, uint8_t trap, bool set);
void cpu_add_traps(cpu *self, uint32_t base, uint32_t size, uint8_t trap);

/* Call this after changing `bytes` outside RAM, since the engines keep decoded code. */
void cpu_invalidate(cpu *self, uint32_t base, uint32_t size);

/* The tracer gets every bus cycle. NULL ends the trace. */
void cpu_set_tracer(cpu *self, cpu_tracer *tracer, void *user);

/* Observers hear of a step in the order in which they were added. */
void cpu_add_observer(cpu *self, cpu_observer *observer);
void cpu_remove_observer(cpu *self, cpu_observer *observer);

/* Holding the CPU in reset abandons its instruction. Releasing it starts the reset sequence. */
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

/* The CPU comes first in a snapshot, since it sets the time. The chip serializes the memory. */
void cpu_serialize(cpu *self, serializer *s);
void cpu_serialize_memory(cpu *self, serializer *s, uint32_t base, uint32_t size);

#endif
