#include "measure.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static _Noreturn void give_up(const char *what)
{
    fprintf(stderr, "bench: %s failed\n", what);
    exit(EXIT_FAILURE);
}

void add_words(command_line *self, ...)
{
    va_list words;
    va_start(words, self);
    for (const char *word; (word = va_arg(words, const char *));) {
        if (self->count == MAX_WORDS)
            give_up("making a command line");
        self->words[self->count++] = word;
    }
    va_end(words);
}

static double wall_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

measurement measure(const command_line *program)
{
    static char output[1 << 20];
    int ends[2];
    if (pipe(ends) != 0)
        give_up("pipe");
    double began = wall_clock();
    pid_t child = fork();
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        execvp(program->words[0], (char *const *)program->words);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    FILE *stream = fdopen(ends[0], "r");
    output[fread(output, 1, sizeof output - 1, stream)] = '\0';
    fclose(stream);
    int status = 0;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) != child || status != 0)
        give_up(program->words[0]);
    return (measurement){
        .cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
        .wall_seconds = wall_clock() - began,
        .peak_mb = (double)usage.ru_maxrss / 1024,
        .output = output,
    };
}

double number_after(const measurement *self, const char *label)
{
    const char *found = strstr(self->output, label);
    if (!found)
        give_up("reading the output");
    return strtod(found + strlen(label), NULL);
}

size_t count_in(const measurement *self, const char *text)
{
    size_t count = 0;
    for (const char *at = self->output; (at = strstr(at, text)); at++)
        count++;
    return count;
}
