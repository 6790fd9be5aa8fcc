/* The result as one JSON object. docs/explore.md lists its members. */
#include "explore/wording.h"

typedef struct listed_device {
    pin_label scl;
    pin_label sda;
    int pins;
    int address;
    const char *kind;
    part_word own_kind;
} listed_device;

static const char *comma(int index)
{
    return index ? ", " : "";
}

static const char *boolean(bool value)
{
    return value ? "true" : "false";
}

static void write_readings(const results *found, text_buffer *out)
{
    put(out, " \"readings\": {");
    int count = 0;
    for (size_t i = 0; i < found->board.variant->family->reading_count; i++)
        if (found->board.choices[i])
            put(out, "%s\"%s\": \"%s\"", comma(count++), found->readings[i].id,
                found->readings[i].choices[found->board.choices[i]].name);
    put(out, "},\n");
}

static int list_devices(const results *found, listed_device *list)
{
    const recipe *plan = &found->board;
    int count = 0;
    for (const device_plan *each = plan->devices; each < plan->devices + plan->device_count; each++)
        list[count++] = (listed_device){device_scl(plan, each),
                                        device_sda(plan, each),
                                        each->scl << 8 | each->sda,
                                        each->address,
                                        NULL,
                                        device_kind_name(each)};
    for (int i = 0; i < found->callee_count; i++) {
        const callee *each = &found->callees[i];
        if (*found->users_parts[i])
            list[count++] = (listed_device){
                label_of(plan->variant, each->scl, each->is_bit_banged ? NULL : "SCL"),
                label_of(plan->variant, each->sda, each->is_bit_banged ? NULL : "SDA"),
                each->scl << 8 | each->sda,
                each->address,
                found->users_parts[i],
                {""}};
    }
    return count;
}

static void write_buses(const results *found, text_buffer *out)
{
    listed_device list[MAX_DEVICES + MAX_CALLEES];
    int count = list_devices(found, list);
    put(out, " \"buses\": [");
    for (int first = 0; first < count; first++) {
        bool is_new = true;
        for (int i = 0; i < first; i++)
            is_new &= list[i].pins != list[first].pins;
        if (!is_new)
            continue;
        put(out, "%s{\"scl\": \"%s\", \"sda\": \"%s\", \"devices\": [", comma(first),
            list[first].scl.text, list[first].sda.text);
        for (int i = first; i < count; i++)
            if (list[i].pins == list[first].pins)
                put(out, "%s{\"address\": %d, \"kind\": \"%s\"}", comma(i - first), list[i].address,
                    list[i].kind ? list[i].kind : list[i].own_kind.text);
        put(out, "]}");
    }
    put(out, "],\n");
}

static void write_inputs(const results *found, text_buffer *out)
{
    pin_set keys = found->board.press.pin == NO_PIN_INDEX ? 0 : pin_bit(found->board.press.pin);
    for (int i = 0; i < found->keys.count; i++)
        keys |= is_key(&found->keys.list[i]) ? pin_bit(found->keys.list[i].pin) : 0;
    put(out, " \"straps\": {");
    for (int pin = 0, count = 0; pin < CHIP_MAX_PINS; pin++)
        if (pins_have(found->board.tied_low, pin))
            put(out, "%s\"%s\": 0", comma(count++), input_name(found, pin).text);
    put(out, "},\n \"key_pins\": %s", found->keys.is_known ? "[" : "null");
    for (int pin = 0, count = 0; found->keys.is_known && pin < CHIP_MAX_PINS; pin++)
        if (pins_have(keys, pin))
            put(out, "%s\"%s\"", comma(count++), input_name(found, pin).text);
    put(out, "%s,\n", found->keys.is_known ? "]" : "");
}

static void put_hz(text_buffer *out, axis which, int rate)
{
    if (which == AXIS_H)
        put(out, "%d", rate);
    else
        put(out, "%s", decimal_of(rate, 2).text);
}

