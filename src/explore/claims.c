/* Each thing that was found, in words, with its evidence. */
#include "explore/wording.h"
#include "format/video_mode.h"

#include <string.h>

typedef struct writer {
    const results *found;
    claim_callback *callback;
    text_buffer *out;
    text_buffer statement;
    text_buffer evidence;
    int count;
} writer;

static void emit(writer *self, const char *subject, bool is_guess)
{
    claim made = {subject, self->statement.size ? self->statement.chars : "",
                  self->evidence.size ? self->evidence.chars : "", is_guess};
    self->out->has_failed |= self->statement.has_failed || self->evidence.has_failed;
    self->callback(self->out, &made, self->count++);
    self->statement.size = self->evidence.size = 0;
}

static void claim_chip(writer *self)
{
    const results *found = self->found;
    const crtmcu_chip *info = &found->board.variant->info;
    put(&self->statement, "%s (--chip %s)", info->title, info->name);
    if (found->likelier_chip && !found->picture.score)
        put(&self->statement, ", but the code suits the %s family (try --chip %s)",
            found->likelier_chip->family, found->likelier_chip->name);
    if (found->is_chip_given)
        put(&self->evidence, "You said so.");
    else
        put(&self->evidence,
            "%u accesses to registers suit the %s family%s. Its members run the same code, so this "
            "is only the smallest that holds the dump.",
            found->fit.register_accesses, info->family,
            found->picture.score ? ", and the firmware works on it" : "");
    emit(self, "Chip", !found->is_chip_given && !found->fit.stands_out && !found->picture.score);
    for (size_t i = 0; i < found->board.variant->family->reading_count; i++) {
        if (!found->board.choices[i])
            continue;
        put(&self->statement, "%s=%s", found->readings[i].id,
            found->readings[i].choices[found->board.choices[i]].name);
        put(&self->evidence, "Under the default reading the firmware gets less far.");
        emit(self, "Reading", false);
    }
}

static void claim_no_picture(writer *self)
{
    const results *found = self->found;
    const assessment *picture = &found->picture;
    put(&self->statement, "None was found. ");
    if (picture->has_crashed)
        put(&self->statement, "The firmware meets an undefined opcode at $%04X.", picture->pc);
    else if (*found->waiting)
        put(&self->statement, "The firmware %s.", found->waiting);
    else
        put(&self->statement, "The firmware stays in a loop through $%04X.", picture->pc);
    if (picture->resets)
        put(&self->statement, " The chip was reset %zu times.", picture->resets);
    put(&self->evidence,
        "On no board did an output follow the sync. On this one, which got furthest, no new code "
        "runs after %s s. Give what you know with --chip, --board or --eeprom.",
        seconds_of(picture->last_step).text);
    emit(self, "Picture", false);
}

static void claim_picture(writer *self)
{
    const results *found = self->found;
    const assessment *picture = &found->picture;
    if (!picture->score) {
        claim_no_picture(self);
        return;
    }
    bool is_guess = picture->score < SCORE_BLANKING_REGISTER;
    phrase mute = signal_name(&found->board, picture->mute);
    put(&self->statement, "Up after %s s in %s", seconds_of(picture->picture_time).text,
        first_mode(found->board.mode)->name);
    put(&self->evidence, "The mute ends then.");
    if (picture->marker)
        put(&self->evidence, " The instruction at $%04X runs only as a picture comes up.",
            picture->marker);
    emit(self, "Picture", is_guess);
    if (picture->mute < CHIP_MAX_PINS)
        put(&self->statement, "%s, active %s", mute.text, level_name(!picture->unmuted));
    else
        put(&self->statement, "No pin, but %s, which is $%02X with a picture", mute.text,
            picture->unmuted);
    put(&self->evidence,
        "It changes %d ms after the sync stops, and back %d ms after it returns%s.",
        (int)(picture->mute_delay / MILLISECOND), (int)(picture->lock_time / MILLISECOND),
        is_guess ? ", but not when the mode changes" : ". A change of mode makes it pulse");
    emit(self, "Mute", is_guess || picture->mute_has_rival);
}

