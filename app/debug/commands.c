/* The table of commands, with their help. */
#include "debug/commands.h"

#include "debug/patching.h"

#include <string.h>

/* The rows leave out trailing zeros. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

static const char about_steps[] =
    "Interrupts are passed over, unless a breakpoint stops in one; stepi enters them. Where\n"
    "there is no source, a line is one instruction.";

static const char about_watches[] =
    "  watch ticks              a write that changes it\n"
    "  watch DACH0 if value==0  any write to a register\n"
    "  watch $80@16             16 bytes\n"
    "  watch P20 if value       a pin's edges; here only the rising ones\n"
    "  watch x > 3              any other expression, such as IRQ2.INTV; this is slow\n"
    "It stops after the instruction, in both directions. In the condition, `value` and `old`\n"
    "are the new and the old value.";

static const command table[] = {
    {NULL, .summary = "Moving. Put \"reverse-\" before any but the last two to go backwards"},
    {"step", "s", do_move, CRTMCU_MOVE_STEP, "[N]", "To the next source line.", about_steps},
    {"next", "n", do_move, CRTMCU_MOVE_NEXT, "[N]", "Likewise, over calls.", about_steps},
    {"stepi", "si", do_move, CRTMCU_MOVE_INSTRUCTION, "[N]", "One instruction or interrupt."},
    {"nexti", "ni", do_move, CRTMCU_MOVE_NEXT_INSTRUCTION, "[N]", "One instruction, over calls."},
    {"finish", "fin", do_move, CRTMCU_MOVE_FINISH, "[N]", "Out of this call or interrupt."},
    {"continue", "c", do_move, CRTMCU_MOVE_CONTINUE, "[N]", "To the next breakpoint, or the Nth.",
     "Ctrl-C stops it. So does --for, which is 60s unless commands come from a terminal."},
    {"until", "u advance", do_until, 0, "WHERE", "Continue, at most to there."},
    {"run", "r", do_run, 0, "[TIME]", "Continue, for at most 20ms, 100cy or the like."},
    {"goto", "", do_goto, 0, "TIME", "To 1.5s, +20ms, -100cy, start or end.",
     "It heeds no breakpoints. `end` is the latest time that has been reached."},
    {"reverse-step", "rs", do_move, BACKWARDS | CRTMCU_MOVE_STEP, "[N]",
     "To the start of this source line, or of the one before.", about_steps},
    {"reverse-next", "rn", do_move, BACKWARDS | CRTMCU_MOVE_NEXT, "[N]",
     "To the start of this source line, or of the one before, over calls.", about_steps},
    {"reverse-stepi", "rsi", do_move, BACKWARDS | CRTMCU_MOVE_INSTRUCTION, "[N]",
     "Back by one instruction or interrupt."},
    {"reverse-nexti", "rni", do_move, BACKWARDS | CRTMCU_MOVE_NEXT_INSTRUCTION, "[N]",
     "Back by one instruction, over calls."},
    {"reverse-finish", "rf", do_move, BACKWARDS | CRTMCU_MOVE_FINISH, "[N]",
     "Back to just before this call or interrupt."},
    {"reverse-continue", "rc", do_move, BACKWARDS | CRTMCU_MOVE_CONTINUE, "[N]",
     "Back to the last breakpoint, or the Nth last."},
    {"reverse-until", "ru", do_until, BACKWARDS, "WHERE", "Continue backwards, at most to there."},

    {NULL, .summary = "Stopping. The first six take \"if CONDITION\" at their end"},
    {"break", "b", do_break, false, "[WHERE]", "Stop at $8000, main, main+3, main.c:12 or :12.",
     "Without WHERE it stops here. Example: break tick if ticks > 9 && P20 == 0"},
    {"tbreak", "tb", do_break, true, "[WHERE]", "Likewise, once."},
    {"watch", "w", do_watch, CRTMCU_ON_WRITE, "WHAT",
     "Stop when memory, a register, a pin or a value changes.", about_watches},
    {"rwatch", "", do_watch, CRTMCU_ON_READ, "PLACE[@N]", "Stop when it is read."},
    {"awatch", "", do_watch, CRTMCU_ON_ACCESS, "PLACE[@N]", "Stop when it is read or written."},
    {"catch", "", do_catch, 0, "EVENT", "Stop on interrupt, irq, nmi, reset, i2c or finding.",
     "  catch irq if IRQ2.INTV   at the handler's first instruction\n"
     "  catch i2c 0x50           an address, on the connector or a bus of the board's parts\n"
     "  catch i2c 0x50 P14 P15   on this SCL and SDA; `value & 1` is 1 for a read\n"
     "  catch finding [ID]       each time that a rule of the datasheet is broken"},
    {"condition", "", do_condition, 0, "N [CONDITION]", "Change a breakpoint's condition."},
    {"delete", "d", do_delete, 0, "[N...]", "Delete those breakpoints, or all."},
    {"disable", "dis", do_enable, false, "[N...]", "Switch them off."},
    {"enable", "", do_enable, true, "[N...]", "Switch them on."},

    {NULL, .summary = "Looking, which never disturbs the machine"},
    {"print", "p", do_print, 0, "[/FORMAT] EXPR", "Show a value. See `help expressions`.",
     "FORMAT is x (hex), d (signed), u (unsigned), t (binary), c (character) or a (address)."},
    {"x", "", do_examine, 0, "[/N] PLACE", "Show memory.",
     "After N may come b for bytes, w for words of 16 bits, or i for instructions: x/8i pc"},
    {"search", "find", do_search, 0, "BYTES|INSTRUCTION", "Look through the RAM and the ROM.",
     "  search A9 ?? 85          two hex digits are a byte, and ?? is any\n"
     "  search $03E8 \"kHz\"       a word, low byte first, and a string\n"
     "  search sta CLRWDT        an instruction"},
    {"who", "", do_who, 0, "PLACE[, N]", "Show who last wrote it, or the last N writes.",
     "`goto` with the time that it gives leads to just before that write."},
    {"backtrace", "bt where", do_backtrace, 0, "", "Show the calls and interrupts under way.",
     "Frames are found in history. One that was pushed before it began is marked as guessed."},
    {"frame", "f", do_frame, 0, "[N]", "Show where the CPU is, or choose that frame.",
     "Until the next move, list, disassemble, finish and C's locals are about that frame."},
    {"up", "", do_up, 1, "[N]", "Choose the caller's frame."},
    {"down", "", do_up, -1, "[N]", "Choose the callee's."},
    {"list", "l", do_list, 0, "[WHERE]", "Show the source."},
    {"disassemble", "disas", do_disassemble, 0, "[WHERE[, N]]", "Show instructions."},
    {"info", "i", do_info, 0, "TOPIC", "Show registers, pins and more. See `help info`.",
     "  registers [NAME...]  the CPU's, or the chip's whose names begin so, by bit name\n"
     "  all-registers        all of them\n"
     "  variables            all in RAM that has a name\n"
     "  args, locals         C's parameters and local variables, in the chosen frame\n"
     "  symbols              whether the debug file matches the image\n"
     "  breakpoints, pins, parts, osd, transfers, waiting, resets, findings, history"},
    {"display", "", do_display, 0, "[[/FORMAT] EXPR]", "Show a value after every move."},
    {"undisplay", "", do_undisplay, 0, "[N]", "End that display, or all."},

    {NULL, .summary = "Changing. A change in the past drops the future"},
    {"set", "se", do_set, 0, "PLACE = EXPR", "Change memory, a register or a bit.",
     "  set x = 3    set *$80 = $FF    set pc = main    set p.c = 1    set PT2.P20 = 0\n"
     "A register of the chip is written as the CPU would write it. ROM can be patched."},
    {"input", "", do_input, 0, "[TIME:]WHAT=VALUE", "Do something to the board, as --at does.",
     "  input P15=0              input ADC0=2.35V        input video=1024x768@85\n"
     "  input keys=menu          input +50ms:keys=none   input i2c=w1@0x50 0 r128"},

    {NULL, .summary = "Patching. These are changes too"},
    {"patch", "", do_patch, 0, "PLACE BYTES", "Change bytes: patch $8123 EA EA.",
     "BYTES are as for search, and ?? leaves a byte as it is."},
    {"assemble", "asm", do_assemble, 0, "PLACE INSTRUCTION", "Replace an instruction.",
     "Example: assemble $8123 cmp #$60. What is left of a longer instruction becomes NOPs."},
    {"checksum", "", do_checksum, 0, "", "Find the ROM's checksum, and keep it right."},
    {"write", "", do_write, 0, "FILE", "Do that, and write the image: raw, or .hex.",
     "Before FILE may come --no-checksum, and --force to replace a file of this session."},

    {NULL, .summary = "Others"},
    {"assert", "as ass asse", do_assert, 0, "EXPR",
     "Fail if it is 0. A script then exits with status 1."},
    {"echo", "", do_echo, 0, "TEXT", "Print a line."},
    {"source", "", do_source, 0, "FILE", "Run the commands in a file."},
    {"save", "", do_save, 0, "FILE", "Write a snapshot, for --load."},
    {"help", "h ?", do_help, 0, "[COMMAND]", "Explain it. Also: help expressions."},
    {"quit", "q exit", do_quit, 0, "", "Write the files that the options ask for, and leave."},
};

const command *command_at(size_t index)
{
    return index < sizeof table / sizeof table[0] ? &table[index] : NULL;
}

static bool has_word(const char *words, const char *word)
{
    for (size_t length; (length = strcspn(words, " ")); words += length + (words[length] == ' '))
        if (length == strlen(word) && strncmp(words, word, length) == 0)
            return true;
    return false;
}

const command *find_command(const char *name, app_error *error)
{
    const command *found = NULL;
    char fitting[256] = "";
    int count = 0;
    for (const command *each = table; command_at((size_t)(each - table)); each++) {
        if (!each->name)
            continue;
        if (strcmp(each->name, name) == 0 || has_word(each->aliases, name))
            return each;
        if (!*name || strncmp(each->name, name, strlen(name)) != 0)
            continue;
        size_t used = strlen(fitting);
        snprintf(fitting + used, sizeof fitting - used, "%s%s", count++ ? ", " : "", each->name);
        found = each;
    }
    if (count > 1)
        set_error(error, "\"%s\" could be %s", name, fitting);
    else if (!count)
        set_error(error, "there is no command \"%.40s\" (`help` lists them)", name);
    return count == 1 ? found : NULL;
}
