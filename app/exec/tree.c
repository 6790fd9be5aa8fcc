#include "exec/tree.h"

#include "common/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct entry_path {
    char text[512];
} entry_path;

static bool prepare(const tree *self, const char *name, entry_path *path)
{
    snprintf(path->text, sizeof path->text, "%s/%s/%s", self->root, self->folder, name);
    char *below_root = path->text + strlen(self->root) + 1;
    for (char *slash = strchr(below_root, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path->text, 0755);
        *slash = '/';
    }
    return !self->has_failed;
}

static void check(tree *self, const entry_path *path, bool succeeded)
{
    if (!succeeded)
        print_error("cannot make %s: %s", path->text, strerror(errno));
    self->has_failed = !succeeded;
}

void tree_enter(tree *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->folder, sizeof self->folder, format, arguments);
    va_end(arguments);
    entry_path path;
    if (prepare(self, "", &path))
        check(self, &path, access(path.text, F_OK) == 0);
}

void tree_bytes(tree *self, const char *name, const void *bytes, size_t size)
{
    entry_path path;
    if (!prepare(self, name, &path))
        return;
    FILE *file = fopen(path.text, "wb");
    bool written = file && fwrite(bytes, 1, size, file) == size;
    check(self, &path, file && fclose(file) == 0 && written);
}

void tree_text(tree *self, const char *name, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    tree_bytes(self, name, text, strlen(text));
}

void tree_program(tree *self, const char *name, const char *script)
{
    tree_bytes(self, name, script, strlen(script));
    entry_path path;
    if (prepare(self, name, &path))
        check(self, &path, chmod(path.text, 0755) == 0);
}

void tree_link(tree *self, const char *name, const char *target)
{
    entry_path path;
    if (prepare(self, name, &path))
        check(self, &path, symlink(target, path.text) == 0);
}

/* The link climbs to the last folder that both paths share, but always names its target. */
void tree_link_within(tree *self, const char *name, const char *target)
{
    size_t shared = 0;
    for (size_t i = 0; self->folder[i] && self->folder[i] == target[i]; i++)
        if (target[i] == '/')
            shared = i + 1;
    char relative[256];
    char *end = stpcpy(relative, "../");
    for (const char *each = self->folder + shared; *each; each++)
        if (*each == '/')
            end = stpcpy(end, "../");
    snprintf(end, sizeof relative - (size_t)(end - relative), "%s", target + shared);
    tree_link(self, name, relative);
}

/* Anyone may make a socket's node. */
void tree_dead_node(tree *self, const char *name)
{
    entry_path path;
    if (prepare(self, name, &path))
        check(self, &path, mknod(path.text, S_IFSOCK, 0) == 0 || errno == EEXIST);
}
