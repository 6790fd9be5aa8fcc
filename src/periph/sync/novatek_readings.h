/* The rows for three readings that both of Novatek's families have, in the same words. */
#ifndef PERIPH_SYNC_NOVATEK_READINGS_H
#define PERIPH_SYNC_NOVATEK_READINGS_H

#include "periph/sync/processor.h"

/* clang-format off */
#define COMPOSITE_VSYNC_ROW {                                                                      \
    .id = "composite-vsync",                                                                       \
    .section = "§13.2",                                                                            \
    .question = "When does VSYNCO show a Vsync that is extracted from composite sync?",            \
    .choices = {                                                                                   \
        [SEPARATOR_CONFIRMS] = {"confirmed",                                                       \
            "Once the pulse is too wide for Hsync, after 7.6 µs, and so never falsely."},          \
        [SEPARATOR_PREDICTS] = {"predicted",                                                       \
            "After the stated 20 ns, for any pulse that comes when Vsync is due. That makes a "    \
            "false pulse when Vsync stops or comes late."},                                        \
    },                                                                                             \
    .release_0_1 = SEPARATOR_PREDICTS,                                                             \
}

#define HSYNC_INSERTION_ROW {                                                                      \
    .id = "hsync-insertion",                                                                       \
    .section = "§13.2",                                                                            \
    .question = "When do inserted Hsync pulses begin to replace composite sync?",                  \
    .choices = {                                                                                   \
        [SEPARATOR_CONFIRMS] = {"confirmed",                                                       \
            "Once a pulse is too wide for Hsync. Its first 7.5 µs stand for that line's pulse, "   \
            "which with XOR sync is one Hsync width late."},                                       \
        [SEPARATOR_PREDICTS] = {"predicted",                                                       \
            "With the line in which Vsync is due, so that every pulse is in phase. That replaces " \
            "or invents a pulse when the signal changes."},                                        \
    },                                                                                             \
    .release_0_1 = SEPARATOR_PREDICTS,                                                             \
}

#define SYNC_GLITCHES_ROW {                                                                        \
    .id = "sync-glitches",                                                                         \
    .section = "§13, §13.2",                                                                       \
    .question = "Do pulses under 125 ns reach a sync output that follows its input pin?",          \
    .choices = {                                                                                   \
        [GLITCHES_PASSED] = {"passed", "Yes, since the output follows without delay."},            \
        [GLITCHES_FILTERED] = {"filtered",                                                         \
            "No. The filter comes first, and delays every edge by 125 ns."},                       \
    },                                                                                             \
    .release_0_1 = GLITCHES_PASSED,                                                                \
}
/* clang-format on */

#endif
