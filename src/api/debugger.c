/* Debugging a machine, forwards and backwards. */
#include "debugger/debugger.h"

crtmcu_debugger *crtmcu_debugger_new(crtmcu *machine, crtmcu_error *error)
{
    return debugger_new(machine, error);
}

void crtmcu_debugger_free(crtmcu_debugger *debugger)
{
    debugger_free(debugger);
}

const crtmcu_halt *crtmcu_debugger_move(crtmcu_debugger *debugger, crtmcu_move move, bool backwards,
                                        crtmcu_time limit)
{
    return debugger_move(debugger, move, backwards, limit);
}

const crtmcu_halt *crtmcu_debugger_go_on(crtmcu_debugger *debugger, crtmcu_time limit)
{
    return debugger_resume(debugger, limit);
}

const crtmcu_halt *crtmcu_debugger_seek(crtmcu_debugger *debugger, crtmcu_time time)
{
    return debugger_seek(debugger, time);
}

bool crtmcu_debugger_is_replaying(const crtmcu_debugger *debugger)
{
    return debugger_is_replaying(debugger);
}

const crtmcu_history *crtmcu_debugger_history(crtmcu_debugger *debugger)
{
    return debugger_history(debugger);
}

bool crtmcu_debugger_input(crtmcu_debugger *debugger, crtmcu_time time, const char *assignment,
                           crtmcu_error *error)
{
    return debugger_input(debugger, time, assignment, error);
}

bool crtmcu_debugger_drive_pin(crtmcu_debugger *debugger, crtmcu_time time, const crtmcu_pin *pin,
                               crtmcu_drive level, crtmcu_error *error)
{
    return debugger_drive_pin(debugger, time, pin, level, error);
}

bool crtmcu_debugger_drive_voltage(crtmcu_debugger *debugger, crtmcu_time time,
                                   const crtmcu_pin *pin, int millivolts, crtmcu_error *error)
{
    return debugger_drive_voltage(debugger, time, pin, millivolts, error);
}

const crtmcu_transfer *crtmcu_debugger_i2c_transfer(crtmcu_debugger *debugger, crtmcu_time time,
                                                    const crtmcu_i2c_message *messages,
                                                    size_t count, crtmcu_error *error)
{
    return debugger_i2c_transfer(debugger, time, messages, count, error);
}

void crtmcu_debugger_forget_transfers(crtmcu_debugger *debugger)
{
    debugger_forget_transfers(debugger);
}

bool crtmcu_debugger_assign(crtmcu_debugger *debugger, const char *where, int64_t value,
                            crtmcu_error *error)
{
    return debugger_assign(debugger, where, value, error);
}

bool crtmcu_debugger_write_part(crtmcu_debugger *debugger, const crtmcu_part *which, size_t offset,
                                uint8_t value, crtmcu_error *error)
{
    return debugger_write_part(debugger, which, offset, value, error);
}

const crtmcu_value *crtmcu_debugger_evaluate(crtmcu_debugger *debugger, const char *text,
                                             crtmcu_error *error)
{
    return debugger_evaluate(debugger, text, error);
}

const crtmcu_name *crtmcu_debugger_name_at(crtmcu_debugger *debugger, size_t index)
{
    return debugger_name_at(debugger, index);
}

int crtmcu_debugger_stop_on(crtmcu_debugger *debugger, crtmcu_trigger trigger, const char *what,
                            const char *condition, crtmcu_error *error)
{
    return debugger_stop_on(debugger, trigger, what, condition, error);
}

int crtmcu_debugger_break(crtmcu_debugger *debugger, const char *what, const char *condition,
                          crtmcu_error *error)
{
    return debugger_break(debugger, what, condition, error);
}

bool crtmcu_debugger_delete(crtmcu_debugger *debugger, int breakpoint)
{
    return debugger_delete(debugger, breakpoint);
}

bool crtmcu_debugger_enable(crtmcu_debugger *debugger, int breakpoint, bool enabled)
{
    return debugger_enable(debugger, breakpoint, enabled);
}

bool crtmcu_debugger_condition(crtmcu_debugger *debugger, int breakpoint, const char *condition,
                               crtmcu_error *error)
{
    return debugger_condition(debugger, breakpoint, condition, error);
}

bool crtmcu_debugger_log(crtmcu_debugger *debugger, int breakpoint, crtmcu_log_callback *callback,
                         void *user)
{
    return debugger_log(debugger, breakpoint, callback, user);
}

const crtmcu_breakpoint *crtmcu_debugger_breakpoint_at(const crtmcu_debugger *debugger,
                                                       size_t index)
{
    return debugger_breakpoint_at(debugger, index);
}

const crtmcu_frame *crtmcu_debugger_frame_at(crtmcu_debugger *debugger, size_t index)
{
    return debugger_frame_at(debugger, index);
}

void crtmcu_debugger_select_frame(crtmcu_debugger *debugger, size_t frame)
{
    debugger_select_frame(debugger, frame);
}

const crtmcu_local *crtmcu_debugger_local_at(crtmcu_debugger *debugger, size_t frame, size_t index)
{
    return debugger_local_at(debugger, frame, index);
}

const crtmcu_writer *crtmcu_debugger_last_writer(crtmcu_debugger *debugger, uint16_t address,
                                                 crtmcu_time since, crtmcu_time before)
{
    return debugger_last_writer(debugger, address, since, before);
}
