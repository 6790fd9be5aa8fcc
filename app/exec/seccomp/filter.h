/* The seccomp filter that hands a client's calls to the supervisor. */
#ifndef APP_EXEC_SECCOMP_FILTER_H
#define APP_EXEC_SECCOMP_FILTER_H

/* Puts this process and its descendants under the filter. Returns the listener, or -1 and errno. */
int filter_install(void);

/* Tries the filter on a child process. Returns NULL if it works here, and otherwise the reason. */
const char *filter_obstacle(void);

#endif
