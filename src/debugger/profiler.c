#include "debugger/profiler.h"

#include "debugger/code_lines.h"

enum { EMPTY_STACK = 0xFF };

/* The cycle of an interrupt sequence after which the CPU chooses the vector. */
enum { CHOOSING_CYCLE = 3 };

static void note(profiler *self, crtmcu_measure measure, int64_t value, uint16_t pc, int64_t cycle)
{
    if (value > self->worst[measure].value)
        self->worst[measure] = (crtmcu_worst){value, pc, cpu_cycle_time(self->cpu, cycle)};
}

static void begin_wait(interrupt_request *request, uint16_t pc, int64_t cycle)
{
    *request =
        (interrupt_request){.was_active = true, .is_waiting = true, .since = cycle, .pc = pc};
}

static void sample(interrupt_request *request, bool active, const cpu_step *step, int index)
{
    if (active == request->was_active)
        return;
    if (active)
        begin_wait(request, step->pc, step->cycle + index);
    else
        *request = (interrupt_request){0};
}

static void serve(profiler *self, const cpu_step *step)
{
    bool is_nmi = step->accesses[CHOOSING_CYCLE].nmi;
    interrupt_request *request = is_nmi ? &self->nmi : &self->irq;
    if (request->is_waiting)
        note(self, is_nmi ? CRTMCU_NMI_LATENCY : CRTMCU_IRQ_LATENCY,
             step->cycle + step->cycles - request->since, request->pc, request->since);
    request->is_waiting = false;
    self->nmi.was_active = false;
}

static void time_requests(profiler *self, const cpu_step *step)
{
    if (step->kind == STEP_RESET)
        self->irq = self->nmi = (interrupt_request){0};
    for (int i = 0; i < step->cycles; i++) {
        sample(&self->irq, step->accesses[i].irq, step, i);
        sample(&self->nmi, step->accesses[i].nmi, step, i);
        if (i == CHOOSING_CYCLE && step->kind == STEP_INTERRUPT && !step->abandoned)
            serve(self, step);
    }
    /*
     * If the IRQ line stayed active, the time of the next request is unknown. Take the latest
     * possible one.
     */
    if (self->irq.was_active && !self->irq.is_waiting && !(self->cpu->p & FLAG_I))
        begin_wait(&self->irq, step->pc, step->cycle + step->cycles);
}

static void measure_stack(profiler *self, const cpu_step *step)
{
    int64_t s = self->times.s;
    bool is_txs = step->kind == STEP_INSTRUCTION && step_opcode(step)->mnemonic == MNEMONIC_txs;
    if (step->kind == STEP_RESET ||
        (is_txs && (call_times_at_root(&self->times) || s > self->stack_top)))
        self->stack_top = s;
    note(self, CRTMCU_STACK_DEPTH, self->stack_top - s, step->pc, step->cycle);
}

static void stepped(void *owner, const cpu_step *step)
{
    profiler *self = owner;
    call_times_step(&self->times, step, self->cpu);
    time_requests(self, step);
    if (step->abandoned)
        return;
    measure_stack(self, step);
    if (step->kind != STEP_INSTRUCTION)
        return;
    self->runs[step->pc]++;
    const opcode_info *op = step_opcode(step);
    if (op->flow == FLOW_BRANCH)
        self->taken[step->pc] += step->cycles > op->min_cycles;
}

static void declare_pointed_to(profiler *self, unsigned pointer)
{
    const uint8_t *bytes = self->cpu->bytes;
    uint16_t entry = (uint16_t)(bytes[(uint16_t)pointer] | bytes[(uint16_t)(pointer + 1)] << 8);
    if (self->is_code[entry])
        call_times_declare(&self->times, entry, entry + 1U);
}

/* Only some labels count as functions, since the others may be those of loops. */
static void declare_functions(profiler *self, const symbol_table *symbols)
{
    const address_info *at = symbols->debug.at;
    for (size_t i = 0; i < symbols->place_count; i++) {
        const place *each = &symbols->places[i];
        bool has_line = at && at[each->start].line;
        bool is_library = at && !has_line;
        if (has_line && !at[each->start].is_instruction)
            continue;
        if (each->is_proc || each->is_c_name || is_library)
            call_times_declare(&self->times, (uint16_t)each->start,
                               each->is_proc ? each->end : each->start + 1);
    }
    if (at)
        find_code_lines(at, self->cpu->bytes, self->is_code);
    for (unsigned address = 0; at && address < CPU_ADDRESSES; address++)
        if (self->is_code[address] && opcode_table[self->cpu->bytes[address]].flow == FLOW_CALL)
            declare_pointed_to(self, address + 1);
    for (unsigned vector = VECTOR_NMI; vector <= VECTOR_IRQ; vector += 2)
        declare_pointed_to(self, self->cpu->vectors + vector);
}

void profiler_attach(profiler *self, cpu *observed, const symbol_table *symbols)
{
    self->cpu = observed;
    self->stack_top = EMPTY_STACK;
    self->observer = (cpu_observer){.stepped = stepped, .owner = self, .every_step = true};
    declare_functions(self, symbols);
    cpu_add_observer(observed, &self->observer);
}

void profiler_detach(profiler *self)
{
    cpu_remove_observer(self->cpu, &self->observer);
}

crtmcu_counts profiler_counts(const profiler *self, uint16_t address)
{
    crtmcu_counts counts = {.runs = self->runs[address],
                            .taken = self->taken[address],
                            .is_code = self->is_code[address]};
    if (self->times.owners[address] != address + 1U)
        return counts;
    const function_times *function = &self->times.functions[address];
    counts.is_function = counts.is_code || function->calls || function->self;
    counts.calls = function->calls;
    counts.self_cycles = function->self;
    counts.total_cycles = call_times_total(&self->times, address);
    return counts;
}
