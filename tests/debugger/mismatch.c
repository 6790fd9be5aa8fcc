/* A debug file that is not its image's, from real cc65 builds with the kit. */
#include "support/command.h"

static const char program[] = "unsigned char BEFORE first, second, third;\n"
                              "int total;\n"
                              "static void add(int step)\n"
                              "{\n"
                              "    EARLY\n"
                              "    total += step * first + second;\n"
                              "}\n"
                              "void main(void)\n"
                              "{\n"
                              "    for (;;) {\n"
                              "        add(third);\n"
                              "        first++;\n"
                              "        second += STEP;\n"
                              "        third ^= first;\n"
                              "    }\n"
                              "}\n";

static void build(const char *name, const char *rom_size, const char *edit)
{
    const char *edited = format_text("%s\n#ifndef BEFORE\n#define BEFORE\n#endif\n"
                                     "#ifndef EARLY\n#define EARLY\n#endif\n"
                                     "#ifndef STEP\n#define STEP 3\n#endif\n%s",
                                     edit, program);
    scratch_file(format_text("%s.c", name), edited, strlen(edited));
    command_result result =
        run_shell("cd '%s' && n=%s k='" SOURCE_DIR "/firmware/kit' && cc65 -t none -g -Oir $n.c && "
                  "ca65 -g $n.s && ca65 -g -o kit.o \"$k/startup.s\" && "
                  "ld65 -D __ROM_SIZE__=%s -C \"$k/nt6862.cfg\" "
                  " -Ln $n.lbl --dbgfile $n.dbg -o $n.bin $n.o kit.o none.lib",
                  scratch_path(""), name, rom_size);
    assert_int_equal(result.status, 0);
}

static int build_original(void **state)
{
    (void)state;
    build("fw", "0x4000", "");
    return 0;
}

static const char *warnings_with(const char *image)
{
    command_result result = run_crtmcu("run %s --chip nt68f62 --symbols fw.dbg --for 1ms", image);
    assert_int_equal(result.status, 0);
    return result.err;
}

static void its_own_image_gets_no_warning(void **state)
{
    (void)state;
    assert_string_equal(warnings_with("fw.bin"), "");
    build("constant", "0x4000", "#define STEP 5");
    assert_string_equal(warnings_with("constant.bin"), "");
}

static void shifted_code_is_noticed(void **state)
{
    (void)state;
    build("shifted", "0x4000", "#define EARLY third++;");
    assert_contains(warnings_with("shifted.bin"), "fw.dbg does not match the image");
}

static void moved_variables_are_noticed(void **state)
{
    (void)state;
    build("moved", "0x4000", "#define BEFORE added,");
    assert_contains(warnings_with("moved.bin"), "fw.dbg does not match the image: what it has at");
}

static void another_chips_layout_is_noticed(void **state)
{
    (void)state;
    build("other", "0x8000", "");
    assert_contains(warnings_with("other.bin"), "fw.dbg does not match the image");
    scratch_file("none", "", 0);
    assert_contains(run_crtmcu("debug fw.bin --chip wt6016 --symbols other.dbg < none").err,
                    "which is not in the WT6016's ROM");
}

static void no_patched_byte_raises_an_alarm(void **state)
{
    (void)state;
    enum { ROM = 0xC000, CODE_SIZE = 160 };
    const char *commands = "";
    for (unsigned at = ROM; at < ROM + CODE_SIZE; at++)
        commands = format_text("%sset *%u = *%u ^ 9\ninfo symbols\nset *%u = *%u ^ 9\n", commands,
                               at, at, at, at);
    scratch_file("input", commands, strlen(commands));
    const char *out = run_crtmcu("debug fw.bin --chip nt68f62 < input").out;
    assert_contains(out, "nothing in it contradicts the image");
    assert_null(strstr(out, "Warning"));
}

static void each_command_that_loads_symbols_warns_once(void **state)
{
    (void)state;
    build("stale", "0x4000", "#define EARLY third++;");
    assert_int_equal(run_shell("cd '%s' && cp fw.dbg stale.dbg", scratch_path("")).status, 0);
    static const char commands[] = "info symbols\nb add\nc\ninfo args\n";
    scratch_file("input", commands, strlen(commands));
    static const char *const uses[] = {
        "run stale.bin --until main", "run stale.bin --for 1ms --profile -",
        "disasm stale.bin --symbols stale.dbg", "debug stale.bin < input"};
    command_result result = {0};
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        result = run_crtmcu("%s --chip nt68f62", uses[i]);
        assert_contains(result.err, "stale.dbg does not match the image");
        assert_null(strstr(strstr(result.err, "does not match") + 1, "does not match"));
    }
    assert_contains(result.out, "Warning: stale.dbg does not match the image");
    assert_contains(result.out, "step = <unknown: the debug file does not match the image>");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_own_image_gets_no_warning),
        cmocka_unit_test(shifted_code_is_noticed),
        cmocka_unit_test(moved_variables_are_noticed),
        cmocka_unit_test(another_chips_layout_is_noticed),
        cmocka_unit_test(no_patched_byte_raises_an_alarm),
        cmocka_unit_test(each_command_that_loads_symbols_warns_once),
    };
    return cmocka_run_group_tests(tests, build_original, NULL);
}
