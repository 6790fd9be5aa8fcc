#include "lua/test_job.h"

#include "common/command.h"
#include "common/jobs.h"

#include <stdlib.h>
#include <string.h>

typedef struct started_test {
    test_job test;
    char name[];
} started_test;

static void send_result(void *channel, const test_result *result)
{
    FILE *to = channel;
    const other_choices *choices = result->other_choices;
    fwrite(result, sizeof *result, 1, to);
    job_write_text(to, result->message);
    job_write_text(to, result->findings);
    fwrite(&choices->count, sizeof choices->count, 1, to);
    fwrite(choices->items, sizeof *choices->items, choices->count, to);
}

static void work(void *user, FILE *result)
{
    const test_job *test = user;
    analysis_begin_job(test->counts);
    test->run(test, send_result, result);
    analysis_write_job(test->counts, result);
}

static void report_broken(const test_job *test, const char *cause)
{
    app_error problem;
    set_error(&problem, "%s: the test \"%.150s\" could not run: %s", test->file, test->name, cause);
    jobs_await_turn();
    test->report(test->user, &(test_result){test->file, test->name, TEST_BROKEN, problem.message,
                                            NULL, 0, NULL});
}

/* The pointers in a result are the other process's, so each is replaced. */
static void receive_result(const test_job *test, FILE *from)
{
    test_result result = {0};
    other_choices choices;
    bool is_whole = fread(&result, sizeof result, 1, from) == 1;
    char *message = job_read_text(from);
    char *findings = job_read_text(from);
    is_whole = is_whole && message && !findings == !result.findings &&
               fread(&choices.count, sizeof choices.count, 1, from) == 1 &&
               fread(choices.items, sizeof *choices.items, choices.count, from) == choices.count;
    if (is_whole) {
        analysis_read_job(test->counts, from);
        test->report(test->user, &(test_result){test->file, test->name, result.verdict, message,
                                                findings, result.seconds, &choices});
    } else {
        report_broken(test, "out of memory");
    }
    free(message);
    free(findings);
}

static void finish(void *user, FILE *result, const char *failure)
{
    started_test *self = user;
    if (result && !was_interrupted())
        receive_result(&self->test, result);
    else if (!was_interrupted())
        report_broken(&self->test, failure);
    free(self);
}

void test_job_start(const test_job *test)
{
    size_t size = strlen(test->name) + 1;
    started_test *self = malloc(sizeof *self + size);
    if (!self) {
        report_broken(test, "out of memory");
        return;
    }
    self->test = *test;
    self->test.name = memcpy(self->name, test->name, size);
    jobs_start((job){work, finish, self});
}
