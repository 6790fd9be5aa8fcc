#include "report/activity.h"

#include "setup/snapshot.h"

#include <string.h>

static bool share_a_bus(const crtmcu_i2c_target *a, const crtmcu_i2c_target *b)
{
    return strcmp(a->scl, b->scl) == 0 && strcmp(a->sda, b->sda) == 0;
}

/* The first target of the next bus at or after *index, or NULL. */
static const crtmcu_i2c_target *next_bus(const crtmcu_traffic *traffic, size_t *index)
{
    for (const crtmcu_i2c_target *each;
         traffic && (each = crtmcu_traffic_target_at(traffic, (*index)++));) {
        size_t first = 0;
        while (!share_a_bus(crtmcu_traffic_target_at(traffic, first), each))
            first++;
        if (first + 1 == *index)
            return each;
    }
    return NULL;
}

static const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

static void print_target(const crtmcu_i2c_target *target, FILE *to, const char *lead)
{
    fprintf(to, "%sSCL %s, SDA %s: 0x%02X ", lead, target->scl, target->sda, target->address);
    if (!target->writes && !target->reads) {
        fprintf(to, "never answered, in %lld call%s\n", (long long)target->unanswered,
                plural(target->unanswered));
        return;
    }
    fprintf(to, "took %lld write%s and %lld read%s", (long long)target->writes,
            plural(target->writes), (long long)target->reads, plural(target->reads));
    if (target->unanswered)
        fprintf(to, ", and left %lld call%s unanswered", (long long)target->unanswered,
                plural(target->unanswered));
    fputc('\n', to);
}

bool traffic_print(const crtmcu_traffic *traffic, FILE *to, const char *lead)
{
    const crtmcu_i2c_target *each = NULL;
    size_t index = 0;
    for (const crtmcu_i2c_target *bus; (bus = next_bus(traffic, &index));)
        for (size_t i = 0; (each = crtmcu_traffic_target_at(traffic, i)); i++)
            if (share_a_bus(each, bus))
                print_target(each, to, lead);
    return traffic && crtmcu_traffic_target_at(traffic, 0);
}

bool is_wait_worth_finding(const crtmcu *machine)
{
    return firmware_name(machine) && crtmcu_now(machine) >= CRTMCU_MS;
}

json_t *describe_wait(crtmcu *machine)
{
    crtmcu_wait *wait = crtmcu_find_wait(machine);
    if (!wait)
        return json_null();
    /* clang-format off */
    json_t *described = json_pack("{ss ss si so* ss* so*}",
        "kind", wait->kind,
        "message", wait->message,
        "pc", wait->pc,
        "address", wait->address < 0 ? NULL : json_integer(wait->address),
        "pin", wait->pin,
        "level", wait->pin ? json_integer(wait->level) : NULL);
    /* clang-format on */
    crtmcu_wait_free(wait);
    return described;
}

static json_t *describe_target(const crtmcu_i2c_target *target)
{
    /* clang-format off */
    return json_pack("{si sb sI sI sI sI}",
        "address", target->address,
        "answered", target->writes || target->reads,
        "writes", (json_int_t)target->writes,
        "reads", (json_int_t)target->reads,
        "unanswered", (json_int_t)target->unanswered,
        "first_ns", (json_int_t)(target->first / CRTMCU_NS));
    /* clang-format on */
}

json_t *describe_buses(const crtmcu_traffic *traffic)
{
    json_t *buses = json_array();
    const crtmcu_i2c_target *each = NULL;
    size_t index = 0;
    for (const crtmcu_i2c_target *bus; (bus = next_bus(traffic, &index));) {
        json_t *devices = json_array();
        for (size_t i = 0; (each = crtmcu_traffic_target_at(traffic, i)); i++)
            if (share_a_bus(each, bus))
                json_array_append_new(devices, describe_target(each));
        json_array_append_new(
            buses, json_pack("{ss ss so}", "scl", bus->scl, "sda", bus->sda, "devices", devices));
    }
    return buses;
}
