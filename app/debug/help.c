#include "debug/commands.h"

#include <string.h>

static const char about_expressions[] =
    "Expressions are C's, on integers, but & ^ | bind tighter than comparisons.\n"
    "  42  $2A  0x2A  %101010  '*'  numbers\n"
    "  a x y s p pc  p.c            the CPU's registers and flags; also gdb's $a, $sp, $pc\n"
    "  HVCON  HVCON.HPOLI           the chip's; a write-only one gives its last write\n"
    "  P20  SDA                     a pin's level\n"
    "  ticks  ticks.7  &ticks       a variable in RAM, a bit of it, and its address\n"
    "  n  buf[2]  *p  (int)n        C's parameters and locals; they hide all other names\n"
    "  main                         the address of what is not in RAM\n"
    "  *$80  table[3]  word($80)    a byte, the fourth byte of a table, and 16 bits\n"
    "  cycles                       since time 0\n"
    "  value  old                   in a condition: what set the breakpoint off\n"
    "A PLACE is a variable or register, or else an expression for an address.\n";

static void list_commands(FILE *out)
{
    const command *each = NULL;
    for (size_t i = 0; (each = command_at(i)); i++) {
        char head[64];
        if (!each->name) {
            fprintf(out, "%s%s:\n", i ? "\n" : "", each->summary);
        } else if (strncmp(each->name, "reverse-", strlen("reverse-")) != 0) {
            int alias = (int)strcspn(each->aliases, " ");
            snprintf(head, sizeof head, "%s%s%.*s %s", each->name, alias ? ", " : "", alias,
                     each->aliases, each->usage);
            fprintf(out, "  %-32s %s\n", head, each->summary);
        }
    }
    fputs("\nThe reverses are also rs, rn, rsi, rni, rf, rc and ru. A command may be cut short.\n"
          "On a terminal, Tab completes, and an empty line repeats a move or goes on listing.\n",
          out);
}

bool do_help(session *self, char *text, int variant)
{
    (void)variant;
    const char *name = take_word(&text);
    if (!*name) {
        list_commands(self->out);
        return true;
    }
    if (strlen(name) > 2 && strncmp("expressions", name, strlen(name)) == 0) {
        fputs(about_expressions, self->out);
        return true;
    }
    const command *found = find_command(name, &self->error);
    if (!found)
        return false;
    fprintf(self->out, "%s %s\n%s\n", found->name, found->usage, found->summary);
    if (found->details)
        fprintf(self->out, "%s\n", found->details);
    if (*found->aliases)
        fprintf(self->out, "Also: %s\n", found->aliases);
    return true;
}
