#include "format/clone/feature_lines.h"

#include "format/clone/capabilities.h"
#include "format/text.h"

#include <string.h>

/* These codes have their values printed in a form of their own. */
enum { VCP_TEMPERATURE = 0x0C, VCP_H_RATE = 0xAC, VCP_V_RATE = 0xAE, VCP_LEVEL = 0xC9 };

/* Returns what follows the first `mark` in the text, or NULL. */
static const char *after(const char *text, const char *mark)
{
    for (; *text; text++)
        if (text_take(&text, mark))
            return text;
    return NULL;
}

/* Takes up to four hex digits. `cursor` may point at NULL, as it may for take_decimal(). */
static bool take_hex(const char **cursor, uint32_t *value)
{
    size_t count = *cursor ? text_hex_run(*cursor) : 0;
    if (!count || count > 4)
        return false;
    for (*value = 0; count--; ++*cursor)
        *value = *value * 16 + (uint32_t)text_hex_digit(**cursor);
    return true;
}

static bool take_decimal(const char **cursor, uint32_t *value)
{
    if (!*cursor)
        return false;
    *cursor = text_skip_spaces(*cursor);
    return text_take_number(cursor, value);
}

static bool take_word_value(const char **cursor, uint32_t *value)
{
    return take_decimal(cursor, value) && *value <= UINT16_MAX;
}

static feature_facts *take_code(feature_reader *self, const char **cursor)
{
    uint32_t code = 0;
    if (!*cursor || text_hex_run(*cursor) != 2 || !take_hex(cursor, &code))
        return NULL;
    return &self->profile->facts[code];
}

static bool add(feature_reader *self, feature_facts *facts, uint32_t reply, uint32_t mask)
{
    facts_add_reply(facts, reply, mask);
    self->found++;
    return true;
}

static bool refuse(feature_reader *self, feature_facts *facts)
{
    facts->is_refused = true;
    self->refused++;
    return true;
}

/* ---- getvcp, probe and interrogate ---- */

/* "mh=0x00, ml=0x64, sh=0x00, sl=0x32", or some of the four. */
static bool read_named_bytes(feature_reader *self, feature_facts *facts, const char *text)
{
    static const char *const marks[][2] = {
        {"sl=0x", "sl: 0x"}, {"sh=0x", "sh: 0x"}, {"ml=0x", "ml: 0x"}, {"mh=0x", "mh: 0x"}};
    uint32_t reply = 0;
    uint32_t mask = 0;
    for (unsigned i = 0; i < 4; i++) {
        const char *at = after(text, marks[i][0]);
        at = at ? at : after(text, marks[i][1]);
        uint32_t byte = 0;
        if (take_hex(&at, &byte) && byte <= UINT8_MAX) {
            reply |= byte << 8 * i;
            mask |= REPLY_SL << 8 * i;
        }
    }
    return mask && add(self, facts, reply, mask);
}

static bool read_continuous(feature_reader *self, feature_facts *facts, const char *text)
{
    const char *current = after(text, "current value =");
    const char *limit = after(text, "max value =");
    uint32_t value = 0;
    uint32_t maximum = 0;
    return take_word_value(&current, &value) && take_word_value(&limit, &maximum) &&
           add(self, facts, maximum << 16 | value, REPLY_WHOLE);
}

/* "6500 K (0x05), Tolerance: 2% (0x02)", "Value: 0x01" or "0x006f". */
static bool read_hex_value(feature_reader *self, feature_facts *facts, const char *text)
{
    const char *at = after(text, "0x");
    bool is_word = at && text_hex_run(at) == 4;
    uint32_t value = 0;
    uint32_t tolerance = 0;
    if (!take_hex(&at, &value))
        return false;
    at = after(at, "tolerance") ? after(at, "(0x") : NULL;
    if (take_hex(&at, &tolerance))
        facts_add_reply(facts, tolerance << 24, REPLY_MH);
    return add(self, facts, value, is_word ? REPLY_VALUE : REPLY_SL);
}

/* "2.1", "3124 hz", "84.97 hz", "3000 + 70 * (feature 0B ...)" or "50 degree(s) Kelvin". */
static bool read_decimal_value(feature_reader *self, feature_facts *facts, const char *text)
{
    ptrdiff_t code = facts - self->profile->facts;
    uint32_t value = 0;
    uint32_t fraction = 0;
    if (!text_take(&text, "Invalid value:") && code == VCP_TEMPERATURE)
        text_take(&text, "3000 +");
    if (!take_decimal(&text, &value))
        return false;
    if (text_take(&text, ".") && text_take_number(&text, &fraction)) {
        if (code == VCP_V_RATE)
            value = value * 100 + fraction;
        else if (code == VCP_VERSION || code == VCP_LEVEL)
            value = value << 8 | (fraction & UINT8_MAX);
    }
    bool is_rate = code == VCP_H_RATE || code == VCP_V_RATE;
    /* A rate has a third byte in the maximum's place, which is 0 unless a line has given it. */
    bool sets_maximum = is_rate && (value > UINT16_MAX || !(facts->known & REPLY_ML));
    return add(self, facts, value, sets_maximum ? REPLY_WHOLE : REPLY_VALUE);
}

