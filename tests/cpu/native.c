/* Translated code really runs, and leaves what the interpreters leave, whatever befalls it. */
#include "cpu/native/backend.h"
#include "support/triplets.h"

#include <crtmcu/debug.h>
#include <crtmcu/profile.h>
#include <crtmcu/program.h>
#include <stdio.h>
#include <sys/mman.h>

/* ---- Code that grows hot by itself ---- */

/* It sums a table by way of a call and a pointer, and clears the watchdog. */
static const char busy_program[] = "ldx #$7F\n txs\n lda #0\n sta $90\n sta $91\n sta $92\n"
                                   "lda #$F0\n sta $93\n"
                                   "again: ldy #40\n: jsr add\n dey\n bne :-\n"
                                   "lda #$55\n sta CLRWDT\n jmp again\n"
                                   "add: lda ($92),y\n"
                                   "patched: eor #0\n adc $90\n sta $90\n rol $91\n rts";

static uint16_t address_of(crtmcu *machine, const char *label)
{
    run_to(machine, label, crtmcu_now(machine) + MS);
    return (uint16_t)crtmcu_get(machine, CRTMCU_PC);
}

static triplets make_hot_triplets(void)
{
    triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"}, busy_program);
    run_alike(&group, 200 * MS);
    return group;
}

static void assert_runs_natively(const triplets *group)
{
    run_alike(group, 20 * MS);
    int64_t before = native_cycles(group->machines[NATIVE]);
    run_alike(group, 10 * MS);
    assert_in_range(native_cycles(group->machines[NATIVE]) - before, 38000, 40000);
}

static void a_short_run_translates_nothing_and_a_long_one_nearly_everything(void **state)
{
    (void)state;
    triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"}, busy_program);
    run_alike(&group, 50 * MS);
    assert_null(native_cpu(&group)->engines.native.cache);
    run_alike(&group, 100 * MS);
    assert_runs_natively(&group);
    assert_null(group.machines[INTERPRETED]->chip.cpu.engines.native.cache);
    assert_snapshots_alike(&group);
}

static void a_patch_and_a_breakpoint_take_effect_in_translated_code(void **state)
{
    (void)state;
    triplets group = make_hot_triplets();
    uint16_t patched = 0;
    foreach (machine, &group)
        patched = address_of(machine, "patched");
    assert_runs_natively(&group);
    poke_all(&group, patched + 1U, 0x5A);
    assert_runs_natively(&group);
    foreach (machine, &group)
        crtmcu_set_breakpoint(machine, patched, true);
    for (int i = 0; i < 50; i++)
        assert_int_equal(run_alike(&group, MS), CRTMCU_STOP_BREAKPOINT);
}

static void a_watchpoint_and_stepping_back_work_in_translated_code(void **state)
{
    (void)state;
    triplets group = make_hot_triplets();
    foreach (machine, &group) {
        crtmcu_debugger *debugger = crtmcu_debugger_new(machine, NULL);
        crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, 20 * MS);
        for (int i = 0; i < 3; i++)
            crtmcu_debugger_move(debugger, CRTMCU_MOVE_STEP, true, 0);
        assert_true(crtmcu_debugger_stop_on(debugger, CRTMCU_ON_WRITE, "$91", NULL, NULL) > 0);
        crtmcu_time before = crtmcu_now(machine);
        crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, 20 * MS);
        assert_in_range(crtmcu_now(machine), before, before + 20 * US);
        crtmcu_debugger_free(debugger);
    }
    assert_alike(&group, group.machines[NATIVE], group.machines[EXACT]);
    assert_runs_natively(&group);
}

static void the_profiler_counts_every_run_of_code_that_has_been_translated(void **state)
{
    (void)state;
    triplets group = make_hot_triplets();
    foreach (machine, &group) {
        run_to(machine, "again", crtmcu_now(machine) + MS);
        crtmcu_profiler *profiler = crtmcu_profiler_new(machine, NULL);
        for (int pass = 0; pass < 3; pass++) {
            run_to(machine, "patched", crtmcu_now(machine) + MS);
            run_to(machine, "again", crtmcu_now(machine) + MS);
        }
        uint16_t patched = 0;
        assert_true(crtmcu_parse_address(machine, "patched", &patched, NULL));
        assert_int_equal(crtmcu_profiler_at(profiler, patched)->runs, 3 * 40);
        crtmcu_profiler_free(profiler);
    }
    assert_runs_natively(&group);
}

