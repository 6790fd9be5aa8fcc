/* The ways into and out of generated code, under the System V calling convention. */
#include "cpu/native/x86_64/convention.h"

#if NATIVE_X86_64

static const x86_register callee_saved[] = {RBX, RBP, R12, R13, R14, R15};

enum { SAVED_COUNT = sizeof callee_saved / sizeof *callee_saved };

static void store_state(assembler *as)
{
    x86_move(as, WORD, IN_CPU(pc), reg(RAX));
    x86_move(as, BYTE, IN_CPU(a), reg(REG_A));
    x86_move(as, BYTE, IN_CPU(x), reg(REG_X));
    x86_move(as, BYTE, IN_CPU(y), reg(REG_Y));
    x86_move(as, BYTE, IN_CPU(s), reg(REG_S));
    x86_move(as, DWORD, IN_FRAME(nz), reg(REG_NZ));
    x86_move(as, BYTE, IN_FRAME(carry), reg(REG_CARRY));
    x86_move(as, QWORD, IN_FRAME(cycles_left), reg(REG_CYCLES));
}

static void write_exits(assembler *as, uint32_t *routines)
{
    uint32_t leave = as->size;
    store_state(as);
    x86_move(as, DWORD, reg(RAX), reg(RCX));
    for (int i = SAVED_COUNT - 1; i >= 0; i--)
        x86_pop(as, callee_saved[i]);
    x86_return(as);
    for (int reason = NATIVE_NO_CODE; reason <= NATIVE_IDLE; reason++) {
        routines[reason] = as->size;
        x86_move(as, DWORD, reg(RCX), constant(reason));
        x86_jump(as, ALWAYS, leave);
    }
}

/* It falls through to the dispatcher. */
static void write_entrance(assembler *as)
{
    for (int i = 0; i < SAVED_COUNT; i++)
        x86_push(as, callee_saved[i]);
    x86_lea(as, QWORD, REG_CPU, memory(RDI, NO_INDEX, 0, CPU_BIAS));
    x86_load(as, WORD, RAX, IN_CPU(pc));
    x86_load(as, BYTE, REG_A, IN_CPU(a));
    x86_load(as, BYTE, REG_X, IN_CPU(x));
    x86_load(as, BYTE, REG_Y, IN_CPU(y));
    x86_load(as, BYTE, REG_S, IN_CPU(s));
    x86_load(as, DWORD, REG_NZ, IN_FRAME(nz));
    x86_load(as, BYTE, REG_CARRY, IN_FRAME(carry));
    x86_move(as, QWORD, reg(REG_CYCLES), IN_FRAME(cycles_left));
}

#define IN_ENTRY(member) memory(RCX, NO_INDEX, 0, offsetof(native_entry, member))

static void write_dispatcher(assembler *as, const native_cache *cache)
{
    _Static_assert(sizeof(native_entry) == 16, "PC is scaled by 2, and then by 8");
    x86_move_address(as, RCX, (uintptr_t)cache->entries);
    x86_lea(as, DWORD, RDX, memory(RAX, RAX, 0, 0));
    x86_lea(as, QWORD, RCX, memory(RCX, RDX, 3, 0));
    x86_load_signed_word(as, RDX, IN_ENTRY(needs));
    x86_alu_op(as, CMP, QWORD, reg(REG_CYCLES), reg(RDX));
    x86_load(as, DWORD, RDX, IN_ENTRY(code));
    x86_move_if(as, IF_LESS, DWORD, RDX, IN_ENTRY(careful_code));
    x86_test(as, DWORD, reg(RDX), reg(RDX));
    x86_jump(as, IF_ZERO, cache->routines[NATIVE_NO_CODE]);
    for (int pin = 0; pin < REGION_PINS; pin++) {
        x86_operand cell = IN_ENTRY(pins);
        cell.value += pin;
        x86_load(as, BYTE, RAX, cell);
        x86_load(as, BYTE, REG_PIN(pin), memory(REG_CPU, RAX, 0, CPU_OFFSET(bytes)));
    }
    x86_load_signed_word(as, RCX, IN_ENTRY(owed));
    x86_alu_op(as, ADD, QWORD, reg(REG_CYCLES), reg(RCX));
    x86_move_address(as, RCX, (uintptr_t)cache->code);
    x86_alu_op(as, ADD, QWORD, reg(RDX), reg(RCX));
    x86_jump_to_register(as, RDX);
}

/* The call to this routine and its two pushes leave the stack aligned for the call to C. */
static void write_access(assembler *as, uintptr_t function)
{
    store_state(as);
    x86_push(as, REG_S);
    x86_push(as, REG_CARRY);
    x86_lea(as, QWORD, RDI, memory(REG_CPU, NO_INDEX, 0, -CPU_BIAS));
    x86_move(as, DWORD, reg(RSI), reg(RCX));
    x86_move_address(as, RAX, function);
    x86_call_register(as, RAX);
    x86_pop(as, REG_CARRY);
    x86_pop(as, REG_S);
    x86_move(as, QWORD, reg(REG_CYCLES), IN_FRAME(cycles_left));
    x86_return(as);
}

void backend_write_routines(native_cache *cache)
{
    assembler as = {.code = cache->code, .size = cache->code_size};
    write_exits(&as, cache->routines);
    cache->entrance = as.size;
    write_entrance(&as);
    cache->routines[ROUTINE_DISPATCH] = as.size;
    write_dispatcher(&as, cache);
    cache->routines[ROUTINE_READ] = as.size;
    write_access(&as, (uintptr_t)native_read_register);
    cache->routines[ROUTINE_WRITE] = as.size;
    write_access(&as, (uintptr_t)native_write_register);
    cache->code_size = as.size;
}

#endif
