#include "format/image_layout.h"

#include <string.h>

enum {
    PAGE = 0x100,
    SMALLEST_ROM = 0x800,
    MIRROR_STEP = 0x1000,
    HALF = 0x8000, /* no chip has its ROM below this */
    WHOLE = 0x10000,
    RESET_FROM_END = 4,
};

static size_t bytes_in_page(const image_content *content, size_t page)
{
    size_t count = 0;
    for (size_t at = page; at < page + PAGE; at++)
        count += content_has(content, at);
    return count;
}

static bool is_blank(uint8_t value)
{
    return value == 0xFF || value == 0x00;
}

static bool is_uniform(const image_content *content, size_t page)
{
    return bytes_in_page(content, page) == PAGE &&
           memcmp(content->bytes + page, content->bytes + page + 1, PAGE - 1) == 0;
}

/* Only whole pages count: a few zeros outside the ROM are a mistake in linking. */
static bool is_padding(const image_content *content, size_t page)
{
    return !bytes_in_page(content, page) ||
           (is_uniform(content, page) && is_blank(content->bytes[page]));
}

/* An EPROM that is too large is often filled with copies, and a ROM may answer at two places. */
static bool is_copy(const image_content *content, size_t page, size_t rom, size_t end)
{
    size_t first = page + (rom - page + MIRROR_STEP - 1) / MIRROR_STEP * MIRROR_STEP;
    for (size_t other = first; other < end; other += MIRROR_STEP)
        if (bytes_in_page(content, page) == PAGE && bytes_in_page(content, other) == PAGE &&
            memcmp(content->bytes + page, content->bytes + other, PAGE) == 0)
            return true;
    return false;
}

static bool ends_with_vectors(const image_content *content, size_t end, const image_target *target)
{
    size_t at = end - RESET_FROM_END;
    if (!content_has(content, at) || !content_has(content, at + 1))
        return false;
    size_t top = (size_t)target->base + target->size;
    size_t reset = content->bytes[at] | (size_t)content->bytes[at + 1] << 8;
    if (reset < target->base || reset >= top || top - reset > end)
        return false;
    size_t entry = end - (top - reset);
    return content_has(content, entry) && !is_blank(content->bytes[entry]);
}

/* The first page from `page` on that would be lost, or else the ROM's first. */
static size_t first_loss(const image_content *content, size_t page, size_t end,
                         const image_target *target, bool has_open_bus)
{
    size_t rom = end > target->size ? end - target->size : 0;
    while (page < rom && (is_padding(content, page) || is_copy(content, page, rom, end) ||
                          (has_open_bus && is_uniform(content, page))))
        page += PAGE;
    return page;
}

bool layout_is_whole_64k(const image_content *content)
{
    size_t count = 0;
    while (content->size == WHOLE && content_has(content, count))
        count++;
    return count == WHOLE;
}

image_layout layout_find(const image_content *content, const image_target *target)
{
    size_t end = (content->size + PAGE - 1) / PAGE * PAGE;
    while (end && is_padding(content, end - PAGE))
        end -= PAGE;
    if (!end || end % SMALLEST_ROM)
        return (image_layout){.verdict = LAYOUT_NO_VECTORS};

    /* As the CPU sees it, the lower half has registers, RAM and whatever an open bus gives. */
    bool is_cpu_view = end == WHOLE && target->base >= HALF && layout_is_whole_64k(content);
    size_t needed = end - first_loss(content, is_cpu_view ? HALF : 0, end, target, is_cpu_view);
    if (needed > target->size)
        return (image_layout){LAYOUT_TOO_LARGE, end, needed};
    if (!ends_with_vectors(content, end, target))
        return (image_layout){.verdict = LAYOUT_NO_VECTORS};
    if (is_cpu_view && ends_with_vectors(content, HALF, target) &&
        memcmp(content->bytes + HALF - target->size, content->bytes + target->base, target->size) !=
            0)
        return (image_layout){.verdict = LAYOUT_TWO_IMAGES};
    return (image_layout){.verdict = LAYOUT_FOUND, .end = end};
}

int layout_blank_value(const image_content *content, size_t first)
{
    size_t count = 0;
    uint8_t value = content->bytes[content->size - 1];
    for (size_t at = first; at < content->size; at++) {
        if (content_has(content, at) && content->bytes[at] != value)
            return -1;
        count += content_has(content, at);
    }
    return count >= SMALLEST_ROM && is_blank(value) ? value : -1;
}
