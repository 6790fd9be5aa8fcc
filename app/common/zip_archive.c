#include "common/zip_archive.h"

#include "common/shared_library.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

static struct {
    __typeof__(zip_fdopen) *fdopen;
    __typeof__(zip_discard) *discard;
    __typeof__(zip_name_locate) *name_locate;
    __typeof__(zip_fopen_index) *fopen_index;
    __typeof__(zip_fread) *fread;
    __typeof__(zip_fclose) *fclose;
    __typeof__(zip_strerror) *strerror;
    __typeof__(zip_file_strerror) *file_strerror;
} libzip;

/* Debian 12 calls the library version 4, and other systems call the same interface version 5. */
static bool load_library(app_error *error)
{
    static const wanted_function functions[] = {{"zip_fdopen", &libzip.fdopen},
                                                {"zip_discard", &libzip.discard},
                                                {"zip_name_locate", &libzip.name_locate},
                                                {"zip_fopen_index", &libzip.fopen_index},
                                                {"zip_fread", &libzip.fread},
                                                {"zip_fclose", &libzip.fclose},
                                                {"zip_strerror", &libzip.strerror},
                                                {"zip_file_strerror", &libzip.file_strerror},
                                                {0}};
    return shared_library_load("libzip.so.4", functions) ||
           shared_library_load("libzip.so.5", functions) ||
           FAIL(error, "it needs libzip (on Debian, install libzip4 or libzip5): %s", dlerror());
}

struct zip *archive_open(int descriptor, app_error *error)
{
    if (!load_library(error))
        return NULL;
    int copy = dup(descriptor);
    if (copy < 0) {
        set_error(error, "%s", strerror(errno));
        return NULL;
    }
    int code = 0;
    struct zip *archive = libzip.fdopen(copy, 0, &code);
    if (!archive) {
        close(copy);
        set_error(error, "its ZIP archive is damaged or cut short (save or copy it again)");
    }
    return archive;
}

void archive_close(struct zip *archive)
{
    if (archive)
        libzip.discard(archive);
}

bool archive_open_member(struct zip *archive, const char *name, struct zip_file **member,
                         app_error *error)
{
    zip_int64_t index = libzip.name_locate(archive, name, 0);
    *member = index < 0 ? NULL : libzip.fopen_index(archive, (zip_uint64_t)index, 0);
    return index < 0 || *member || FAIL(error, "%s: %s", name, libzip.strerror(archive));
}

void archive_close_member(struct zip_file *member)
{
    if (member)
        libzip.fclose(member);
}

bool archive_read(struct zip_file *member, void *buffer, size_t *size, app_error *error)
{
    zip_int64_t count = libzip.fread(member, buffer, *size);
    if (count < 0)
        return FAIL(error, "its ZIP archive is damaged: %s", libzip.file_strerror(member));
    *size = (size_t)count;
    return true;
}
