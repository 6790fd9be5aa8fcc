/* Modelines, VCDs and Lua files as Windows saves them, in a folder with spaces and accents. */
#include "support/command.h"

#define FOLDER "Écran à café"

static const char *const savings[] = {
    "cat",
    "sed 's/$/\\r/'",
    "tr '\\n' '\\r'",
    "sed 's/$/\\r/; 1s/^/\\xEF\\xBB\\xBF/'",
    "{ cat; printf '\\32\\32\\r\\n'; }",
    "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16",
    "iconv -f UTF-8 -t UTF-16LE",
    "iconv -f UTF-8 -t UTF-16BE",
};

static void save(const char *text, size_t saving)
{
    scratch_file("clean", text, strlen(text));
    command_result result =
        run_shell("cd '%s' && mkdir -p '" FOLDER "' && cat clean | %s >'" FOLDER "/mon fichier'",
                  scratch_path(""), savings[saving]);
    assert_int_equal(result.status, 0);
}

static void a_modeline_may_be_a_files_content(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(savings); i++) {
        save("# 640x480 59.94 Hz; hsync: 31.47 kHz\n"
             "Modeline \"vga#1\"  25.175  640 656 752 800  480 490 492 525 -hsync -vsync # old\n",
             i);
        command_result result =
            run_crtmcu("run --chip nt68f62 --video \"$(tr -d '\\0' <'" FOLDER "/mon fichier')\"");
        assert_contains(result.out, "640x480@60: Hsync 31.5 kHz negative");
    }
}

static void a_modeline_may_come_from_a_web_page(void **state)
{
    (void)state;
    command_result result =
        run_crtmcu("run --chip nt68f62 --video 'Modeline\xC2\xA0“vga” 25.175 640 656 752 800 480 "
                   "490 492 525 –hsync −vsync'");
    assert_contains(result.out, "640x480@60: Hsync 31.5 kHz negative");
    assert_refused(
        run_crtmcu("run --chip nt68f62 --video '25,175 640 656 752 800 480 490 492 525'"),
        "a decimal point, not a comma");
}

static void a_vcd_keeps_its_names_and_line_numbers(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(savings); i++) {
        const char *vcd = "$timescale 1us $end\n$var wire 1 ! entrée€ $end\n$enddefinitions $end\n"
                          "#0 1!\n#7 0!\n";
        const char *command = "run --chip nt68f62 --for 10us --drive '" FOLDER "/mon fichier' "
                              "--map entrée€=P15 --probe P15 --vcd -";
        save(vcd, i);
        assert_contains(run_crtmcu("%s", command).out, "#7000\n0");
        save(format_text("%s#6\n", vcd), i);
        assert_contains(run_crtmcu("%s", command).err, FOLDER "/mon fichier:6: time goes back");
    }
}

static void a_lua_file_keeps_its_strings_and_line_numbers(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(savings); i++) {
        save("-- été\ntest('café', function()\nerror('déjà')\nend)\n", i);
        command_result result = run_crtmcu("test '" FOLDER "/mon fichier' --chip nt68f62");
        assert_int_equal(result.status, 1);
        assert_contains(result.out, FOLDER "/mon fichier:3");
        assert_contains(result.out, "déjà");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_modeline_may_be_a_files_content),
        cmocka_unit_test(a_modeline_may_come_from_a_web_page),
        cmocka_unit_test(a_vcd_keeps_its_names_and_line_numbers),
        cmocka_unit_test(a_lua_file_keeps_its_strings_and_line_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
