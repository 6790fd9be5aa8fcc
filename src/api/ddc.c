/* The DDC/CI host. */
#include "host/ddc_frame.h"
#include "host/ddc_job.h"
#include "host/ddc_run.h"

bool crtmcu_get_vcp(crtmcu *machine, uint8_t code, uint16_t *value, uint16_t *maximum,
                    crtmcu_error *error)
{
    return ddc_get_vcp(machine, code, value, maximum, error);
}

bool crtmcu_set_vcp(crtmcu *machine, uint8_t code, uint16_t value, crtmcu_error *error)
{
    return ddc_set_vcp(machine, code, value, error);
}

crtmcu_ddc_job *crtmcu_ddc_new(const crtmcu_ddc_request *request, crtmcu_error *error)
{
    return ddc_job_new(request, error);
}

void crtmcu_ddc_free(crtmcu_ddc_job *job)
{
    ddc_job_free(job);
}

const crtmcu_ddc_result *crtmcu_ddc_result_of(const crtmcu_ddc_job *job)
{
    return ddc_job_result_of(job);
}

bool crtmcu_ddc_run(crtmcu_ddc_job *job, crtmcu *machine, crtmcu_error *error)
{
    return ddc_run(job, machine, error);
}

const crtmcu_ddc_step *crtmcu_ddc_next(crtmcu_ddc_job *job, const crtmcu_transfer *done)
{
    return ddc_job_next(job, done);
}

void crtmcu_ddc_decode(const uint8_t *bytes, size_t size, bool is_reply,
                       crtmcu_ddc_message *message)
{
    ddc_decode(bytes, size, is_reply, message);
}
