/* The scenario, which records what was found, so that a patched dump can be held against it. */
#include "explore/wording.h"

#include <string.h>

enum { MARGIN = 125 /* Rates are tried one part in this from a limit. */ };

static void write_helpers(const results *found, text_buffer *out)
{
    const assessment *picture = &found->picture;
    put(out, "-- What `crtmcu explore` saw this firmware do. Run it with `crtmcu test`.\n\n");
    put(out, "local IMAGE = ");
    put_quoted(out, found->shop->options.image_path);
    put(out, "\nlocal MODE = \"%s\"\n", first_mode(found->board.mode)->name);
    put(out, "local SETTLED = \"%dms\"\n\n", (int)(found->lit_time / MILLISECOND));
    put(out, "local function monitor(video)\n  return machine { image = IMAGE, ");
    if (found->shop->options.dump->load_at != CRTMCU_AT_END)
        put(out, "load_at = %d, ", (int)found->shop->options.dump->load_at);
    put(out, "chip = \"%s\", board = \"board.lua\", video = video }\nend\n\n",
        found->board.variant->info.name);
    put(out, "local function settled()\n  local m = monitor(MODE)\n  m:run(SETTLED)\n"
             "  return m\nend\n");
    if (!picture->score)
        return;
    put(out, "\nlocal function shows_picture(video)\n  local m = monitor(video)\n");
    if (mute_pin(found) != NO_PIN_INDEX && picture->mute_tells_range)
        put(out, "  m:run(SETTLED)\n  return m:signal(\"%s\") == 0\nend\n",
            output_part_name(found, picture->mute).text);
    else
        put(out,
            "  -- This instruction runs only as a picture comes up.\n"
            "  return (pcall(m.run_to, m, 0x%04X, SETTLED))\nend\n",
            picture->marker);
}

static void write_picture_tests(const results *found, text_buffer *out)
{
    const assessment *picture = &found->picture;
    if (mute_pin(found) != NO_PIN_INDEX) {
        phrase mute = output_part_name(found, picture->mute);
        put(out, "\ntest(\"it mutes without sync, and recovers\", function()\n"
                 "  local m = settled()\n");
        put(out, "  expect.equal(m:signal(\"%s\"), 0)\n  m:video(\"none\")\n", mute.text);
        put(out, "  m:wait(function() return m:signal(\"%s\") == 1 end, \"%dms\", \"the mute\")\n",
            mute.text, (int)(2 * picture->mute_delay / MILLISECOND) + 100);
        put(out, "  m:video(MODE)\n  m:run(SETTLED)\n  expect.equal(m:signal(\"%s\"), 0)\nend)\n",
            mute.text);
    }
    if (!picture->marker && (mute_pin(found) == NO_PIN_INDEX || !picture->mute_tells_range))
        return;
    put(out, "\ntest(\"it shows a picture\", function()\n  expect(shows_picture(MODE))\nend)\n");
    for (axis which = 0; which < AXIS_COUNT; which++) {
        for (int end = 0; found->ranges[which].is_known && end < END_COUNT; end++) {
            const rate_limit *limit = &found->ranges[which].ends[end];
            int outwards = (end == END_MAX ? 1 : -1) * limit->inside / MARGIN;
            if (!limit->outside)
                continue;
            put(out, "\ntest(\"its %s %s rate is %s %s\", function()\n",
                end == END_MAX ? "highest" : "lowest", which == AXIS_H ? "line" : "frame",
                decimal_of(limit->inside, 1).text, which == AXIS_H ? "kHz" : "Hz");
            put(out, "  expect(shows_picture(\"%s\"))\n  expect(not shows_picture(\"%s\"))\nend)\n",
                mode_on_axis(found, which, limit->inside - outwards).text,
                mode_on_axis(found, which, limit->outside + outwards).text);
        }
    }
}

static void put_key(const results *found, int index, bool is_held, text_buffer *out)
{
    const reaction *key = &found->keys.list[index];
    if (!pins_have(found->keys.analog, key->pin))
        put(out, "  m:input(\"%s=%s\")\n", key_name(found, index).text,
            is_held ? "pressed" : "released");
    else
        put(out, "  m:input(\"%s=%s\")\n", ladder_part_name(found, key->pin).text,
            is_held ? key_name(found, index).text : "none");
}

static void put_press(const results *found, int index, text_buffer *out)
{
    put_key(found, index, true, out);
    put(out, "  m:run(\"%dms\")\n", (int)(PRESS_TIME / MILLISECOND));
    put_key(found, index, false, out);
    put(out, "  m:run(\"%dms\")\n", (int)(KEY_REST_TIME / MILLISECOND));
}

