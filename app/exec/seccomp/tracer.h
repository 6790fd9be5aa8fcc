/*
 * The filter lets calls on low descriptors pass, but dup2() and a shell's redirections can put a
 * bus there. For as long as a process has such a descriptor, the subreaper traces it and its new
 * children with ptrace, and marks their calls on it so that the filter traps them too.
 */
#ifndef APP_EXEC_SECCOMP_TRACER_H
#define APP_EXEC_SECCOMP_TRACER_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* A request is this signal, with a thread's number as its value. */
#define TRACER_SIGNAL SIGRTMIN

/* ---- In the supervisor ---- */

typedef struct tracer_link {
    pid_t process;
    int answers; /* a pipe, with one bool for each request */
} tracer_link;

/* Returns true once every thread of that thread's process is traced. */
bool tracer_request(tracer_link link, pid_t thread);

/* ---- In the subreaper ---- */

typedef struct tracer {
    int answers;
    struct traced_call *calls; /* those under way that need attention when they return */
    size_t count;
} tracer;

void tracer_answer(tracer *self, const siginfo_t *request);

/* Takes each result of waitpid(), and resumes a thread that has stopped for the tracer. */
void tracer_handle(tracer *self, pid_t thread, int wait_status);

#endif
