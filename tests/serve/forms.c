/* Dumps and other files on the page, both as it is served and as crtmcu.html. */
/* CTest label: slow */
#include "support/command.h"

/* Debian's own Python, as that is the one with its Selenium. */
static void python_class_passes(void **state)
{
    command_result result =
        run_shell("CRTMCU='" BUILD_DIR "/crtmcu' /usr/bin/python3 -B '" SOURCE_DIR
                  "/tests/serve/forms.py' %s",
                  (const char *)*state);
    fputs(result.out, stdout);
    fputs(result.err, stderr);
    assert_int_equal(result.status, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {.name = "served", .test_func = python_class_passes, .initial_state = "Served"},
/* The sanitizers do not reach into WebAssembly, so their build has no such file. */
#ifndef __SANITIZE_ADDRESS__
        {.name = "one_file", .test_func = python_class_passes, .initial_state = "OneFile"},
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
