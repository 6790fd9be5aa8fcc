#include "support/triplets.h"

#include "cpu/native/backend.h"

enum { RAM_END = 0x280 };

cpu *native_cpu(const triplets *group)
{
    return &group->machines[NATIVE]->chip.cpu;
}

int64_t native_cycles(const crtmcu *machine)
{
    return machine->chip.cpu.engines.counters.native_cycles;
}

triplets make_triplets(crtmcu_options options, const char *program)
{
    if (!NATIVE_HAS_BACKEND)
        skip();
    triplets made = {.random = options.seed, .context = options.chip};
    options.size = sizeof options;
    for (int i = 0; i < ENGINES; i++) {
        options.no_native = i == INTERPRETED;
        options.no_shortcuts = i == EXACT;
        made.machines[i] = program ? boot_with(options, program) : crtmcu_new(&options, NULL);
    }
    return made;
}

void assert_alike(const triplets *group, crtmcu *one, crtmcu *other)
{
    bool differ = crtmcu_cycles(one) != crtmcu_cycles(other) ||
                  memcmp(one->chip.cpu.bytes, other->chip.cpu.bytes, RAM_END) != 0;
    for (int which = CRTMCU_PC; which <= CRTMCU_P; which++)
        differ |=
            crtmcu_get(one, (crtmcu_register)which) != crtmcu_get(other, (crtmcu_register)which);
    if (differ)
        fail_msg("%s: the %s run ends at $%04X in cycle %lld, and differs from the exact one at "
                 "$%04X in cycle %lld",
                 group->context, one == group->machines[NATIVE] ? "native" : "interpreted",
                 one->chip.cpu.pc, (long long)crtmcu_cycles(one), other->chip.cpu.pc,
                 (long long)crtmcu_cycles(other));
}

crtmcu_stop run_alike(const triplets *group, crtmcu_time duration)
{
    crtmcu *exact = group->machines[EXACT];
    crtmcu_time until = crtmcu_now(exact) + duration;
    crtmcu_stop stop = crtmcu_run(exact, until);
    for (int i = NATIVE; i < EXACT; i++) {
        crtmcu_stop its_stop = crtmcu_run(group->machines[i], until);
        assert_alike(group, group->machines[i], exact);
        assert_int_equal(its_stop, stop);
    }
    return stop;
}

void assert_snapshots_alike(const triplets *group)
{
    snapshot wanted = save_snapshot(group->machines[EXACT]);
    for (int i = NATIVE; i < EXACT; i++) {
        snapshot found = save_snapshot(group->machines[i]);
        if (found.size != wanted.size || memcmp(found.bytes, wanted.bytes, found.size) != 0)
            fail_msg("%s: the snapshots differ", group->context);
        free(found.bytes);
    }
    free(wanted.bytes);
}

void poke_all(const triplets *group, unsigned address, unsigned value)
{
    foreach (machine, group)
        crtmcu_poke(machine, (uint16_t)address, (uint8_t)value);
}
