#include "replay/verdict.h"

#include "common/command.h"

#include <jansson.h>
#include <stdio.h>

static const struct {
    const char *id;
    const char *phrase;
} roles[] = {
    [ROLE_ADDRESS] = {"address", "address (SDA held low)"},
    [ROLE_ADDRESS_ACK] = {"address-ack", "address"},
    [ROLE_WRITE] = {"write", "(SDA held low)"},
    [ROLE_WRITE_ACK] = {"write-ack", ""},
    [ROLE_READ] = {"read", ""},
    [ROLE_READ_ACK] = {"read-ack", "(SDA held low)"},
};

typedef struct value_text {
    char text[9];
} value_text;

/* "ACK", "3F", or "011....." for a byte that was cut short. */
static value_text describe_value(const bus_item *item, uint8_t value)
{
    value_text result = {"........"};
    if (is_acknowledge(item->role))
        snprintf(result.text, sizeof result.text, "%s", value ? "NAK" : "ACK");
    else if (item->bits == 8)
        snprintf(result.text, sizeof result.text, "%02X", value);
    else
        for (unsigned i = 0; i < item->bits; i++)
            result.text[i] = value & (0x80 >> i) ? '1' : '0';
    return result;
}

static int64_t listed(const comparison *result)
{
    int64_t count = result->difference_count;
    return count < DIFFERENCES_KEPT ? count : DIFFERENCES_KEPT;
}

bool replay_matches(const player *played)
{
    return played->state == PLAYER_DONE && !was_interrupted() && played->result.acknowledges &&
           !played->result.difference_count;
}

static const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

static void print_difference(const bus_item *item)
{
    const char *phrase = roles[item->role].phrase;
    printf("%.6f ms: transfer %lld, message %lld (%s 0x%02X), ", (double)item->time / CRTMCU_MS,
           (long long)item->place.transfer, (long long)item->place.message,
           item->address & 1 ? "read from" : "write to", item->address >> 1);
    if (item->place.byte)
        printf("byte %lld%s", (long long)item->place.byte, *phrase ? " " : "");
    printf("%s: captured %s, simulated %s\n", phrase, describe_value(item, item->captured).text,
           describe_value(item, item->simulated).text);
}

void print_verdict(const player *played)
{
    const comparison *result = &played->result;
    long long count = result->difference_count;
    long long skipped = played->source->skipped_clocks;
    for (int64_t i = 0; i < listed(result); i++)
        print_difference(&result->differences[i]);
    if (count > DIFFERENCES_KEPT)
        printf("... and %lld more\n", count - DIFFERENCES_KEPT);
    if (skipped)
        printf("Not compared: %lld clock%s outside any message.\n", skipped, plural(skipped));
    if (played->stretched)
        printf("The simulated slave stretched the clock by %.6f ms in all.\n",
               (double)played->stretched / CRTMCU_MS);
    printf("%lld difference%s in %lld transfer%s, with %lld acknowledge%s and %lld byte%s read.\n",
           count, plural(count), (long long)result->transfers, plural(result->transfers),
           (long long)result->acknowledges, plural(result->acknowledges),
           (long long)result->bytes_read, plural(result->bytes_read));
}

static json_t *describe_difference(const bus_item *item)
{
    /* clang-format off */
    return json_pack("{sI sI sI sI sI si sb ss ss ss}",
        "time_ns", (json_int_t)(item->time / CRTMCU_NS),
        "machine_time_ns", (json_int_t)(item->machine_time / CRTMCU_NS),
        "transfer", (json_int_t)item->place.transfer,
        "message", (json_int_t)item->place.message,
        "byte", (json_int_t)item->place.byte,
        "address", item->address >> 1,
        "reading", item->address & 1,
        "kind", roles[item->role].id,
        "captured", describe_value(item, item->captured).text,
        "simulated", describe_value(item, item->simulated).text);
    /* clang-format on */
}

static const char *stop_name(const player *played)
{
    if (played->state == PLAYER_SCL_STUCK)
        return "scl-stuck";
    if (played->state == PLAYER_UNDEFINED_OPCODE)
        return "undefined-opcode";
    return was_interrupted() ? "interrupted" : "end";
}

bool print_verdict_json(const player *played)
{
    const comparison *result = &played->result;
    json_t *differences = json_array();
    for (int64_t i = 0; i < listed(result); i++) {
        if (json_array_append_new(differences, describe_difference(&result->differences[i]))) {
            json_decref(differences);
            return false;
        }
    }
    /* clang-format off */
    json_t *report = json_pack("{sb ss sI sI sI sI sI sI so}",
        "match", replay_matches(played),
        "stop", stop_name(played),
        "transfers", (json_int_t)result->transfers,
        "acknowledges", (json_int_t)result->acknowledges,
        "bytes_read", (json_int_t)result->bytes_read,
        "skipped_clocks", (json_int_t)played->source->skipped_clocks,
        "stretched_ns", (json_int_t)(played->stretched / CRTMCU_NS),
        "difference_count", (json_int_t)result->difference_count,
        "differences", differences);
    /* clang-format on */
    if (!report)
        return false;
    json_dumpf(report, stdout, 0);
    putchar('\n');
    json_decref(report);
    return true;
}