/* Returns whether its address is a guess. */
static bool describe_eeprom(const device_plan *device, bool is_given, text_buffer *evidence)
{
    put(evidence, " It is read with a pointer of %s.",
        device->pointer_bytes == 2 ? "two bytes" : "one byte");
    if (is_given) {
        put(evidence, " Its size and content are those of your file.");
        return false;
    }
    if (device->is_filled)
        put(evidence, " The firmware does not take it blank, so it is filled with a pattern that "
                      "passes its test. Give the real content with --eeprom.");
    if (device->named.pc)
        put(evidence, " The code at $%04X can address more blocks than were used.",
            device->named.pc);
    put(evidence, " This is the smallest that suits %s; the real one may be larger.",
        device->named.pc ? "that too" : "all that was used");
    if (device->has_unused_first_block) {
        put(evidence,
            " Only an upper block is used, and the address pins are taken to be grounded.");
        return true;
    }
    bool may_be_block = device->pointer_bytes == 1 && device->address % 8;
    if (may_be_block)
        put(evidence, " The firmware cannot tell it from an upper block of a larger one at a "
                      "lower address, but its code shows no such address.");
    return may_be_block;
}

static void describe_answers(const device_plan *device, text_buffer *statement)
{
    if (device->status != NO_STATUS)
        put(statement, ", which reads as $%02X", (unsigned)device->status);
    for (int i = 0; i < device->preset_count; i++)
        put(statement, ", with $%02X in register $%02X", device->presets[i].value,
            device->presets[i].subaddress);
}

bool describe_device(const results *found, int index, text_buffer *statement, text_buffer *evidence)
{
    const recipe *plan = &found->board;
    const device_plan *device = &plan->devices[index];
    const callee *first = NULL;
    bool is_read = false;
    for (const callee *each = found->callees; each < found->callees + found->callee_count; each++) {
        if (recipe_device_at(plan, each) != device)
            continue;
        first = first ? first : each;
        is_read |= each->reads > 0;
    }
    put(statement, "0x%02X on %s/%s: ", device->address, device_scl(plan, device).text,
        device_sda(plan, device).text);
    put(statement, "%s",
        device->model == MODEL_REGISTERS ? "a chip without a model"
                                         : device_kind_name(device).text);
    if (first)
        put(evidence, "It is first called %s, near $%04X.",
            first->is_bit_banged ? "by bit-banging" : "by the I2C block", first->first_pc);
    else
        put(evidence,
            "It was called only on an earlier board, perhaps in place of a part that was missing.");
    if (device->model == MODEL_EEPROM)
        return describe_eeprom(device, plan->eeprom && plan->eeprom_size == device->size, evidence);
    if (device->model == MODEL_TDA9112) {
        put(evidence, " The address and the registers are those of ST's deflection processors%s.",
            is_read && found->picture.score ? ", and the model's status lets it go on" : "");
        if (device->locks_widely)
            put(evidence, " The firmware takes frame rates beyond the usual 50 to 185 Hz, so the "
                          "model is set to lock to those.");
    } else if (device->model == MODEL_TDA9210) {
        put(evidence, " The address and the registers suit this preamplifier, and others too.");
    } else if (device->model == MODEL_MTV021) {
        put(evidence, " Its writes begin with a row and a column, as this display's do.");
    } else {
        describe_answers(device, statement);
        put(evidence, is_read ? " It is read, and no other answer got the firmware further."
                              : " It is only written, so plain registers stand in for it.");
    }
    return device->model == MODEL_TDA9210 || (device->model == MODEL_TDA9112 && !is_read);
}