static bool has_part(const results *found, int index)
{
    const reaction *key = &found->keys.list[index];
    return is_key(key) &&
           (!pins_have(found->keys.analog, key->pin) || is_plain_ladder(found, key->pin));
}

static void write_key_test(const results *found, int index, text_buffer *out)
{
    const reaction *key = &found->keys.list[index];
    const chip_family *family = found->board.variant->family;
    int opener = found->keys.opener;
    if (!has_part(found, index) || (key->signal == NO_SIGNAL && !key->code) ||
        (key->needs_opener && (opener < 0 || !has_part(found, opener))))
        return;
    put(out, "\ntest(\"%s on %s %s%s\", function()\n  local m = settled()\n",
        key_name(found, index).text, input_name(found, key->pin).text,
        key->signal == NO_SIGNAL ? "is noticed" : "changes ",
        key->signal == NO_SIGNAL ? "" : signal_name(&found->board, key->signal).text);
    if (key->needs_opener)
        put_press(found, opener, out);
    if (key->signal == NO_SIGNAL) {
        put_key(found, index, true, out);
        put(out, "  m:run_to(0x%04X, \"%dms\")\nend)\n", key->code,
            (int)(PRESS_TIME / MILLISECOND));
        return;
    }
    bool is_pin = key->signal < CHIP_MAX_PINS;
    const char *method = is_pin ? "pin" : "register";
    const char *name =
        is_pin ? family->pins[key->signal].name
               : family->registers[family->pwms[key->signal - FIRST_PWM_SIGNAL].address].name;
    put_press(found, index, out);
    put(out, "  expect.equal(m:%s(\"%s\"), %d)\nend)\n", method, name, key->value);
}

static void write_dpms_test(const results *found, int state, text_buffer *out)
{
    static const char *const names[STATE_COUNT] = {"on", "standby", "suspend", "off"};
    int count = 0;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++) {
        const output *each = &found->outputs[pin];
        if (!each->is_used || each->states[state] > 1 ||
            each->states[state] == each->states[STATE_ON])
            continue;
        if (count++ == 0)
            put(out,
                "\ntest(\"its outputs follow DPMS %s\", function()\n  local m = settled()\n"
                "  m:video(MODE .. \",%s\")\n  m:run(\"%dms\")\n",
                names[state], names[state], (int)(found->state_times[state] / MILLISECOND));
        put(out, "  expect.equal(m:pin(\"%s\"), %d)\n", signal_name(&found->board, pin).text,
            each->states[state]);
    }
    if (count)
        put(out, "end)\n");
}

static void write_ddc_tests(const results *found, text_buffer *out)
{
    const ddc_results *ddc = &found->ddc;
    if (ddc->serves_edid) {
        put(out, "\ntest(\"it serves its EDID\", function()\n  local m = settled()\n"
                 "  -- The first transfer may only end DDC1.\n"
                 "  m:i2c(\"w1@0x50 0 r128\")\n  m:run(\"50ms\")\n"
                 "  expect.equal(m:i2c(\"w1@0x50 0 r128\"), {");
        for (int i = 0; i < EDID_BLOCK; i++)
            put(out, "%s0x%02X,", i % 16 ? " " : "\n    ", ddc->edid[i]);
        put(out, "\n  })\nend)\n");
    }
    if (ddc->feature)
        put(out,
            "\ntest(\"it answers over DDC/CI\", function()\n"
            "  local m = settled()\n"
            "  -- The first transfer may only end DDC1.\n"
            "  m:i2c(\"w1@0x50 0 r128\")\n  m:run(\"50ms\")\n"
            "  expect.equal(m:get_vcp(0x%02X), %d)\nend)\n",
            ddc->feature, ddc->feature_value);
}

void write_scenario(const results *found, text_buffer *out)
{
    write_helpers(found, out);
    if (found->picture.score)
        write_picture_tests(found, out);
    else if (!found->picture.has_crashed)
        put(out,
            "\ntest(\"it gets as far as $%04X\", function()\n"
            "  monitor(MODE):run_to(0x%04X, SETTLED)\nend)\n",
            found->picture.pc, found->picture.pc);
    else
        put(out, "\ntest(\"it meets an undefined opcode\", function()\n"
                 "  expect(not pcall(settled))\nend)\n");
    for (int i = 0; i < found->keys.count; i++)
        write_key_test(found, i, out);
    for (int state = STATE_STANDBY; state < STATE_COUNT; state++)
        write_dpms_test(found, state, out);
    write_ddc_tests(found, out);
}
