#include "settings.h"

#include "../extended/profile.h"
#include "../extended/writable_edid.h"
#include "../mode.h"
#include "../picture.h"
#include "controls.h"
#include "ddc_ci.h"
#include "eeprom.h"

#include <stddef.h>

enum { SLOTS = 56, KEYS_PER_PAGE = 4, RECORDS_AT = 256, SAVE_TICKS = 200 };

/* The extended build has its store in the last slots, and a profile's own defaults. */
#ifdef EXTENDED
#define USABLE_SLOTS profile_slot_count
#define DEFAULT_OF(index) profile_controls[index]
#else
#define USABLE_SLOTS SLOTS
#define DEFAULT_OF(index) CONTROL_DEFAULT
#endif

/* Anything else in the directory is a free slot. */
enum { MIN_H = 500, MAX_H = 26000, MIN_V = 1000, MAX_V = 26000 };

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
static bool needs_rescan;

/*
 * The mode has been looked up since it last became steady. A reading that only strays from the key,
 * as the first of a changing signal may, must not start a search that would delay the mute.
 */
static bool is_looked_up;

static bool read_page(uint16_t address)
{
    SERVE_WRITABLE_EDID();
    if (!eeprom_read(address))
        needs_rescan = true;
    return !needs_rescan;
}

/* With the key in it, a record that is left from a slot's last mode is not valid. */
static uint16_t crc_of_page(void)
{
    uint16_t crc = eeprom_crc(0xFFFF, (const uint8_t *)&key, sizeof key);
    return eeprom_crc(crc, eeprom_data, offsetof(record, crc));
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

/* Finds the newest valid record, so that the next save follows it. Returns false without one. */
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

static void set_default_controls(void)
{
    uint8_t i;
    for (i = 0; i < CONTROL_COUNT; ++i)
        controls[i] = DEFAULT_OF(i);
}

static void load_no_mode(void)
{
    set_default_controls();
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
    ddc_ci_answer_question();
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
    return h < MIN_H || h > MAX_H || entry->v < MIN_V || entry->v > MAX_V;
}

/*
 * Picks the key's own slot, or else the first that is free, or else one by its rates. A full
 * directory takes longer to search than a host waits for a reply, so it can answer between pages.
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
    for (each = 1; each < USABLE_SLOTS; ++each) {
        if (each == 1 || each % KEYS_PER_PAGE == 0) {
            if (answering)
                ddc_ci_answer_question();
            if (!read_page(each / KEYS_PER_PAGE * EEPROM_PAGE))
                break;
        }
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
        slot = 1 + (key.h + key.v) % (USABLE_SLOTS - 1);
}

void settings_follow_mode(void)
{
    is_looked_up &= mode_is_steady;
    if (is_looked_up || !mode_is_steady || !picture_is_in_range())
        return;
    is_looked_up = true;
    if (is_key_of(&key, &mode_sync))
        return;
    if (ticks_to_save)
        settings_save();
    ticks_to_save = 0;
    needs_rescan = false;
    key.h = mode_sync.h_rate | (mode_sync.flags & SYNC_H_POSITIVE ? KEY_H_POSITIVE : 0);
    key.v = mode_sync.v_rate;
    find_slot(true);
    ddc_ci_answer_question();
    if (!is_listed || !read_slot(true))
        start_from_no_mode();
    ddc_ci_answer_question();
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
    if (needs_rescan) {
        needs_rescan = false;
        if (slot)
            find_slot(false);
        read_slot(false);
    }
    needs_rescan = needs_rescan || !write_record();
    ticks_to_save = needs_rescan ? SAVE_TICKS : 0;
}

void settings_adjust(uint8_t index, uint8_t value)
{
    controls[index] = value;
    control_apply(index);
    ticks_to_save = SAVE_TICKS;
}

void settings_reset_mode(void)
{
    set_default_controls();
    settings_save();
    controls_apply_all();
}

/* Fills the page buffer with $FF. Returns true if it held anything else. */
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
    is_looked_up = false;
    is_listed = true;
    load_no_mode();
    settings_reset_mode();
    for (address = 0; address < SLOTS * sizeof key && eeprom_read(address);
         address += EEPROM_PAGE) {
        if (blank_page())
            eeprom_write(address, EEPROM_PAGE);
        SERVE_WRITABLE_EDID();
    }
}

void settings_update(void)
{
    if (ticks_to_save && !--ticks_to_save)
        settings_save();
}
