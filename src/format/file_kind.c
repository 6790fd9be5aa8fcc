#include "format/file_kind.h"

#include "format/snapshot.h"

#include <string.h>

#define MARK(text) text, sizeof(text) - 1

const char *foreign_file_kind(const source *file)
{
    static const struct {
        size_t at;
        const char *mark;
        size_t length;
        const char *kind;
    } kinds[] = {
        {0, MARK("PK\x03\x04"), "a ZIP archive"},
        {0, MARK("\x1F\x8B\x08"), "packed with gzip"},
        {0,
         MARK("\xFD"
              "7zXZ\0"),
         "packed with xz"},
        {4, MARK("1AY&SY"), "packed with bzip2"},
        {0, MARK("\x28\xB5\x2F\xFD"), "packed with zstd"},
        {0, MARK("\x04\x22\x4D\x18"), "packed with lz4"},
        {0, MARK("LZIP\x01"), "packed with lzip"},
        {0, MARK("7z\xBC\xAF\x27\x1C"), "a 7-Zip archive"},
        {0, MARK("Rar!\x1A\x07"), "a RAR archive"},
        {0, MARK("MSCF\0\0\0\0"), "a cabinet archive"},
        {0, MARK("!<arch>\n"), "an ar archive"},
        {2, MARK("-lh5-"), "an LHA archive"},
        {257, MARK("ustar"), "a tar archive"},
        {0, MARK("\177ELF"), "an ELF file"},
        {0, MARK("MZ\x90\0"), "a Windows program"},
        {0, MARK("MZP\0"), "a Windows program"},
        {0, MARK("%PDF-"), "a PDF document"},
        {0, MARK("\xD0\xCF\x11\xE0"), "an Office document"},
        {0, MARK("\x89PNG"), "a PNG picture"},
        {0, MARK("GIF8"), "a GIF picture"},
        {0, MARK("\xFF\xD8\xFF\xE0"), "a JPEG picture"},
        {0, MARK("\xFF\xD8\xFF\xE1"), "a JPEG picture"},
        {0, MARK("NES\x1A"), "an iNES cartridge image"},
        {0, MARK("sim65"), "a program for sim65"},
        {0, MARK("\x01\0o65"), "a relocatable o65 file, which has yet to be linked"},
        {0, MARK("Uzna"), "an object file, which ld65 has yet to link"},
        {0, MARK("naUz"), "a cc65 library"},
        {0, MARK("E2P!Lanc"), "a PonyProg EEPROM dump, for --eeprom"},
        {0, MARK(SNAPSHOT_MARK), "a snapshot, for --load"},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++)
        if (file->size > kinds[i].at + kinds[i].length &&
            memcmp(file->bytes + kinds[i].at, kinds[i].mark, kinds[i].length) == 0)
            return kinds[i].kind;
    return NULL;
}
