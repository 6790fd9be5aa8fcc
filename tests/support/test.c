#include "support/test.h"

#include <ftw.h>
#include <math.h>
#include <sys/stat.h>
#include <sys/wait.h>

/* Allocations stay on a list, so a failed assertion, which jumps away, leaks nothing. */
typedef struct block {
    struct block *next;
    char bytes[];
} block;

static block *blocks;
static char *scratch_folder;

static char *allocate(size_t size)
{
    block *fresh = calloc(1, sizeof *fresh + size);
    if (!fresh)
        abort();
    fresh->next = blocks;
    blocks = fresh;
    return fresh->bytes;
}

static char *format_list(const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, copy) + 1;
    va_end(copy);
    char *text = allocate(size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *format_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_list(format, arguments);
    va_end(arguments);
    return text;
}

char *hex_text(const void *bytes, size_t size)
{
    char *text = allocate(2 * size + 1);
    for (size_t i = 0; i < size; i++)
        snprintf(text + 2 * i, 3, "%02X", ((const uint8_t *)bytes)[i]);
    return text;
}

char *read_whole_file(const char *path, size_t *size)
{
    struct stat status;
    if (stat(path, &status) != 0)
        fail_msg("cannot find %s", path);
    char *bytes = allocate((size_t)status.st_size + 1);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fread(bytes, 1, (size_t)status.st_size, file), status.st_size);
    fclose(file);
    if (size)
        *size = (size_t)status.st_size;
    return bytes;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

static void remove_scratch_folder(void)
{
    nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name)
{
    if (!scratch_folder) {
        const char *parent = getenv("TMPDIR");
        scratch_folder = format_text("%s/crtmcu-test-XXXXXX", parent ? parent : "/tmp");
        assert_non_null(mkdtemp(scratch_folder));
        atexit(remove_scratch_folder);
    }
    return format_text("%s/%s", scratch_folder, name);
}

const char *scratch_file(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *test_data_path(const char *name)
{
    const char *folder = getenv("CRTMCU_TEST_DATA");
    if (!folder)
        folder = "../shared";
    const char *path = folder[0] == '/' ? format_text("%s/%s", folder, name)
                                        : format_text(SOURCE_DIR "/%s/%s", folder, name);
    struct stat status;
    if (stat(path, &status) == 0)
        return path;
    const char *ci = getenv("CI");
    if (ci && strcmp(ci, "true") == 0)
        fail_msg("%s is missing: set CRTMCU_TEST_DATA to the folder of test data", path);
    print_message("skipped: %s is missing; set CRTMCU_TEST_DATA to the folder of test data\n",
                  path);
    skip();
    return path;
}

command_result run_shell(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *command = format_list(format, arguments);
    va_end(arguments);
    const char *out = scratch_path("stdout");
    const char *err = scratch_path("stderr");
    int status = system(format_text("{ %s\n} >'%s' 2>'%s'", command, out, err));
    return (command_result){
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : -1,
        .out = read_whole_file(out, NULL),
        .err = read_whole_file(err, NULL),
    };
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part))
        return;
    print_error("\"%s\" is not in \"%.2000s\"\n", part, text);
    _fail(file, line);
}

void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%.15g is not within %.15g of %.15g\n", actual, tolerance, expected);
    _fail(file, line);
}
