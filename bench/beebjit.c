#include "beebjit.h"

#include "measure.h"

#include <stdio.h>
#include <string.h>

/* beebjit does not print its cycles, so a bare 6502 counts those of the same image. */
static double count_cycles(const char *image)
{
    static command_line line;
    line = (command_line){0};
    add_words(&line, BUILD_DIR "/crtmcu", "run", image, "--chip=6502", "--json", "--for=1000s",
              "--until=finished", NULL);
    measurement run = measure(&line);
    return number_after(&run, "\"cycles\":");
}

double beebjit_mhz(const char *path, const char *work)
{
    static command_line line;
    char image[FILENAME_MAX];
    char folder[FILENAME_MAX];
    char program[FILENAME_MAX];
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    snprintf(image, sizeof image, BUILD_DIR "/bench/%s-beebjit.bin", work);
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    snprintf(program, sizeof program, "./%s", name);
    /* It loads its other ROMs from the folder in which it was built. */
    line = (command_line){0};
    add_words(&line, "env", "-C", folder, program, "-headless", "-fast", "-accurate", "-mode",
              "jit", "-os", image, "-test-map", NULL);
    double seconds = measure(&line).cpu_seconds;
    return count_cycles(image) / seconds / 1e6;
}
