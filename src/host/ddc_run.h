/*
 * Runs a machine through a job of the DDC/CI host. Each function is documented at the public one
 * that does the same.
 */
#ifndef HOST_DDC_RUN_H
#define HOST_DDC_RUN_H

#include <crtmcu/host.h>

bool ddc_run(crtmcu_ddc_job *job, crtmcu *machine, crtmcu_error *error);
bool ddc_get_vcp(crtmcu *machine, uint8_t code, uint16_t *value, uint16_t *maximum,
                 crtmcu_error *error);
bool ddc_set_vcp(crtmcu *machine, uint8_t code, uint16_t value, crtmcu_error *error);

#endif
