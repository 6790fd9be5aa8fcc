/* Where the datasheet can be read in more than one way. `make docs` lists these rows. */
#include "chip/nt68p61a/readings.h"

#include "chip/chip.h"
#include "periph/sync/novatek_readings.h"

_Static_assert((int)READING_COUNT <= CHIP_MAX_READINGS, "the chip has room for them");

/* clang-format off */
const reading_row nt68p61a_readings[READING_COUNT] = {
    [READING_ADDRESS_FLAGS] = {
        .id = "address-flags",
        .section = "§15.2, figure 26",
        .question = "Which interrupt flags does a matching address raise?",
        .choices = {
            [ADDRESS_FLAGS_INTA_AND_INTD] = {"inta-and-intd",
                "Both, since INTD comes at the fall of every ninth clock."},
            [ADDRESS_FLAGS_INTA_ALONE] = {"inta-alone",
                "INTA alone. Firmware that polls INTD before INTA, as figure 26 seems to, needs "
                "this, or it takes the address for data."},
        },
        .release_0_1 = ADDRESS_FLAGS_INTA_AND_INTD,
    },
    [READING_INTS] = {
        .id = "ints",
        .section = "§11, §15.2",
        .question = "When is INTS raised?",
        .choices = {
            [INTS_AT_SWITCH] = {"at-switch", "Once, when SCL switches DDC1 to DDC2B."},
            [INTS_EVERY_FALL] = {"every-fall", "Then, and at every fall of SCL in DDC2B."},
        },
        .release_0_1 = INTS_AT_SWITCH,
    },
    [READING_START_STOP_CLEAR] = {
        .id = "start-stop-clear",
        .section = "§15.2",
        .question = "What clears IISTS's START and STOP?",
        .choices = {
            [START_STOP_CLEAR_BY_1] = {"by-1", "Writing 1 to the bit, as on the NT6862."},
            [START_STOP_CLEAR_BY_0] = {"by-0", "Writing 0 to the bit."},
        },
        .release_0_1 = START_STOP_CLEAR_BY_1,
    },
    [READING_HSEL_REWRITE] = {
        .id = "hsel-rewrite",
        .section = "§13.1, figure 19",
        .question = "What does writing 0 to /HSEL do when it is 0 already?",
        .choices = {
            [HSEL_REWRITE_NO_EFFECT] = {"no-effect", "Nothing: the 8.192 ms interval runs on."},
            [HSEL_REWRITE_RESTARTS] = {"restarts",
                "It clears /HSEL anew, which restarts the interval and its count."},
        },
        .release_0_1 = HSEL_REWRITE_NO_EFFECT,
    },
    [READING_HSEL_LATCHES] = {
        .id = "hsel-latches",
        .section = "§13.3",
        .question = "What does clearing /HSEL do to HCNTL and HCNTH?",
        .choices = {
            [HSEL_LATCHES_KEPT] = {"kept", "They keep the last count until the interval ends."},
            [HSEL_LATCHES_ZEROED] = {"zeroed", "They read 0 until the interval ends."},
        },
        .release_0_1 = HSEL_LATCHES_KEPT,
    },
    [READING_FRUN_BIT] = {
        .id = "frun-bit",
        .section = "§5, §13.3",
        .question = "Which bit of SYNCON is /FRUN?",
        .choices = {
            [FRUN_BIT_4] = {"4", "Bit 4, next to FRFREQ."},
            [FRUN_BIT_5] = {"5", "Bit 5, next to /ENHALF."},
        },
        .release_0_1 = FRUN_BIT_4,
    },
    [READING_CSTA_BIT] = {
        .id = "csta-bit",
        .section = "§5, §7",
        .question = "Which bit of AD0 is /CSTA?",
        .choices = {
            [CSTA_BIT_6] = {"6", "Bit 6, the other bit that is 1 in the INIT value of $C0."},
            [CSTA_BIT_7] = {"7", "Bit 7, which reads as /CEND."},
        },
        .release_0_1 = CSTA_BIT_6,
    },
    [READING_COMPOSITE_VSYNC] = COMPOSITE_VSYNC_ROW,
    [READING_HSYNC_INSERTION] = HSYNC_INSERTION_ROW,
    [READING_SYNC_GLITCHES] = SYNC_GLITCHES_ROW,
};
/* clang-format on */
