/* Runs a few bytes of firmware on an NT68F62, and times the square wave that they make. */
#include <crtmcu/crtmcu.h>

#include <stdio.h>

/* A raw image ends at $FFFF, so this one begins at $FFEE. Its loop takes 10 cycles of 250 ns. */
static const char image[] = "\xA9\xFE"                  /* reset: lda #$FE */
                            "\x85\x02"                  /*        sta PT2DIR */
                            "\x85\x03"                  /* loop:  sta PT2 */
                            "\x49\x01"                  /*        eor #1 */
                            "\xEA"                      /*        nop */
                            "\x4C\xF2\xFF"              /*        jmp loop */
                            "\xEE\xFF\xEE\xFF\xEE\xFF"; /* the vectors */

typedef struct wave {
    crtmcu_time last_rise;
    crtmcu_time period;
} wave;

static void on_edge(void *user, crtmcu_time time, bool level)
{
    wave *seen = user;
    if (level) {
        seen->period = time - seen->last_rise;
        seen->last_rise = time;
    }
}

int main(void)
{
    crtmcu_error error;
    wave seen = {0};
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = "nt68f62"), &error);
    if (!machine ||
        !crtmcu_load_image(machine, "image", image, sizeof image - 1, CRTMCU_AT_END, &error) ||
        !crtmcu_watch_pin(machine, "P20", on_edge, &seen, &error)) {
        fprintf(stderr, "%s\n", error.message);
        crtmcu_free(machine);
        return 1;
    }
    crtmcu_run(machine, 10 * CRTMCU_MS);
    printf("P20 has a period of %g us\n", (double)seen.period / CRTMCU_US);
    crtmcu_free(machine);
    return 0;
}