/* "VCP code 0x10 (Brightness      ): current value =    50, max value =   100" */
static bool read_interpreted(feature_reader *self, const char *line)
{
    const char *at = after(line, "VCP code 0x");
    feature_facts *facts = take_code(self, &at);
    const char *text = facts ? after(at, "):") : NULL;
    if (!text)
        return false;
    text = text_skip_spaces(text);
    if (text_take(&text, "Unsupported feature"))
        return refuse(self, facts);
    if (text_take(&text, "Cannot determine"))
        return add(self, facts, REPLY_WHOLE, REPLY_WHOLE);
    /* These are failures, in which a number is a status and not the feature's value. */
    if (after(text, "DDCRC") || after(text, "status code") || after(text, "error"))
        return true;
    /* A scan prints "Write-only feature" without asking the monitor, so that line says nothing. */
    if (!read_continuous(self, facts, text) && !read_named_bytes(self, facts, text) &&
        !read_hex_value(self, facts, text))
        read_decimal_value(self, facts, text);
    return true;
}

/* "Raw value: opcode=0x10, mh=0x00, ml=0x64, sh=0x00, sl=0x32, ..." */
static bool read_raw(feature_reader *self, const char *line)
{
    const char *at = after(line, "Raw value: opcode=0x");
    feature_facts *facts = take_code(self, &at);
    return facts && read_named_bytes(self, facts, at);
}

/* ---- getvcp --brief, and dumpvcp ---- */

/* " x00 x00 x02 x01". They are the last bytes of the reply. */
static bool read_brief_bytes(feature_reader *self, feature_facts *facts, const char *at)
{
    uint32_t reply = 0;
    uint32_t mask = 0;
    uint32_t byte = 0;
    for (at = text_skip_spaces(at);
         text_take(&at, "x") && take_hex(&at, &byte) && byte <= UINT8_MAX;
         at = text_skip_spaces(at)) {
        reply = reply << 8 | byte;
        mask = mask << 8 | REPLY_SL;
    }
    return mask && add(self, facts, reply, mask);
}

/* "VCP 10 C 50 100", "VCP 60 SNC x0f", "VCP DF CNC x00 x00 x02 x01", "VCP 04 ERR", "VCP 10 50" */
static bool read_brief(feature_reader *self, const char *line)
{
    const char *at = strstr(line, "VCP ");
    if (!at || (at > line && !strchr(" `\"'", at[-1])))
        return false;
    at = text_skip_spaces(at + strlen("VCP"));
    feature_facts *facts = take_code(self, &at);
    if (!facts || *at != ' ')
        return false;
    uint32_t value = 0;
    uint32_t maximum = 0;
    at = text_skip_spaces(at);
    if (text_take(&at, "ERR"))
        return refuse(self, facts);
    if (text_take(&at, "SNC ") || text_take(&at, "CNC "))
        return read_brief_bytes(self, facts, at);
    if (text_take(&at, "T x"))
        return add(self, facts, 0, 0);
    if (text_take(&at, "C "))
        return take_word_value(&at, &value) && take_word_value(&at, &maximum) &&
               add(self, facts, maximum << 16 | value, REPLY_WHOLE);
    return take_word_value(&at, &value) && !at[strspn(at, " `")] &&
           add(self, facts, value, REPLY_VALUE);
}

static bool read_version(feature_reader *self, const char *line)
{
    bool is_answer = text_take(&line, "VCP_VERSION ");
    if (!is_answer && !text_take(&line, "MCCS version:"))
        return false;
    uint16_t version = capabilities_parse_version(line);
    if (version && is_answer)
        facts_add_reply(&self->profile->facts[VCP_VERSION], version, REPLY_VALUE);
    else if (version && !self->profile->mccs_version)
        self->profile->mccs_version = version;
    return true;
}

/* ---- capabilities, as ddcutil interprets them ---- */

static void read_listed_bytes(feature_facts *facts, const char *at)
{
    uint32_t value = 0;
    for (at = text_skip_spaces(at); text_hex_run(at) == 2 && take_hex(&at, &value);
         at = text_skip_spaces(at))
        facts_add_listed(facts, (uint8_t)value);
}

/* "Feature: 60 (Input Source)", and under it "Values: 01 03" or lines such as "0f: DisplayPort". */
static bool read_listing(feature_reader *self, const char *line)
{
    feature_facts *listed = self->listed;
    const char *at = line;
    if (text_take(&at, "Feature: ")) {
        self->listed = take_code(self, &at);
        return self->listed && *text_skip_spaces(at) == '(' && add(self, self->listed, 0, 0);
    }
    if (listed && text_take(&at, "Values") && (at = after(at, ":")))
        read_listed_bytes(listed, at);
    else if (listed && text_hex_run(line) == 2 && line[2] == ':' && line[3] == ' ')
        read_listed_bytes(listed, line);
    else if (*line)
        self->listed = NULL;
    return self->listed && *line;
}

/* ---- ddccontrol ---- */

/* "Control 0x10: +/80/100 C [Brightness]", with a minus for one that is not supported. */
static bool read_control(feature_reader *self, const char *line)
{
    const char *at = after(line, "Control 0x");
    feature_facts *facts = take_code(self, &at);
    uint32_t value = 0;
    uint32_t maximum = 0;
    if (facts && text_take(&at, ": -/"))
        return refuse(self, facts);
    return facts && text_take(&at, ": +/") && take_word_value(&at, &value) && text_take(&at, "/") &&
           take_word_value(&at, &maximum) && add(self, facts, maximum << 16 | value, REPLY_WHOLE);
}

bool feature_line_read(feature_reader *self, const char *line)
{
    line = text_skip_spaces(line);
    return read_listing(self, line) || read_raw(self, line) || read_interpreted(self, line) ||
           read_brief(self, line) || read_version(self, line) || read_control(self, line);
}
