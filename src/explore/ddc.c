/* What the firmware says to a computer: its EDID, and DDC/CI. */
#include "explore/results.h"
#include "host/ddc_job.h"
#include "machine/inputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { VCP_BRIGHTNESS = 0x10, VCP_CONTRAST = 0x12, MAX_STEPS = 200 };

#define POLL_INTERVAL (2 * MILLISECOND)

static const crtmcu_transfer *await(bench *b, const crtmcu_transfer *made)
{
    while (made && made->status == CRTMCU_TRANSFER_UNFINISHED)
        if (!bench_run(b, POLL_INTERVAL))
            return NULL;
    return made;
}

/* The caller frees the job. It is NULL if the bench has failed. */
static crtmcu_ddc_job *run_job(bench *b, const crtmcu_ddc_request *request)
{
    crtmcu_ddc_job *job = b->machine ? ddc_job_new(request, NULL) : NULL;
    const crtmcu_transfer *done = NULL;
    for (int i = 0; job && i < MAX_STEPS; i++) {
        const crtmcu_ddc_step *step = ddc_job_next(job, done);
        if (!step)
            break;
        done =
            step->count
                ? await(b, machine_i2c_transfer(b->machine, 0, step->messages, step->count, NULL))
                : NULL;
        if (step->count ? !done : !bench_run(b, step->delay))
            break;
    }
    return job;
}

/* The first transfer may only switch the firmware from DDC1 to DDC2B. */
static bool read_edid(bench *b, ddc_results *found)
{
    static const uint8_t offset = 0;
    static const crtmcu_i2c_message messages[] = {
        {.address = CRTMCU_EDID_ADDRESS, .length = 1, .data = &offset},
        {.address = CRTMCU_EDID_ADDRESS, .length = EDID_BLOCK, .flags = CRTMCU_I2C_READ},
    };
    for (int i = 0; i < 2 && b->machine && !found->serves_edid; i++) {
        const crtmcu_transfer *done =
            await(b, machine_i2c_transfer(b->machine, 0, messages, 2, NULL));
        found->serves_edid = done && done->status == CRTMCU_TRANSFER_OK &&
                             memcmp(done->read, EDID_HEADER, EDID_HEADER_SIZE) == 0;
        if (found->serves_edid)
            memcpy(found->edid, done->read, EDID_BLOCK);
        bench_run(b, 25 * POLL_INTERVAL);
    }
    return found->serves_edid;
}

static bool sends_ddc1(rig *on)
{
    bench *b = &on->bench;
    bench_restore(b, &on->lit);
    if (!b->machine || !machine_input(b->machine, 0, "ddc1=256", NULL))
        return false;
    const crtmcu_transfer *done =
        await(b, machine_transfer_at(b->machine, b->machine->board.transfer_count - 1));
    for (size_t i = 0; done && i + EDID_HEADER_SIZE <= done->read_size; i++)
        if (memcmp(done->read + i, EDID_HEADER, EDID_HEADER_SIZE) == 0)
            return true;
    return false;
}

static void ask_for_feature(bench *b, uint8_t code, ddc_results *found)
{
    crtmcu_ddc_job *job =
        run_job(b, CRTMCU_DDC(.operation = CRTMCU_DDC_GET, .code = code, .retries = 1));
    if (!job)
        return;
    const crtmcu_ddc_result *result = ddc_job_result_of(job);
    found->acknowledges_ddc_ci |=
        result->status != CRTMCU_DDC_UNFINISHED &&
        (result->transfer == CRTMCU_TRANSFER_OK || result->transfer == CRTMCU_TRANSFER_DATA_NAK);
    found->speaks_ddc_ci |=
        result->status == CRTMCU_DDC_OK || result->status == CRTMCU_DDC_UNSUPPORTED;
    uint16_t value = result->value;
    bool is_supported = result->status == CRTMCU_DDC_OK;
    ddc_job_free(job);
    if (is_supported && !found->feature) {
        found->feature = code;
        found->feature_value = value;
    }
    if (is_supported)
        ddc_job_free(run_job(b, CRTMCU_DDC(.operation = CRTMCU_DDC_SET, .code = code,
                                           .value = (uint16_t)(value / 2))));
}

static void try_ddc_ci(bench *b, ddc_results *found)
{
    ask_for_feature(b, VCP_BRIGHTNESS, found);
    ask_for_feature(b, VCP_CONTRAST, found);
    if (!found->acknowledges_ddc_ci)
        return;
    crtmcu_ddc_job *job =
        run_job(b, CRTMCU_DDC(.operation = CRTMCU_DDC_CAPABILITIES, .retries = 1));
    const crtmcu_ddc_result *result = job ? ddc_job_result_of(job) : NULL;
    if (result && result->status == CRTMCU_DDC_OK && result->byte_count) {
        found->speaks_ddc_ci = true;
        for (size_t i = 0; i < result->byte_count && i + 1 < sizeof found->capabilities; i++) {
            uint8_t byte = result->bytes[i];
            found->capabilities[i] = (char)(byte >= ' ' && byte <= '~' ? byte : byte ? '?' : 0);
        }
    }
    ddc_job_free(job);
}

static bool try_board(const rig *on, bench *spare, const recipe *plan, results *found)
{
    bench_build(spare, plan);
    bench_video(spare, first_mode(plan->mode)->name);
    bench_run(spare, on->result.picture_time + PRESS_TIME);
    if (spare->seen.signals[on->result.mute].value != on->result.unmuted ||
        !read_edid(spare, &found->ddc))
        return false;
    found->board = *plan;
    try_ddc_ci(spare, &found->ddc);
    return true;
}

/* The connector may be on the other channel, or the firmware may need another reading. */
static void try_other_boards(const rig *on, bench *spare, results *found)
{
    const bench *b = &on->bench;
    const chip_family *family = b->board.variant->family;
    recipe plan = found->board;
    plan.uses_second_channel = true;
    if (family->ddc_channels > 1 && !b->machine->board.host.was_moved &&
        !pins_have(recipe_bus_pins(&plan), family->buses[1].scl) &&
        try_board(on, spare, &plan, found))
        return;
    for (size_t i = 0; i < family->reading_count; i++) {
        plan = found->board;
        const crtmcu_reading *doubt = &b->machine->chip.readings[i].info;
        for (size_t choice = 1; b->readings_met >> i & 1 && choice < doubt->choice_count;
             choice++) {
            plan.choices[i] = (uint8_t)choice;
            if (!found->board.choices[i] && try_board(on, spare, &plan, found))
                return;
        }
    }
}

void find_ddc(rig *on, results *found)
{
    bench *b = &on->bench;
    bench_restore(b, &on->lit);
    bool has_edid = read_edid(b, &found->ddc);
    try_ddc_ci(b, &found->ddc);
    found->ddc.has_ddc1 = sends_ddc1(on);
    found->ddc.is_known = workshop_is_open(b->shop);
    bench *spare = !has_edid && b->machine && on->result.score ? calloc(1, sizeof *spare) : NULL;
    if (!spare)
        return;
    spare->shop = b->shop;
    try_other_boards(on, spare, found);
    bench_clear(spare);
    free(spare);
}
