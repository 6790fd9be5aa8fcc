/* Which part fits each address that the firmware calls. */
#include "explore/recipe.h"

enum {
    EEPROM_BLOCKS = 8,
    BLOCK_SIZE = 256,
    SMALLEST_EEPROM = 128,
    SMALLEST_LONG_EEPROM = 4096, /* It is the first with a pointer of two bytes. */
    LARGEST_EEPROM = 65536,
    LARGEST_PAGE = 128,
};

/* docs/companions.md has these chips. */
enum {
    TDA9112_ADDRESS = 0x46,
    TDA9112_OUTPUT_CONTROL = 0x17,
    TDA9112_TOP = 0x1F,
    TDA9210_ADDRESS = 0x6E,
    TDA9210_TOP = 0x0F,
    LM1247_ADDRESS = 0x5D,
    MTV021_ADDRESS = 0x3D,
    MIN_OSD_WRITES = 8,
};

static int address_count(const device_plan *device)
{
    bool has_blocks = device->model == MODEL_EEPROM && device->pointer_bytes == 1;
    return has_blocks && device->size > BLOCK_SIZE ? (int)(device->size / BLOCK_SIZE) : 1;
}

static bool answers(const device_plan *device, const callee *called)
{
    return device->scl == called->scl && device->sda == called->sda &&
           called->address >= device->address &&
           called->address < device->address + address_count(device);
}

const device_plan *recipe_device_at(const recipe *self, const callee *called)
{
    for (int i = 0; i < self->device_count; i++)
        if (answers(&self->devices[i], called))
            return &self->devices[i];
    return NULL;
}

static bool is_eeprom_address(uint8_t address)
{
    return address >= EEPROM_ADDRESS && address < EEPROM_ADDRESS + EEPROM_BLOCKS;
}

/* Whether a known part, be it the user's, has one of the addresses that a 24C16 would take. */
static bool shares_eeprom_addresses(const recipe *self, const traffic *seen, const callee *called)
{
    for (const callee *each = seen->callees; each < seen->callees + seen->count; each++)
        if (each->scl == called->scl && each->sda == called->sda &&
            is_eeprom_address(each->address) &&
            (each->has_answered || recipe_device_at(self, each)))
            return true;
    return false;
}

/* An EEPROM begins as the largest of its sort, so that nothing wraps while its use is watched. */
static void size_eeprom(const recipe *self, device_plan *device, uint8_t address, bool is_alone)
{
    bool is_first = true;
    for (const device_plan *each = self->devices; each < device; each++)
        is_first &= each->model != MODEL_EEPROM;
    if (is_first && self->eeprom) {
        device->size = (uint32_t)self->eeprom_size;
        device->pointer_bytes = device->size >= SMALLEST_LONG_EEPROM ? 2 : 1;
    } else if (device->pointer_bytes == 2) {
        device->size = LARGEST_EEPROM;
    } else {
        device->size = is_alone ? EEPROM_BLOCKS * BLOCK_SIZE : BLOCK_SIZE;
    }
    device->address = (uint8_t)(address & -address_count(device));
}

static void add_device(recipe *self, const traffic *seen, const callee *called)
{
    bool is_alone = !shares_eeprom_addresses(self, seen, called);
    /* Data that is tied low passes for an acknowledge, and may have been taken for a strap. */
    self->tied_low &= ~pin_bit(called->scl) & ~pin_bit(called->sda);
    device_plan *device = &self->devices[self->device_count++];
    *device = (device_plan){.scl = called->scl,
                            .sda = called->sda,
                            .address = called->address,
                            .pointer_bytes = 1,
                            .status = NO_STATUS};
    if (called->address == TDA9112_ADDRESS) {
        device->model = MODEL_TDA9112;
        device->locks_widely = true;
    }
    if (called->address == TDA9210_ADDRESS)
        device->model = MODEL_TDA9210;
    if (called->address == MTV021_ADDRESS)
        device->model = MODEL_MTV021;
    if (is_eeprom_address(called->address)) {
        device->model = MODEL_EEPROM;
        size_eeprom(self, device, called->address, is_alone);
    }
}

static bool mend(recipe *self, device_plan *device, const callee *called)
{
    if (device->model == MODEL_TDA9112 &&
        (called->has_refused_data || called->top_subaddress > TDA9112_TOP)) {
        device->model = MODEL_REGISTERS;
        device->status = 0;
        return true;
    }
    if (device->model == MODEL_TDA9210 && (called->has_refused_read || called->has_refused_data ||
                                           called->reads || called->top_subaddress > TDA9210_TOP)) {
        device->model = MODEL_REGISTERS;
        return true;
    }
    if (device->model == MODEL_MTV021 &&
        (called->has_refused_read || 2 * called->osd_writes + 2 < called->writes)) {
        device->model = MODEL_REGISTERS;
        return true;
    }
    if (device->model == MODEL_REGISTERS && !device->is_lm1247 &&
        called->address == LM1247_ADDRESS && called->has_lm1247_write) {
        device->is_lm1247 = true;
        device->pointer_bytes = 2;
        return true;
    }
    if (device->pointer_bytes == 2)
        return false;
    if (device->model == MODEL_REGISTERS && called->has_long_pointer) {
        device->pointer_bytes = 2;
        return true;
    }
    if (device->model != MODEL_EEPROM || callee_pointer_bytes(called) == 1)
        return false;
    device->pointer_bytes = 2;
    size_eeprom(self, device, called->address, true);
    return device->pointer_bytes == 2;
}

