/* Where the datasheets can be read in more than one way. `make docs` lists these rows. */
#include "chip/nt6862/readings.h"

#include "chip/chip.h"

_Static_assert((int)READING_COUNT <= CHIP_MAX_READINGS, "the chip has room for them");

/* clang-format off */
const reading_row nt6862_readings[READING_COUNT] = {
    [READING_AD0_HIGH_BITS] = {
        .id = "ad0-high-bits",
        .section = "§5, §8",
        .question = "What do bits 7 and 6 of AD0 read as after a conversion?",
        .choices = {
            [AD0_HIGH_BITS_ONES] = {"ones", "They stay 1, as in the INIT value of $C0."},
            [AD0_HIGH_BITS_ZEROS] = {"zeros", "They become 0, as they are in AD1 to AD3."},
        },
        .release_0_1 = AD0_HIGH_BITS_ONES,
    },
};
/* clang-format on */
