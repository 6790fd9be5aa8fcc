/* Source files, and the stack that leads into them. */
#include "dap/adapter.h"

#include <stdlib.h>
#include <string.h>

static int index_of(const adapter *self, const char *name)
{
    for (size_t i = 0; i < self->source_count; i++)
        if (strcmp(self->sources[i].name, name) == 0)
            return (int)i;
    return -1;
}

bool list_sources(adapter *self)
{
    const char *last = NULL;
    for (unsigned address = 0; address < ADDRESSES; address++) {
        unsigned line = 0;
        const char *name = crtmcu_source_at(self->session->machine, (uint16_t)address, &line);
        if (!name || name == last || index_of(self, last = name) >= 0)
            continue;
        source_file *grown = realloc(self->sources, (self->source_count + 1) * sizeof *grown);
        if (!grown)
            return FAIL(&self->error, "out of memory");
        self->sources = grown;
        grown[self->source_count++] = (source_file){name, find_source(&self->given, name)};
    }
    list_dump(self);
    return true;
}

void free_sources(adapter *self)
{
    while (self->source_count)
        free(self->sources[--self->source_count].path);
    free(self->sources);
    self->sources = NULL;
}

static bool ends_in(const char *path, const char *name)
{
    size_t start = strlen(path) - strlen(name);
    return strlen(path) >= strlen(name) && strcmp(path + start, name) == 0 &&
           (!start || path[start - 1] == '/');
}

/* nvim-dap gives only the name of its buffer: dap-src://SESSION/REFERENCE/PATH. */
json_int_t source_reference(const json_t *source)
{
    static const char scheme[] = "dap-src://";
    const char *path = text_argument(source, "path");
    const char *slash =
        strncmp(path, scheme, strlen(scheme)) == 0 ? strchr(path + strlen(scheme), '/') : NULL;
    return slash ? strtoll(slash + 1, NULL, 10) : number_argument(source, "sourceReference");
}

/* One that is not on the disk goes by a reference, or by a path that the editor has made up. */
int find_source_file(const adapter *self, const json_t *source)
{
    json_int_t reference = source_reference(source);
    const char *path = text_argument(source, "path");
    if (reference > 0 && reference <= (json_int_t)self->source_count)
        return (int)reference - 1;
    for (size_t i = 0; i < self->source_count; i++) {
        const source_file *each = &self->sources[i];
        if (each->path ? same_file(each->path, path) : ends_in(path, each->name))
            return (int)i;
    }
    return -1;
}

static json_t *source_json(const adapter *self, int index)
{
    const source_file *file = &self->sources[index];
    const char *slash = strrchr(file->name, '/');
    return json_pack("{so so si}", "name", text_json(slash ? slash + 1 : file->name), "path",
                     text_json(file->path ? file->path : file->name), "sourceReference",
                     file->path ? 0 : index + 1);
}

bool add_source_line(const adapter *self, json_t *object, const char *key, uint16_t address)
{
    unsigned line = 0;
    const char *name = crtmcu_source_at(self->session->machine, address, &line);
    if (!name)
        return false;
    json_object_set_new(object, key, source_json(self, index_of(self, name)));
    json_object_set_new(object, "line", json_integer((json_int_t)line - 1 + self->first_line));
    return true;
}

bool on_source(adapter *self, const json_t *arguments, json_t *body)
{
    json_int_t reference = number_argument(arguments, "sourceReference");
    if (is_disassembly(self, reference))
        return json_object_set_new(body, "content", disassembly_text(self, reference)) == 0 ||
               FAIL(&self->error, "out of memory");
    int index = find_source_file(self, arguments);
    if (index < 0)
        index = find_source_file(self, json_object_get(arguments, "source"));
    if (index < 0)
        return FAIL(&self->error, "the firmware has no such source");
    file_content text;
    if (!read_source(&self->given, self->sources[index].name, &text))
        return FAIL(&self->error, "%s was not found beside the image or its symbols",
                    self->sources[index].name);
    json_object_set_new(body, "content", lenient_string((const char *)text.bytes, text.size));
    free(text.bytes);
    return true;
}

bool on_loaded_sources(adapter *self, const json_t *arguments, json_t *body)
{
    (void)arguments;
    json_t *list = json_array();
    for (size_t i = 0; i < self->source_count; i++)
        json_array_append_new(list, source_json(self, (int)i));
    for (size_t i = 0; i < self->listing_count; i++)
        json_array_append_new(list, disassembly_source(i));
    json_object_set_new(body, "sources", list);
    return true;
}

bool on_threads(adapter *self, const json_t *arguments, json_t *body)
{
    (void)arguments;
    json_t *list = json_array();
    if (self->session)
        json_array_append_new(list, json_pack("{si ss}", "id", THREAD_ID, "name",
                                              crtmcu_chip_of(self->session->machine)->title));
    json_object_set_new(body, "threads", list);
    return true;
}

static json_t *frame_json(adapter *self, size_t index, const crtmcu_frame *frame)
{
    const crtmcu *machine = self->session->machine;
    const char *pending = index ? NULL : crtmcu_cpu_pending(machine);
    unsigned offset = 0;
    const char *routine = crtmcu_symbol_at(machine, frame->pc, &offset);
    bool is_in_reset = pending && strcmp(pending, "interrupt") != 0;
    if (is_in_reset)
        routine = "(in reset)";
    char name[2 * sizeof(phrase)];
    snprintf(name, sizeof name, "%s%s%s",
             routine ? routine : format_address(machine, frame->pc).text,
             frame->kind == CRTMCU_FRAME_INTERRUPT ? " (interrupted)" : "",
             frame->is_guessed ? " (guessed)" : "");
    json_t *made =
        json_pack("{sI so si si so}", "id", (json_int_t)index + 1, "name", text_json(name), "line",
                  0, "column", 0, "instructionPointerReference", address_json(frame->pc));
    if (add_source_line(self, made, "source", frame->pc) ||
        add_disassembly_line(self, made, frame->pc, !is_in_reset && !frame->is_guessed))
        json_object_set_new(made, "column", json_integer(self->first_column));
    return made;
}

bool on_stack_trace(adapter *self, const json_t *arguments, json_t *body)
{
    json_int_t first = number_argument(arguments, "startFrame");
    json_int_t levels = number_argument(arguments, "levels");
    json_t *list = json_array();
    json_int_t count = 0;
    for (const crtmcu_frame *each;
         (each = crtmcu_debugger_frame_at(self->session->debugger, (size_t)count)); count++)
        if (count >= first && (levels <= 0 || count < first + levels))
            json_array_append_new(list, frame_json(self, (size_t)count, each));
    json_object_set_new(body, "stackFrames", list);
    json_object_set_new(body, "totalFrames", json_integer(count));
    return true;
}
