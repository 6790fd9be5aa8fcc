/* The names of fields and constants are those of the System V ABI. */
#include "format/elf.h"

#include <string.h>

enum { EI_CLASS = 4, EI_DATA = 5, ELFCLASS64 = 2, ELFDATA2MSB = 2, MIN_HEADER = 52 };
enum { ET_REL = 1, EM_NONE = 0, EM_MOS = 6502 };
enum { PT_LOAD = 1, SHT_PROGBITS = 1, SHT_SYMTAB = 2, SHT_RELA = 4, SHT_REL = 9, SHF_ALLOC = 2 };
enum { STT_FUNC = 2, SHN_UNDEF = 0, SHN_ABS = 0xFFF1, MAX_NAME = 1024, MAX_LOADED = 1 << 20 };

/* Where a field lies and how wide it is, in a 32-bit file and in a 64-bit one. */
typedef struct field {
    uint8_t at[2];
    uint8_t size[2];
} field;

static const field e_type = {{16, 16}, {2, 2}}, e_machine = {{18, 18}, {2, 2}},
                   e_phoff = {{28, 32}, {4, 8}}, e_shoff = {{32, 40}, {4, 8}},
                   e_phentsize = {{42, 54}, {2, 2}}, e_phnum = {{44, 56}, {2, 2}},
                   e_shentsize = {{46, 58}, {2, 2}}, e_shnum = {{48, 60}, {2, 2}};
static const field p_type = {{0, 0}, {4, 4}}, p_offset = {{4, 8}, {4, 8}},
                   p_paddr = {{12, 24}, {4, 8}}, p_filesz = {{16, 32}, {4, 8}};
static const field sh_type = {{4, 4}, {4, 4}}, sh_flags = {{8, 8}, {4, 8}},
                   sh_addr = {{12, 16}, {4, 8}}, sh_offset = {{16, 24}, {4, 8}},
                   sh_size = {{20, 32}, {4, 8}}, sh_link = {{24, 40}, {4, 4}};
static const field st_name = {{0, 0}, {4, 4}}, st_value = {{4, 8}, {4, 8}},
                   st_size = {{8, 16}, {4, 8}}, st_info = {{12, 4}, {1, 1}},
                   st_shndx = {{14, 6}, {2, 2}};

bool is_elf(const source *file)
{
    return file->size >= MIN_HEADER && memcmp(file->bytes, "\177ELF", 4) == 0;
}

static bool is_wide(const source *file)
{
    return file->bytes[EI_CLASS] == ELFCLASS64;
}

static bool holds(const source *file, uint64_t offset, uint64_t size)
{
    return offset <= file->size && size <= file->size - offset;
}

/* A field beyond the end of the file reads as 0. */
static uint64_t get(const source *file, uint64_t base, field which)
{
    size_t at = which.at[is_wide(file)];
    size_t size = which.size[is_wide(file)];
    uint64_t value = 0;
    for (size_t i = 0; i < size && holds(file, base, at + size); i++)
        value = value << 8 |
                file->bytes[base + at + (file->bytes[EI_DATA] == ELFDATA2MSB ? i : size - 1 - i)];
    return value;
}

static uint64_t section_at(const source *file, uint64_t index)
{
    return get(file, 0, e_shoff) + index * get(file, 0, e_shentsize);
}

static uint64_t segment_at(const source *file, uint64_t index)
{
    return get(file, 0, e_phoff) + index * get(file, 0, e_phentsize);
}

static bool refuse_damage(const source *file, crtmcu_error *error)
{
    return FAIL(error, "%s is an ELF file that is cut short or damaged", file->name);
}

static bool check_tables(const source *file, crtmcu_error *error)
{
    uint64_t sections = get(file, 0, e_shnum);
    uint64_t segments = get(file, 0, e_phnum);
    return (holds(file, section_at(file, 0), sections * get(file, 0, e_shentsize)) &&
            holds(file, segment_at(file, 0), segments * get(file, 0, e_phentsize)) &&
            segments <= UINT8_MAX) ||
           refuse_damage(file, error);
}

/* Initialised variables are stored in ROM, at an address that only their segment gives. */
static uint64_t load_address(const source *file, uint64_t section)
{
    for (uint64_t i = 0; i < get(file, 0, e_phnum); i++) {
        uint64_t segment = segment_at(file, i);
        uint64_t within = get(file, section, sh_offset) - get(file, segment, p_offset);
        if (get(file, segment, p_type) == PT_LOAD && within < get(file, segment, p_filesz))
            return get(file, segment, p_paddr) + within;
    }
    return get(file, section, sh_addr);
}

