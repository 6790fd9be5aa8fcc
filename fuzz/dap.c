/* The Debug Adapter Protocol's framing, a message after another. */
#include "dap/message.h"
#include "support/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    for (;;) {
        dap_message message = dap_parse((const char *)bytes, size);
        if (message.verdict == DAP_SKIPPED || message.verdict == DAP_BROKEN)
            REQUIRE(message.cause[0]);
        if (message.verdict == DAP_REQUEST) {
            REQUIRE(json_is_integer(json_object_get(message.request, "seq")));
            REQUIRE(json_is_string(json_object_get(message.request, "command")));
            json_decref(message.request);
        } else if (message.verdict != DAP_SKIPPED) {
            return 0;
        }
        REQUIRE(message.size > 0 && message.size <= size);
        bytes += message.size;
        size -= message.size;
    }
}