bool recipe_adopt(recipe *self, const traffic *seen)
{
    bool has_changed = false;
    for (const callee *each = seen->callees; each < seen->callees + seen->count; each++) {
        const device_plan *known = recipe_device_at(self, each);
        if (known) {
            has_changed |=
                !known->is_left_off && mend(self, &self->devices[known - self->devices], each);
        } else if (!each->has_answered && self->device_count < MAX_DEVICES) {
            add_device(self, seen, each);
            has_changed = true;
        }
    }
    return has_changed;
}

static uint32_t usual_page(uint32_t size)
{
    return size <= 256 ? 8 : size <= 2048 ? 16 : size <= 8192 ? 32 : size <= 32768 ? 64 : 128;
}

static void shrink_eeprom(device_plan *device, const traffic *seen)
{
    memory_extent needed = {0};
    unsigned low = 0x7F;
    unsigned high = 0;
    for (const callee *each = seen->callees; each < seen->callees + seen->count; each++) {
        if (!answers(device, each))
            continue;
        const memory_extent *extent = &each->extents[device->pointer_bytes - 1];
        needed.size = extent->size > needed.size ? extent->size : needed.size;
        needed.page = extent->page > needed.page ? extent->page : needed.page;
        /* A read can run on into the next blocks. */
        unsigned last = each->address + (extent->size ? extent->size - 1 : 0) / BLOCK_SIZE;
        low = each->address < low ? each->address : low;
        high = last > high ? last : high;
    }
    if (low > high)
        return;
    for (unsigned block = 0; block < EEPROM_BLOCKS; block++) {
        if (device->named.blocks >> block & 1 && EEPROM_ADDRESS + block < low)
            low = EEPROM_ADDRESS + block;
        if (device->named.blocks >> block & 1 && EEPROM_ADDRESS + block > high)
            high = EEPROM_ADDRESS + block;
    }
    bool has_blocks = device->pointer_bytes == 1;
    uint32_t size = has_blocks ? SMALLEST_EEPROM : SMALLEST_LONG_EEPROM;
    while (size < device->size && (size < needed.size || usual_page(size) < needed.page ||
                                   (has_blocks && (low ^ high) * BLOCK_SIZE >= size)))
        size *= 2;
    /* Where a lower block goes unused anyway, the address pins are likeliest to be grounded. */
    if (has_blocks && size > BLOCK_SIZE && low % (size / BLOCK_SIZE))
        while (size < device->size && high >= EEPROM_ADDRESS + size / BLOCK_SIZE)
            size *= 2;
    device->size = size;
    device->address = (uint8_t)(low & (unsigned)-address_count(device));
    device->has_unused_first_block = device->address < low;
    if (needed.page > usual_page(size) && needed.page <= LARGEST_PAGE)
        device->page = needed.page;
}

/* The display cannot be read, so the firmware cannot tell it from plain registers. */
static void name_by_use(device_plan *device, const callee *called)
{
    if (device->model != MODEL_REGISTERS || called->reads || !called->writes)
        return;
    if (called->osd_writes == called->writes && called->writes >= MIN_OSD_WRITES)
        device->model = MODEL_MTV021;
}

/* The constants in the code could be any EEPROM's, so they count only if there is just one. */
static void read_block_constants(recipe *self, const traffic *seen, const code_map *map,
                                 const code_set *executed)
{
    device_plan *only = NULL;
    int count = 0;
    for (device_plan *each = self->devices; each < self->devices + self->device_count; each++) {
        count += each->model == MODEL_EEPROM;
        only = each->model == MODEL_EEPROM ? each : only;
    }
    if (count != 1 || address_count(only) != EEPROM_BLOCKS)
        return;
    unsigned called = 0;
    for (const callee *each = seen->callees; each < seen->callees + seen->count; each++)
        called |= answers(only, each) ? 1U << each->address % EEPROM_BLOCKS : 0;
    only->named = find_named_blocks(map, executed, called);
}

void recipe_tighten(recipe *self, const traffic *seen, const code_map *map,
                    const code_set *executed)
{
    bool is_given = self->eeprom;
    if (!is_given)
        read_block_constants(self, seen, map, executed);
    for (device_plan *device = self->devices; device < self->devices + self->device_count;
         device++) {
        for (const callee *each = seen->callees; each < seen->callees + seen->count; each++) {
            if (each->has_answered && each->scl == device->scl && each->sda == device->sda)
                device->is_on_hardware_bus = !each->is_bit_banged;
            if (answers(device, each))
                name_by_use(device, each);
        }
        if (device->model == MODEL_EEPROM && !is_given)
            shrink_eeprom(device, seen);
        is_given &= device->model != MODEL_EEPROM;
    }
}

bool recipe_replace_idle_deflection(recipe *self, const traffic *seen)
{
    for (const callee *each = seen->callees; each < seen->callees + seen->count; each++) {
        const device_plan *known = recipe_device_at(self, each);
        if (!known || known->model != MODEL_TDA9112 ||
            each->extents[0].size > TDA9112_OUTPUT_CONTROL)
            continue;
        device_plan *device = &self->devices[known - self->devices];
        device->model = MODEL_REGISTERS;
        device->status = each->site_count ? each->sites[0].value : NO_STATUS;
        return true;
    }
    return false;
}

int recipe_drop_unused(recipe *self, const traffic *seen, bool keeps_uncalled,
                       device_plan dropped[MAX_DEVICES])
{
    int kept = 0;
    int count = 0;
    for (int i = 0; i < self->device_count; i++) {
        bool is_called = keeps_uncalled;
        for (const callee *each = seen->callees; each < seen->callees + seen->count; each++)
            is_called |= answers(&self->devices[i], each);
        *(is_called && !self->devices[i].is_left_off ? &self->devices[kept++] : &dropped[count++]) =
            self->devices[i];
    }
    self->device_count = kept;
    return count;
}
