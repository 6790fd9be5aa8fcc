/* write: the patched image, in the layout of the file that it came from. */
#include "debug/patching.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A reader's dump of a larger memory has the ROM, or copies of it, at multiples of this. */
enum { COPY_ALIGNMENT = 0x1000 };

static unsigned count_changes(session *self, unsigned first, unsigned end)
{
    const uint8_t *original = crtmcu_original_memory(self->ready.original);
    unsigned count = 0;
    for (unsigned address = first; address < end; address++)
        count += original[address] != crtmcu_peek(self->machine, (uint16_t)address);
    return count;
}

/* Patches a raw file wherever it holds the ROM. False if it does not hold all of the changes. */
static bool patch_file(session *self, file_content *file)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->machine);
    size_t size = file->size < chip->rom_size ? file->size : chip->rom_size;
    unsigned first = (unsigned)(chip->rom_base + chip->rom_size - size);
    bool holds_rom = false;
    if (!size || count_changes(self, chip->rom_base, first))
        return false;
    for (size_t at = 0; at + size <= file->size; at += COPY_ALIGNMENT) {
        if (memcmp(file->bytes + at, crtmcu_original_memory(self->ready.original) + first, size) !=
            0)
            continue;
        for (unsigned i = 0; i < size; i++)
            file->bytes[at + i] = crtmcu_peek(self->machine, (uint16_t)(first + i));
        holds_rom = true;
    }
    return holds_rom;
}

void write_raw_image(session *self, file_content *file, output_file *output)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->machine);
    if (patch_file(self, file))
        output_write(output, file->bytes, file->size);
    else
        for (unsigned i = 0; i < chip->rom_size; i++)
            output_write(output,
                         &(uint8_t){crtmcu_peek(self->machine, (uint16_t)(chip->rom_base + i))}, 1);
}

static void write_raw(session *self, output_file *output)
{
    const char *image = self->given->image;
    file_content file = {0};
    if (!image || !is_replaceable(image) || !read_file(image, &file, &(app_error){""}))
        file.size = 0;
    write_raw_image(self, &file, output);
    free(file.bytes);
}

static void write_text(void *user, const char *text, size_t size)
{
    output_write(user, text, size);
}

static bool is_named_hex(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension && (strcasecmp(extension, ".hex") == 0 || strcasecmp(extension, ".ihx") == 0);
}

static bool is_file_of_session(const options *given, const char *path)
{
    for (const given_option *each = given->given; each < given->given + given->count; each++)
        if (option_is_path(each->id, each->value) && same_file(path, each->value))
            return true;
    return given->image && same_file(path, given->image);
}

typedef struct write_request {
    const char *path;
    bool is_forced;
    bool skips_checksum;
} write_request;

static bool parse_request(session *self, char *text, write_request *request)
{
    while (strncmp(text, "--", 2) == 0) {
        const char *word = take_word(&text);
        if (strcmp(word, "--force") == 0)
            request->is_forced = true;
        else if (strcmp(word, "--no-checksum") == 0)
            request->skips_checksum = true;
        else
            return FAIL(&self->error, "write takes --force and --no-checksum, not %.40s", word);
    }
    request->path = text;
    if (!*text || strcmp(text, "-") == 0)
        return FAIL(&self->error, "write takes the name of a file, such as: write patched.bin");
    if (!crtmcu_chip_of(self->machine)->rom_size)
        return FAIL(&self->error, "the %s has no ROM to write",
                    crtmcu_chip_of(self->machine)->title);
    return request->is_forced || !is_file_of_session(self->given, text) ||
           FAIL(&self->error,
                "%s is a file of this session (give another name, or `write --force %s`)", text,
                text);
}

bool do_write(session *self, char *text, int variant)
{
    const crtmcu_chip *chip = crtmcu_chip_of(self->machine);
    unsigned end = chip->rom_base + chip->rom_size;
    write_request request = {0};
    output_file output = {0};
    bool written = parse_request(self, text, &request) &&
                   output_open(&output, request.path, &self->error) &&
                   (request.skips_checksum || !count_changes(self, chip->rom_base, end) ||
                    do_checksum(self, (char[]){""}, variant));
    if (written && is_named_hex(request.path))
        crtmcu_save_image(self->machine, write_text, &output);
    else if (written)
        write_raw(self, &output);
    written = written && output_commit(&output, &self->error);
    output_discard(&output);
    unsigned changes = count_changes(self, chip->rom_base, end);
    if (written)
        fprintf(self->out, "Wrote %s, with %u byte%s changed.\n", request.path, changes,
                changes == 1 ? "" : "s");
    return written;
}
