/* What each register and bit does, for the docs, the kit and the debuggers. */
#include "chip/nt6862/nt6862.h"
#include "chip/nt6862/table.h"

static const char duty[] =
    "DKVL7..DKVL0: The open-drain output is released for this many 256ths of each period, at "
    "62.5 kHz. A step is 62.5 ns.\n";

static const char address[] =
    "ADR7..ADR1: This is the 7-bit address. Write $6E for DDC/CI, which is 0x37.\n";

static const char transmit[] = "TX7..TX0: Bit 7 goes out first.\n";

static const char receive[] = "RX7..RX0: Bit 7 came first. In an address, bit 0 is 1 for a read.\n";

static const char channel_control[] =
    "/ENDDC: 0 enables the channel, and gives it its two pins.\n"
    "MD1/2: 1 selects DDC1, in which Vsync clocks the data out. The chip changes to DDC2B when "
    "SCL goes low.\n"
    "/SRW: This is the R/W bit of the last address that matched.\n"
    "START: A START has been seen. Writing 1 clears this.\n"
    "STOP: A STOP has been seen. Writing 1 clears this.\n"
    "RXACK: This is the last acknowledge bit that the channel received; 0 acknowledges.\n"
    "/TXACK: 0 acknowledges the bytes that arrive. A master sets it to end a read.\n";

static const char channel_clock[] =
    "/MODE: 0 makes the channel a master and sends a START. Going back to 1 sends a STOP.\n"
    "/MRW: 1 makes the master read, and 0 write. It must equal bit 0 of the address.\n"
    "/RSTART: Writing 0 during a write asks for a repeated START.\n"
    "DDC2BR2..DDC2BR0: The master's clock is 400 kHz, halved this many times.\n";

