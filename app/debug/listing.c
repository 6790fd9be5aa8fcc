/* Code: where the CPU is, source, instructions and the backtrace. */
#include "debug/commands.h"
#include "debug/locals.h"

#include <stdlib.h>
#include <string.h>

enum { LISTED_LINES = 10, LISTED_INSTRUCTIONS = 12, INSTRUCTIONS_BEFORE = 4, MAX_LISTED = 65536 };

/* PC means nothing until the first reset sequence has run. */
static uint16_t chosen_pc(session *self)
{
    if (crtmcu_cpu_pending(self->machine) && crtmcu_cycles(self->machine) == 0)
        return reset_address(self->machine);
    const crtmcu_frame *frame =
        self->frame ? crtmcu_debugger_frame_at(self->debugger, self->frame) : NULL;
    return frame ? frame->pc : session_pc(self);
}

/* A source file is not trusted to leave the terminal alone. */
static void print_text(FILE *out, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] != '\r')
            fputc((unsigned char)text[i] < ' ' && text[i] != '\t' ? '?' : text[i], out);
    fputc('\n', out);
}

static bool is_source_of_image(const crtmcu *machine, const char *file)
{
    unsigned line = 0;
    for (unsigned address = UINT16_MAX + 1; address-- > 0;) {
        const char *each = crtmcu_source_at(machine, (uint16_t)address, &line);
        if (each && strcmp(each, file) == 0)
            return true;
    }
    return false;
}

bool read_session_source(const session *self, const char *file, file_content *text)
{
    return !self->has_no_sources &&
           (!self->opens_no_named_file || is_source_of_image(self->machine, file)) &&
           read_source(self->given, file, text);
}

/* Gives how many it showed. */
static unsigned show_lines(session *self, const char *file, unsigned first, unsigned count)
{
    unsigned present = 0;
    const char *present_file = crtmcu_source_at(self->machine, chosen_pc(self), &present);
    bool marks = count > 1 && present_file && strcmp(present_file, file) == 0;
    file_content source;
    if (!read_session_source(self, file, &source))
        return 0;
    unsigned shown = 0;
    const char *at = (const char *)source.bytes;
    for (unsigned line = 1; *at && shown < count; line++) {
        size_t length = strcspn(at, "\n");
        if (line >= first) {
            fprintf(self->out, "%s%5u  ", marks && line == present ? "=>" : "  ", line);
            print_text(self->out, at, length);
            shown++;
        }
        at += length + (at[length] == '\n');
    }
    free(source.bytes);
    return shown;
}

bool show_source_line(session *self, uint16_t address)
{
    unsigned line = 0;
    const char *file = crtmcu_source_at(self->machine, address, &line);
    return file && show_lines(self, file, line, 1);
}

static unsigned show_instruction(session *self, uint16_t address, const char *remark)
{
    char text[128];
    char bytes[12] = "";
    unsigned size = crtmcu_instruction_at(self->machine, address, text, sizeof text);
    for (unsigned i = 0; i < size; i++)
        snprintf(bytes + 3 * i, sizeof bytes - 3 * i, "%02X ",
                 crtmcu_peek(self->machine, (uint16_t)(address + i)));
    fprintf(self->out, "%s$%04X  %-9s %-*s%s\n", address == session_pc(self) ? "=> " : "   ",
            address, bytes, *remark ? 26 : 0, text, remark);
    return size;
}

uint16_t show_instructions(session *self, uint16_t address, long count)
{
    unsigned last_line = 0;
    for (long i = 0; i < count && i < MAX_LISTED; i++) {
        unsigned offset = 0;
        unsigned line = 0;
        const char *name = crtmcu_symbol_at(self->machine, address, &offset);
        const char *file = crtmcu_source_at(self->machine, address, &line);
        if (name && !offset)
            fprintf(self->out, "%s:\n", name);
        phrase remark = {""};
        if (file && line != last_line)
            snprintf(remark.text, sizeof remark.text, " ; %s:%u", file, line);
        last_line = line;
        address = (uint16_t)(address + show_instruction(self, address, remark.text));
    }
    return address;
}

static phrase format_cpu(const crtmcu *machine)
{
    char flags[] = "nv--dizc";
    for (int bit = 0; bit < 8; bit++)
        if (flags[7 - bit] != '-' && crtmcu_get(machine, CRTMCU_P) >> bit & 1)
            flags[7 - bit] = "NV--DIZC"[7 - bit];
    phrase made;
    snprintf(made.text, sizeof made.text, " A=$%02X X=$%02X Y=$%02X S=$%02X %s",
             crtmcu_get(machine, CRTMCU_A), crtmcu_get(machine, CRTMCU_X),
             crtmcu_get(machine, CRTMCU_Y), crtmcu_get(machine, CRTMCU_SP), flags);
    return made;
}

