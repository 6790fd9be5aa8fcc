/* The worker has one thread, so a lock is always free, and nobody waits for anyone. */
#ifndef APP_WASM_PTHREAD_H
#define APP_WASM_PTHREAD_H

#define pthread_mutex_t char
#define pthread_cond_t char
#define pthread_t char

#define pthread_mutex_init(lock, attributes) ((void)(lock))
#define pthread_mutex_destroy(lock) ((void)(lock))
#define pthread_mutex_lock(lock) ((void)(lock))
#define pthread_mutex_trylock(lock) ((void)(lock), 0)
#define pthread_mutex_unlock(lock) ((void)(lock))
#define pthread_cond_init(condition, attributes) ((void)(condition))
#define pthread_cond_destroy(condition) ((void)(condition))
#define pthread_cond_broadcast(condition) ((void)(condition))
#define pthread_cond_wait(condition, lock) __builtin_trap()
#define flockfile(stream) ((void)(stream))
#define funlockfile(stream) ((void)(stream))

#endif
