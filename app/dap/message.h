/* The Debug Adapter Protocol's framing. It works on memory alone, so it can be fuzzed. */
#ifndef APP_DAP_MESSAGE_H
#define APP_DAP_MESSAGE_H

#include <jansson.h>
#include <stddef.h>

enum { DAP_LONGEST_HEADER = 1024, DAP_LONGEST_BODY = 1 << 20 };

typedef enum dap_verdict {
    DAP_INCOMPLETE, /* never for DAP_LONGEST_HEADER + DAP_LONGEST_BODY bytes or more */
    DAP_REQUEST,
    DAP_SKIPPED, /* well framed, but no request */
    DAP_BROKEN   /* the next message cannot be found */
} dap_verdict;

typedef struct dap_message {
    dap_verdict verdict;
    size_t size;     /* of the frame, for a request and for what is skipped */
    json_t *request; /* the caller's to free; it has an integer "seq" and a string "command" */
    char cause[256]; /* for the last two verdicts */
} dap_message;

/* The first message in the bytes. */
dap_message dap_parse(const char *bytes, size_t size);

#endif
