#include "explore/parallel.h"

#include <stdlib.h>

/* Each lane costs a new machine, which has to translate the firmware again. */
enum { MAX_LANES = 8 };

typedef struct lane {
    workshop shop;
    rig rig; /* Its checkpoints are the original's, and are only read. */
    code_log log;
    int next; /* the first of its trials that is not done */
} lane;

typedef struct trial_batch {
    const rig *original;
    lane *lanes;
    int lane_count;
    int trial_count;
    trial_callback *trial;
    void *owner;
} trial_batch;

static void set_up_lane(const trial_batch *self, lane *each)
{
    const bench *original = &self->original->bench;
    const workshop *shop = original->shop;
    each->shop = (workshop){.options = shop->options,
                            .allowance = (shop->allowance - shop->spent) / self->lane_count,
                            .executed = shop->executed};
    each->shop.options.progress = NULL;
    each->rig = *self->original;
    bench_build_like(&each->rig.bench, original, &each->shop);
    if (original->log) {
        each->log = *original->log;
        each->log.cpu = NULL;
        bench_log(&each->rig.bench, &each->log);
    }
    each->shop.trials = 0;
}

static void run_lane(void *jobs, size_t index)
{
    const trial_batch *self = jobs;
    lane *each = &self->lanes[index];
    set_up_lane(self, each);
    for (each->next = (int)index; each->next < self->trial_count; each->next += self->lane_count) {
        self->trial(self->owner, &each->rig, each->next);
        if (!workshop_is_open(&each->shop))
            break;
    }
    bench_clear(&each->rig.bench);
}

static void add_lane(bench *into, const lane *each)
{
    workshop *shop = into->shop;
    if (each->shop.has_failed)
        workshop_fail(shop, each->shop.error.message);
    shop->trials += each->shop.trials;
    code_merge(&shop->executed, &each->shop.executed);
    bench_gather(into, &each->rig.bench);
    if (into->log)
        code_log_merge(into->log, &each->log);
    workshop_charge(shop, each->shop.spent);
}

void rig_run_trials(rig *self, int count, trial_callback *trial, void *owner)
{
    workshop *shop = self->bench.shop;
    const crtmcu_explore_options *options = &shop->options;
    trial_batch batch = {self, NULL, count < MAX_LANES ? count : MAX_LANES, count, trial, owner};
    /* The user's own parts may keep state outside the snapshots, so their board is not copied. */
    if (options->fit_board || count < 2 || !workshop_is_open(shop)) {
        for (int i = 0; i < count; i++)
            trial(owner, self, i);
        return;
    }
    batch.lanes = calloc((size_t)batch.lane_count, sizeof *batch.lanes);
    if (!batch.lanes) {
        workshop_fail(shop, "out of memory");
        return;
    }
    if (options->run_jobs)
        options->run_jobs(options->user, (size_t)batch.lane_count, run_lane, &batch);
    for (int i = 0; !options->run_jobs && i < batch.lane_count; i++)
        run_lane(&batch, (size_t)i);
    for (int i = 0; i < batch.lane_count; i++)
        add_lane(&self->bench, &batch.lanes[i]);
    for (int i = 0; i < count; i++)
        if (i >= batch.lanes[i % batch.lane_count].next)
            trial(owner, self, i);
    free(batch.lanes);
}
