/* The debugger's commands. Each writes to session.out, and is false after an error. */
#ifndef APP_DEBUG_COMMANDS_H
#define APP_DEBUG_COMMANDS_H

#include "common/error.h"

#include "debug/format.h"
#include "debug/session.h"

/* For a move's variant, besides its crtmcu_move. */
enum { BACKWARDS = 0x100 };

/* `text` is all after the command's name, trimmed, and may be changed. */
typedef bool command_handler(session *self, char *text, int variant);

typedef struct command {
    const char *name; /* NULL for a heading, which is `summary` */
    const char *aliases;
    command_handler *run;
    int variant;
    const char *usage;
    const char *summary;
    const char *details; /* may be NULL */
} command;

/* From index 0 until NULL. */
const command *command_at(size_t index);

/* By its name, an alias, or a beginning that fits no other. NULL after an error. */
const command *find_command(const char *name, app_error *error);

/* These leave the error, if any, in session.error, and print none. */
bool run_line(session *self, const char *line);
bool run_script(session *self, FILE *stream, const char *name);

/* ---- For the commands ---- */

/* Ends the first word of *text, and moves past it and the spaces after it. */
char *take_word(char **text);

/* From 1 to a billion; 1 if `text` is empty. */
bool parse_count(const char *text, long *count, app_error *error);

/* NULL after an error. */
const crtmcu_value *evaluate(session *self, const char *text);

/* Where the expression's value is kept, or else that value. */
bool evaluate_address(session *self, const char *text, uint16_t *address);

/* Code, as `break` takes it. */
bool locate(session *self, const char *text, uint16_t *address);

/* interrupt.c. Ctrl-C stops a command; SIGTERM and SIGHUP end the session too. */
void catch_stop_signals(void);
bool take_stop_request(void);
bool was_terminated(void);

/* Where there is no Ctrl-C: a stop is requested after so long by the wall clock. 0 ends that. */
void stop_commands_after(int seconds);

/* listing.c */
bool read_session_source(const session *self, const char *file, file_content *text);
void show_position(session *self, bool with_instruction);
bool show_source_line(session *self, uint16_t address);
uint16_t show_instructions(session *self, uint16_t address, long count);
command_handler do_list, do_disassemble, do_backtrace, do_frame, do_up;

/* moving.c */
command_handler do_move, do_run, do_until, do_goto;

/* stopping.c */
const char *file_of_line_number(const session *self, const char *text); /* NULL if it is none */
bool show_breakpoints(session *self);
crtmcu_trigger trigger_for_watch(session *self, const char *text);
command_handler do_break, do_watch, do_catch, do_condition, do_delete, do_enable;

/* values.c */
void show_displays(session *self);
void show_register(session *self, const crtmcu_register_info *which);
command_handler do_print, do_examine, do_display, do_undisplay, do_assert;

/* who.c and changing.c */
command_handler do_who, do_set, do_input;

/* info.c */
const char *info_topic_at(size_t index);
command_handler do_info;

/* help.c */
command_handler do_help;

/* script.c */
command_handler do_source, do_echo, do_save, do_quit;

#endif
