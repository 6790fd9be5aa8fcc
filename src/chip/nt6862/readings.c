/* Where the datasheets can be read in more than one way. `make docs` lists these rows. */
#include "chip/nt6862/readings.h"

#include "chip/chip.h"
#include "periph/sync/novatek_readings.h"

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
    [READING_NMI_AT_RTI] = {
        .id = "nmi-at-rti",
        .section = "§11",
        .question = "What if an enabled NMI flag is still set when its handler returns?",
        .choices = {
            [NMI_AT_RTI_IGNORED] = {"ignored",
                "No NMI comes until all enabled NMI flags have been clear, since the 6502 takes "
                "only an edge."},
            [NMI_AT_RTI_REPEATS] = {"repeats",
                "It interrupts again after one more instruction, as §11 says of any request "
                "that was not cleared."},
        },
        .release_0_1 = NMI_AT_RTI_IGNORED,
    },
    [READING_CON_HIGH_BITS] = {
        .id = "con-high-bits",
        .section = "§5, §12.3",
        .question = "What do CHxCON's bits 7 and 6, /ENDDC and MD1/2, read as?",
        .choices = {
            [CON_HIGH_BITS_ONES] = {"ones",
                "They are write-only, as in §5, and read 1 as in the INIT value."},
            [CON_HIGH_BITS_WRITTEN] = {"written",
                "They read as last written, since §12.3 marks the register RW."},
        },
        .release_0_1 = CON_HIGH_BITS_ONES,
    },
    [READING_ENABLE_WITH_MD_0] = {
        .id = "enable-with-md-0",
        .section = "§15, §15.3",
        .question = "Which mode does a channel begin in, if the write that enables it has MD1/2 "
                    "= 0?",
        .choices = {
            [ENABLE_WITH_MD_0_DDC2B] = {"ddc2b", "DDC2B, as the bit says."},
            [ENABLE_WITH_MD_0_DDC1] = {"ddc1",
                "DDC1 all the same, until SCL falls or 0 is written to the bit again."},
        },
        .release_0_1 = ENABLE_WITH_MD_0_DDC2B,
    },
    [READING_TXDAT_LEFTOVER] = {
        .id = "txdat-leftover",
        .section = "§15.2, §15.3",
        .question = "What becomes of a byte that is left in TXDAT?",
        .choices = {
            [TXDAT_LEFTOVER_DROPPED] = {"dropped",
                "It is dropped when a read or DDC1 ends. One that is written later is sent."},
            [TXDAT_LEFTOVER_KEPT] = {"kept",
                "It is always sent next, as the first byte of a read or as the master's "
                "address."},
            [TXDAT_LEFTOVER_DROPPED_AT_READ] = {"dropped-at-read",
                "It is dropped when an address matches for reading, and only then."},
        },
        .release_0_1 = TXDAT_LEFTOVER_DROPPED_AT_READ,
    },
    [READING_INTTX_AFTER_NAK] = {
        .id = "inttx-after-nak",
        .section = "§11, §15.3",
        .question = "Does the slave raise INTTX for the byte that the master refuses?",
        .choices = {
            [INTTX_AFTER_NAK_NO] = {"no",
                "No, since nothing is loaded, and §11 ties INTTX to an empty TXDAT."},
            [INTTX_AFTER_NAK_YES] = {"yes", "Yes, at that ninth clock, as after every other byte."},
        },
        .release_0_1 = INTTX_AFTER_NAK_NO,
    },
    [READING_INTRX_WHEN_FULL] = {
        .id = "intrx-when-full",
        .section = "§11, §15.3",
        .question = "When does a byte raise INTRX, if it arrives while RXDAT is still full?",
        .choices = {
            [INTRX_WHEN_FULL_AFTER_READ] = {"after-read",
                "Once RXDAT has been read and the byte moves there, as in §11."},
            [INTRX_WHEN_FULL_NINTH_CLOCK] = {"ninth-clock",
                "At its ninth clock, as in §15.3, and not again when it moves."},
        },
        .release_0_1 = INTRX_WHEN_FULL_AFTER_READ,
    },
    [READING_UNREAD_ADDRESS] = {
        .id = "unread-address",
        .section = "§15.3",
        .question = "What if the address is still unread in RXDAT when the first data byte has "
                    "come?",
        .choices = {
            [UNREAD_ADDRESS_HOLDS] = {"holds", "SCL is held until it is read, as for unread data."},
            [UNREAD_ADDRESS_OVERWRITTEN] = {"overwritten", "The data byte takes its place."},
        },
        .release_0_1 = UNREAD_ADDRESS_HOLDS,
    },
    [READING_ADDRESS_WITH_TXACK] = {
        .id = "address-with-txack",
        .section = "§15.3",
        .question = "Is a matching address acknowledged while /TXACK is 1?",
        .choices = {
            [ADDRESS_WITH_TXACK_ACKNOWLEDGED] = {"acknowledged",
                "Yes, as the paragraph on addresses says. Only data is refused."},
            [ADDRESS_WITH_TXACK_REFUSED] = {"refused",
                "No, since /TXACK opens the acknowledge function. It is treated as another "
                "device's."},
        },
        .release_0_1 = ADDRESS_WITH_TXACK_ACKNOWLEDGED,
    },
    [READING_FOREIGN_STOP] = {
        .id = "foreign-stop",
        .section = "§11, §15.3",
        .question = "Does the STOP of a transfer to another device set STOP and INTSTOP?",
        .choices = {
            [FOREIGN_STOP_FLAGGED] = {"flagged", "Yes, as any STOP does."},
            [FOREIGN_STOP_IGNORED] = {"ignored",
                "No, since the slave neglects SDA after an address that does not match."},
        },
        .release_0_1 = FOREIGN_STOP_FLAGGED,
    },
    [READING_MASTER_ADDRESS_INTTX] = {
        .id = "master-address-inttx",
        .section = "§11, §15.4",
        .question = "When does the master first raise INTTX in a write?",
        .choices = {
            [MASTER_ADDRESS_INTTX_AT_LOAD] = {"at-load",
                "When the address leaves TXDAT, and again after its acknowledge."},
            [MASTER_ADDRESS_INTTX_AFTER_ACK] = {"after-ack",
                "Only after the address has been acknowledged."},
        },
        .release_0_1 = MASTER_ADDRESS_INTTX_AT_LOAD,
    },
    [READING_MASTER_TXACK] = {
        .id = "master-txack",
        .section = "§15.4",
        .question = "Which byte does the master refuse, if /TXACK is set in the course of a "
                    "read?",
        .choices = {
            [MASTER_TXACK_THIS_BYTE] = {"this-byte",
                "The one under way: the bit counts as it stands at the acknowledge."},
            [MASTER_TXACK_NEXT_BYTE] = {"next-byte",
                "The one after it: the bit counts as it stood when the byte began."},
        },
        .release_0_1 = MASTER_TXACK_THIS_BYTE,
    },
    [READING_STOP_WITH_TXDAT] = {
        .id = "stop-with-txdat",
        .section = "§15.4",
        .question = "What if /MODE is set in a write while a byte waits in TXDAT?",
        .choices = {
            [STOP_WITH_TXDAT_AT_ONCE] = {"at-once",
                "The STOP follows the byte under way, and the waiting one is dropped."},
            [STOP_WITH_TXDAT_AFTER_BYTE] = {"after-byte",
                "The waiting byte is sent too, and then the STOP."},
        },
        .release_0_1 = STOP_WITH_TXDAT_AT_ONCE,
    },
    [READING_COMPOSITE_VSYNC] = COMPOSITE_VSYNC_ROW,
    [READING_HSYNC_INSERTION] = HSYNC_INSERTION_ROW,
    [READING_SYNC_GLITCHES] = SYNC_GLITCHES_ROW,
};
/* clang-format on */