/* The exact machine is left out, since programming takes several simulated seconds. */
static void reflashing_replaces_translated_code(void **state)
{
    (void)state;
    triplets group = make_hot_triplets();
    size_t size = 0;
    const char *boot_rom = read_whole_file(BUILD_DIR "/firmware/boot.bin", &size);
    for (int i = NATIVE; i < EXACT; i++) {
        crtmcu *machine = group.machines[i];
        static uint8_t rom[0x8000];
        memcpy(rom, machine->chip.cpu.bytes + 0x8000, sizeof rom);
        rom[address_of(machine, "patched") + 1 - 0x8000] = 0x5A;
        crtmcu_error error;
        assert_true(crtmcu_load_boot_rom(machine, "boot", boot_rom, size, &error));
        crtmcu_program_options options = {sizeof options, rom, sizeof rom, .secure = false};
        assert_true(crtmcu_program(machine, &options, NULL, &error));
        at(machine, crtmcu_now(machine) + MS, "RESET=0");
        at(machine, crtmcu_now(machine) + 2 * MS, "RESET=z");
        run_until(machine, crtmcu_now(machine) + 700 * MS);
        assert_int_equal(crtmcu_peek(machine, address_of(machine, "patched") + 1), 0x5A);
        run_until(machine, crtmcu_now(machine) + 20 * MS);
    }
    int64_t before = native_cycles(group.machines[NATIVE]);
    for (int i = NATIVE; i < EXACT; i++)
        run_until(group.machines[i], crtmcu_now(group.machines[i]) + 10 * MS);
    assert_true(native_cycles(group.machines[NATIVE]) - before > 38000);
    assert_alike(&group, group.machines[NATIVE], group.machines[INTERPRETED]);
}

/*
 * The handler adds the address of the interrupted instruction into a sum, and makes the next period
 * longer by a microsecond. While $95 is 0, it leaves its request standing.
 */
static const char interrupted_program[] =
    "ldx #$7F\n txs\n lda #0\n ldx #7\n: sta $90,x\n dex\n bpl :-\n sta BTCON\n"
    "lda #$F0\n sta $93\n lda #1\n sta $95\n sta IEIRQ2\n cli\n"
    "again: ldy #200\n: jsr add\n dey\n bne :-\n sei\n lda #$55\n sta CLRWDT\n cli\n jmp again\n"
    "add: lda $F0C0,y\n adc ($92),y\n adc $90\n sta $90\n rol $91\n bcc :+\n"
    "eor #$21\n sta $90\n: php\n plp\n rts\n"
    "irq: pha\n txa\n pha\n tsx\n lda $0104,x\n adc $94\n sta $94\n"
    "inc $96\n lda $96\n and #$7F\n ora #$40\n sta BT\n lda $95\n sta IRQ2\n"
    "pla\n tax\n pla\n rti";

static void interrupts_of_every_period_come_on_their_cycles_without_the_exact_engine(void **state)
{
    (void)state;
    triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"}, interrupted_program);
    run_alike(&group, 300 * MS);
    const engine_counters *counters = &native_cpu(&group)->engines.counters;
    engine_counters before = *counters;
    run_alike(&group, 100 * MS);
    assert_snapshots_alike(&group);
    /* The periods are from 129 to 192 us, and begin a little way into the handler. */
    assert_in_range(counters->fast_interrupts - before.fast_interrupts, 500, 780);
    assert_in_range(counters->native_cycles - before.native_cycles, 380000, 400000);
}

static void a_translated_handler_that_clears_nothing_is_a_finding(void **state)
{
    (void)state;
    triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"}, interrupted_program);
    run_alike(&group, 300 * MS);
    assert_null(crtmcu_finding_at(group.machines[NATIVE], 0));
    poke_all(&group, 0x95, 0);
    run_alike(&group, 2 * MS);
    assert_string_equal(crtmcu_finding_at(group.machines[NATIVE], 0)->id, "interrupt-not-cleared");
    assert_snapshots_alike(&group);
}

