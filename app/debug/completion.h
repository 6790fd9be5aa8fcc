/* The words that can go on a command line. */
#ifndef APP_DEBUG_COMPLETION_H
#define APP_DEBUG_COMPLETION_H

#include "debug/session.h"

enum { MAX_COMPLETIONS = 4096 };

#define WORD_BREAKS " \t()[]*&!~+=<>|^,@"

typedef struct completions {
    char *words[MAX_COMPLETIONS]; /* the caller's to free */
    size_t count;
} completions;

/* Those that begin with `word`, after the text `before`. False where a file's name belongs. */
bool find_completions(session *self, const char *before, const char *word, completions *found);

#endif
