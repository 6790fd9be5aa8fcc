/* No signal reaches the worker, so a handler is never called. */
#ifndef APP_WASM_SIGNAL_H
#define APP_WASM_SIGNAL_H

typedef int sig_atomic_t;

enum { SIGHUP = 1, SIGINT = 2, SIGTERM = 15 };

struct sigaction {
    void (*sa_handler)(int number);
};

#define sigaction(number, action, old) ((void)(action))

#endif