const register_text nt6862_texts[REGISTER_COUNT] = {
    [PT0] =
        {"This is port 0, whose pins can be PWM and sync outputs instead.",
         "P07..P00: Writing 0 drives the pin low, and 1 leaves it to a weak pull-up, so that it "
         "can be an input. A read gives the pin.\n"},
    [PT1] =
        {"This is port 1, whose pins also serve the ADC, the divider, the test pattern and two "
         "interrupts.",
         "P16..P10: Writing 0 drives the pin low, and 1 leaves it to a weak pull-up, so that it "
         "can be an input. A read gives the pin.\n"},
    [PT2DIR] =
        {"This sets the direction of each pin of port 2.",
         "/P27OE../P20OE: 0 makes the pin a push-pull output, and 1 an input with a pull-up.\n"},
    [PT2] = {"This is port 2, the only one that can drive a pin high.",
             "P27..P20: Each bit is the level of an output, or the level found on an input.\n"},
    [PT3] =
        {"This is port 3, which has the DDC lines SDA (P30) and SCL (P31) while DDC is off.",
         "P31..P30: Writing 0 drives the pin low, and 1 releases it; there is no pull-up. A read "
         "gives the pin.\n"},
    [PT4] =
        {"This is port 4, which only the 42-pin package has.",
         "P41..P40: Writing 0 drives the pin low, and 1 leaves it to a weak pull-up, so that it "
         "can be an input. A read gives the pin.\n"},
    [SYNCON] =
        {"This selects the kind of sync, and the interval in which Hsync is counted.",
         "/INSEN: 0 fills in Hsync pulses during the Vsync of composite sync.\n"
         "S/C: 1 takes Vsync from its own pin, and 0 separates it from composite sync on HSYNCI.\n"
         "/ENHSEL: 1 counts Hsync from one Vsync to the next, and 0 for the time that /HSEL "
         "selects.\n"
         "/HSEL: 0 selects 16.384 ms, and 1 selects 32.768 ms.\n"},
    [HVCON] = {"This shows the sync inputs, and controls the sync outputs.",
               "HSYNCI: This is the level of the Hsync input at this moment.\n"
               "VSYNCI: This is the level of the Vsync input at this moment.\n"
               "HPOLI: 1 means that the incoming Hsync pulses are positive.\n"
               "VPOLI: 1 means that the incoming Vsync pulses are positive.\n"
               "HPOLO: 1 makes HSYNCO's pulses positive, whatever the input's are.\n"
               "VPOLO: 1 makes VSYNCO's pulses positive, whatever the input's are.\n"
               "/ENHOUT: 0 makes P07 the output HSYNCO.\n"
               "/ENVOUT: 0 makes P06 the output VSYNCO.\n"},
    [HCNTL] = {"This is the low byte of the last Hsync count; see HCNTH.",
               "HCL7..HCL0: These are bits 7 to 0 of the count.\n"},
    [HCNTH] =
        {"With HCNTL, this is the 12-bit count of Hsync pulses in the last interval. The line "
         "rate in kHz is the count divided by 16.384 or 32.768; with /ENHSEL = 1 the count is "
         "the lines of a frame.",
         "HCNTOV: The count has overflowed. This stays set until it is cleared.\n"
         "CLRHOV: Writing 1 clears HCNTOV.\n"
         "HCH3..HCH0: These are bits 11 to 8 of the count.\n"},
    [VCNTL] = {"This is the low byte of the last Vsync count; see VCNTH.",
               "VCL7..VCL0: These are bits 7 to 0 of the count.\n"},
    [VCNTH] =
        {"With VCNTL, this is the 14-bit length of the last frame, in steps of 8 us. The frame "
         "rate in Hz is 125000 divided by the count.",
         "VCNTOV: No Vsync came for 131 ms. This stays set until it is cleared.\n"
         "CLRVOV: Writing 1 clears VCNTOV.\n"
         "VCH5..VCH0: These are bits 13 to 8 of the count.\n"},
    [FREECON] =
        {"This puts the chip's own sync on the enabled sync outputs, with a test pattern if that "
         "is wanted.",
         "/ENPAT: 0 puts the pattern on P14 during free run.\n"
         "/PAT0: This selects one of two patterns. The model has a white field for 0 and a "
         "cross-hatch for 1.\n"
         "/FREQ2../FREQ0: 0 gives 31.2 kHz and 61.0 Hz; 1, 44.4 kHz and 86.8 Hz; 2, 62.5 kHz and "
         "74.4 Hz; 3, 80 kHz and 78.1 Hz; 4 to 6, 90.9 kHz and 88.7 Hz. 7 ends free run.\n"},
    [HALFCON] = {"This controls the divider, with which a board halves the rate of a pulse train.",
                 "/ENHALF: 0 makes P13 the input and P12 the output of the divider.\n"
                 "/NOHALF: 1 halves the frequency, and 0 passes the pulses on.\n"
                 "HALFPOL: 1 makes the divider's output positive.\n"},
    [AUTOMUTE] =
        {"This selects the changes of sync that raise INTMUTE, so that firmware can blank the "
         "picture at once.",
         "/ENHDIFF: 0 watches for an Hsync count that differs from the last by more than "
         "HDIFFVL.\n"
         "/ENPOL: 0 watches for a change of either polarity.\n"
         "/ENOVER: 0 watches for an overflow of either counter.\n"
         "HDIFFVL3..HDIFFVL0: This is the largest difference, in counts, that is ignored.\n"},
    [ENDAC] = {"This gives pins of port 0 to the PWMs.",
               "/ENDK12../ENDK7: 0 puts that PWM on its pin, from DAC12 on P05 to DAC7 on P00.\n"},
    [ENADC] =
        {"This gives pins to the ADC, and starts a conversion.",
         "/CSTA: Writing 0 converts all enabled channels, which takes up to 750 us and then "
         "raises INTADC.\n"
         "/ENADC3../ENADC0: 0 enables that channel. Channels 0 to 3 are on P10, P11, DAC0 and "
         "DAC1.\n"},
    [AD0] = {"This is the last result of ADC channel 0.",
             "AD05..AD00: The code rises by 1 for about 78 mV, and is $20 at about 2.4 V. It is "
             "reliable from 1.5 V to 3.5 V.\n"},
    [AD1] = {"This is the last result of ADC channel 1.",
             "AD15..AD10: The code rises by 1 for about 78 mV, and is $20 at about 2.4 V. It is "
             "reliable from 1.5 V to 3.5 V.\n"},
    [AD2] = {"This is the last result of ADC channel 2.",
             "AD25..AD20: The code rises by 1 for about 78 mV, and is $20 at about 2.4 V. It is "
             "reliable from 1.5 V to 3.5 V.\n"},
    [AD3] = {"This is the last result of ADC channel 3.",
             "AD35..AD30: The code rises by 1 for about 78 mV, and is $20 at about 2.4 V. It is "
             "reliable from 1.5 V to 3.5 V.\n"},
    [NMIPOLL] = {"These flags show the causes of an NMI, whether or not they are enabled.",
                 "INTE0: Pin P15 has had the edge that TRIGGER selects.\n"
                 "INTMUTE: The sync has changed in a way that AUTOMUTE watches for.\n"
                 "CLRE0..CLRMUTE: Writing 1 clears the flag in the same place.\n"},
    [IRQPOLL] = {"This shows which of the three registers of IRQ flags has one set.",
                 "IRQ2: The ADC, Vsync, P16 or the base timer has a flag set.\n"
                 "IRQ1: DDC channel 1 has a flag set.\n"
                 "IRQ0: DDC channel 0 has a flag set.\n"},
    [IENMI] = {"This enables the causes of an NMI.",
               "INTE0..INTMUTE: 1 lets the flag of that name in NMIPOLL interrupt.\n"},
    [IEIRQ0] = {"This enables the interrupts of DDC channel 0.",
                "INTS0..INTSTOP0: 1 lets the flag of that name in IRQ0 interrupt.\n"},
    [IEIRQ1] = {"This enables the interrupts of DDC channel 1.",
                "INTS1..INTSTOP1: 1 lets the flag of that name in IRQ1 interrupt.\n"},
    [IEIRQ2] = {"This enables the interrupts of the ADC, Vsync, P16 and the base timer.",
                "INTADC..INTMR: 1 lets the flag of that name in IRQ2 interrupt.\n"},
    [IRQ0] = {"These are the flags of DDC channel 0. They are set whether or not they are enabled, "
              "and a handler must clear them.",
              "INTS0: A low on SCL has switched the channel from DDC1 to DDC2B.\n"
              "INTA0: A master has sent one of the channel's two addresses.\n"
              "INTTX0: TXDAT is empty, and can take the next byte.\n"
              "INTRX0: A byte has arrived in RXDAT.\n"
              "INTNAK0: A byte that the channel sent was not acknowledged.\n"
              "INTSTOP0: The channel, as a slave, has seen a STOP.\n"
              "CLRS0..CLRSTOP0: Writing 1 clears the flag in the same place.\n"},
    [IRQ1] = {"These are the flags of DDC channel 1. They are set whether or not they are enabled, "
              "and a handler must clear them.",
              "INTS1: A low on SCL has switched the channel from DDC1 to DDC2B.\n"
              "INTA1: A master has sent one of the channel's two addresses.\n"
              "INTTX1: TXDAT is empty, and can take the next byte.\n"
              "INTRX1: A byte has arrived in RXDAT.\n"
              "INTNAK1: A byte that the channel sent was not acknowledged.\n"
              "INTSTOP1: The channel, as a slave, has seen a STOP.\n"
              "CLRS1..CLRSTOP1: Writing 1 clears the flag in the same place.\n"},
    [IRQ2] = {"These are the other IRQ flags. They are set whether or not they are enabled, and a "
              "handler must clear them.",
              "INTADC: A conversion has ended.\n"
              "INTV: Vsync has had the edge that TRIGGER selects.\n"
              "INTE1: Pin P16 has had the edge that TRIGGER selects.\n"
              "INTMR: The base timer has wrapped to 0.\n"
              "CLRADC..CLRMR: Writing 1 clears the flag in the same place.\n"},
    [TRIGGER] =
        {"This selects the edges that interrupt.",
         "INTVR..INTE0R: 1 selects the rising edge, and 0 the falling one, for INTV, INTE1 and "
         "INTE0.\n"},
    [CLRWDT] =
        {"Writing $55 clears the watchdog, which otherwise resets the chip after about 0.5 s. It "
         "cannot be turned off.",
         ""},
    [CH0ADDR] = {"This is the address that DDC channel 0 answers as a slave, besides $A0.",
                 address},
    [CH0TXDAT] =
        {"This is the next byte that DDC channel 0 sends. SCL is held low while it waits for "
         "one.",
         transmit},
    [CH0RXDAT] =
        {"This is the last byte or address that DDC channel 0 received. Reading it makes room "
         "for the next.",
         receive},
    [CH0CON] = {"This controls DDC channel 0, whose SCL and SDA are P31 and P30.", channel_control},
    [CH0CLK] = {"This makes DDC channel 0 an I2C master, and sets its clock.", channel_clock},
    [CH1ADDR] = {"This is the address that DDC channel 1 answers as a slave, besides $A0.",
                 address},
    [CH1TXDAT] =
        {"This is the next byte that DDC channel 1 sends. SCL is held low while it waits for "
         "one.",
         transmit},
    [CH1RXDAT] =
        {"This is the last byte or address that DDC channel 1 received. Reading it makes room "
         "for the next.",
         receive},
    [CH1CON] = {"This controls DDC channel 1, whose SCL and SDA are DAC4 and DAC5.",
                channel_control},
    [CH1CLK] = {"This makes DDC channel 1 an I2C master, and sets its clock.", channel_clock},
    [BT] = {"This loads the base timer, which counts up and interrupts as it wraps to 0.",
            "BT7..BT0: The first interrupt comes after 256 minus this many steps, and the later "
            "ones every 256 steps.\n"},
    [BTCON] = {"This starts the base timer, and sets its step.",
               "/BTCLK: 0 makes a step 1 us, and 1 makes it 1 ms.\n"
               "/ENBT: 0 lets the timer run.\n"},
    [DACH0] = {"This sets the duty of the PWM DAC0.", duty},
    [DACH1] = {"This sets the duty of the PWM DAC1.", duty},
    [DACH2] = {"This sets the duty of the PWM DAC2.", duty},
    [DACH3] = {"This sets the duty of the PWM DAC3.", duty},
    [DACH4] = {"This sets the duty of the PWM DAC4.", duty},
    [DACH5] = {"This sets the duty of the PWM DAC5.", duty},
    [DACH6] = {"This sets the duty of the PWM DAC6.", duty},
    [DACH7] = {"This sets the duty of the PWM DAC7.", duty},
    [DACH8] = {"This sets the duty of the PWM DAC8.", duty},
    [DACH9] = {"This sets the duty of the PWM DAC9.", duty},
    [DACH10] = {"This sets the duty of the PWM DAC10.", duty},
    [DACH11] = {"This sets the duty of the PWM DAC11.", duty},
    [DACH12] = {"This sets the duty of the PWM DAC12.", duty},
    [ISPREG] =
        {"On the NT68F62 only, this controls the address $A0, and shows the state of in-system "
         "programming.",
         "ISP: The chip is being programmed in the system.\n"
         "DDC1_ISP..DDC0_ISP: 1 marks the DDC channel over which that happens.\n"
         "CH1_A0..CH0_A0: 1 lets that channel answer the address $A0.\n"},
};
