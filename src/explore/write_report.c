/* The report in Markdown, and the summary for a terminal. */
#include "explore/wording.h"

#include <stdio.h>
#include <string.h>

static void put_cell(text_buffer *out, const char *text)
{
    for (const char *c = text; *c; c++)
        put(out, "%s%c", strchr("|<*", *c) ? "\\" : "", *c);
    put(out, " |");
}

static void put_row(text_buffer *out, const claim *each, int index)
{
    (void)index;
    put(out, "| %s | %s", each->topic, each->is_guess ? "**A guess:** " : "");
    put_cell(out, each->statement);
    put(out, " ");
    put_cell(out, each->evidence);
    put(out, "\n");
}

void write_report(const results *found, text_buffer *out)
{
    const crtmcu_explore_options *options = &found->shop->options;
    const char *chip_name = found->board.variant->info.name;
    const char *mode = first_mode(found->board.mode)->name;
    put(out, "# %s\n\n", found->name);
    put(out,
        "`crtmcu explore` found all of this by experiment, on models that follow the datasheets "
        "and have not\nbeen compared with silicon. The board is one that satisfies the "
        "firmware; the real one has more.\n\n");
    put(out, "![The tube in %s](screenshot.png)\n\n", mode);
    put(out, "| Topic | Found | Evidence |\n| --- | --- | --- |\n");
    list_claims(found, put_row, out);
    put(out, "\n## Going on\n\nFrom this folder:\n\n```sh\n");
    put(out, "crtmcu run '%s' --chip %s --board board.lua --video %s --for %ss\n",
        options->image_path, chip_name, mode, seconds_of(found->lit_time).text);
    put(out, "crtmcu serve '%s' --chip %s --board board.lua --video %s\n", options->image_path,
        chip_name, mode);
    put(out, "crtmcu test scenario.lua\n```\n");
}

static void put_line(text_buffer *out, const claim *each, int index)
{
    (void)index;
    char head[16];
    text_buffer line = {0};
    snprintf(head, sizeof head, "%-11s", each->topic);
    put(&line, "%s%s", each->statement, each->is_guess ? " (a guess)" : "");
    put_wrapped(out, head, "           ", line.chars);
    out->has_failed |= line.has_failed;
    text_buffer_free(&line);
}

void write_summary(const results *found, text_buffer *out)
{
    list_claims(found, put_line, out);
}
