#include "web/inspector.h"

#include "debug/commands.h"

#include <stdlib.h>
#include <string.h>

/* A command holds up the page and any client, so it has limits in both kinds of time. */
#define MOVE_LIMIT (10 * CRTMCU_SECOND)
enum { COMMAND_SECONDS = 5 };

#define PART_PREFIX "part:"

/* ---- Memory ---- */

static void read_memory(crtmcu *machine, uint32_t base, size_t size, uint8_t *bytes)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = crtmcu_peek(machine, (uint16_t)(base + i));
}

static bool assign(inspector *self, size_t address, uint8_t value, app_error *error)
{
    char place[16];
    crtmcu_error cause;
    snprintf(place, sizeof place, "*$%04X", (unsigned)address);
    return crtmcu_debugger_assign(self->console.debugger, place, value, &cause) ||
           FAIL(error, "%s", cause.message);
}

typedef struct memory_space {
    uint32_t base;
    size_t size;
    const crtmcu_part *part; /* NULL for the chip's own memory */
} memory_space;

static bool find_space(const inspector *self, const char *name, memory_space *found,
                       app_error *error)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->console.machine);
    const crtmcu_part *part = NULL;
    if (strncmp(name, PART_PREFIX, strlen(PART_PREFIX)) == 0)
        part = crtmcu_part_named(self->console.machine, name + strlen(PART_PREFIX));
    if (part && part->memory)
        *found = (memory_space){0, part->memory_size, part};
    else if (strcmp(name, "ram") == 0)
        *found = (memory_space){chip->ram_base, chip->ram_size, NULL};
    else if (strcmp(name, "rom") == 0 || strcmp(name, "loaded") == 0)
        *found = (memory_space){chip->rom_base, chip->rom_size, NULL};
    else
        return FAIL(error, "there is no memory \"%.40s\"", name);
    return true;
}

uint8_t *inspector_read(const inspector *self, const char *space, size_t *size, app_error *error)
{
    memory_space found = {0};
    if (!find_space(self, space, &found, error))
        return NULL;
    uint8_t *bytes = malloc(found.size + 1);
    if (!bytes)
        set_error(error, "out of memory");
    else if (found.part)
        memcpy(bytes, found.part->memory, found.size);
    else if (strcmp(space, "loaded") == 0)
        memcpy(bytes, self->loaded + found.base, found.size);
    else
        read_memory(self->console.machine, found.base, found.size, bytes);
    *size = found.size;
    return bytes;
}

bool inspector_write(inspector *self, const char *space, size_t offset, uint8_t value,
                     app_error *error)
{
    memory_space found = {0};
    crtmcu_error cause;
    if (!find_space(self, space, &found, error))
        return false;
    if (offset >= found.size)
        return FAIL(error, "%s has only %zu bytes", space, found.size);
    if (!found.part)
        return assign(self, found.base + offset, value, error);
    return crtmcu_debugger_write_part(self->console.debugger, found.part, offset, value, &cause) ||
           FAIL(error, "%s", cause.message);
}

/* Makes the ROM equal `wanted`, which is by address. */
static bool write_rom(inspector *self, const uint8_t *wanted, app_error *error)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->console.machine);
    for (uint32_t at = chip->rom_base; at < chip->rom_base + chip->rom_size; at++)
        if (crtmcu_peek(self->console.machine, (uint16_t)at) != wanted[at] &&
            !assign(self, at, wanted[at], error))
            return false;
    return true;
}

bool inspector_undo_patches(inspector *self, app_error *error)
{
    return write_rom(self, self->loaded, error);
}

/* ---- Labels ---- */

/* An empty name only takes the old one away. */
static bool set_label(inspector *self, const own_label *wanted, app_error *error)
{
    crtmcu *machine = self->console.machine;
    crtmcu_error cause;
    size_t i = 0;
    while (i < self->label_count && self->labels[i].address != wanted->address)
        i++;
    if (i < self->label_count && strcmp(self->labels[i].name, wanted->name) == 0)
        return true;
    if (*wanted->name && i == MAX_OWN_LABELS)
        return FAIL(error, "there can be up to %d labels of your own", MAX_OWN_LABELS);
    if (*wanted->name && !crtmcu_add_label(machine, wanted->name, wanted->address, &cause))
        return FAIL(error, "%s", cause.message);
    if (i < self->label_count) {
        crtmcu_remove_label(machine, self->labels[i].name);
        self->labels[i] = self->labels[--self->label_count];
    }
    if (*wanted->name)
        self->labels[self->label_count++] = *wanted;
    return true;
}

bool inspector_set_labels(inspector *self, const char *lines, app_error *error)
{
    while (*lines) {
        char *name = NULL;
        unsigned long address = strtoul(lines, &name, 16);
        if (name == lines || address >= ADDRESS_COUNT)
            return FAIL(error, "\"%.40s\" does not begin with an address in hex", lines);
        name += strspn(name, " ");
        size_t length = strcspn(name, "\n");
        own_label wanted = {.address = (uint16_t)address};
        if (length >= sizeof wanted.name)
            return FAIL(error, "a label has up to %zu characters", sizeof wanted.name - 1);
        memcpy(wanted.name, name, length);
        if (!set_label(self, &wanted, error))
            return false;
        lines = name + length + (name[length] == '\n');
    }
    return true;
}

