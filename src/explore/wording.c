#include "explore/wording.h"

#include "board/parts/mtv021.h"

#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 100 };

/* Only the low byte of a long subaddress is kept. */
static phrase register_name(const recipe *plan, int index, int number)
{
    phrase name;
    const device_plan *device = index < plan->device_count ? &plan->devices[index] : NULL;
    if (!device)
        snprintf(name.text, sizeof name.text, "register $%02X of a device of your board", number);
    else if (device->is_lm1247 && number == LM1247_DISPLAY)
        snprintf(name.text, sizeof name.text, "the display of %s", device_name(plan, index).text);
    else if (device->is_lm1247)
        snprintf(name.text, sizeof name.text, "register $%02X%02X of %s", LM1247_REGISTER_PAGE,
                 number, device_name(plan, index).text);
    else
        snprintf(name.text, sizeof name.text, "register $%s%02X of %s",
                 device->pointer_bytes == 2 ? "xx" : "", number, device_name(plan, index).text);
    return name;
}

phrase signal_name(const recipe *plan, int signal)
{
    const chip_family *family = plan->variant->family;
    phrase name;
    int index = signal - FIRST_DEVICE_SIGNAL;
    if (index >= 0)
        return register_name(plan, index / 256, index % 256);
    snprintf(name.text, sizeof name.text, "%s",
             signal < CHIP_MAX_PINS ? family->pins[signal].name
                                    : family->pwms[signal - FIRST_PWM_SIGNAL].name);
    return name;
}

const char *level_name(int value)
{
    static const char *const names[] = {"low", "high", "to its other function", "blinking"};
    return names[value];
}

pin_label input_name(const results *found, int pin)
{
    return label_of(found->board.variant, pin, pins_have(found->keys.analog, pin) ? "AD" : NULL);
}

phrase part_name(const results *found, const char *wanted)
{
    phrase name;
    snprintf(name.text, sizeof name.text, " %.40s ", wanted);
    for (char *c = name.text; *c; c++)
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    bool is_taken = found->taken_names.chars && strstr(found->taken_names.chars, name.text);
    size_t length = strlen(name.text) - 2;
    memmove(name.text, name.text + 1, length);
    snprintf(name.text + length, sizeof name.text - length, "%s", is_taken ? "_found" : "");
    return name;
}

static phrase prefixed_name(const results *found, const char *prefix, const char *pin)
{
    char wanted[sizeof(phrase) + 16];
    snprintf(wanted, sizeof wanted, "%s%s", prefix, pin);
    return part_name(found, wanted);
}

int mute_pin(const results *found)
{
    int mute = found->picture.mute;
    return found->picture.score && mute < CHIP_MAX_PINS ? mute : NO_PIN_INDEX;
}

phrase output_part_name(const results *found, int signal)
{
    if (signal == mute_pin(found))
        return part_name(found, "mute");
    return prefixed_name(found, signal < CHIP_MAX_PINS ? "out_" : "pwm_",
                         signal_name(&found->board, signal).text);
}

phrase ladder_part_name(const results *found, int pin)
{
    for (const reaction *each = found->keys.list; each < found->keys.list + found->keys.count;
         each++)
        if (is_key(each) && each->pin < pin && pins_have(found->keys.analog, each->pin))
            return prefixed_name(found, "keys_", input_name(found, pin).text);
    return part_name(found, "keys");
}

phrase key_name(const results *found, int index)
{
    const reaction *key = &found->keys.list[index];
    if (!pins_have(found->keys.analog, key->pin))
        return prefixed_name(found, "key_", input_name(found, key->pin).text);
    int number = 0;
    for (int i = 0; i <= index; i++)
        number += found->keys.list[i].pin == key->pin && is_key(&found->keys.list[i]);
    phrase name;
    snprintf(name.text, sizeof name.text, "key%d", number);
    return name;
}

bool has_key_on(const results *found, int pin)
{
    bool has_key = false;
    for (const reaction *each = found->keys.list; each < found->keys.list + found->keys.count;
         each++)
        has_key |= each->pin == pin && is_key(each);
    return has_key;
}

bool is_plain_ladder(const results *found, int pin)
{
    return has_key_on(found, pin) && pins_have(found->keys.analog, pin) &&
           found->board.rest_mv[pin] == SUPPLY_MV;
}