static void write_range(const results *found, axis which, text_buffer *out)
{
    const rate_range *range = &found->ranges[which];
    char letter = which == AXIS_H ? 'h' : 'v';
    if (!range->is_known) {
        put(out, " \"%c_range_hz\": null,\n \"%c_limits\": null,\n", letter, letter);
        return;
    }
    put(out, " \"%c_range_hz\": [", letter);
    for (int end = 0; end < END_COUNT; end++) {
        put(out, "%s", comma(end));
        put_hz(out, which, range->ends[end].inside);
    }
    put(out, "],\n \"%c_limits\": {", letter);
    for (int end = 0; end < END_COUNT; end++) {
        const rate_limit *limit = &range->ends[end];
        put(out, "%s\"%s\": {\"hz\": ", comma(end), end == END_MIN ? "min" : "max");
        put_hz(out, which, limit->inside);
        put(out, ", \"bytes\": [");
        for (int i = 0; i < limit->byte_count; i++)
            put(out, "%s{\"address\": %d, \"value\": %d, \"proven\": %s}", comma(i),
                limit->bytes[i].address, limit->bytes[i].value, boolean(limit->bytes[i].is_proven));
        put(out, "]}");
    }
    put(out, "},\n");
}

static void write_picture(const results *found, text_buffer *out)
{
    put(out, " \"picture\": %s,\n \"video\": \"%s\",\n", boolean(found->picture.score),
        first_mode(found->board.mode)->name);
    if (found->picture.score)
        put(out, " \"stuck_at\": null,\n");
    else
        put(out, " \"stuck_at\": %d,\n", found->picture.pc);
    put(out, " \"waiting\": %s", *found->waiting ? "" : "null");
    if (*found->waiting)
        put_quoted(out, found->waiting);
    put(out, ",\n");
    if (mute_pin(found) == NO_PIN_INDEX)
        put(out, " \"mute\": null,\n");
    else
        put(out, " \"mute\": {\"pin\": \"%s\", \"active\": %d},\n",
            signal_name(&found->board, mute_pin(found)).text, !found->picture.unmuted);
    put(out, " \"pwms\": %s", found->knows_outputs ? "[" : "null");
    for (int signal = FIRST_PWM_SIGNAL, count = 0; signal < FIRST_DEVICE_SIGNAL; signal++)
        if (found->outputs[signal].is_used)
            put(out, "%s\"%s\"", comma(count++), signal_name(&found->board, signal).text);
    put(out, "%s,\n", found->knows_outputs ? "]" : "");
}

static void write_ddc(const results *found, text_buffer *out)
{
    const ddc_results *ddc = &found->ddc;
    put(out, " \"edid\": %s", ddc->serves_edid ? "\"" : "null");
    for (int i = 0; ddc->serves_edid && i < EDID_BLOCK; i++)
        put(out, "%02x", ddc->edid[i]);
    put(out, "%s,\n \"ddc_ci\": %s,\n", ddc->serves_edid ? "\"" : "",
        ddc->is_known ? boolean(ddc->speaks_ddc_ci) : "null");
}

static void write_checksum(const rom_scan *scan, text_buffer *out)
{
    if (!scan->is_found) {
        put(out, " \"rom_checksum\": null,\n");
        return;
    }
    put(out,
        " \"rom_checksum\": {\"first\": %d, \"last\": %d, \"pc\": %d, \"repair\": ", scan->first,
        scan->last, scan->pc);
    if (scan->state == CRTMCU_CHECKSUM_MENDED)
        put(out, "\"%s\"},\n", scan->method);
    else
        put(out, "null},\n");
}

static void put_claim(text_buffer *out, const claim *each, int index)
{
    put(out, "%s\n  {\"topic\": \"%s\", \"found\": ", index ? "," : "", each->topic);
    put_quoted(out, each->statement);
    put(out, ", \"evidence\": ");
    put_quoted(out, each->evidence);
    put(out, ", \"guess\": %s}", boolean(each->is_guess));
}

void write_json(const results *found, text_buffer *out)
{
    put(out, "{\"chip\": \"%s\",\n", found->board.variant->info.name);
    write_readings(found, out);
    write_buses(found, out);
    write_inputs(found, out);
    write_picture(found, out);
    write_range(found, AXIS_H, out);
    write_range(found, AXIS_V, out);
    write_ddc(found, out);
    write_checksum(&found->checksum, out);
    put(out, " \"complete\": %s,\n \"claims\": [", boolean(found->is_complete));
    list_claims(found, put_claim, out);
    put(out, "],\n \"instructions\": [");
    for (unsigned address = CODE_BASE, count = 0; address < CODE_END; address++)
        if (code_has(&found->instructions, address))
            put(out, "%s%u", comma(count++ > 0), address);
    put(out, "]}\n");
}
