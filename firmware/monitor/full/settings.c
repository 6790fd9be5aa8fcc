#include "settings.h"

#include "../mode.h"
#include "controls.h"
#include "ddc_ci.h"
#include "eeprom.h"

#include <stddef.h>

enum { SLOTS = 56, KEYS_PER_PAGE = 4, RECORDS_AT = 256, SAVE_TICKS = 200 };

/* Anything else in the directory is a free slot. */
enum { LEAST_H = 500, MOST_H = 26000, LEAST_V = 1000, MOST_V = 26000 };

#define KEY_H_POSITIVE 0x8000U

/* Composite sync has no Vsync polarity, and Hsync's is enough to tell the usual modes apart. */
typedef struct mode_key {
    uint16_t h; /* the rate, and KEY_H_POSITIVE */
    uint16_t v;
} mode_key;

typedef struct record {
    uint8_t controls[CONTROL_COUNT];
    uint8_t sequence;
    uint16_t crc;
} record;

#define page_record ((record *)eeprom_data)
#define page_keys ((mode_key *)eeprom_data)

/* Slot 0 is for no mode. Its key is 0, and is not in the directory. */
static uint8_t slot;
static mode_key key;
static bool is_listed;
static uint8_t newest_copy;
static uint8_t sequence;
static uint8_t ticks_to_save;

/* A transfer has failed, so the slot and its newest copy must be found again before a save. */
static bool in_doubt;

static bool read_page(uint16_t address)
{
    if (!eeprom_read(address))
        in_doubt = true;
    return !in_doubt;
}

static uint16_t add_to_crc(uint16_t crc, const uint8_t *bytes, uint8_t count)
{
    uint8_t mixed;
    for (; count; --count) {
        mixed = crc >> 8 ^ *bytes++;
        mixed ^= mixed >> 4;
        crc = crc << 8 ^ (uint16_t)mixed << 12 ^ (uint16_t)mixed << 5 ^ mixed;
    }
    return crc;
}

/* With the key in it, a record that is left from a slot's last mode is not valid. */
static uint16_t crc_of_page(void)
{
    uint16_t crc = add_to_crc(0xFFFF, (const uint8_t *)&key, sizeof key);
    return add_to_crc(crc, eeprom_data, offsetof(record, crc));
}

static bool page_is_valid(void)
{
    uint8_t i;
    for (i = 0; i < CONTROL_COUNT; ++i)
        if (page_record->controls[i] > CONTROL_MAX)
            return false;
    return page_record->crc == crc_of_page();
}

static uint16_t address_of(uint8_t copy)
{
    return RECORDS_AT + (slot * 2 + copy) * EEPROM_PAGE;
}

static void copy_controls(uint8_t *to, const uint8_t *from)
{
    uint8_t i;
    for (i = 0; i < CONTROL_COUNT; ++i)
        to[i] = from[i];
}

/* Finds the newest valid record, so that the next save outranks it. False if there is none. */
static bool read_slot(bool take_controls)
{
    uint8_t copy;
    bool found = false;
    for (copy = 0; copy < 2 && read_page(address_of(copy)); ++copy) {
        if (!page_is_valid() || (found && (uint8_t)(page_record->sequence - sequence) >= 0x80))
            continue;
        found = true;
        newest_copy = copy;
        sequence = page_record->sequence;
        if (take_controls)
            copy_controls(controls, page_record->controls);
    }
    return found;
}

static void set_usual_controls(void)
{
    uint8_t i;
    for (i = 0; i < CONTROL_COUNT; ++i)
        controls[i] = CONTROL_USUAL;
}

static void load_no_mode(void)
{
    set_usual_controls();
    slot = 0;
    key.h = 0;
    key.v = 0;
    read_slot(true);
}

/* The slot may still hold records of this mode, from before a return to factory defaults. */
static void start_from_no_mode(void)
{
    uint8_t own_slot = slot;
    mode_key own_key;
    own_key = key;
    load_no_mode();
    slot = own_slot;
    key = own_key;
    read_slot(false);
}

void settings_init(void)
{
    is_listed = true;
    load_no_mode();
    controls_apply_all();
}