static const char *separator(const text_buffer *out, size_t start)
{
    return out->size > start ? "; " : "";
}

static void describe_steps(const output *each, bool is_pin, text_buffer *out)
{
    put(out, "%s with the line rate", is_pin ? "switches" : "changes");
    for (int i = 0; i < each->step_count && each->step_count < MAX_RATE_STEPS; i++) {
        put(out, i ? ", " : ": ");
        if (is_pin)
            put(out, "%s", level_name(each->steps[i].value));
        else
            put(out, "%d", each->steps[i].value);
        if (i)
            put(out, " by %d kHz", (each->steps[i].from_hz + 999) / 1000);
    }
}

static void describe_states(const output *each, bool is_pin, text_buffer *out)
{
    static const char *const names[STATE_COUNT] = {"on", "standby", "suspend", "off"};
    put(out, "follows DPMS:");
    for (int state = 0; state < STATE_COUNT; state++) {
        put(out, "%s %s ", state ? "," : "", names[state]);
        if (is_pin)
            put(out, "%s", level_name(each->states[state]));
        else
            put(out, "%d", each->states[state]);
    }
}

void describe_output(const results *found, int signal, text_buffer *out)
{
    const output *each = &found->outputs[signal];
    bool is_pin = signal < CHIP_MAX_PINS;
    size_t start = out->size;
    if (signal == mute_pin(found)) {
        put(out, "mutes the picture while %s", level_name(!found->picture.unmuted));
        return;
    }
    if (is_pin && pins_have(found->picture.blanking_pins, signal))
        put(out, "changes while a new mode is set up");
    if (memcmp(each->states, each->states + 1, STATE_COUNT - 1) != 0) {
        put(out, "%s", separator(out, start));
        describe_states(each, is_pin, out);
    }
    if (each->step_count > 1 && each->states[STATE_ON] != (is_pin ? BLINKS : -1)) {
        put(out, "%s", separator(out, start));
        describe_steps(each, is_pin, out);
    }
    if (out->size == start && each->start_pulse)
        put(out, "is %s for %s s after power-up, perhaps to degauss",
            level_name(!each->states[STATE_ON]), seconds_of(each->start_pulse).text);
    for (int i = 0; i < found->keys.count; i++)
        if (found->keys.list[i].signal == signal && found->keys.list[i].role == INPUT_IS_KEY)
            put(out, "%sis changed by %s", separator(out, start), key_name(found, i).text);
    if (out->size == start && is_pin)
        put(out, "is %s with a picture", level_name(each->states[STATE_ON]));
    else if (out->size == start)
        put(out, "is at %d with a picture", each->states[STATE_ON]);
}

void read_osd(crtmcu *machine, char *text, size_t size)
{
    part *osd = machine ? part_list_first(&machine->board.parts, &mtv021_kind) : NULL;
    size_t length = 0;
    for (const char *c = osd ? mtv021_text(osd) : ""; *c && length + 4 < size; c++) {
        uint8_t byte = (uint8_t)*c;
        if (byte == '\n' && c[1]) {
            memcpy(text + length, " / ", 3);
            length += 3;
        } else if (byte >= 0xC0) {
            text[length++] = '#';
        } else if (byte >= ' ' && byte < 0x80 && !(byte == ' ' && c[1] == ' ')) {
            text[length++] = *c;
        }
    }
    text[length] = '\0';
}

void put_quoted(text_buffer *out, const char *text)
{
    put(out, "\"");
    for (const char *c = text; *c; c++) {
        if (*c == '\n')
            put(out, "\\n");
        else
            put(out, "%s%c", *c == '"' || *c == '\\' ? "\\" : "", (uint8_t)*c < ' ' ? '?' : *c);
    }
    put(out, "\"");
}

void put_wrapped(text_buffer *out, const char *first, const char *rest, const char *words)
{
    for (const char *prefix = first; words && *words; prefix = rest) {
        size_t room = LINE_WIDTH - strlen(prefix);
        size_t length = strcspn(words, "\n");
        if (length > room) {
            for (length = room; length && words[length] != ' ';)
                length--;
            length = length ? length : strcspn(words, " \n");
        }
        put(out, "%s%.*s\n", prefix, (int)length, words);
        words += length + (words[length] != '\0');
    }
}
