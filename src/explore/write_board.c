/* The board file. */
#include "explore/wording.h"

#include <string.h>

enum { PULL_UP_OHMS = 10000, HEX_PER_LINE = 64 };

/* This pull-down rests a ladder at 3.44 V, within the linear range of Novatek's ADCs. */
enum { PULL_DOWN_OHMS = 22000, MAX_IDLE_MV_WITH_PULL_DOWN = 3250 };

static void put_comment(text_buffer *out, text_buffer *words)
{
    put_wrapped(out, "-- ", "-- ", words->chars);
    out->has_failed |= words->has_failed;
    text_buffer_free(words);
}

static void put_value(text_buffer *out, const char *value, size_t size)
{
    bool is_number =
        *value >= '0' && *value <= '9' && size < HEX_PER_LINE && !memchr(value, ':', size);
    if (is_number) {
        put(out, "%.*s", (int)size, value);
        return;
    }
    put(out, "\"");
    for (size_t at = 0; at < size; at += HEX_PER_LINE)
        put(out, "%s%.*s", size > HEX_PER_LINE ? "\\z\n  " : "",
            (int)(size - at < HEX_PER_LINE ? size - at : HEX_PER_LINE), value + at);
    put(out, "\"");
}

/* Turns "KIND,NAME=VALUE,..." into a call of part(). */
static void put_part(text_buffer *out, const char *name, const char *spec)
{
    size_t length = strcspn(spec, ",");
    put(out, "part(\"%s\", \"%.*s\", {", name, (int)length, spec);
    for (bool is_first = true; spec[length]; is_first = false) {
        spec += length + 1;
        length = strcspn(spec, ",");
        size_t key = strcspn(spec, "=");
        put(out, "%s %.*s = ", is_first ? "" : ",", (int)key, spec);
        put_value(out, spec + key + 1, length - key - 1);
    }
    put(out, " })\n");
}

static void write_devices(const results *found, text_buffer *out)
{
    const recipe *plan = &found->board;
    bool takes_ddc_pins = pins_have(recipe_bus_pins(plan), plan->variant->family->buses[0].scl);
    if (plan->uses_second_channel)
        put(out, "\n-- The EDID is served on the second channel.\n"
                 "part(\"connector\", \"connector\", { scl = \"SCL1\", sda = \"SDA1\" })\n");
    else if (takes_ddc_pins && !found->ddc.serves_edid && !found->has_users_connector)
        put(out, "\n-- The DDC pins carry an internal bus, so the connector is taken off them.\n"
                 "part(\"connector\", \"connector\", { ddc = false })\n");
    for (int i = 0; i < plan->device_count; i++) {
        text_buffer words = {0};
        text_buffer evidence = {0};
        text_buffer spec = {0};
        bool is_guess = describe_device(found, i, &words, &evidence);
        put(&words, "%s. %s", is_guess ? " (a guess)" : "", evidence.size ? evidence.chars : "");
        put(out, "\n");
        put_comment(out, &words);
        device_write_spec(plan, i, &spec);
        out->has_failed |= spec.has_failed;
        if (!spec.has_failed)
            put_part(out, part_name(found, device_name(plan, i).text).text, spec.chars);
        text_buffer_free(&evidence);
        text_buffer_free(&spec);
    }
}

static void comment_on_key(const results *found, const reaction *key, const char *indent,
                           text_buffer *out)
{
    text_buffer words = {0};
    if (key->role == INPUT_IS_POWER_KEY)
        put(&words, "It switches the monitor off and on.");
    else if (!*key->effect)
        put(&words, "A guess: it shares code with the other keys, but changed nothing.");
    else if (key->needs_opener && found->keys.opener >= 0)
        put(&words, "After %s, it %s.", key_name(found, found->keys.opener).text, key->effect);
    else
        put(&words, "It %s.", key->effect);
    put_wrapped(out, indent, indent, words.chars);
    text_buffer_free(&words);
}

static void write_ladder(const results *found, int pin, text_buffer *out)
{
    bool has_pull_down = found->keys.idle_from_mv[pin] <= MAX_IDLE_MV_WITH_PULL_DOWN &&
                         found->board.press.pin != pin;
    put(out,
        "\n-- The voltages of these keys were found; the resistors are made up to give them.\n");
    put(out, "part(\"%s\", \"keys\", {\n  pin = \"%s\",\n  pull_up = %d,\n",
        ladder_part_name(found, pin).text, input_name(found, pin).text, PULL_UP_OHMS);
    if (has_pull_down)
        put(out, "  pull_down = %d,\n", PULL_DOWN_OHMS);
    for (int i = 0; i < found->keys.count; i++) {
        const reaction *key = &found->keys.list[i];
        if (key->pin != pin || !is_key(key))
            continue;
        double conductance = ((double)SUPPLY_MV / reaction_mv(key) - 1) / PULL_UP_OHMS -
                             (has_pull_down ? 1.0 / PULL_DOWN_OHMS : 0);
        comment_on_key(found, key, "  -- ", out);
        put(out, "  %s = %d, -- %s V\n", key_name(found, i).text,
            (int)(0.1 / conductance + 0.5) * 10, decimal_of(reaction_mv(key), 2).text);
    }
    put(out, "})\n");
}

