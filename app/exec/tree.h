/* Making the files of the testbed. */
#ifndef APP_EXEC_TREE_H
#define APP_EXEC_TREE_H

#include <stdbool.h>
#include <stddef.h>

/* Each call makes the folders above its entry too. After a failure, the rest do nothing. */
typedef struct tree {
    const char *root;
    char folder[160]; /* is relative to the root, and names are relative to it */
    bool has_failed;  /* The cause has been printed. */
} tree;

/* Makes a folder, and puts the entries that follow in it. */
void tree_enter(tree *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

void tree_bytes(tree *self, const char *name, const void *bytes, size_t size);
void tree_text(tree *self, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void tree_program(tree *self, const char *name, const char *script);
void tree_link(tree *self, const char *name, const char *target);

/* Makes a relative link, as those of sysfs are, to a path that is given from the root. */
void tree_link_within(tree *self, const char *name, const char *target);

/* Makes a file that not even root can open. */
void tree_dead_node(tree *self, const char *name);

#endif
