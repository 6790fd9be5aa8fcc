#include "support/i2c_host.h"

void run_for(crtmcu *machine, crtmcu_time duration)
{
    run_until(machine, crtmcu_now(machine) + duration);
}

static const crtmcu_transfer *begin(crtmcu *machine, const char *assignment)
{
    size_t index = 0;
    while (crtmcu_transfer_at(machine, index))
        index++;
    at(machine, crtmcu_now(machine), "%s", assignment);
    return crtmcu_transfer_at(machine, index);
}

const crtmcu_transfer *begin_i2c(crtmcu *machine, const char *messages)
{
    return begin(machine, format_text("i2c=%s", messages));
}

const crtmcu_transfer *finish_transfer(crtmcu *machine, const crtmcu_transfer *transfer)
{
    crtmcu_time limit = crtmcu_now(machine) + CRTMCU_SECOND;
    while (transfer->status == CRTMCU_TRANSFER_UNFINISHED) {
        assert_true(crtmcu_now(machine) < limit);
        run_for(machine, 20 * US);
    }
    return transfer;
}

const crtmcu_transfer *host_i2c(crtmcu *machine, const char *messages)
{
    return finish_transfer(machine, begin_i2c(machine, messages));
}

const crtmcu_transfer *host_ddc1(crtmcu *machine, unsigned bytes)
{
    return finish_transfer(machine, begin(machine, format_text("ddc1=%u", bytes)));
}

const char *bytes_read(const crtmcu_transfer *transfer)
{
    assert_int_equal(transfer->status, CRTMCU_TRANSFER_OK);
    return hex_text(transfer->read, transfer->read_size);
}

const char *clock_ddc1_with(crtmcu *machine, const char *sda, unsigned pulses, crtmcu_time high,
                            crtmcu_time period)
{
    char *levels = format_text("%*s", (int)pulses, "");
    crtmcu_time first = crtmcu_now(machine) + 5 * US;
    at(machine, crtmcu_now(machine), "VSYNCI=0");
    for (unsigned i = 0; i < pulses; i++) {
        crtmcu_time rise = first + i * period;
        at(machine, rise, "VSYNCI=1");
        at(machine, rise + high, "VSYNCI=0");
        run_until(machine, rise + period - 5 * US);
        levels[i] = crtmcu_level(machine, sda) ? '1' : '0';
    }
    return levels;
}

const char *clock_ddc1(crtmcu *machine, const char *sda, unsigned pulses)
{
    return clock_ddc1_with(machine, sda, pulses, 20 * US, 40 * US);
}
