/* wasi-libc has no realpath(), and the worker has no file to find. */
#ifndef APP_WASM_STDLIB_H
#define APP_WASM_STDLIB_H

#include_next <stdlib.h>

#define realpath(path, resolved) ((void)(path), (char *)NULL)

#endif
