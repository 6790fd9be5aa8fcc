#include "lua/each_reading.h"

#include "common/command.h"
#include "common/jobs.h"

#include <stdlib.h>
#include <string.h>

typedef struct repeat {
    struct repeat *next;
    const char *file; /* from the command line, so it outlives the result */
    char name[];
} repeat;

typedef struct tried_choice {
    struct tried_choice *next;
    other_choice choice;
    repeat *repeats;
    repeat *last;
    unsigned counts[TEST_VERDICT_COUNT];
    junit *xml;
} tried_choice;

static tried_choice *find_or_add(each_reading *self, const other_choice *choice)
{
    tried_choice **link = &self->choices;
    while (*link && strcmp((*link)->choice.assignment, choice->assignment) != 0)
        link = &(*link)->next;
    if (!*link && (*link = calloc(1, sizeof **link)))
        (*link)->choice = *choice;
    return *link;
}

static bool add_repeat(tried_choice *tried, const test_result *result)
{
    repeat **link = tried->last ? &tried->last->next : &tried->repeats;
    size_t size = strlen(result->name) + 1;
    *link = calloc(1, sizeof **link + size);
    if (!*link)
        return false;
    tried->last = *link;
    (*link)->file = result->file;
    memcpy((*link)->name, result->name, size);
    return true;
}

void each_reading_plan(each_reading *self, const test_result *result)
{
    if (result->verdict != TEST_PASSED || !result->other_choices)
        return;
    for (size_t i = 0; i < result->other_choices->count; i++) {
        tried_choice *tried = find_or_add(self, &result->other_choices->items[i]);
        self->out_of_memory |= !tried || !add_repeat(tried, result);
    }
}

static unsigned failures_of(const tried_choice *tried)
{
    return tried->counts[TEST_FAILED] + tried->counts[TEST_BROKEN];
}

static void note_repeat(void *user, const test_result *result)
{
    tried_choice *tried = user;
    tried->counts[result->verdict]++;
    char name[1024];
    snprintf(name, sizeof name, "%.700s [%s]", result->name, tried->choice.assignment);
    test_result named = *result;
    named.name = name;
    junit_add(tried->xml, &named);
    if (result->verdict == TEST_PASSED || result->verdict == TEST_SKIPPED)
        return;
    printf("FAIL  %s\n", name);
    print_test_details(result->message);
    if (result->findings)
        print_test_details(result->findings);
}

static bool try_choice(tried_choice *tried, const options *given, app_error *error)
{
    const char *assignment = tried->choice.assignment;
    bool in_place = true;
    for (const repeat *each = tried->repeats; each && in_place && !was_interrupted();
         each = each->next)
        in_place = scenario_repeat_test(each->file, each->name, assignment, given, note_repeat,
                                        tried, error);
    jobs_await_turn();
    if (!in_place)
        return false;
    junit_end_suite(tried->xml, assignment);
    unsigned passed = tried->counts[TEST_PASSED];
    if (!failures_of(tried) && !was_interrupted())
        printf("%-6s%u test%s under %s\n", passed ? "ok" : "skip", passed, passed == 1 ? "" : "s",
               assignment);
    fflush(stdout);
    return true;
}

static void print_dependences(const each_reading *self)
{
    if (!self->failures) {
        puts(self->choices ? "\nThese tests depend on none of the doubtful readings that they met."
                           : "No test that passed met a doubtful reading.");
        return;
    }
    puts("\nThe firmware depends on doubtful readings. It fails under:");
    for (const tried_choice *each = self->choices; each; each = each->next)
        if (failures_of(each))
            printf("  %s, in %u test%s; first met at %s\n    %s\n", each->choice.assignment,
                   failures_of(each), failures_of(each) == 1 ? "" : "s", each->choice.place,
                   each->choice.text);
}

bool each_reading_run(each_reading *self, const options *given, junit *xml, app_error *error)
{
    if (self->out_of_memory)
        return FAIL(error, "out of memory");
    if (self->choices)
        puts("\nUnder the other choices of the readings that were met:");
    for (tried_choice *each = self->choices; each && !was_interrupted(); each = each->next) {
        each->xml = xml;
        if (!try_choice(each, given, error))
            return false;
        self->failures += failures_of(each);
    }
    if (!was_interrupted())
        print_dependences(self);
    return true;
}

void each_reading_free(each_reading *self)
{
    while (self->choices) {
        tried_choice *tried = self->choices;
        self->choices = tried->next;
        while (tried->repeats) {
            repeat *next = tried->repeats->next;
            free(tried->repeats);
            tried->repeats = next;
        }
        free(tried);
    }
}