static bool check_kind(const source *file, crtmcu_error *error)
{
    for (uint64_t i = 0; get(file, 0, e_type) == ET_REL && i < get(file, 0, e_shnum); i++) {
        uint64_t type = get(file, section_at(file, i), sh_type);
        if (type == SHT_REL || type == SHT_RELA)
            return FAIL(error, "%s is an ELF object file, which has yet to be linked", file->name);
    }
    /* Tools that know no 6502 wrap its code under any machine's number, but never above 64K. */
    uint64_t machine = get(file, 0, e_machine);
    for (uint64_t i = 0; machine != EM_NONE && machine != EM_MOS && i < get(file, 0, e_phnum);
         i++) {
        enum { PT_DYNAMIC = 2 };
        uint64_t type = get(file, segment_at(file, i), p_type);
        if (type == PT_DYNAMIC)
            return FAIL(error, "%s is an ELF file for another processor (machine %u)", file->name,
                        (unsigned)machine);
    }
    return true;
}

/* Sections come first, since a segment may also hold the file's own headers. */
bool elf_read(const source *file, record_sink *sink, void *context, crtmcu_error *error)
{
    if (!check_tables(file, error) || !check_kind(file, error))
        return false;
    uint64_t sections = get(file, 0, e_shnum);
    uint64_t total = 0;
    for (uint64_t i = 0; i < (sections ? sections : get(file, 0, e_phnum)); i++) {
        uint64_t entry = sections ? section_at(file, i) : segment_at(file, i);
        if (sections ? get(file, entry, sh_type) != SHT_PROGBITS ||
                           !(get(file, entry, sh_flags) & SHF_ALLOC)
                     : get(file, entry, p_type) != PT_LOAD)
            continue;
        uint64_t offset = get(file, entry, sections ? sh_offset : p_offset);
        uint64_t size = get(file, entry, sections ? sh_size : p_filesz);
        uint64_t address = sections ? load_address(file, entry) : get(file, entry, p_paddr);
        if (!holds(file, offset, size))
            return refuse_damage(file, error);
        total += size;
        if (total > MAX_LOADED || address > UINT32_MAX)
            return FAIL(error, "%s is an ELF file that is too large for a 6502", file->name);
        for (uint64_t at = 0; at < size; at++)
            if (!sink(context, address + at, file->bytes[offset + at], error))
                return false;
    }
    return total || FAIL(error, "%s is an ELF file with nothing to load", file->name);
}

static bool add_symbol(const source *file, uint64_t entry, uint64_t strings, symbol_list *labels)
{
    uint64_t section = get(file, entry, st_shndx);
    uint64_t type = get(file, entry, st_info) & 0x0F;
    uint64_t value = get(file, entry, st_value);
    if (get(file, 0, e_type) == ET_REL && section < get(file, 0, e_shnum))
        value += get(file, section_at(file, section), sh_addr);
    uint64_t at = get(file, strings, sh_offset) + get(file, entry, st_name);
    if (section == SHN_UNDEF || type > STT_FUNC || value > UINT16_MAX || at >= file->size)
        return true;
    const char *name = (const char *)file->bytes + at;
    size_t length = 0;
    while (at + length < file->size && length < MAX_NAME && name[length] > ' ' &&
           name[length] < 0x7F)
        length++;
    symbol added = {
        .address = (uint16_t)value,
        .is_constant = section == SHN_ABS && get(file, entry, st_size) == 0 && value < 0x1000,
        .proc_size = type == STT_FUNC ? (uint16_t)get(file, entry, st_size) : 0,
    };
    return !length || symbol_list_add(labels, added, name, length);
}

bool elf_read_symbols(const source *file, symbol_list *labels, crtmcu_error *error)
{
    if (!check_tables(file, error))
        return false;
    uint64_t entry_size = is_wide(file) ? 24 : 16;
    for (uint64_t i = 0; i < get(file, 0, e_shnum); i++) {
        uint64_t table = section_at(file, i);
        uint64_t offset = get(file, table, sh_offset);
        uint64_t size = get(file, table, sh_size);
        if (get(file, table, sh_type) != SHT_SYMTAB)
            continue;
        if (!holds(file, offset, size))
            return refuse_damage(file, error);
        uint64_t strings = section_at(file, get(file, table, sh_link));
        for (uint64_t at = 0; at + entry_size <= size; at += entry_size)
            if (!add_symbol(file, offset + at, strings, labels))
                return FAIL(error, "%s: out of memory", file->name);
        break;
    }
    return labels->count || FAIL(error, "%s has no symbols; it may have been stripped", file->name);
}