static void an_idle_loop_is_still_skipped_after_it_has_been_translated(void **state)
{
    (void)state;
    triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"},
                                   ": lda #$55\n sta CLRWDT\n lda PT1\n lsr\n bcc :-\n"
                                   "inc $90\n lda $90\n eor $91\n sta $91\n jmp :-");
    poke_all(&group, 0x90, 0);
    poke_all(&group, 0x91, 0);
    run_alike(&group, 200 * MS);
    assert_true(native_cycles(group.machines[NATIVE]) > 0);
    int64_t before = native_cpu(&group)->engines.counters.skipped_cycles;
    foreach (machine, &group)
        at(machine, 0, "P10=0");
    run_alike(&group, 500 * MS);
    assert_true(native_cpu(&group)->engines.counters.skipped_cycles - before > 1000000);
}

static void no_memory_is_both_writable_and_executable(void **state)
{
    (void)state;
    triplets group = make_hot_triplets();
    FILE *maps = fopen("/proc/self/maps", "r");
    assert_non_null(maps);
    char start[32];
    snprintf(start, sizeof start, "%lx-",
             (unsigned long)(uintptr_t)native_cpu(&group)->engines.native.cache->code);
    bool has_code = false;
    for (char line[1024]; fgets(line, sizeof line, maps);) {
        assert_null(strstr(line, " rwx"));
        has_code |= strncmp(line, start, strlen(start)) == 0 && strstr(line, " r-x");
    }
    fclose(maps);
    assert_true(has_code);
}

/* ---- A system that refuses ---- */

/* The linker sends the library's calls here. The call after so many fails. */
static int calls_until_refusal = -1;

static bool refuses(void)
{
    return calls_until_refusal >= 0 && calls_until_refusal-- == 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_mmap(void *base, size_t size, int rights, int flags, int file, off_t offset);
void *__wrap_mmap(void *base, size_t size, int rights, int flags, int file, off_t offset);
int __real_mprotect(void *base, size_t size, int rights);
int __wrap_mprotect(void *base, size_t size, int rights);

void *__wrap_mmap(void *base, size_t size, int rights, int flags, int file, off_t offset)
{
    assert_false(rights & PROT_EXEC);
    return refuses() ? MAP_FAILED : __real_mmap(base, size, rights, flags, file, offset);
}

int __wrap_mprotect(void *base, size_t size, int rights)
{
    assert_false(rights & PROT_EXEC && rights & PROT_WRITE);
    return refuses() ? -1 : __real_mprotect(base, size, rights);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* The calls are one mmap(), and then two of mprotect() for each translation. */
static void the_interpreter_takes_over_whenever_the_system_refuses(void **state)
{
    (void)state;
    for (int allowed = 0; allowed < 5; allowed++) {
        triplets group = make_triplets((crtmcu_options){.chip = "nt68f62"}, busy_program);
        native_state *native = &native_cpu(&group)->engines.native;
        native->is_eager = true;
        calls_until_refusal = allowed;
        run_alike(&group, 40 * MS);
        assert_int_equal(calls_until_refusal, -1);
        assert_false(native->is_on);
        assert_null(native->cache);
        assert_snapshots_alike(&group);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_run_translates_nothing_and_a_long_one_nearly_everything),
        cmocka_unit_test(a_patch_and_a_breakpoint_take_effect_in_translated_code),
        cmocka_unit_test(a_watchpoint_and_stepping_back_work_in_translated_code),
        cmocka_unit_test(the_profiler_counts_every_run_of_code_that_has_been_translated),
        cmocka_unit_test(reflashing_replaces_translated_code),
        cmocka_unit_test(interrupts_of_every_period_come_on_their_cycles_without_the_exact_engine),
        cmocka_unit_test(a_translated_handler_that_clears_nothing_is_a_finding),
        cmocka_unit_test(an_idle_loop_is_still_skipped_after_it_has_been_translated),
        cmocka_unit_test(no_memory_is_both_writable_and_executable),
        cmocka_unit_test(the_interpreter_takes_over_whenever_the_system_refuses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
