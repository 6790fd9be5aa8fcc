#include "common/files.h"

#include "common/jobs.h"

#include "common/command.h"
#include "common/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A 64K image in UTF-16 records of one byte each is 2 MB. */
enum { LARGEST_FILE_MB = 16, LARGEST_FILE = LARGEST_FILE_MB << 20, FIRST_CAPACITY = 1 << 16 };

static bool refuse_size(const char *path, app_error *error)
{
    return FAIL(error, "%s is larger than the limit of %d MB", path, LARGEST_FILE_MB);
}

/* Pipes and the files in /sys have no size to ask for, so this reads until the end. */
static bool read_stream(const char *path, FILE *stream, file_content *content, app_error *error)
{
    struct stat status;
    if (fstat(fileno(stream), &status) == 0 && status.st_size > LARGEST_FILE)
        return refuse_size(path, error);
    for (size_t capacity = FIRST_CAPACITY;; capacity *= 2) {
        unsigned char *grown = realloc(content->bytes, capacity + 1);
        if (!grown)
            return FAIL(error, "%s: out of memory", path);
        content->bytes = grown;
        content->size += fread(grown + content->size, 1, capacity + 1 - content->size, stream);
        if (ferror(stream))
            return FAIL(error, "cannot read %s: %s", path, strerror(errno));
        if (content->size <= capacity)
            return true;
        if (content->size > LARGEST_FILE)
            return refuse_size(path, error);
    }
}

bool read_file(const char *path, file_content *content, app_error *error)
{
    *content = (file_content){0};
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return FAIL(error, "cannot open %s: %s", path, strerror(errno));
    bool whole = read_stream(path, stream, content, error);
    fclose(stream);
    if (!whole) {
        free(content->bytes);
        *content = (file_content){0};
    }
    return whole;
}

static bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Gives the last part of the path. */
static const char *name_folder(const char *path, char folder[FILENAME_MAX])
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    snprintf(folder, FILENAME_MAX, "%.*s.", (int)(name - path), path);
    return name;
}

/* Likewise, or NULL if its folder does not exist. */
static const char *stat_folder(const char *path, struct stat *status)
{
    char folder[FILENAME_MAX];
    const char *name = name_folder(path, folder);
    return stat(folder, status) == 0 ? name : NULL;
}

static bool same_new_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    const char *name = stat_folder(a, &first);
    const char *other = stat_folder(b, &second);
    return name && other && strcmp(name, other) == 0 && same_inode(&first, &second);
}

bool same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return same_new_file(a, b);
    return S_ISREG(first.st_mode) && same_inode(&first, &second);
}

static mode_t mode_of_new_files(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static void do_nothing(int number)
{
    (void)number;
}

/* The write then fails, and is reported. Unlike SIG_IGN, a handler does not pass to a child. */
static void survive(int number)
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL)
        sigaction(number, &(struct sigaction){.sa_handler = do_nothing}, NULL);
}

/* As far as this user may: only root gives a file away. */
static bool take_over_owner(int descriptor, const struct stat *old)
{
    return fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
           fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
}

static FILE *open_temporary(output_file *self, const struct stat *old)
{
    /* A reader that leaves early, such as `head`, would otherwise leave this file behind. */
    survive(SIGPIPE);
    self->target = old ? realpath(self->path, NULL) : strdup(self->path);
    if (!self->target || (old && access(self->target, W_OK) != 0))
        return NULL;
    size_t size = strlen(self->target) + sizeof ".XXXXXX";
    char *name = malloc(size);
    if (!name)
        return NULL;
    snprintf(name, size, "%s.XXXXXX", self->target);
    int descriptor = mkstemp(name);
    if (descriptor < 0) {
        free(name);
        return NULL;
    }
    self->temporary = name;
    if (old)
        take_over_owner(descriptor, old);
    fchmod(descriptor, old ? old->st_mode & 0777 : mode_of_new_files());
    return fdopen(descriptor, "wb");
}

/* /dev/stdout can lead to a file that the shell holds open, and that must not be replaced. */
static bool is_standard_output(const char *path)
{
    struct stat file;
    struct stat out;
    return strcmp(path, "-") == 0 ||
           (stat(path, &file) == 0 && fstat(STDOUT_FILENO, &out) == 0 && same_inode(&file, &out));
}

bool is_replaceable(const char *path)
{
    struct stat file;
    return *path && !is_standard_output(path) && (stat(path, &file) != 0 || S_ISREG(file.st_mode));
}

bool output_open(output_file *self, const char *path, app_error *error)
{
    *self = (output_file){.path = path};
    jobs_await_turn();
    survive(SIGXFSZ);
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (is_standard_output(path))
        self->stream = stdout;
    /* Nor must a link that leads nowhere yet. */
    else if (exists ? !S_ISREG(old.st_mode) : lstat(path, &old) == 0)
        self->stream = fopen(path, "wb");
    else
        self->stream = open_temporary(self, exists ? &old : NULL);
    if (self->stream && isatty(fileno(self->stream)))
        progress_disable();
    if (self->stream)
        return true;
    set_error(error, "cannot write %s: %s", path, strerror(errno));
    output_discard(self);
    return false;
}

static void note_failure(output_file *self, bool failed)
{
    if (failed && !self->failure)
        self->failure = errno ? errno : EIO;
}

void output_write(output_file *self, const void *bytes, size_t size)
{
    note_failure(self, fwrite(bytes, 1, size, self->stream) != size);
}

static void close_stream(output_file *self)
{
    if (self->stream && self->stream != stdout)
        note_failure(self, fclose(self->stream) != 0);
    self->stream = NULL;
}

/* So that the new name outlasts a power cut. Not every file system can do it. */
static void sync_folder(const char *path)
{
    char folder[FILENAME_MAX];
    name_folder(path, folder);
    int descriptor = open(folder, O_RDONLY);
    if (descriptor < 0)
        return;
    fsync(descriptor);
    close(descriptor);
}

bool output_commit(output_file *self, app_error *error)
{
    if (!self->stream)
        return true;
    note_failure(self, fflush(self->stream) != 0 || ferror(self->stream));
    if (self->temporary)
        note_failure(self, fsync(fileno(self->stream)) != 0);
    close_stream(self);
    if (self->temporary && !self->failure)
        note_failure(self, rename(self->temporary, self->target) != 0);
    bool written = !self->failure;
    if (written) {
        if (self->temporary)
            sync_folder(self->target);
        free(self->temporary);
        self->temporary = NULL;
    } else {
        set_error(error, "cannot write %s: %s", self->path, strerror(self->failure));
    }
    output_discard(self);
    return written;
}

void output_discard(output_file *self)
{
    close_stream(self);
    if (self->temporary)
        unlink(self->temporary);
    free(self->temporary);
    free(self->target);
    *self = (output_file){0};
}