static void claim_devices(writer *self)
{
    const results *found = self->found;
    const chip_variant *variant = found->board.variant;
    for (int i = 0; i < found->board.device_count; i++)
        emit(self, "I2C", describe_device(found, i, &self->statement, &self->evidence));
    for (int i = 0; i < found->fallback_count; i++) {
        const device_plan *each = &found->fallbacks[i];
        put(&self->statement, "0x%02X on %s/%s is left off the board", each->address,
            device_scl(&found->board, each).text, device_sda(&found->board, each).text);
        put(&self->evidence,
            each->is_left_off
                ? "If it answers, the firmware gets less far. It may be a factory's jig."
                : "It was called only while other parts were missing, so it may take "
                  "the place of one on another board.");
        emit(self, "Unused", false);
    }
    for (int i = 0; i < found->callee_count; i++) {
        const callee *each = &found->callees[i];
        if (!*found->users_parts[i])
            continue;
        put(&self->statement, "0x%02X on %s/%s: %s", each->address,
            label_of(variant, each->scl, each->is_bit_banged ? NULL : "SCL").text,
            label_of(variant, each->sda, each->is_bit_banged ? NULL : "SDA").text,
            found->users_parts[i]);
        put(&self->evidence, "It is on your board, and the firmware calls it.");
        emit(self, "I2C", false);
    }
}

static void claim_straps(writer *self)
{
    const results *found = self->found;
    const recipe *plan = &found->board;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++) {
        if (pins_have(plan->tied_low, pin))
            put(&self->statement, "%s must be low", input_name(found, pin).text);
        else if (plan->rest_mv[pin] != SUPPLY_MV && (plan->rest_mv[pin] || !has_key_on(found, pin)))
            put(&self->statement, "%s must be near %s V", input_name(found, pin).text,
                decimal_of(plan->rest_mv[pin], 2).text);
        else
            continue;
        put(&self->evidence, "With the pin left high, the firmware gets less far.");
        emit(self, "Strap", !found->picture.score);
    }
    if (plan->press.pin == NO_PIN_INDEX)
        return;
    put(&self->statement, "It starts switched off, so the board presses the key on %s at %s s",
        input_name(found, plan->press.pin).text, seconds_of(plan->press.time).text);
    put(&self->evidence, "Without that press, the firmware gets less far.");
    emit(self, "Power", !found->picture.score);
}

static void claim_reaction(writer *self, int index)
{
    static const char *const verbs[] = {"", "switches the monitor off and on",
                                        "changes nothing that was seen", "takes the picture away",
                                        "is noticed"};
    const results *found = self->found;
    const reaction *each = &found->keys.list[index];
    put(&self->statement, "%s", input_name(found, each->pin).text);
    if (!pins_have(found->keys.analog, each->pin))
        put(&self->statement, " %s", level_name(each->low_mv > 0));
    else if (each->low_mv == each->high_mv)
        put(&self->statement, " at %s V", decimal_of(each->low_mv, 1).text);
    else
        put(&self->statement, " at %s to %s V", decimal_of(each->low_mv, 1).text,
            decimal_of(each->high_mv, 1).text);
    if (is_key(each))
        put(&self->statement, " (%s)", key_name(found, index).text);
    if (each->needs_opener && found->keys.opener >= 0)
        put(&self->statement, ", after %s,", key_name(found, found->keys.opener).text);
    bool has_effect = *each->effect && (each->role == INPUT_IS_KEY || each->role == INPUT_IS_READ);
    put(&self->statement, " %s", has_effect ? each->effect : verbs[each->role]);
    put(&self->evidence, "A press of %d ms was compared with none.",
        (int)(PRESS_TIME / MILLISECOND));
    if (each->code)
        put(&self->evidence, " Only the press runs $%04X.", each->code);
    if (each->role == INPUT_MAY_BE_KEY)
        put(&self->evidence, " It shares code with the other keys.");
    emit(self, is_key(each) ? "Key" : "Input", each->role == INPUT_MAY_BE_KEY);
}

static void put_rate(text_buffer *out, axis which, int rate)
{
    put(out, "%s %s", decimal_of(rate, which == AXIS_H ? 2 : 1).text,
        which == AXIS_H ? "kHz" : "Hz");
}

