/* A command line, an argument a line, and the texts that it carries. It opens no file. */
#include "setup/reference.h"
#include "setup/setup.h"
#include "support/fuzz.h"

#include <getopt.h>
#include <stdio.h>

enum { MAX_ARGUMENTS = 40 };

/* getopt keeps a pointer into the last command line, until it is called with optind at 0. */
static void reset_getopt(void)
{
    optind = 0;
    getopt_long(1, (char *[]){"run", NULL}, "-:", NULL, NULL);
}

static void apply(crtmcu *machine, const options *given)
{
    for (const given_option *each = given->given; each < given->given + given->count; each++) {
        char name[16] = "keys";
        if (!strstr(each->value, name))
            snprintf(name, sizeof name, "part%d", (int)(each - given->given));
        crtmcu_time time = 0;
        crtmcu_error error;
        if (each->id == OPTION_DEVICE)
            crtmcu_add_part(machine, name, each->value, &error);
        else if (each->id == OPTION_FOR && crtmcu_parse_time(machine, each->value, &time, &error))
            REQUIRE(time >= 0 && time <= CRTMCU_TIME_MAX);
        else if (each->id == OPTION_QUIRK)
            reference_load(
                machine,
                &(options){.given = &(given_option){OPTION_QUIRK, each->value}, .count = 1}, NULL);
    }
    /* An empty ROM would stop the run at once, so the CPU gets a loop: JMP $FFF0. */
    crtmcu_load_image(machine, "loop", "\x4C\xF0\xFF.........\xF0\xFF\xF0\xFF", 16, 0xFFF0, NULL);
    if (apply_inputs(machine, given, NULL))
        crtmcu_run(machine, 500 * CRTMCU_US);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = fuzz_text(bytes, size);
    char *arguments[MAX_ARGUMENTS + 1] = {"run", "--chip=nt68f62"};
    int count = 2;
    for (char *line = strtok(text, "\n"); line && count < MAX_ARGUMENTS; line = strtok(NULL, "\n"))
        arguments[count++] = line;
    app_error error = {""};
    options given;
    crtmcu *machine = NULL;
    reset_getopt();
    if (!options_parse(&given, FOR_RUN | FOR_REPLAY | FOR_PROGRAM, count, arguments, &error))
        REQUIRE(*error.message);
    else if (!option_value(&given, OPTION_BOOT_ROM) && make_machine(&machine, &given, &error))
        apply(machine, &given);
    crtmcu_free(machine);
    options_free(&given);
    free(text);
    return 0;
}
