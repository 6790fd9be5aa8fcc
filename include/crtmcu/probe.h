/* Looking at pins and parts as an instrument would. Unlike a watch, it costs the run nothing. */
#ifndef CRTMCU_PROBE_H
#define CRTMCU_PROBE_H

#include <crtmcu/crtmcu.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { CRTMCU_EDGES_KEPT = 5 };

typedef struct crtmcu_probe {
    size_t size;             /* sizeof(crtmcu_probe), for the caller to set */
    const char *name;        /* the pin's main name */
    const char *other_names; /* with spaces between */
    unsigned number;         /* on the package */
    bool level;
    /* The strongest on the net: "low", "high", "voltage", "pull-up", "pull-down" or "none". */
    const char *drive;
    double volts;                              /* of a periodic signal, the mean */
    int64_t edges;                             /* since time 0 */
    crtmcu_time edge_times[CRTMCU_EDGES_KEPT]; /* the newest first, as far as `edges` goes */
    double hz;      /* the rate of its pulses, or 0 after 50 ms without an edge */
    bool is_steady; /* false where the last periods differ, as around composite Vsync */
} crtmcu_probe;

bool crtmcu_probe_pin(crtmcu *machine, const char *pin, crtmcu_probe *probe, crtmcu_error *error);

/* What the part was fitted with: "line,pin=P20,active=low". NULL if there is no such part. */
const char *crtmcu_part_spec(const crtmcu *machine, const char *name);

#ifdef __cplusplus
}
#endif

#endif
