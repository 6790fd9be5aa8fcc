/* The state of a part that the library's caller implements, on its way to or from a snapshot. */
#ifndef BOARD_PARTS_USER_STATE_H
#define BOARD_PARTS_USER_STATE_H

#include "board/parts/part.h"

/* The bytes are in the owner's `storage`. */
typedef struct user_state {
    part *owner;
    size_t size;
    bool lacks_memory;
} user_state;

/* Either function may be NULL. */
typedef struct user_state_callbacks {
    bool (*save)(void *user, crtmcu_text_callback *callback, void *callback_user);
    bool (*load)(void *user, const void *bytes, size_t size);
    void *user;
} user_state_callbacks;

/* Hands the bytes to `load`, and returns false if it refuses them. */
bool user_state_hand_over(const user_state *self, user_state_callbacks callbacks);

/* A part that has no callbacks yet after loading saves its state again as it came. */
void user_state_serialize(user_state *self, user_state_callbacks callbacks, serializer *s);

#endif
