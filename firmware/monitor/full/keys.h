/* The front keys: menu picks the next control, and up and down change it. */
#ifndef MONITOR_KEYS_H
#define MONITOR_KEYS_H

/* Once a tick. */
void keys_update(void);

#endif
