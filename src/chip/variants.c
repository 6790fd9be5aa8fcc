#include "chip/bare_cpu.h"
#include "chip/family.h"
#include "chip/nt6862/table.h"
#include "chip/nt68p61a/table.h"
#include "chip/wt6016/table.h"
#include "format/text.h"

#include <string.h>

enum { KB = 1024 };

/* clang-format off */
static const chip_variant variants[] = {
    {{"nt68f62", "NT68F62", "nt6862", "flash", 0x8000, 32 * KB, 0x0080, 512, 40},
     &nt6862_family, FEATURE_FLASH, &nt68f62_analog, &nt68f62_limits},
    {{"nt68f62u", "NT68F62U", "nt6862", "flash", 0x8000, 32 * KB, 0x0080, 512, 42},
     &nt6862_family, FEATURE_FLASH, &nt68f62_analog, &nt68f62_limits},
    {{"nt6862", "NT6862", "nt6862", "OTP", 0x8000, 32 * KB, 0x0080, 512, 40},
     &nt6862_family, FEATURE_OTP, &nt6862_analog, &nt6862_limits},
    {{"nt6862u", "NT6862U", "nt6862", "OTP", 0x8000, 32 * KB, 0x0080, 512, 42},
     &nt6862_family, FEATURE_OTP, &nt6862_analog, &nt6862_limits},
    {{"nt6862-24k", "NT6862-24K", "nt6862", "OTP", 0xA000, 24 * KB, 0x0080, 512, 40},
     &nt6862_family, FEATURE_OTP, &nt6862_analog, &nt6862_limits},
    {{"nt6862u-24k", "NT6862U-24K", "nt6862", "OTP", 0xA000, 24 * KB, 0x0080, 512, 42},
     &nt6862_family, FEATURE_OTP, &nt6862_analog, &nt6862_limits},
    {{"nt6862-16k", "NT6862-16K", "nt6862", "OTP", 0xC000, 16 * KB, 0x0080, 512, 40},
     &nt6862_family, FEATURE_OTP, &nt6862_analog, &nt6862_limits},
    {{"nt6862u-16k", "NT6862U-16K", "nt6862", "OTP", 0xC000, 16 * KB, 0x0080, 512, 42},
     &nt6862_family, FEATURE_OTP, &nt6862_analog, &nt6862_limits},
    {{"nt68p61a", "NT68P61A", "nt68p61a", "OTP", 0xA000, 24 * KB, 0x0080, 256, 40},
     &nt68p61a_family, FEATURE_OTP, NULL, &nt68p61a_limits},
    {{"nt68p61au", "NT68P61AU", "nt68p61a", "OTP", 0xA000, 24 * KB, 0x0080, 256, 42},
     &nt68p61a_family, FEATURE_OTP, NULL, &nt68p61a_limits},
    {{"nt6861", "NT6861", "nt68p61a", "ROM", 0xA000, 24 * KB, 0x0080, 256, 40},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861u", "NT6861U", "nt68p61a", "ROM", 0xA000, 24 * KB, 0x0080, 256, 42},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861-24k", "NT6861-24K", "nt68p61a", "ROM", 0xA000, 24 * KB, 0x0080, 256, 40},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861u-24k", "NT6861U-24K", "nt68p61a", "ROM", 0xA000, 24 * KB, 0x0080, 256, 42},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861-16k", "NT6861-16K", "nt68p61a", "ROM", 0xC000, 16 * KB, 0x0080, 256, 40},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861u-16k", "NT6861U-16K", "nt68p61a", "ROM", 0xC000, 16 * KB, 0x0080, 256, 42},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861-12k", "NT6861-12K", "nt68p61a", "ROM", 0xD000, 12 * KB, 0x0080, 256, 40},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861u-12k", "NT6861U-12K", "nt68p61a", "ROM", 0xD000, 12 * KB, 0x0080, 256, 42},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861-8k", "NT6861-8K", "nt68p61a", "ROM", 0xE000, 8 * KB, 0x0080, 256, 40},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861u-8k", "NT6861U-8K", "nt68p61a", "ROM", 0xE000, 8 * KB, 0x0080, 256, 42},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861-4k", "NT6861-4K", "nt68p61a", "ROM", 0xF000, 4 * KB, 0x0080, 256, 40},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"nt6861u-4k", "NT6861U-4K", "nt68p61a", "ROM", 0xF000, 4 * KB, 0x0080, 256, 42},
     &nt68p61a_family, 0, NULL, &nt68p61a_limits},
    {{"wt6016", "WT6016", "wt6016", "ROM", 0xC000, 16 * KB, 0x0080, 288, 40},
     &wt6016_family, 0, NULL, &wt6016_limits},
    {{"wt6016u", "WT6016U", "wt6016", "ROM", 0xC000, 16 * KB, 0x0080, 288, 42},
     &wt6016_family, 0, NULL, &wt6016_limits},
    {{"6502", "6502", "6502", NULL, 0, 0, 0x0000, 64 * KB, 40},
     &bare_cpu_family, 0, NULL, &bare_cpu_limits},
};
/* clang-format on */

const chip_variant *chip_variant_at(size_t index)
{
    return index < sizeof variants / sizeof variants[0] ? &variants[index] : NULL;
}

const chip_variant *chip_variant_named(const char *name)
{
    for (size_t i = 0; chip_variant_at(i); i++)
        if (text_equal_nocase(variants[i].info.name, name))
            return &variants[i];
    return NULL;
}

int variant_pin_number(const chip_variant *variant, int pin)
{
    const pin_row *row = &variant->family->pins[pin];
    package column = variant->info.package_pins == 42 ? PACKAGE_42 : PACKAGE_40;
    return row->needs & ~variant->features ? 0 : row->numbers[column];
}

bool variant_has_pin(const chip_variant *variant, int pin)
{
    return variant_pin_number(variant, pin) != 0;
}

/* Copies the first word of a list into `word`, and gives the rest. */
static const char *take_word(const char *list, char word[16])
{
    size_t length = strcspn(list, " ");
    memcpy(word, list, length);
    word[length] = '\0';
    return list + length + (list[length] == ' ');
}

static bool answers_to(const pin_row *row, const char *name)
{
    for (const char *others = row->other_names; *others;) {
        char word[16];
        others = take_word(others, word);
        if (text_equal_nocase(word, name))
            return true;
    }
    return text_equal_nocase(row->name, name);
}

int variant_find_pin(const chip_variant *variant, const char *name)
{
    name += *name == '/';
    for (int pin = 0; pin < variant->family->pin_count; pin++)
        if (variant_has_pin(variant, pin) && answers_to(&variant->family->pins[pin], name))
            return pin;
    return -1;
}

bit_masks masks_of(const char *bits)
{
    bit_masks masks = {0};
    while (bits && *bits) {
        char word[16];
        bits = take_word(bits, word);
        masks.named = (uint8_t)(masks.named << 1 | (word[1] != '\0'));
        masks.ones = (uint8_t)(masks.ones << 1 | (strcmp(word, "1") == 0));
        masks.zeros = (uint8_t)(masks.zeros << 1 | (strcmp(word, "0") == 0));
        masks.meant = (uint8_t)(masks.meant << 1 | (strcmp(word, "-") != 0));
    }
    return masks;
}
