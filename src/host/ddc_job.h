/*
 * One operation of the DDC/CI host, as a state machine that knows no machine and no clock. Each
 * function is documented at the public one that has crtmcu_ddc_ for ddc_job_.
 */
#ifndef HOST_DDC_JOB_H
#define HOST_DDC_JOB_H

#include <crtmcu/host.h>

crtmcu_ddc_job *ddc_job_new(const crtmcu_ddc_request *request, crtmcu_error *error);
void ddc_job_free(crtmcu_ddc_job *self);
const crtmcu_ddc_result *ddc_job_result_of(const crtmcu_ddc_job *self);
const crtmcu_ddc_step *ddc_job_next(crtmcu_ddc_job *self, const crtmcu_transfer *done);

#endif
