/* A board file reaches nothing outside itself, and cannot hang or crash the command. */
/* CTest label: slow */
#include "support/command.h"

#define TOO_MANY_STEPS "b.lua:2: this takes too many steps"

static command_result run_board(const char *second_line)
{
    const char *text = format_text("local function spin() while true do end end\n%s", second_line);
    scratch_file("b.lua", text, strlen(text));
    return run_shell("cd '%s' && timeout -s KILL 100 '" BUILD_DIR "/crtmcu' run --chip nt68f62 "
                     "--board b.lua --for 50ms --at 1ms:i2c=r50@0x44",
                     scratch_path(""));
}

static void globals_are_only_those_that_are_documented(void **state)
{
    (void)state;
    command_result result = run_board("local names = {} for name in pairs(_G) do "
                                      "names[#names + 1] = name end "
                                      "print(table.concat(names, ' '), ('').dump)");
    assert_string_equal(
        result.err,
        "_G _VERSION assert chip custom device error getmetatable ipairs level math next "
        "now pairs part pcall print rawequal rawget rawlen rawset reading reference_board select "
        "setmetatable string table tonumber tostring type utf8 wire xpcall\tnil\n");
}

static void compiled_or_huge_file_is_refused(void **state)
{
    (void)state;
    scratch_file("compiled.lua", "\x1BLuaT\0", 6);
    assert_refused(run_crtmcu("run --chip nt68f62 --board compiled.lua"), "is compiled Lua");
    run_shell("yes '' | head -c 1048577 >'%s'", scratch_path("huge.lua"));
    assert_refused(run_crtmcu("run --chip nt68f62 --board huge.lua"), "limit of 1 MB");
}

static void endless_loop_ends_whatever_catches_errors(void **state)
{
    (void)state;
    static const char *const loops[] = {
        "spin()",
        "while true do pcall(spin) end",
        "return pcall(spin)",
        "while true do xpcall(spin, spin) end",
        "xpcall(error, spin)",
        "local x <close> = setmetatable({}, { __close = spin }) spin()",
        "local x <close> = setmetatable({}, { __close = spin }) error('first')",
        "error(setmetatable({}, { __tostring = spin }))",
        "table.sort({ 1, 2 }, spin)",
    };
    for (size_t i = 0; i < COUNT_OF(loops); i++)
        assert_refused(run_board(loops[i]), "b.lua:1: this takes too many steps");
}

static void finalizer_never_runs(void **state)
{
    (void)state;
    assert_refused(run_board("setmetatable({}, { __gc = spin })"), "b.lua:2: a board file cannot");
    assert_int_equal(run_board("local m = {} setmetatable({}, m) m.__gc = spin").status, 0);
}

static void long_library_call_is_refused_before_it_begins(void **state)
{
    (void)state;
    static const char *const calls[] = {
        "string.rep('', 1 << 60)",
        "local _ = (''):rep('1000000000000000')",
        "string.find(('a'):rep(100), ('a*'):rep(20) .. 'b')",
        "string.match(('a'):rep(60), ('a?'):rep(60) .. ('a'):rep(60))",
        "string.gsub(('a'):rep(100000), '[%]a]-[^]]-b', '')",
        "string.gsub(('a'):rep(100000), '', ('%0'):rep(100000))",
        "string.find(('('):rep(200000), '%b()')",
        "string.find(('a'):rep(200000), ('a'):rep(100000) .. 'b', 1, true)",
        "local f = (' '):rep(5000):gmatch(' -x') while true do f() end",
        "table.move({}, 1, 1 << 60, 2)",
        "table.move({}, 1 << 62, (1 << 62) + (1 << 40), 1)",
        "table.concat(setmetatable({}, { __index = rawlen }), '', 1, 1 << 60)",
        "local s = ('a'):rep(200000) while true do utf8.len(s) end",
        "local s = ('1'):rep(200000) while true do tonumber(s) end",
        "local s = ('a'):rep(100000) while true do local _ = s .. s end",
        "while true do print() end",
    };
    for (size_t i = 0; i < COUNT_OF(calls); i++)
        assert_refused(run_board(calls[i]), TOO_MANY_STEPS);
    assert_refused(
        run_board(
            "table.insert(setmetatable({}, { __len = function() return 1 << 60 end }), 1, 1)"),
        "no table with __len");
}

static void loop_of_slow_instructions_ends_by_the_clock(void **state)
{
    (void)state;
    assert_refused(run_board("local s = ('\\0'):rep(200000) while s <= s do end"),
                   "b.lua:2: this takes too long");
}

static void memory_and_stack_are_capped(void **state)
{
    (void)state;
    assert_refused(run_board("local t = {} for i = 1, 1e9 do t[i] = i end"),
                   "b.lua:2: out of memory");
    assert_refused(run_board("local s = 'x' while true do s = s .. s end"),
                   "b.lua:2: out of memory");
    assert_refused(run_board("local function f() return 1 + f() end f()"), "b.lua:2: ");
    assert_refused(run_board("local function f() string.gsub('a', 'a', f) end f()"),
                   "stack overflow");
}

static void each_callback_has_a_budget_of_its_own(void **state)
{
    (void)state;
    const char *device = "device('d', { scl = 'SCL', sda = 'SDA', address = 0x44, read = function()"
                         " pcall(function() for _ = 1, %s do end end) return 1 end })";
    assert_int_equal(run_board(format_text(device, "300000")).status, 0);
    assert_refused(run_board(format_text(device, "3000000")), TOO_MANY_STEPS);
}

static void ordinary_use_of_the_library_works(void **state)
{
    (void)state;
    command_result result = run_board(
        "local t = {} for k, v in ('scl=P14,sda=P15,address=0x40'):gmatch('(%w+)=(%w+)') do "
        "table.insert(t, 1, k .. v) end table.sort(t) table.remove(t, 1) "
        "print(table.concat(t, ' '), chip.name:match('^nt(%d+)'), (('a-b'):gsub('%-', '+')), "
        "select(2, xpcall(error, string.upper, 'caught')), '\\27[2J')");
    assert_string_equal(result.err, "sclP14 sdaP15\t68\ta+b\tCAUGHT\t?[2J\n");
    assert_refused(run_board("string.rep()"), "b.lua:2: bad argument #1 to 'rep'");
}

static void runs_repeat_to_the_last_step(void **state)
{
    (void)state;
    const char *board = "math.randomseed() for k in pairs(string) do print(k) end "
                        "for i = 1, 1e9 do if i % 1000 == 0 then print(math.random(1e9)) end end";
    command_result first = run_board(board);
    assert_refused(first, TOO_MANY_STEPS);
    assert_string_equal(run_board(board).err, first.err);
    assert_string_equal(run_board("print(math.random(0))").err,
                        run_board("print(math.random(0))").err);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(globals_are_only_those_that_are_documented),
        cmocka_unit_test(compiled_or_huge_file_is_refused),
        cmocka_unit_test(endless_loop_ends_whatever_catches_errors),
        cmocka_unit_test(finalizer_never_runs),
        cmocka_unit_test(long_library_call_is_refused_before_it_begins),
        cmocka_unit_test(loop_of_slow_instructions_ends_by_the_clock),
        cmocka_unit_test(memory_and_stack_are_capped),
        cmocka_unit_test(each_callback_has_a_budget_of_its_own),
        cmocka_unit_test(ordinary_use_of_the_library_works),
        cmocka_unit_test(runs_repeat_to_the_last_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
