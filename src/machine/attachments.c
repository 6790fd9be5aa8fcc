#include "machine/attachments.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_ATTACHMENTS = 64 };

struct attachment {
    attachment *next;
    const char *name;
    size_t size;
    char bytes[]; /* then a NUL and the name */
};

bool machine_attach(crtmcu *machine, const char *name, const void *bytes, size_t size,
                    crtmcu_error *error)
{
    attachment **link = &machine->attachments;
    int before = 0;
    for (; *link && strcmp((*link)->name, name) != 0; before++)
        link = &(*link)->next;
    if (before == MAX_ATTACHMENTS)
        return FAIL(error, "a machine takes up to %d attachments", MAX_ATTACHMENTS);
    attachment *fresh = calloc(1, sizeof *fresh + size + 1 + strlen(name) + 1);
    if (!fresh)
        return FAIL(error, "out of memory");
    fresh->next = *link ? (*link)->next : NULL;
    fresh->name = memcpy(fresh->bytes + size + 1, name, strlen(name) + 1);
    fresh->size = size;
    if (size)
        memcpy(fresh->bytes, bytes, size);
    free(*link);
    *link = fresh;
    return true;
}

const void *machine_attachment(const crtmcu *machine, const char *name, size_t *size)
{
    const attachment *each = machine->attachments;
    while (each && strcmp(each->name, name) != 0)
        each = each->next;
    if (size)
        *size = each ? each->size : 0;
    return each ? each->bytes : NULL;
}

void free_attachments(crtmcu *machine)
{
    while (machine->attachments) {
        attachment *next = machine->attachments->next;
        free(machine->attachments);
        machine->attachments = next;
    }
}

void serialize_attachments(crtmcu *machine, serializer *s)
{
    const attachment *each = serializer_is_loading(s) ? NULL : machine->attachments;
    while (serialize_choice(s, each != NULL, 1)) {
        size_t size = each ? each->size : 0;
        const char *name = serialize_text(s, each ? each->name : "");
        const void *bytes = serialize_block(s, each ? each->bytes : "", &size);
        if (each)
            each = each->next;
        else if (!s->failure)
            serializer_require(s, machine_attach(machine, name, bytes, size, NULL));
    }
}