/* The keys of a `keys` part can only pull down, so these are left to inputs. */
static void write_rising_ladder(const results *found, int pin, text_buffer *out)
{
    pin_label label = input_name(found, pin);
    put(out,
        "\n-- This ladder rests at 0 V. To press a key, give its voltage, as in --at 2s:%s=2.5V.\n",
        label.text);
    for (const reaction *key = found->keys.list; key < found->keys.list + found->keys.count;
         key++) {
        if (key->pin != pin || !is_key(key))
            continue;
        put(out, "-- %s V:\n", decimal_of(reaction_mv(key), 2).text);
        comment_on_key(found, key, "--   ", out);
    }
    if (found->board.variant->family->pins[pin].trait == PIN_OPEN_DRAIN)
        put(out, "custom(\"level_%s\"):drive(\"%s\", \"0V\")\n", label.text, label.text);
    else
        put(out, "part(\"rest_%s\", \"pull-down\", { pin = \"%s\" })\n", label.text, label.text);
}

static void write_pin(const results *found, int pin, text_buffer *out)
{
    const recipe *plan = &found->board;
    pin_label label = input_name(found, pin);
    if (pins_have(plan->tied_low, pin)) {
        put(out, "\n-- With this pin high, the firmware gets less far.\nwire(\"%s\", \"GND\")\n",
            label.text);
    } else if (!pins_have(found->keys.analog, pin)) {
        return;
    } else if (plan->rest_mv[pin] == 0 && has_key_on(found, pin)) {
        write_rising_ladder(found, pin, out);
    } else if (plan->rest_mv[pin] != SUPPLY_MV) {
        put(out, "\n-- With this input at the supply, the firmware gets less far.\n");
        put(out, "custom(\"level_%s\"):drive(\"%s\", \"%sV\")\n", label.text, label.text,
            decimal_of(plan->rest_mv[pin], 3).text);
    } else if (is_plain_ladder(found, pin)) {
        write_ladder(found, pin, out);
    } else {
        put(out, "\n-- The ADC reads this input, which would otherwise float at 0 V.\n");
        put(out, "part(\"rest_%s\", \"pull-up\", { pin = \"%s\" })\n", label.text, label.text);
    }
}

static void write_buttons(const results *found, text_buffer *out)
{
    for (int i = 0; i < found->keys.count; i++) {
        const reaction *key = &found->keys.list[i];
        if (!is_key(key) || pins_have(found->keys.analog, key->pin))
            continue;
        put(out, "\n");
        comment_on_key(found, key, "-- ", out);
        put(out, "part(\"%s\", \"button\", { pin = \"%s\"%s })\n", key_name(found, i).text,
            input_name(found, key->pin).text,
            found->board.rest_mv[key->pin] ? "" : ", active = \"high\"");
    }
}

static void write_press(const results *found, text_buffer *out)
{
    const power_press *press = &found->board.press;
    if (press->pin == NO_PIN_INDEX)
        return;
    pin_label label = input_name(found, press->pin);
    put(out, "\n-- The monitor starts switched off, so this presses its power key once.\n");
    put(out, "local finger = custom(\"%s\")\n", part_name(found, "finger").text);
    put(out, "finger:after(\"%dms\", function() finger:drive(\"%s\", \"%sV\") end)\n",
        (int)(press->time / MILLISECOND), label.text, decimal_of(press->millivolts, 3).text);
    put(out, "finger:after(\"%dms\", function() finger:drive(\"%s\", \"z\") end)\n",
        (int)((press->time + PRESS_TIME) / MILLISECOND), label.text);
}

static void write_outputs(const results *found, text_buffer *out)
{
    for (int signal = 0; signal < FIRST_DEVICE_SIGNAL; signal++) {
        bool is_mute = signal == mute_pin(found);
        if (!found->outputs[signal].is_used && !is_mute)
            continue;
        phrase pin = signal_name(&found->board, signal);
        text_buffer words = {0};
        put(&words, "%s ", pin.text);
        describe_output(found, signal, &words);
        put(&words, ".");
        put(out, "\n");
        put_comment(out, &words);
        put(out, "part(\"%s\", \"%s\", { pin = \"%s\"%s })\n", output_part_name(found, signal).text,
            signal < CHIP_MAX_PINS ? "line" : "filter", pin.text,
            is_mute && found->picture.unmuted ? ", active = \"low\"" : "");
    }
}

void write_board(const results *found, text_buffer *out)
{
    const recipe *plan = &found->board;
    const char *users = found->shop->options.board_source;
    text_buffer words = {0};
    put(&words,
        "A board for %s on the %s, found by `crtmcu explore`. report.md has the evidence.%s",
        found->name, plan->variant->info.title,
        found->picture.score ? "" : " The firmware shows no picture on it yet.");
    put_comment(out, &words);
    if (users)
        put(out, "\n-- What you gave with --board.\nlocal function given()\n%s\nend\ngiven()\n",
            users);
    for (size_t i = 0; i < plan->variant->family->reading_count; i++)
        if (plan->choices[i])
            put(out,
                "\n-- The firmware needs this reading of the datasheet.\nreading(\"%s\", \"%s\")\n",
                found->readings[i].id, found->readings[i].choices[plan->choices[i]].name);
    write_devices(found, out);
    for (int pin = 0; pin < plan->variant->family->pin_count; pin++)
        write_pin(found, pin, out);
    write_buttons(found, out);
    write_press(found, out);
    write_outputs(found, out);
}
