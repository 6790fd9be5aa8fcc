/* Where the datasheet can be read in more than one way. `make docs` lists these rows. */
#include "chip/wt6016/readings.h"

#include "chip/chip.h"
#include "periph/sync/separator.h"

_Static_assert((int)READING_COUNT <= CHIP_MAX_READINGS, "the chip has room for them");

/* clang-format off */
const reading_row wt6016_readings[READING_COUNT] = {
    [READING_INT0_MASK] = {
        .id = "int0-mask",
        .section = "CPU, Interrupt Control",
        .question = "Does the CPU's I flag mask INT0?",
        .choices = {
            [INT0_MASK_BY_I] = {"by-i",
                "Yes. INT0 is a level, and interrupts again if it lasts past RTI."},
            [INT0_MASK_NONE] = {"none",
                "No, only IEN_D does. INT0 interrupts once each time that it rises, as an NMI."},
        },
        .release_0_1 = INT0_MASK_BY_I,
    },
    [READING_ENDLESS_INSERTION] = {
        .id = "endless-insertion",
        .section = "Composite Sync Signal Separation",
        .question = "With H+V = 1, what becomes of inserted Hsync if the expected Vsync does "
                    "not come?",
        .choices = {
            [INSERTION_GOES_ON] = {"goes-on",
                "It goes on until a Vsync has come and gone, so HSO and the counter ignore the "
                "input."},
            [INSERTION_ENDS] = {"ends",
                "It ends after three lines, and HSO and the counter follow the input."},
        },
        .release_0_1 = INSERTION_GOES_ON,
    },
    [READING_EARLY_READ] = {
        .id = "early-read",
        .section = "Frequency Calculation",
        .question = "What does reading $16 do before FRDY is set?",
        .choices = {
            [EARLY_READ_NO_EFFECT] = {"no-effect", "Nothing: the measurement goes on."},
            [EARLY_READ_SWITCHES] = {"switches",
                "It drops the measurement and begins the other, as it does after FRDY."},
        },
        .release_0_1 = EARLY_READ_NO_EFFECT,
    },
    [READING_FALL_BACK_COUNT] = {
        .id = "fall-back-count",
        .section = "DDC Interface",
        .question = "What does a low on SCL do to the count of 128 Vsyncs that leads back to "
                    "DDC1?",
        .choices = {
            [FALL_BACK_COUNT_KEPT] = {"kept", "The count is kept, and goes on once SCL is high."},
            [FALL_BACK_COUNT_RESTARTS] = {"restarts", "The count starts again from 0."},
        },
        .release_0_1 = FALL_BACK_COUNT_KEPT,
    },
    [READING_DDC_ADDRESS_BYTE] = {
        .id = "ddc-address-byte",
        .section = "DDC Interface",
        .question = "Does a matching address land in the data buffer, $18?",
        .choices = {
            [DDC_ADDRESS_BYTE_DROPPED] = {"dropped",
                "No. It only sets ADDR and RW, so a byte that was written beforehand can be "
                "sent."},
            [DDC_ADDRESS_BYTE_STORED] = {"stored",
                "Yes, as any byte that the shift register has received."},
        },
        .release_0_1 = DDC_ADDRESS_BYTE_DROPPED,
    },
    [READING_MSS_SET] = {
        .id = "mss-set",
        .section = "I²C Interface",
        .question = "What does setting MSS send?",
        .choices = {
            [MSS_SET_START] = {"start", "A START. The first byte waits for a write to $1E."},
            [MSS_SET_START_AND_BYTE] = {"start-and-byte", "A START, and then the byte in $1D."},
        },
        .release_0_1 = MSS_SET_START,
    },
    [READING_MSS_CLEARED] = {
        .id = "mss-cleared",
        .section = "I²C Interface",
        .question = "If MSS is cleared right behind a write to $1E, before the first clock of "
                    "that byte, when does the STOP come?",
        .choices = {
            [MSS_CLEARED_AT_ONCE] = {"at-once", "At once. The byte is dropped."},
            [MSS_CLEARED_AFTER_BYTE] = {"after-byte", "After that byte."},
            [MSS_CLEARED_AFTER_BYTE_IF_IDLE] = {"after-byte-if-idle",
                "After that byte if the master was waiting for it. A byte that waits behind a "
                "START or another byte is dropped."},
        },
        .release_0_1 = MSS_CLEARED_AFTER_BYTE_IF_IDLE,
    },
    [READING_ENADR_CLEARED] = {
        .id = "enadr-cleared",
        .section = "I²C Interface",
        .question = "What does clearing ENADR do to a slave's transfer that is under way?",
        .choices = {
            [ENADR_CLEARED_NO_EFFECT] = {"no-effect", "Nothing: only addresses are compared."},
            [ENADR_CLEARED_REFUSES] = {"refuses",
                "The next byte is refused, as with ENACK in the DDC interface."},
        },
        .release_0_1 = ENADR_CLEARED_NO_EFFECT,
    },
};
/* clang-format on */
