/* A machine under the debugger, from run's options to the files that are written at the end. */
#ifndef APP_DEBUG_SESSION_H
#define APP_DEBUG_SESSION_H

#include "common/command.h"
#include "common/files.h"
#include "setup/setup.h"

#include <crtmcu/debug.h>

enum { LONGEST_LINE = 4096, MAX_DISPLAYS = 16, MAX_TEMPORARIES = 64 };

/* Of a move, between two looks at Ctrl-C or at an editor's requests. */
#define MOVE_SLICE (50 * CRTMCU_MS)

/* For one move where nobody can press Ctrl-C, unless --for says otherwise. */
#define SCRIPT_TIME_LIMIT (60 * CRTMCU_SECOND)

typedef struct session {
    const options *given;
    setup ready;
    crtmcu *machine;
    crtmcu_debugger *debugger;
    output_file eeprom;
    output_file snapshot;
    crtmcu_time time_limit; /* the longest that a command runs forwards */

    int64_t moves; /* that have been begun */

    /* The commands' own. */
    FILE *out;
    app_error error;
    exit_status failure; /* what the last command that failed is worth */
    bool is_over;
    bool opens_no_named_file; /* the commands come from a page, and not from the user's shell */
    bool has_no_sources;      /* the debug file came from a page, so its paths are not opened */
    int script_depth;
    size_t frame; /* of the backtrace, for list, disassemble and finish */
    char displays[MAX_DISPLAYS][LONGEST_LINE];
    int temporaries[MAX_TEMPORARIES]; /* breakpoints that go once they are hit; 0 if free */
    char repeat[LONGEST_LINE];        /* what an empty line means on a terminal */
} session;

/* After NULL there is nothing to close. */
session *session_open(const options *given, crtmcu_time usual_limit, app_error *error);

/* Writes the files for the machine as it stands, and frees all. Gives the worse status. */
exit_status session_close(session *self, exit_status status, app_error *error);

/* One slice of a move; `begins` is true for the first. A board's failure ends the move. */
const crtmcu_halt *session_move(session *self, crtmcu_move move, bool backwards, bool begins,
                                crtmcu_time limit);

/* False after an error. */
bool session_save(session *self, const char *path);

const crtmcu_breakpoint *breakpoint_numbered(const session *self, int number);
void make_temporary(session *self, int breakpoint);
void delete_if_temporary(session *self, int breakpoint);

static inline uint16_t session_pc(const session *self)
{
    return (uint16_t)crtmcu_get(self->machine, CRTMCU_PC);
}

#endif