/* ---- From one machine to the next ---- */

void inspector_keep(inspector *self, const monitor *old)
{
    const crtmcu_chip *chip = crtmcu_chip_of(old->ready.machine);
    read_memory(old->ready.machine, chip->rom_base, chip->rom_size, self->patched + chip->rom_base);
    const crtmcu_breakpoint *each = NULL;
    for (size_t i = 0; self->breakpoint_count < MAX_KEPT_BREAKPOINTS &&
                       (each = crtmcu_debugger_breakpoint_at(old->debugger, i));
         i++) {
        kept_breakpoint *kept = &self->breakpoints[self->breakpoint_count++];
        kept->trigger = each->trigger;
        kept->enabled = each->enabled;
        snprintf(kept->what, sizeof kept->what, "%s", each->what);
        snprintf(kept->condition, sizeof kept->condition, "%s",
                 each->condition ? each->condition : "");
    }
}

/* Notes the new machine's image. Gives whether it is that of the last. */
static bool note_image(inspector *self)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->console.machine);
    bool is_same = self->loaded_size == chip->rom_size;
    for (uint32_t at = chip->rom_base; at < chip->rom_base + chip->rom_size; at++) {
        uint8_t byte = crtmcu_peek(self->console.machine, (uint16_t)at);
        is_same &= self->loaded[at] == byte;
        self->loaded[at] = byte;
    }
    self->loaded_size = chip->rom_size;
    return is_same;
}

/* Dropped firmware gets its symbols with a later machine, so one that cannot be set yet is kept. */
static void set_breakpoints(inspector *self)
{
    crtmcu_debugger *debugger = self->console.debugger;
    size_t waiting = 0;
    for (size_t i = 0; i < self->breakpoint_count; i++) {
        const kept_breakpoint *each = &self->breakpoints[i];
        int number = crtmcu_debugger_stop_on(debugger, each->trigger, each->what,
                                             *each->condition ? each->condition : NULL, NULL);
        if (number)
            crtmcu_debugger_enable(debugger, number, each->enabled);
        else
            memmove(&self->breakpoints[waiting++], each, sizeof *each);
    }
    self->breakpoint_count = waiting;
}

void inspector_begin(inspector *self, monitor *fresh, const options *given)
{
    session *console = &self->console;
    /* This is the machine before the patches, which `checksum` boots for comparison. */
    fresh->ready.original = crtmcu_original_new(fresh->ready.machine, NULL);
    console->given = given;
    console->ready = fresh->ready;
    console->machine = fresh->ready.machine;
    console->debugger = fresh->debugger;
    console->time_limit = MOVE_LIMIT;
    console->opens_no_named_file = true;
    console->frame = 0;
    memset(console->temporaries, 0, sizeof console->temporaries);
    if (note_image(self))
        write_rom(self, self->patched, NULL);
    else
        self->label_count = 0;
    for (const own_label *each = self->labels; each < self->labels + self->label_count; each++)
        crtmcu_add_label(console->machine, each->name, each->address, NULL);
    set_breakpoints(self);
}

/* ---- The console ---- */

static const command *command_of(const char *line, bool *is_bare)
{
    char name[32];
    line += strspn(line, " \t\r\n");
    size_t length = strcspn(line, " \t\r\n/");
    snprintf(name, sizeof name, "%.*s", (int)length, line);
    *is_bare = !line[length + strspn(line + length, " \t\r\n")];
    return find_command(name, NULL);
}

static bool obey(session *console, monitor *target, const char *line)
{
    bool is_bare = false;
    const command *found = command_of(line, &is_bare);
    if (found && (found->run == do_quit || strstr(found->usage, "FILE")))
        return FAIL(&console->error, "%s is for the terminal: the page's console %s", found->name,
                    found->run == do_quit ? "ends with the page"
                                          : "opens no files (use Open or Save)");
    if (found && found->run == do_input && target->has_client)
        return FAIL(&console->error, "a client's transfer is under way");
    if (found && is_bare &&
        (found->run == do_run ||
         (found->run == do_move && found->variant == CRTMCU_MOVE_CONTINUE))) {
        monitor_move(target, CRTMCU_MOVE_CONTINUE, false);
        fputs("Running.\n", console->out);
        return true;
    }
    int64_t moves = console->moves;
    stop_commands_after(COMMAND_SECONDS);
    bool succeeded = run_line(console, line);
    stop_commands_after(0);
    if (!succeeded && console->failure == STATUS_INTERRUPTED)
        set_error(&console->error, "stopped after %d s, the longest that a command may take here",
                  COMMAND_SECONDS);
    if (console->moves != moves) {
        crtmcu_time now = crtmcu_now(console->machine);
        monitor_pause(target, NULL);
        target->has_stopped = false;
        if (now < target->rewound_to)
            target->rewound_to = now;
    }
    return succeeded;
}

char *inspector_run(inspector *self, monitor *target, const char *line, bool *succeeded)
{
    session *console = &self->console;
    char *text = NULL;
    size_t size = 0;
    console->out = open_memstream(&text, &size);
    if (!console->out)
        return NULL;
    *succeeded = obey(console, target, line);
    if (!*succeeded)
        fprintf(console->out, "%s\n", console->error.message);
    fclose(console->out);
    return text;
}
