/* An idle NT68F62 with the three companion chips on the DDC lines, where the host can write them.
 */
#ifndef SUPPORT_COMPANIONS_H
#define SUPPORT_COMPANIONS_H

#include "support/bench.h"
#include "support/i2c_host.h"

#include <crtmcu/monitor.h>

static inline void fit(crtmcu *machine, const char *name, const char *spec)
{
    crtmcu_error error;
    if (!crtmcu_add_part(machine, name, spec, &error))
        fail_msg("%s", error.message);
}

/* The deflection processor takes its sync straight from the connector. */
static inline crtmcu *with_companions(crtmcu *machine)
{
    fit(machine, "deflection", "tda9112,scl=SCL,sda=SDA,hsync=HSYNC,vsync=VSYNC,lock=30ms");
    fit(machine, "preamp", "tda9210,scl=SCL,sda=SDA");
    fit(machine, "osd", "mtv021,scl=SCL,sda=SDA");
    return machine;
}

/* `bytes` has single spaces between them. */
static inline void send(crtmcu *machine, int address, const char *bytes)
{
    int count = 1;
    for (const char *each = bytes; *each; each++)
        count += *each == ' ';
    const char *message = format_text("w%d@%d %s", count, address, bytes);
    assert_int_equal(host_i2c(machine, message)->status, CRTMCU_TRANSFER_OK);
}

enum { DEFLECTION = 0x46, PREAMP = 0x6E, OSD = 0x3D };

#endif
