/* On a host without a back end, the engine turns itself off when it is first tried. */
#include "cpu/native/backend.h"
#include "cpu/native/native.h"

#if !NATIVE_HAS_BACKEND

native_exit native_run(cpu *core, int64_t end)
{
    (void)end;
    core->engines.native.is_on = false;
    return NATIVE_NO_CODE;
}

int64_t native_next_try(cpu *core, native_exit reason, int64_t end)
{
    (void)core;
    (void)reason;
    return end;
}

int native_translate(cpu *core, int max_instructions)
{
    (void)core;
    (void)max_instructions;
    return 0;
}

void native_invalidate(cpu *core, uint32_t base, uint32_t size)
{
    (void)core;
    (void)base;
    (void)size;
}

void native_free(cpu *core)
{
    (void)core;
}

#endif
