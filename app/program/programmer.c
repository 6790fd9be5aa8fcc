#include "program/programmer.h"

#include "common/command.h"
#include "common/progress.h"

#include <stdarg.h>
#include <stdio.h>

void programmer_input(const programming *job, crtmcu_time delay, const char *format, ...)
{
    char assignment[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(assignment, sizeof assignment, format, arguments);
    va_end(arguments);
    crtmcu_input(job->machine, crtmcu_now(job->machine) + delay, assignment, NULL);
}

bool programmer_wait(programming *job, crtmcu_time duration)
{
    crtmcu_stop stop = crtmcu_run(job->machine, crtmcu_now(job->machine) + duration);
    progress_show(job->done, crtmcu_now(job->machine));
    if (stop != CRTMCU_STOP_TIME)
        snprintf(job->message, sizeof job->message,
                 "the part left programming, and met an undefined opcode at $%04X",
                 crtmcu_get(job->machine, CRTMCU_PC));
    else if (was_interrupted())
        snprintf(job->message, sizeof job->message, "programming was interrupted");
    return !job->message[0];
}

bool programmer_verify(programming *job, uint16_t address, uint8_t wanted, uint8_t read)
{
    const crtmcu_chip *chip = crtmcu_chip_of(job->machine);
    if (address >= chip->rom_base)
        job->done = (double)(address - chip->rom_base) / chip->rom_size;
    if (read == wanted)
        return true;
    job->verify_failed = true;
    job->address = address;
    job->wanted = wanted;
    job->read = read;
    snprintf(job->message, sizeof job->message,
             "verify failed at $%04X: wanted $%02X, read $%02X (%s)", address, wanted, read,
             wanted & ~read ? "bits only go from 1 to 0" : "bits stayed at 1");
    return false;
}
