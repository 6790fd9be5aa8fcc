/* What the summary says about the video modes of a run. */
#include "support/command.h"

static void the_summary_names_each_mode_that_a_formula_made(void **state)
{
    (void)state;
    const char *summary = run_crtmcu("run --chip nt68f62 --for 3ms --video 1024x768@76 "
                                     "--at 1ms:video=640x480@59.94 --at 2ms:video=800x600@90")
                              .out;
    assert_contains(summary, "1024x768@76 is no standard mode, so the GTF formula made it");
    assert_contains(summary, "800x600@90 is no standard mode");
    assert_null(strstr(summary, "59.94 is"));
}

static void the_json_lists_them_too(void **state)
{
    (void)state;
    command_result result =
        run_crtmcu("run --chip nt68f62 --for 3ms --video 800x600@90,off --json");
    assert_contains(result.out,
                    "\"formula_modes\": [{\"name\": \"800x600@90\", \"formula\": \"gtf\"");
    result = run_crtmcu("run --chip nt68f62 --for 3ms --video 720x576@50.00 --json");
    assert_contains(result.out, "\"formula_modes\": []");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_summary_names_each_mode_that_a_formula_made),
        cmocka_unit_test(the_json_lists_them_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