static void claim_limit(writer *self, axis which, int end)
{
    static const char *const topics[AXIS_COUNT][END_COUNT] = {{"H minimum", "H maximum"},
                                                              {"V minimum", "V maximum"}};
    const rate_range *range = &self->found->ranges[which];
    const rate_limit *limit = &range->ends[end];
    put(&self->statement, "%s", limit->outside ? "" : "None, as far as ");
    put_rate(&self->statement, which, limit->inside);
    put(&self->evidence, "%s gives a picture",
        mode_on_axis(self->found, which, limit->inside).text);
    if (limit->outside)
        put(&self->evidence, ", and %s none",
            mode_on_axis(self->found, which, limit->outside).text);
    put(&self->evidence, ".%s", range->has_gaps ? " Some rates within the range are refused." : "");
    for (int i = 0; i < limit->byte_count; i++) {
        const limit_byte *byte = &limit->bytes[i];
        put(&self->statement, "%s$%04X = $%02X%s", i ? ", " : ", held in ", byte->address,
            byte->value, byte->is_proven ? "" : " (a guess)");
        if (byte->is_shared)
            put(&self->evidence, " $%02X at $%04X lets the second in, but moves other limits too.",
                byte->wider, byte->address);
        else if (byte->is_proven)
            put(&self->evidence, " $%02X at $%04X%s lets the second in.", byte->wider,
                byte->address, byte->needs_carry ? ", with a carry from the low byte," : "");
        else
            put(&self->evidence,
                " A change at $%04X shuts the first out, but none let the second in.",
                byte->address);
    }
    if (limit->outside && !limit->byte_count)
        put(&self->evidence, " No byte of the ROM was found to move it, so it may come from a "
                             "counter's range, the EEPROM or a device.");
    emit(self, topics[which][end], false);
}

static void claim_modes(writer *self)
{
    const results *found = self->found;
    int shown = 0;
    for (int i = 0; i < found->mode_count; i++)
        if (found->shows_mode[i])
            put(&self->evidence, "%s%s", shown++ ? ", " : "They are ", video_mode_name((size_t)i));
    put(&self->evidence, "%s", shown ? "." : "Each was tried.");
    put(&self->statement, "%d of %d standard modes give a picture", shown, found->mode_count);
    emit(self, "Modes", false);
}

static void claim_outputs(writer *self)
{
    const results *found = self->found;
    for (int signal = 0; signal < FIRST_DEVICE_SIGNAL; signal++) {
        if (!found->outputs[signal].is_used || signal == mute_pin(found))
            continue;
        put(&self->statement, "%s ", signal_name(&found->board, signal).text);
        describe_output(found, signal, &self->statement);
        put(&self->evidence, "It was watched in each DPMS state and across the line rates.");
        emit(self, signal < CHIP_MAX_PINS ? "Output" : "PWM", false);
    }
}

static void put_edid_name(text_buffer *out, const uint8_t *edid)
{
    enum { MAKER = 8, PRODUCT = 10, DESCRIPTORS = 54, DESCRIPTOR_SIZE = 18, NAME_TAG = 0xFC };
    unsigned maker = (unsigned)edid[MAKER] << 8 | edid[MAKER + 1];
    for (int shift = 10; shift >= 0; shift -= 5)
        put(out, "%c", '@' + (maker >> shift & 0x1F));
    put(out, " %02X%02X", edid[PRODUCT + 1], edid[PRODUCT]);
    for (int at = DESCRIPTORS; at + DESCRIPTOR_SIZE < EDID_BLOCK; at += DESCRIPTOR_SIZE) {
        if (edid[at] || edid[at + 1] || edid[at + 3] != NAME_TAG)
            continue;
        put(out, ", \"");
        for (int i = at + 5; i < at + DESCRIPTOR_SIZE && edid[i] >= ' ' && edid[i] <= '~'; i++)
            put(out, "%c", edid[i]);
        put(out, "\"");
    }
}

