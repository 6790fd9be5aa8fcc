#include "host/ddc_run.h"

#include "host/ddc_job.h"
#include "machine/inputs.h"
#include "machine/memory.h"

/* How often a transfer's status is looked at. A delay begins at the look after the STOP. */
#define POLL_INTERVAL (10 * CRTMCU_US)

static bool run_for(crtmcu *machine, crtmcu_time duration, crtmcu_error *error)
{
    if (duration > CRTMCU_TIME_MAX - machine_now(machine))
        return FAIL(error, "simulated time has run out");
    crtmcu_stop stop = machine_run(machine, machine_now(machine) + duration);
    switch (stop) {
    case CRTMCU_STOP_TIME:
        return true;
    case CRTMCU_STOP_UNDEFINED_OPCODE:
        return FAIL(error, "%s", machine_explain_undefined_opcode(machine)->message);
    case CRTMCU_STOP_NO_MEMORY:
        return FAIL(error, "out of memory");
    default:
        return FAIL(error, "the machine stopped at $%04X, before the DDC job had ended",
                    machine->chip.cpu.pc);
    }
}

static const crtmcu_transfer *run_transfer(crtmcu *machine, const crtmcu_ddc_step *step,
                                           crtmcu_error *error)
{
    const crtmcu_transfer *made =
        machine_i2c_transfer(machine, machine_now(machine), step->messages, step->count, error);
    while (made && made->status == CRTMCU_TRANSFER_UNFINISHED)
        if (!run_for(machine, POLL_INTERVAL, error))
            return NULL;
    return made;
}

static const char *cause_of(crtmcu_transfer_status status)
{
    switch (status) {
    case CRTMCU_TRANSFER_ADDRESS_NAK:
        return "nothing acknowledged the address (has the firmware had time to start?)";
    case CRTMCU_TRANSFER_DATA_NAK:
        return "the monitor refused a byte";
    case CRTMCU_TRANSFER_TIMEOUT:
        return "50 ms passed without a byte";
    case CRTMCU_TRANSFER_SDA_STUCK:
        return "SDA stayed low";
    case CRTMCU_TRANSFER_ARBITRATION_LOST:
        return "SDA was low where the host sent a 1";
    default:
        return "the transfer did not end";
    }
}

bool ddc_run(crtmcu_ddc_job *job, crtmcu *machine, crtmcu_error *error)
{
    const crtmcu_transfer *done = NULL;
    for (const crtmcu_ddc_step *step; (step = ddc_job_next(job, done));) {
        done = step->count ? run_transfer(machine, step, error) : NULL;
        if (step->count ? !done : !run_for(machine, step->delay, error))
            return false;
    }
    const crtmcu_ddc_result *result = ddc_job_result_of(job);
    if (result->status == CRTMCU_DDC_OK)
        return true;
    if (result->status == CRTMCU_DDC_TRANSFER_FAILED)
        return FAIL(error, "%s: %s", result->problem, cause_of(result->transfer));
    return FAIL(error, "%s%s%s", result->problem, *result->expected ? ": expected " : "",
                result->expected);
}

bool ddc_get_vcp(crtmcu *machine, uint8_t code, uint16_t *value, uint16_t *maximum,
                 crtmcu_error *error)
{
    crtmcu_ddc_job *job = ddc_job_new(CRTMCU_DDC(.operation = CRTMCU_DDC_GET, .code = code), error);
    bool succeeded = job && ddc_run(job, machine, error);
    if (succeeded)
        *value = ddc_job_result_of(job)->value;
    if (succeeded && maximum)
        *maximum = ddc_job_result_of(job)->maximum;
    ddc_job_free(job);
    return succeeded;
}

bool ddc_set_vcp(crtmcu *machine, uint8_t code, uint16_t value, crtmcu_error *error)
{
    crtmcu_ddc_job *job =
        ddc_job_new(CRTMCU_DDC(.operation = CRTMCU_DDC_SET, .code = code, .value = value), error);
    bool succeeded = job && ddc_run(job, machine, error);
    ddc_job_free(job);
    return succeeded;
}
