#include "web/ddc_jobs.h"

#include "live/adapter.h"
#include "report/report.h"

#include <stdlib.h>
#include <string.h>

/* The page is as patient as ddcutil, and tries a get three times. */
#define REPLY_DELAY (50 * CRTMCU_MS)
enum { RETRIES = 2 };

void ddc_jobs_free(ddc_jobs *self)
{
    for (size_t i = 0; i < MAX_DDC_JOBS; i++)
        crtmcu_ddc_free(self->list[i].host);
}

/* Whether `text` is `word` and then `count` decimal numbers, each after a space. */
static bool parse_command(const char *text, const char *word, unsigned long *numbers, size_t count)
{
    if (strncmp(text, word, strlen(word)) != 0)
        return false;
    text += strlen(word);
    for (size_t i = 0; i < count; i++) {
        if (text[0] != ' ' || text[1] < '0' || text[1] > '9')
            return false;
        char *end = NULL;
        numbers[i] = strtoul(text, &end, 10);
        text = end;
    }
    return *text == '\0';
}

static bool parse_request(const char *command, crtmcu_ddc_request *request)
{
    static const struct {
        const char *word;
        size_t number_count;
        crtmcu_ddc_operation operation;
    } forms[] = {{"get", 1, CRTMCU_DDC_GET},
                 {"set", 2, CRTMCU_DDC_SET},
                 {"save", 0, CRTMCU_DDC_SAVE},
                 {"edid", 0, CRTMCU_DDC_EDID}};
    for (size_t i = 0; i < sizeof forms / sizeof forms[0]; i++) {
        unsigned long numbers[2] = {0};
        if (!parse_command(command, forms[i].word, numbers, forms[i].number_count))
            continue;
        *request = *CRTMCU_DDC(.operation = forms[i].operation, .code = (uint8_t)numbers[0],
                               .value = (uint16_t)numbers[1], .reply_delay = REPLY_DELAY,
                               .retries = RETRIES);
        return numbers[0] <= UINT8_MAX && numbers[1] <= UINT16_MAX;
    }
    return false;
}

ddc_job *ddc_jobs_find(ddc_jobs *self, const char *command, app_error *error)
{
    unsigned long number = 0;
    if (parse_command(command, "resume", &number, 1)) {
        ddc_job *job = &self->list[number % MAX_DDC_JOBS];
        if (job->host && job->number == number)
            return job;
        set_error(error, "there is no DDC job %lu", number);
        return NULL;
    }
    crtmcu_ddc_request request;
    if (!parse_request(command, &request)) {
        set_error(error, "\"%.40s\" is not get CODE, set CODE VALUE, save or edid", command);
        return NULL;
    }
    crtmcu_error cause;
    crtmcu_ddc_job *host = crtmcu_ddc_new(&request, &cause);
    if (!host) {
        set_error(error, "%s", cause.message);
        return NULL;
    }
    ddc_job *job = &self->list[++self->last_number % MAX_DDC_JOBS];
    crtmcu_ddc_free(job->host);
    *job = (ddc_job){.host = host, .number = self->last_number};
    return job;
}

static const char *status_name(crtmcu_ddc_status status)
{
    switch (status) {
    case CRTMCU_DDC_OK:
        return "ok";
    case CRTMCU_DDC_UNSUPPORTED:
        return "unsupported";
    case CRTMCU_DDC_TRANSFER_FAILED:
        return "transfer-failed";
    default:
        return "bad-reply";
    }
}

static json_t *describe_result(const crtmcu_ddc_result *result)
{
    json_t *bytes = json_array();
    for (size_t i = 0; i < result->byte_count; i++)
        json_array_append_new(bytes, json_integer(result->bytes[i]));
    return json_pack("{ss ss si si so}", "status", status_name(result->status), "transfer",
                     transfer_status_name(result->transfer), "value", result->value, "maximum",
                     result->maximum, "bytes", bytes);
}

static json_t *describe_delay(const ddc_job *job, crtmcu_time now)
{
    json_int_t wait_ms = (job->delay_ends - now) / CRTMCU_MS + 1;
    return json_pack("{sI sI}", "job", (json_int_t)job->number, "wait_ms", wait_ms);
}

bool ddc_job_advance(ddc_job *job, monitor *target, json_t **reply, app_error *error)
{
    /* A machine that has been restarted or stepped back is before the delay, which then ends. */
    crtmcu_time now = crtmcu_now(target->ready.machine);
    if (now >= job->delay_began && now < job->delay_ends) {
        *reply = describe_delay(job, now);
        return true;
    }
    const crtmcu_ddc_step *step = crtmcu_ddc_next(job->host, NULL);
    while (step && step->count) {
        crtmcu_error cause;
        const crtmcu_transfer *done =
            adapter_own_transfer(target, step->messages, step->count, &cause);
        if (!done)
            return FAIL(error, "%s", cause.message);
        step = crtmcu_ddc_next(job->host, done);
    }
    job->delay_began = crtmcu_now(target->ready.machine);
    job->delay_ends = job->delay_began + (step ? step->delay : 0);
    *reply = step ? describe_delay(job, job->delay_began)
                  : describe_result(crtmcu_ddc_result_of(job->host));
    return true;
}
