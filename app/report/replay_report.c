#include "report/replay_report.h"

#include "common/command.h"

#include <jansson.h>
#include <stdio.h>

static const struct {
    const char *id;
    const char *phrase;
} roles[] = {
    [CRTMCU_ROLE_ADDRESS] = {"address", "address (SDA held low)"},
    [CRTMCU_ROLE_ADDRESS_ACK] = {"address-ack", "address"},
    [CRTMCU_ROLE_WRITE] = {"write", "(SDA held low)"},
    [CRTMCU_ROLE_WRITE_ACK] = {"write-ack", ""},
    [CRTMCU_ROLE_READ] = {"read", ""},
    [CRTMCU_ROLE_READ_ACK] = {"read-ack", "(SDA held low)"},
    [CRTMCU_ROLE_DDC1] = {"ddc1", ""},
    [CRTMCU_ROLE_DDC1_NULL] = {"ddc1-null", "(null bit)"},
};

typedef struct value_text {
    char text[9];
} value_text;

/* "ACK", "3F", or "011....." for a byte that was cut short. */
static value_text describe_value(const crtmcu_difference *item, uint8_t value)
{
    value_text result = {"........"};
    if (item->role == CRTMCU_ROLE_ADDRESS_ACK || item->role == CRTMCU_ROLE_WRITE_ACK ||
        item->role == CRTMCU_ROLE_READ_ACK)
        snprintf(result.text, sizeof result.text, "%s", value ? "NAK" : "ACK");
    else if (item->role == CRTMCU_ROLE_DDC1_NULL)
        snprintf(result.text, sizeof result.text, "%d", value != 0);
    else if (item->bits == 8)
        snprintf(result.text, sizeof result.text, "%02X", value);
    else
        for (unsigned i = 0; i < item->bits; i++)
            result.text[i] = value & (0x80 >> i) ? '1' : '0';
    return result;
}

static const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

static void print_difference(const crtmcu_difference *item)
{
    const char *phrase = roles[item->role].phrase;
    printf("%.6f ms: ", (double)item->time / CRTMCU_MS);
    if (item->role == CRTMCU_ROLE_DDC1 || item->role == CRTMCU_ROLE_DDC1_NULL)
        fputs("DDC1, ", stdout);
    else
        printf("transfer %lld, message %lld (%s 0x%02X), ", (long long)item->transfer,
               (long long)item->message, item->address & 1 ? "read from" : "write to",
               item->address >> 1);
    if (item->byte)
        printf("byte %lld%s", (long long)item->byte, *phrase ? " " : "");
    printf("%s: captured %s, simulated %s\n", phrase, describe_value(item, item->captured).text,
           describe_value(item, item->simulated).text);
}

static void suggest_ignoring(const crtmcu_replay *replay)
{
    const crtmcu_difference *each = NULL;
    for (size_t i = 0; (each = crtmcu_difference_at(replay, i)); i++) {
        if (each->role == CRTMCU_ROLE_ADDRESS_ACK && each->simulated) {
            printf(
                "If 0x%02X is another slave on the captured bus, --ignore 0x%02X leaves it out.\n",
                each->address >> 1, each->address >> 1);
            return;
        }
    }
}

static void print_totals(const crtmcu_replay_result *result)
{
    long long count = result->difference_count;
    long long transfers = result->transfers;
    if (was_interrupted()) {
        printf("Interrupted after %lld transfer%s; the rest of the capture was not compared.\n",
               transfers, plural(transfers));
        return;
    }
    printf("%lld difference%s in %lld transfer%s, with %lld acknowledge%s and %lld byte%s read",
           count, plural(count), transfers, plural(transfers), (long long)result->acknowledges,
           plural(result->acknowledges), (long long)result->bytes_read, plural(result->bytes_read));
    if (result->ddc1_bytes)
        printf(", and in %lld byte%s of DDC1", (long long)result->ddc1_bytes,
               plural(result->ddc1_bytes));
    puts(".");
}

void replay_print(const crtmcu_replay *replay, const crtmcu_replay_result *result)
{
    long long count = result->difference_count;
    long long skipped = result->skipped_clocks;
    size_t listed = 0;
    for (const crtmcu_difference *each; (each = crtmcu_difference_at(replay, listed)); listed++)
        print_difference(each);
    if (count > (long long)listed)
        printf("... and %lld more\n", count - (long long)listed);
    suggest_ignoring(replay);
    if (result->ignored_messages)
        printf("Not compared: %lld message%s to ignored addresses.\n",
               (long long)result->ignored_messages, plural(result->ignored_messages));
    if (skipped)
        printf("Not compared: %lld clock%s outside any message.\n", skipped, plural(skipped));
    if (result->stretched)
        printf("The simulated slave stretched the clock by %.6f ms in all.\n",
               (double)result->stretched / CRTMCU_MS);
    print_totals(result);
}

static json_t *describe_difference(const crtmcu_difference *item)
{
    /* clang-format off */
    return json_pack("{sI sI sI sI sI si sb ss ss ss}",
        "time_ns", (json_int_t)(item->time / CRTMCU_NS),
        "machine_time_ns", (json_int_t)(item->machine_time / CRTMCU_NS),
        "transfer", (json_int_t)item->transfer,
        "message", (json_int_t)item->message,
        "byte", (json_int_t)item->byte,
        "address", item->address >> 1,
        "reading", item->address & 1,
        "kind", roles[item->role].id,
        "captured", describe_value(item, item->captured).text,
        "simulated", describe_value(item, item->simulated).text);
    /* clang-format on */
}

static const char *stop_name(const crtmcu_replay_result *result)
{
    if (result->status == CRTMCU_REPLAY_SCL_STUCK)
        return "scl-stuck";
    if (result->status == CRTMCU_REPLAY_UNDEFINED_OPCODE)
        return "undefined-opcode";
    return was_interrupted() ? "interrupted" : "end";
}

bool replay_print_json(const crtmcu_replay *replay, const crtmcu_replay_result *result)
{
    json_t *differences = json_array();
    const crtmcu_difference *each = NULL;
    for (size_t i = 0; (each = crtmcu_difference_at(replay, i)); i++) {
        if (json_array_append_new(differences, describe_difference(each))) {
            json_decref(differences);
            return false;
        }
    }
    /* clang-format off */
    json_t *report = json_pack("{sb ss sI sI sI sI sI sI sI sI so}",
        "match", result->matches && !was_interrupted(),
        "stop", stop_name(result),
        "transfers", (json_int_t)result->transfers,
        "acknowledges", (json_int_t)result->acknowledges,
        "bytes_read", (json_int_t)result->bytes_read,
        "ddc1_bytes", (json_int_t)result->ddc1_bytes,
        "ignored_messages", (json_int_t)result->ignored_messages,
        "skipped_clocks", (json_int_t)result->skipped_clocks,
        "stretched_ns", (json_int_t)(result->stretched / CRTMCU_NS),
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
