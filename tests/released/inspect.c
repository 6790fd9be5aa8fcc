/* Release 0.1's symbols, disassembler and profiler. */
#include "released.h"

#include <crtmcu/debug.h>
#include <crtmcu/profile.h>

static void addresses_have_names_and_lines(void **state)
{
    uint16_t address = 0;
    assert_true(crtmcu_parse_address(*state, "counter.s:19", &address, NULL));
    assert_int_equal(address, TICK);
    unsigned offset = 0, line = 0;
    assert_string_equal(crtmcu_symbol_at(*state, TICK + 2, &offset), "tick");
    assert_int_equal(offset, 2);
    assert_non_null(strstr(crtmcu_source_at(*state, LOOP, &line), "counter.s"));
    assert_int_equal(line, 15);
    char text[64];
    crtmcu_spell_address(*state, TICK + 2, text, sizeof text);
    assert_string_equal(text, "$FF12 <tick+2>");
}

static void instructions_and_registers_are_listed(void **state)
{
    char text[64];
    assert_int_equal(crtmcu_instruction_at(*state, LOOP, text, sizeof text), 3);
    assert_string_equal(text, "jsr tick");
    assert_int_equal(crtmcu_instructions_before(*state, TICK + 6, 2), TICK + 2);

    assert_string_equal(crtmcu_cpu_pending(*state), "reset");
    crtmcu_run(*state, (CYCLES_BEFORE_LOOP + 3 * LOOP_CYCLES) * CYCLE);
    assert_null(crtmcu_cpu_pending(*state));
    const crtmcu_register_info *port = crtmcu_register_at(*state, 1);
    assert_string_equal(port->name, "PT1");
    assert_int_equal(port->address, 1);
    assert_non_null(strstr(port->read_bits, "P11 P10"));
    assert_non_null(strstr(port->write_bits, "P11 P10"));
    assert_int_equal(port->read & 0x7F, 3);
    assert_int_equal(port->written, 3);
}

static crtmcu_dump counter_dump(void)
{
    const buffer *image = read_file(COUNTER ".bin");
    return (crtmcu_dump){.size = sizeof(crtmcu_dump),
                         .name = "a.bin",
                         .bytes = image->bytes,
                         .byte_count = image->size,
                         .load_at = CRTMCU_AT_END};
}

static void a_dump_is_disassembled_from_its_vectors_and_entries(void **state)
{
    static buffer image, source;
    crtmcu_dump dump = counter_dump();
    append(&image, dump.bytes, dump.byte_count);
    memcpy(image.bytes + 0x40, "\xA0\x77\x60", 3); /* ldy #$77, rts */
    dump.bytes = image.bytes;
    dump.entries = (const uint16_t[]){RESET + 0x40};
    dump.entry_count = 1;
    dump.source_name = "mine.s";
    assert_true(crtmcu_disassemble(*state, &dump, append, &source, NULL));
    assert_non_null(strstr(source.bytes, "sta CLRWDT"));
    assert_non_null(strstr(source.bytes, "ldy #$77"));
    assert_non_null(strstr(source.bytes, "mine.s"));
}

static void keep_first_fit(void *user, const crtmcu_fit *fit)
{
    crtmcu_fit *first = user;
    if (!first->chip)
        *first = *fit;
}

static void the_chip_of_a_dump_is_guessed(void **state)
{
    (void)state;
    crtmcu_dump dump = counter_dump();
    crtmcu_fit fit = {0};
    assert_true(crtmcu_guess_chip(&dump, keep_first_fit, &fit, NULL));
    assert_string_equal(fit.chip ? fit.chip->family : "none", "nt6862");
    assert_true(fit.holds_image);
    assert_true(fit.stands_out);
    assert_int_equal(fit.register_accesses, 3);
    assert_int_equal(fit.write_only_reads + fit.read_only_writes + fit.empty_accesses, 0);
    assert_int_equal(fit.outside_ram + fit.stacks_outside_ram, 0);
    assert_int_equal(fit.watchdog_clears, 1);
}

static void the_profiler_counts_runs_calls_and_cycles(void **state)
{
    crtmcu_profiler *profiler = crtmcu_profiler_new(*state, NULL);
    crtmcu_run(*state, (CYCLES_BEFORE_LOOP + 10 * LOOP_CYCLES) * CYCLE);
    assert_int_equal(crtmcu_profiler_at(profiler, TICK - 2)->taken, 10);
    const crtmcu_counts *tick = crtmcu_profiler_at(profiler, TICK);
    assert_int_equal(tick->runs, 10);
    assert_true(tick->is_code);
    assert_true(tick->is_function);
    assert_int_equal(tick->calls, 10);
    assert_int_equal(tick->self_cycles, 10 * 20);
    assert_int_equal(tick->total_cycles, 10 * 20);

    const crtmcu_worst *stack = crtmcu_profiler_worst(profiler, CRTMCU_STACK_DEPTH);
    assert_int_equal(stack->value, 2);
    assert_int_equal(stack->pc, LOOP);
    assert_in_range(stack->time / CYCLE, CYCLES_BEFORE_LOOP, CYCLES_BEFORE_LOOP + 6);
    assert_null(crtmcu_profiler_worst(profiler, CRTMCU_IRQ_LATENCY));
    assert_null(crtmcu_profiler_worst(profiler, CRTMCU_NMI_LATENCY));
    crtmcu_profiler_free(profiler);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        MACHINE_TEST(addresses_have_names_and_lines),
        MACHINE_TEST(instructions_and_registers_are_listed),
        MACHINE_TEST(a_dump_is_disassembled_from_its_vectors_and_entries),
        MACHINE_TEST(the_chip_of_a_dump_is_guessed),
        MACHINE_TEST(the_profiler_counts_runs_calls_and_cycles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
