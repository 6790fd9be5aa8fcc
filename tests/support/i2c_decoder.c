#include "support/i2c_decoder.h"

#define NEVER (-1)

typedef struct decoder {
    bool scl;
    bool sda;
    bool busy;     /* between a START and a STOP */
    unsigned bits; /* whole clocks of the present byte */
    unsigned shift;
    unsigned clocks;
    unsigned wanted_clock;
    crtmcu_time wanted_end;
    crtmcu_time rose;
    crtmcu_time fell;
    crtmcu_time data_changed;
    crtmcu_time started; /* NEVER once SCL has fallen after it */
    crtmcu_time stopped;
    i2c_times shortest;
    char text[4096];
} decoder;

i2c_wires watch_i2c(crtmcu *machine, const char *scl, const char *sda)
{
    return (i2c_wires){log_edges(machine, scl), log_edges(machine, sda),
                       crtmcu_level(machine, scl) == 1, crtmcu_level(machine, sda) == 1};
}

static void say(decoder *bus, const char *word)
{
    size_t used = strlen(bus->text);
    assert_true(used + strlen(word) + 1 < sizeof bus->text);
    snprintf(bus->text + used, sizeof bus->text - used, "%s%s", used ? " " : "", word);
}

static void measure(crtmcu_time *shortest, crtmcu_time from, crtmcu_time to)
{
    if (from != NEVER && to - from < *shortest)
        *shortest = to - from;
}

static void scl_rises(decoder *bus, crtmcu_time time)
{
    measure(&bus->shortest.period, bus->rose, time);
    measure(&bus->shortest.low, bus->fell, time);
    measure(&bus->shortest.su_dat, bus->data_changed, time);
    bus->rose = time;
}

static void scl_falls(decoder *bus, crtmcu_time time)
{
    bool ends_a_clock = bus->busy && bus->started == NEVER;
    measure(&bus->shortest.high, bus->rose, time);
    measure(&bus->shortest.hd_sta, bus->started, time);
    bus->fell = time;
    bus->started = NEVER;
    if (!ends_a_clock)
        return;
    if (++bus->clocks == bus->wanted_clock)
        bus->wanted_end = time;
    bus->shift = bus->shift << 1 | bus->sda;
    if (++bus->bits == 9) {
        say(bus, format_text("%02X%c", bus->shift >> 1 & 0xFF, bus->sda ? '-' : '+'));
        bus->bits = 0;
    }
}

static void sda_changes(decoder *bus, crtmcu_time time)
{
    if (!bus->scl) {
        measure(&bus->shortest.hd_dat, bus->fell, time);
        bus->data_changed = time;
        return;
    }
    if (bus->bits > 0)
        say(bus, "?");
    bus->bits = 0;
    if (bus->sda) {
        say(bus, "P");
        measure(&bus->shortest.su_sto, bus->rose, time);
        bus->stopped = time;
    } else if (bus->busy) {
        say(bus, "Sr");
        measure(&bus->shortest.su_sta, bus->rose, time);
    } else {
        say(bus, "S");
        measure(&bus->shortest.buf, bus->stopped, time);
    }
    bus->busy = !bus->sda;
    bus->started = bus->busy ? time : NEVER;
}

/* Where both wires change at once, SDA counts as changing while SCL is low. */
static bool scl_is_next(const i2c_wires *wires, size_t scl, size_t sda)
{
    if (scl == wires->scl->count || sda == wires->sda->count)
        return sda == wires->sda->count;
    edge clock = wires->scl->edges[scl];
    edge data = wires->sda->edges[sda];
    return clock.time == data.time ? !clock.level : clock.time < data.time;
}

static decoder decode(const i2c_wires *wires, unsigned wanted_clock)
{
    const crtmcu_time max = CRTMCU_TIME_MAX;
    decoder bus = {
        .scl = wires->scl_at_first,
        .sda = wires->sda_at_first,
        .wanted_clock = wanted_clock,
        .rose = NEVER,
        .fell = NEVER,
        .data_changed = NEVER,
        .started = NEVER,
        .stopped = NEVER,
        .shortest = {max, max, max, max, max, max, max, max, max},
    };
    for (size_t scl = 0, sda = 0; scl < wires->scl->count || sda < wires->sda->count;) {
        if (scl_is_next(wires, scl, sda)) {
            edge next = wires->scl->edges[scl++];
            bus.scl = next.level;
            (next.level ? scl_rises : scl_falls)(&bus, next.time);
        } else {
            edge next = wires->sda->edges[sda++];
            bus.sda = next.level;
            sda_changes(&bus, next.time);
        }
    }
    return bus;
}

const char *i2c_traffic(const i2c_wires *wires)
{
    decoder bus = decode(wires, 0);
    return format_text("%s", bus.text);
}

crtmcu_time i2c_clock_end(const i2c_wires *wires, unsigned clock)
{
    decoder bus = decode(wires, clock);
    if (bus.clocks < clock)
        fail_msg("there were %u clocks, not %u: %s", bus.clocks, clock, bus.text);
    return bus.wanted_end;
}

i2c_times i2c_shortest(const i2c_wires *wires)
{
    return decode(wires, 0).shortest;
}

static void check_time(const char *name, crtmcu_time shortest, crtmcu_time min)
{
    if (min > 0 && shortest == CRTMCU_TIME_MAX)
        fail_msg("%s never occurred", name);
    if (shortest < min)
        fail_msg("%s was %lld ps; the least is %lld", name, (long long)shortest, (long long)min);
}

void assert_i2c_times(const i2c_wires *wires, i2c_times min)
{
    i2c_times shortest = i2c_shortest(wires);
    check_time("1/fSCL", shortest.period, min.period);
    check_time("tBUF", shortest.buf, min.buf);
    check_time("tHD;STA", shortest.hd_sta, min.hd_sta);
    check_time("tLOW", shortest.low, min.low);
    check_time("tHIGH", shortest.high, min.high);
    check_time("tSU;STA", shortest.su_sta, min.su_sta);
    check_time("tHD;DAT", shortest.hd_dat, min.hd_dat);
    check_time("tSU;DAT", shortest.su_dat, min.su_dat);
    check_time("tSU;STO", shortest.su_sto, min.su_sto);
}
