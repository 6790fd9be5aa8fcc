#include "debugger/code_lines.h"

#include "cpu/isa/opcodes.h"

/* Code that is linked for RAM is not there yet, so its bytes cannot be judged. */
enum { END_OF_RAM = 0x800 };

/* Written with .byte, these opcodes hide the next instruction in their operand. */
enum { BIT_ZERO_PAGE = 0x24, BIT_ABSOLUTE = 0x2C };

typedef struct source_line {
    const address_info *at;
    const uint8_t *bytes;
    uint32_t start;
    uint32_t end;
} source_line;

static bool is_data_at(const source_line *line, uint32_t address)
{
    return address < SYMBOL_ADDRESSES && line->at[address].line &&
           !line->at[address].is_instruction && line->bytes[address] != BIT_ZERO_PAGE &&
           line->bytes[address] != BIT_ABSOLUTE;
}

/* A statement is an instruction only if it is as long as its first byte says. */
static bool fits_opcode(const source_line *line, uint32_t address)
{
    const opcode_info *op = &opcode_table[line->bytes[address]];
    uint32_t next = address + 1 + op->operand_size;
    if (op->flow == FLOW_STOP || next > line->end)
        return false;
    for (uint32_t operand = address + 1; operand < next; operand++)
        if (line->at[operand].is_instruction)
            return false;
    if (next == line->end || !is_data_at(line, next))
        return true;
    return op->flow != FLOW_NEXT && (op->flow != FLOW_BREAK || line->bytes[next] != 0);
}

/*
 * `is_entered` says that the code before the line runs on into it. Zeros are common in data, so a
 * BRK counts only where code leads up to it, or as a line of its own among code.
 */
static bool holds_code(const source_line *line, bool is_entered, bool follows_data)
{
    bool has_stray_brk = false;
    uint8_t last_flow = FLOW_STOP;
    for (uint32_t address = line->start; address < line->end; address++) {
        if (!line->at[address].is_instruction)
            continue;
        if (!fits_opcode(line, address))
            return false;
        uint8_t flow = opcode_table[line->bytes[address]].flow;
        has_stray_brk |= flow == FLOW_BREAK && last_flow != FLOW_BRANCH;
        last_flow = flow;
    }
    if (is_entered)
        return true;
    if (has_stray_brk)
        return line->end - line->start == 1 && !follows_data;
    return last_flow != FLOW_STOP && (last_flow != FLOW_NEXT || !is_data_at(line, line->end));
}

void find_code_lines(const address_info *at, const uint8_t *bytes, bool *is_code)
{
    uint32_t entered = 0; /* where the last instruction runs on to */
    bool follows_data = false;
    for (source_line line = {at, bytes, 0, 0}; line.end < SYMBOL_ADDRESSES; line.start = line.end) {
        while (line.end < SYMBOL_ADDRESSES && at[line.end].line == at[line.start].line &&
               at[line.end].file == at[line.start].file)
            line.end++;
        bool has_code =
            line.start < END_OF_RAM || holds_code(&line, entered == line.start, follows_data);
        follows_data = !has_code && at[line.start].line;
        for (uint32_t address = line.start; address < line.end; address++) {
            const opcode_info *op = &opcode_table[bytes[address]];
            is_code[address] = has_code && at[address].is_instruction;
            if (is_code[address] &&
                (op->flow == FLOW_NEXT || op->flow == FLOW_BRANCH || op->flow == FLOW_CALL))
                entered = address + 1 + op->operand_size;
        }
    }
}