static bool is_key_of(const mode_key *entry, const sync_reading *sync)
{
    return !(entry->h & KEY_H_POSITIVE) == !(sync->flags & SYNC_H_POSITIVE) &&
           has_rates(sync, entry->h & ~KEY_H_POSITIVE, entry->v);
}

static bool is_free(const mode_key *entry)
{
    uint16_t h = entry->h & ~KEY_H_POSITIVE;
    return h < LEAST_H || h > MOST_H || entry->v < LEAST_V || entry->v > MOST_V;
}

/*
 * The key's own slot; else the first that is free; else one that its rates pick. A full directory
 * takes longer to search than a host waits for a reply.
 */
static void find_slot(bool answering)
{
    uint8_t each;
    const mode_key *entry;
    sync_reading wanted;
    wanted.h_rate = key.h & ~KEY_H_POSITIVE;
    wanted.v_rate = key.v;
    wanted.flags = key.h & KEY_H_POSITIVE ? SYNC_H_POSITIVE : 0;
    slot = 0;
    for (each = 1; each < SLOTS; ++each) {
        if (answering)
            ddc_ci_answer_question();
        if ((each == 1 || each % KEYS_PER_PAGE == 0) &&
            !read_page(each / KEYS_PER_PAGE * EEPROM_PAGE))
            break;
        entry = page_keys + each % KEYS_PER_PAGE;
        if (is_key_of(entry, &wanted)) {
            slot = each;
            key = *entry;
            is_listed = true;
            return;
        }
        if (!slot && is_free(entry))
            slot = each;
    }
    is_listed = false;
    if (!slot)
        slot = 1 + (key.h + key.v) % (SLOTS - 1);
}

void settings_follow_mode(void)
{
    if (is_key_of(&key, &mode_sync))
        return;
    if (ticks_to_save)
        settings_save();
    ticks_to_save = 0;
    in_doubt = false;
    key.h = mode_sync.h_rate | (mode_sync.flags & SYNC_H_POSITIVE ? KEY_H_POSITIVE : 0);
    key.v = mode_sync.v_rate;
    find_slot(true);
    if (!is_listed || !read_slot(true))
        start_from_no_mode();
    controls_apply_all();
}

static bool write_record(void)
{
    copy_controls(page_record->controls, controls);
    page_record->sequence = sequence + 1;
    page_record->crc = crc_of_page();
    if (!eeprom_write(address_of(newest_copy ^ 1), EEPROM_PAGE))
        return false;
    newest_copy ^= 1;
    ++sequence;
    if (!is_listed) {
        *page_keys = key;
        is_listed = eeprom_write(slot * sizeof key, sizeof key);
    }
    return is_listed;
}

void settings_save(void)
{
    if (in_doubt) {
        in_doubt = false;
        if (slot)
            find_slot(false);
        read_slot(false);
    }
    in_doubt = in_doubt || !write_record();
    ticks_to_save = in_doubt ? SAVE_TICKS : 0;
}

void settings_adjust(uint8_t index, uint8_t value)
{
    controls[index] = value;
    control_apply(index);
    ticks_to_save = SAVE_TICKS;
}

void settings_reset_mode(void)
{
    set_usual_controls();
    settings_save();
    controls_apply_all();
}

/* True if there was anything in it. */
static bool blank_page(void)
{
    uint8_t i;
    uint8_t all = 0xFF;
    for (i = 0; i < EEPROM_PAGE; ++i) {
        all &= eeprom_data[i];
        eeprom_data[i] = 0xFF;
    }
    return all != 0xFF;
}

/* The mode is looked up again at the next tick. */
void settings_reset_all(void)
{
    uint8_t address;
    is_listed = true;
    load_no_mode();
    settings_reset_mode();
    for (address = 0; address < SLOTS * sizeof key && eeprom_read(address); address += EEPROM_PAGE)
        if (blank_page())
            eeprom_write(address, EEPROM_PAGE);
}

void settings_update(void)
{
    if (ticks_to_save && !--ticks_to_save)
        settings_save();
}
