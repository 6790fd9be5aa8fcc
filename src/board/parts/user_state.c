#include "board/parts/user_state.h"

#include <stdlib.h>
#include <string.h>

static void append(void *user, const char *bytes, size_t size)
{
    user_state *self = user;
    char *grown = realloc(self->owner->storage, self->size + size + 1);
    self->lacks_memory |= !grown;
    if (!grown)
        return;
    if (size)
        memcpy(grown + self->size, bytes, size);
    self->owner->storage = grown;
    self->size += size;
}

bool user_state_hand_over(const user_state *self, user_state_callbacks callbacks)
{
    const void *bytes = self->owner->storage ? self->owner->storage : "";
    return !callbacks.load || callbacks.load(callbacks.user, bytes, self->size);
}

void user_state_serialize(user_state *self, user_state_callbacks callbacks, serializer *s)
{
    bool is_device = self->owner->kind == &device_kind;
    self->lacks_memory = false;
    if (s->mode == SERIALIZE_SAVE && callbacks.save) {
        self->size = 0;
        if (!callbacks.save(callbacks.user, append, self))
            serializer_fail(s, is_device ? "an I2C device cannot save its state"
                                         : "a custom part cannot save its state");
    }
    size_t size = self->size;
    const char *bytes = serialize_block(s, self->owner->storage, &size);
    if (serializer_is_loading(s) && !s->failure) {
        self->size = 0;
        append(self, bytes, size);
        if (!user_state_hand_over(self, callbacks))
            serializer_fail(s, is_device ? "an I2C device refuses its state"
                                         : "a custom part refuses its state");
    }
    if (self->lacks_memory)
        serializer_fail(s, serializer_no_memory);
}
