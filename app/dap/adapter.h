/*
 * The debug adapter. It has one thread, which looks for requests between the slices of a move.
 *
 * A handler fills in the response's body, or returns false with the reason in adapter.error.
 */
#ifndef APP_DAP_ADAPTER_H
#define APP_DAP_ADAPTER_H

#include "common/error.h"

#include "debug/commands.h"
#include "debug/locals.h"
#include "debug/typed_back.h"

#include <jansson.h>

enum { THREAD_ID = 1, MAX_OWNED = 1024, MAX_LISTINGS = 64, ADDRESSES = 0x10000 };

/* Each request for breakpoints replaces one group. That of a source file is its index. */
enum { GROUP_FUNCTIONS = -1, GROUP_INSTRUCTIONS = -2, GROUP_DATA = -3, GROUP_EXCEPTIONS = -4 };

typedef struct owned_breakpoint {
    int number;
    int group;
    char *log_message; /* NULL unless it is a log point */
} owned_breakpoint;

typedef struct source_file {
    const char *name; /* as the machine has it */
    char *path;       /* NULL if it is not on the disk */
} source_file;

typedef struct rom_listing rom_listing;

typedef struct adapter {
    FILE *out;
    json_int_t last_seq;
    json_t *events; /* to send after the response */
    int first_line; /* the client's numbers for them */
    int first_column;
    app_error error; /* about the request in hand */
    bool is_over;

    json_t *words; /* the launch as a command line, which `given` points into */
    options given;
    session *session; /* NULL until then */
    bool stops_on_entry;
    source_file *sources;
    size_t source_count;
    rom_listing *listings[MAX_LISTINGS]; /* of a dump */
    size_t listing_count;
    size_t console_frame; /* the editor's choice when the console was last used */
    owned_breakpoint owned[MAX_OWNED];
    size_t owned_count;

    bool is_moving;
    bool move_begins;
    bool backwards;
    crtmcu_move move;
    char exception[1024]; /* what the last stop was for */
} adapter;

typedef bool request_handler(adapter *self, const json_t *arguments, json_t *body);

/* server.c. The result is the command's exit status. */
exit_status serve_requests(int input, FILE *out, app_error *error);

/* It takes the body, which may be NULL. */
void post_event(adapter *self, const char *name, json_t *body);
void post_output(adapter *self, const char *text);
void post_text(adapter *self, const char *lines); /* which have their line ends, and may be "" */

/* arguments.c */
json_t *lenient_string(const char *text, size_t size); /* never fails for a bad encoding */
json_t *text_json(const char *text);
json_t *address_json(unsigned address);
const char *text_argument(const json_t *arguments, const char *name); /* "" if it is absent */
json_int_t number_argument(const json_t *arguments, const char *name);

/* A reference and the "offset" beside it. The sum need not be an address. */
bool address_argument(adapter *self, const json_t *arguments, const char *name, int64_t *address);

/* launch.c */
request_handler on_initialize, on_launch, on_configuration_done, on_terminate, on_disconnect;
exit_status end_session(adapter *self);

/* running.c */
request_handler on_continue, on_next, on_step_in, on_step_out, on_step_back, on_reverse_continue,
    on_pause, on_exception_info;
void move_a_slice(adapter *self);
void post_stop(adapter *self, const char *reason);

/* sources.c */
bool list_sources(adapter *self);
void free_sources(adapter *self);
json_int_t source_reference(const json_t *source);               /* 0 if it has none */
int find_source_file(const adapter *self, const json_t *source); /* its index, or -1 */
bool add_source_line(const adapter *self, json_t *object, const char *key, uint16_t address);
request_handler on_source, on_loaded_sources, on_threads, on_stack_trace;

/* disassembly.c. These are for firmware without source lines. */
void list_dump(adapter *self);
void free_listings(adapter *self);
bool is_disassembly(const adapter *self, json_int_t reference);
json_t *disassembly_source(size_t index);
json_t *disassembly_text(const adapter *self, json_int_t reference);

/* `is_code` says that the CPU is sure to have an instruction there. */
bool add_disassembly_line(adapter *self, json_t *object, uint16_t address, bool is_code);

/* Moves *line on to the next instruction. Gives its address, or -1. */
int32_t disassembly_address(const adapter *self, json_int_t reference, json_int_t *line);

/* breakpoints.c */
void free_log_messages(adapter *self);
json_t *exception_filters(void);
int group_of(const adapter *self, int breakpoint);
request_handler on_set_breakpoints, on_set_function_breakpoints, on_set_instruction_breakpoints,
    on_set_data_breakpoints, on_set_exception_breakpoints, on_data_breakpoint_info;

/* variables.c */
size_t frame_meant(const json_t *arguments); /* by any request; 0 if it names none */
bool expression_for(adapter *self, const json_t *arguments, phrase *expression);
void add_value(adapter *self, json_t *object, const char *key, const crtmcu_value *value);
request_handler on_scopes, on_variables, on_set_variable, on_set_expression;

/* console.c */
bool run_in_console(adapter *self, const char *line);
request_handler on_evaluate, on_completions;

/* memory.c */
request_handler on_read_memory, on_write_memory, on_disassemble;

#endif
