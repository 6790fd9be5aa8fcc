/* crtmcu readings */
#include "setup/readings.h"
#include "cmd/commands.h"

#include <jansson.h>
#include <stdio.h>

static void print_help(void)
{
    puts("Usage: crtmcu readings [--chip NAME] [--json]\n\n"
         "Lists the passages of the datasheets that can be read in more than one way, with the\n"
         "choices that --reading takes. No choice has been compared with silicon.\n");
    options_print_help(FOR_READINGS);
    puts("\nExample:\n  crtmcu readings --chip nt68f62");
}

static void print_reading(const crtmcu_reading *reading)
{
    printf("\n%s (%s)\n", reading->question, reading->section);
    for (size_t i = 0; i < reading->choice_count; i++) {
        const char *mark = i == reading->release_0_1 ? " (release 0.1)" : "";
        printf("  %s=%s%s\n      %s\n", reading->id, reading->choices[i].name,
               i == 0 ? " (default)" : mark, reading->choices[i].text);
    }
}

static json_t *describe_reading(const crtmcu *machine, const crtmcu_reading *reading)
{
    json_t *names = json_array();
    json_t *meanings = json_object();
    for (size_t i = 0; i < reading->choice_count; i++) {
        const crtmcu_choice *choice = &reading->choices[i];
        json_array_append_new(names, json_string(choice->name));
        json_object_set_new(meanings, choice->name, json_string(choice->text));
    }
    /* clang-format off */
    return json_pack("{ss so ss ss ss ss ss so}",
        "id", reading->id,
        "choices", names,
        "default", reading->choices[0].name,
        "release_0_1", reading->choices[reading->release_0_1].name,
        "family", crtmcu_chip_of(machine)->family,
        "section", reading->section,
        "question", reading->question,
        "meanings", meanings);
    /* clang-format on */
}

static void print_heading(const crtmcu *machine, bool is_first)
{
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    printf("%sThe %s", is_first ? "" : "\n", chip->title);
    puts(crtmcu_reading_at(machine, 0) ? " and its family:" : " has no doubtful readings.");
}

/* It adds them to `list`, or prints them if that is NULL. */
static bool list_readings(const char *chip, json_t *list, bool is_first, app_error *error)
{
    crtmcu_error cause;
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = chip), &cause);
    if (!machine)
        return FAIL(error, "%s", cause.message);
    if (!list)
        print_heading(machine, is_first);
    bool listed = true;
    const crtmcu_reading *each = NULL;
    for (size_t i = 0; listed && (each = crtmcu_reading_at(machine, i)); i++) {
        if (list)
            listed = json_array_append_new(list, describe_reading(machine, each)) == 0;
        else
            print_reading(each);
    }
    crtmcu_free(machine);
    return listed || FAIL(error, "out of memory");
}

static bool report(const options *given, app_error *error)
{
    if (given->image)
        return FAIL(error, "readings takes only options (try --chip %s)", given->image);
    bool as_json = option_value(given, OPTION_JSON) != NULL;
    json_t *whole = as_json ? json_pack("{s[]}", "readings") : NULL;
    if (as_json && !whole)
        return FAIL(error, "out of memory");
    json_t *list = json_object_get(whole, "readings");
    const char *chip = option_value(given, OPTION_CHIP);
    bool listed = !chip || list_readings(chip, list, true, error);
    for (size_t i = 0; !chip && listed && family_at(i); i++)
        listed = list_readings(family_at(i)->name, list, i == 0, error);
    if (listed && as_json) {
        json_dumpf(whole, stdout, 0);
        putchar('\n');
    }
    json_decref(whole);
    return listed;
}

exit_status readings_command(int argc, char **argv, app_error *error)
{
    options given;
    bool succeeded = options_parse(&given, FOR_READINGS, argc, argv, error);
    if (succeeded && option_value(&given, OPTION_HELP))
        print_help();
    else if (succeeded)
        succeeded = report(&given, error);
    options_free(&given);
    return succeeded ? STATUS_SUCCESS : STATUS_BAD_INPUT;
}
