/* Where generated code keeps the 6502's state, and the routines that all regions share. */
#ifndef CPU_NATIVE_X86_64_CONVENTION_H
#define CPU_NATIVE_X86_64_CONVENTION_H

#include "cpu/native/backend.h"
#include "cpu/native/native.h"
#include "cpu/native/x86_64/assembler.h"

/* The 6502's bytes are extended with zeros. RAX, RCX and RDX are scratch. */
#define REG_CPU RBX
#define REG_A R12
#define REG_X R13
#define REG_Y R14
#define REG_S RSI
#define REG_NZ RBP /* as native_frame.nz */
#define REG_CARRY RDI
#define REG_CYCLES R15
#define REG_SKIPS RDX /* within predicated nodes: its low byte is 1 if the branch is taken */
#define REG_PIN(index) ((x86_register)(R8 + (index)))

/* REG_CPU points this far into struct cpu, so that the busiest RAM has short displacements. */
enum { CPU_BIAS = 0x100 };

#define CPU_OFFSET(member) ((int32_t)offsetof(cpu, member) - CPU_BIAS)
#define IN_CPU(member) memory(REG_CPU, NO_INDEX, 0, CPU_OFFSET(member))
#define IN_FRAME(member) IN_CPU(engines.native.frame.member)

/* Each takes the 6502's PC in EAX, with nothing owed in REG_CYCLES. */
enum {
    /* The first routines leave, and each has the index of its native_exit. */
    ROUTINE_DISPATCH = NATIVE_IDLE + 1, /* It goes on at PC's entry point, or leaves. */
    ROUTINE_READ,                       /* It is called with the address in ECX, and gives EAX. */
    ROUTINE_WRITE                       /* It is called likewise, with the value in EDX. */
};

#endif