static void claim_ddc(writer *self)
{
    const ddc_results *ddc = &self->found->ddc;
    if (ddc->serves_edid) {
        unsigned sum = 0;
        for (int i = 0; i < EDID_BLOCK; i++)
            sum += ddc->edid[i];
        put_edid_name(&self->statement, ddc->edid);
        put(&self->statement, ", over DDC2B%s%s%s", ddc->has_ddc1 ? " and DDC1" : "",
            self->found->board.uses_second_channel ? " on channel 1" : "",
            sum % 256 ? ", with a wrong checksum" : "");
    } else {
        put(&self->statement, ddc->has_ddc1 ? "Only over DDC1" : "None");
    }
    put(&self->evidence, "A host read 128 bytes at 0x50, and listened for DDC1.");
    emit(self, "EDID", false);
    put(&self->statement, ddc->speaks_ddc_ci ? "Yes"
                          : ddc->acknowledges_ddc_ci
                              ? "No, but 0x37 answers, perhaps to a factory jig"
                              : "No");
    put(&self->evidence, "A host asked 0x37 for the brightness and the contrast.");
    if (*ddc->capabilities)
        put(&self->evidence, " The capabilities are `%s`.", ddc->capabilities);
    emit(self, "DDC/CI", false);
}

static void claim_checksum(writer *self)
{
    const rom_scan *scan = &self->found->checksum;
    bool is_proven = scan->state == CRTMCU_CHECKSUM_MENDED || scan->state == CRTMCU_CHECKSUM_FAILS;
    put(&self->statement, "It checks $%04X-$%04X as it starts", scan->first, scan->last);
    put(&self->evidence, "The instruction at $%04X reads all of that.", scan->pc);
    if (scan->state != CRTMCU_CHECKSUM_NONE)
        put(&self->evidence, " With a byte changed at $%04X it starts %s.", scan->victim,
            is_proven ? "differently" : "as before");
    if (scan->state == CRTMCU_CHECKSUM_MENDED) {
        put(&self->statement, " (%s); the debugger's `write` keeps that right", scan->method);
        put(&self->evidence, " A repair at $%04X makes it start as before.", scan->repair);
    } else if (scan->state == CRTMCU_CHECKSUM_FAILS) {
        put(&self->statement, ", by a sum that a patch must mend by hand");
        put(&self->evidence, " None of the usual sums could be repaired.");
    }
    emit(self, "Checksum", !is_proven);
}

static void claim_code(writer *self)
{
    const results *found = self->found;
    put(&self->statement, "%d instructions", code_count(&found->instructions, NULL));
    put(&self->evidence, "%d ran in the experiments, and the rest were traced from those.",
        code_count(&found->shop->executed, NULL));
    emit(self, "Code", false);
    put(&self->statement, "%d trials, %d s of the budget of %d s%s", found->shop->trials,
        (int)(found->shop->spent / SECOND), (int)(found->shop->options.budget / SECOND),
        found->is_complete
            ? ""
            : ". A step used up its share, so this is not all (try a larger --budget)");
    put(&self->evidence, "The times are simulated ones.");
    emit(self, "Work", false);
}

void list_claims(const results *found, claim_callback *callback, text_buffer *out)
{
    writer self = {.found = found, .callback = callback, .out = out};
    claim_chip(&self);
    claim_picture(&self);
    claim_devices(&self);
    claim_straps(&self);
    for (axis which = 0; which < AXIS_COUNT; which++)
        for (int end = 0; found->ranges[which].is_known && end < END_COUNT; end++)
            claim_limit(&self, which, end);
    if (found->mode_count)
        claim_modes(&self);
    for (int i = 0; i < found->keys.count; i++)
        claim_reaction(&self, i);
    claim_outputs(&self);
    if (found->ddc.is_known)
        claim_ddc(&self);
    if (found->checksum.is_found)
        claim_checksum(&self);
    claim_code(&self);
    text_buffer_free(&self.statement);
    text_buffer_free(&self.evidence);
}
