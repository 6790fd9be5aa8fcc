/* sigrok sessions. An archive's checksums guard its metadata, so that is also fuzzed alone. */
#include "common/sigrok_metadata.h"
#include "common/sigrok_session.h"
#include "support/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A small archive may hold very many samples, so only its start is converted. */
enum { MAX_PIECES = 64 };

static void parse_metadata(const uint8_t *bytes, size_t size)
{
    char *text = calloc(1, size + 1);
    REQUIRE(text);
    memcpy(text, bytes, size);
    sigrok_metadata metadata = {0};
    app_error error = {""};
    REQUIRE(sigrok_metadata_parse(&metadata, text, &error) || *error.message);
    free(text);
}

static void convert(const uint8_t *bytes, size_t size)
{
    FILE *file = tmpfile();
    REQUIRE(file && fwrite(bytes, 1, size, file) == size && fflush(file) == 0);
    app_error error = {""};
    sigrok_session *session = sigrok_session_open(fileno(file), &error);
    REQUIRE(session || *error.message);
    char piece[4096];
    size_t count = sizeof piece;
    for (int i = 0; session && count && i < MAX_PIECES; i++) {
        count = sizeof piece;
        if (!sigrok_session_read(session, piece, &count, &error))
            break;
        REQUIRE(!memchr(piece, '\0', count));
    }
    sigrok_session_close(session);
    fclose(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size > 2 && memcmp(bytes, "PK", 2) == 0)
        convert(bytes, size);
    else if (size)
        parse_metadata(bytes, size);
    return 0;
}