void show_position(session *self, bool with_instruction)
{
    crtmcu *machine = self->machine;
    const char *pending = crtmcu_cpu_pending(machine);
    fprintf(self->out, "[%s] ", format_time(crtmcu_now(machine)).text);
    if (pending && strcmp(pending, "interrupt") != 0) {
        fputs(*pending == 'h' ? "The CPU is held in reset.\n" : "The reset sequence is next.\n",
              self->out);
        return;
    }
    fprintf(self->out, "%s%s\n", format_place(machine, session_pc(self)).text,
            pending ? ", but an interrupt comes first" : "");
    if (!show_source_line(self, session_pc(self)) || with_instruction)
        show_instruction(self, session_pc(self), format_cpu(machine).text);
}

/* An empty line goes on with "FILE:LINE,", which lists from there and not around it. */
static bool parse_listing(session *self, char *text, const char **file, unsigned *first)
{
    char *colon = strrchr(text, ':');
    char *end = NULL;
    unsigned line = colon ? (unsigned)strtoul(colon + 1, &end, 10) : 0;
    if (line && colon > text && strcmp(end, ",") == 0) {
        *colon = '\0';
        *file = text;
        *first = line;
        return true;
    }
    uint16_t address = chosen_pc(self);
    if (*text && !locate(self, text, &address))
        return false;
    unsigned line_of_code = 0;
    *file = crtmcu_source_at(self->machine, address, &line_of_code);
    line = line ? line : line_of_code;
    *first = line > LISTED_LINES / 2 ? line - LISTED_LINES / 2 + 1 : 1;
    return *file ||
           FAIL(&self->error, "%s has no source line (try `disassemble`, or --symbols FILE.dbg)",
                format_address(self->machine, address).text);
}

bool do_list(session *self, char *text, int variant)
{
    (void)variant;
    const char *file = NULL;
    unsigned first = 0;
    if (!parse_listing(self, text, &file, &first))
        return false;
    unsigned shown = show_lines(self, file, first, LISTED_LINES);
    if (shown == LISTED_LINES)
        snprintf(self->repeat, sizeof self->repeat, "list %s:%u,", file, first + shown);
    return shown || FAIL(&self->error, "%s was not found, or has no line %u", file, first);
}

bool do_disassemble(session *self, char *text, int variant)
{
    (void)variant;
    uint16_t address =
        crtmcu_instructions_before(self->machine, chosen_pc(self), INSTRUCTIONS_BEFORE);
    long count = LISTED_INSTRUCTIONS;
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '\0';
    if ((comma && !parse_count(comma + 1, &count, &self->error)) ||
        (*text && !locate(self, text, &address)))
        return false;
    snprintf(self->repeat, sizeof self->repeat, "disassemble $%04X, %ld",
             show_instructions(self, address, count), count);
    return true;
}

static void show_frame(session *self, size_t index, const crtmcu_frame *frame)
{
    fprintf(self->out, "#%-2zu %s%s%s%s\n", index, format_place(self->machine, frame->pc).text,
            format_arguments(self, index).text,
            frame->kind == CRTMCU_FRAME_INTERRUPT ? ", interrupted" : "",
            frame->is_guessed ? " (guessed from the stack)" : "");
}

/* NOLINTNEXTLINE(readability-non-const-parameter): it is a command_handler */
bool do_backtrace(session *self, char *text, int variant)
{
    (void)text;
    (void)variant;
    const crtmcu_frame *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_frame_at(self->debugger, i)); i++)
        show_frame(self, i, each);
    return true;
}

static bool choose_frame(session *self, long index)
{
    const crtmcu_frame *frame =
        index < 0 ? NULL : crtmcu_debugger_frame_at(self->debugger, (size_t)index);
    if (!frame)
        return FAIL(&self->error, "there is no frame %ld", index);
    self->frame = (size_t)index;
    if (!index) {
        show_position(self, true);
        return true;
    }
    show_frame(self, self->frame, frame);
    if (!show_source_line(self, frame->pc))
        show_instruction(self, frame->pc, "");
    return true;
}

bool do_frame(session *self, char *text, int variant)
{
    (void)variant;
    long index = *text ? 0 : (long)self->frame;
    return (!*text || strcmp(text, "0") == 0 || parse_count(text, &index, &self->error)) &&
           choose_frame(self, index);
}

bool do_up(session *self, char *text, int variant)
{
    long count = 0;
    return parse_count(text, &count, &self->error) &&
           choose_frame(self, (long)self->frame + variant * count);
}
